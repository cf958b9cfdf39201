import { Button, Checkbox, Stack, Textarea } from '@mantine/core';
import { IconPhoto } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { useMedia } from '../../../content/media/media-api';
import { MediaField } from '../../../content/media/MediaField';
import { MediaPicker } from '../../../content/media/MediaPicker';
import type { AddProps, BlockOf, BlockType, EditorProps } from '../block-type';

type Block = BlockOf<'image'>;

export const image: BlockType<Block> = {
  name: 'Image',
  icon: IconPhoto,
  position: 20,
  summary: wordsOf,
  Summary: ({ block }) => wordsOf(block) || <FileName id={block.media} />,
  text: ({ media, alt, caption }) => [media, alt ?? [], caption ?? []].flat().join('\n'),
  Add,
  Editor,
};

function wordsOf({ caption, alt }: Block): string {
  return caption ?? alt ?? '';
}

function FileName({ id }: { id: string }): ReactNode {
  return useMedia(id).data?.resource.name;
}

/** The image is chosen first, so that there is never a block without one. */
function Add({ button, onAdd }: AddProps): ReactNode {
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

function Editor({ block, readOnly, onChange }: EditorProps<Block>): ReactNode {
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
