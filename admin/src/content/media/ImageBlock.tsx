import { Button, type ButtonProps, Checkbox, Stack, Textarea } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { Schemas } from '../../app/api/client';
import { useMedia } from './media-api';
import { MediaField } from './MediaField';
import { MediaPicker } from './MediaPicker';

type Block = Extract<Schemas['NewBlock'], { type: 'image' }>;

/** The image is chosen first, so that there is never a block without one. */
export function AddImage({ onAdd, ...button }: ButtonProps & { onAdd: (block: Block) => void }): ReactNode {
  const [isPicking, setPicking] = useState(false);
  return (
    <>
      <Button {...button} aria-label="Add an image" onClick={() => setPicking(true)}>
        Image
      </Button>
      {isPicking && (
        <MediaPicker
          title="Choose an image"
          imagesOnly
          onPick={({ id }) => onAdd({ type: 'image', media: id })}
          onClose={() => setPicking(false)}
        />
      )}
    </>
  );
}

interface ImageBlockProps {
  block: Block;
  readOnly: boolean;
  onChange: (block: Block) => void;
}

export function ImageBlock({ block, readOnly, onChange }: ImageBlockProps): ReactNode {
  const usualAlt = useMedia(block.media).data?.resource.alt;
  const change = (changes: Partial<Block>): void => {
    const { alt, caption, ...rest } = { ...block, ...changes };
    onChange({ ...rest, ...(alt !== undefined && { alt }), ...(caption !== undefined && { caption }) });
  };
  const text = { autosize: true, readOnly, variant: readOnly ? 'filled' : 'default' };
  return (
    <Stack gap="xs" mt={4}>
      <MediaField
        label="Image"
        required
        value={block.media}
        disabled={readOnly}
        onChange={(id) => change({ media: id ?? block.media })}
      />
      {block.alt !== '' && (
        <Textarea
          {...text}
          label="Alt text"
          description={
            usualAlt === ''
              ? 'Say what it shows. The library has no text for it.'
              : "If this is empty, the library's is used."
          }
          placeholder={usualAlt}
          maxLength={1_000}
          value={block.alt ?? ''}
          onChange={({ target }) => change({ alt: target.value || undefined })}
        />
      )}
      <Checkbox
        label="Only decoration: screen readers skip it"
        checked={block.alt === ''}
        disabled={readOnly}
        onChange={({ target }) => change({ alt: target.checked ? '' : undefined })}
      />
      <Textarea
        {...text}
        label="Caption"
        maxLength={2_000}
        value={block.caption ?? ''}
        onChange={({ target }) => change({ caption: target.value || undefined })}
      />
    </Stack>
  );
}
