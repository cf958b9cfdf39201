import { Button, Group, Input, Skeleton, Text } from '@mantine/core';
import { IconX } from '@tabler/icons-react';
import { type ReactNode, useId, useState } from 'react';
import { problemOf } from '../../app/api/client';
import { RowButton } from '../../ui/RowButton';
import { factsText } from './describe';
import { useMedia } from './media-api';
import { MediaPicker } from './MediaPicker';
import { Thumbnail } from './Thumbnail';
import classes from './media.module.css';

interface MediaFieldProps {
  label: string;
  description?: string | undefined;
  /** The id of an image in the library. */
  value: string | null;
  onChange: (id: string | null) => void;
  disabled?: boolean;
  /** It can be changed, but not removed. */
  required?: boolean;
}

export function MediaField({
  label,
  description,
  value,
  onChange,
  disabled = false,
  required = false,
}: MediaFieldProps): ReactNode {
  const [isPicking, setPicking] = useState(false);
  const labelId = useId();
  return (
    <Input.Wrapper
      {...{ label, description }}
      withAsterisk={required}
      labelProps={{ id: labelId, htmlFor: undefined }}
      role="group"
      aria-labelledby={labelId}
    >
      <div className={classes.field}>
        {value === null ? (
          <Text size="sm" c="dimmed" flex={1} px={4}>
            No image
          </Text>
        ) : (
          <Chosen id={value} />
        )}
        {!disabled && (
          <Group gap={2} wrap="nowrap" flex="none">
            <Button variant="default" size="compact-sm" fz="xs" onClick={() => setPicking(true)}>
              {value === null ? 'Choose' : 'Change'}
            </Button>
            {value !== null && !required && (
              <RowButton label="Remove the image" icon={IconX} onClick={() => onChange(null)} />
            )}
          </Group>
        )}
      </div>
      {isPicking && (
        <MediaPicker
          title="Choose an image"
          imagesOnly
          onPick={({ id }) => onChange(id)}
          onClose={() => setPicking(false)}
        />
      )}
    </Input.Wrapper>
  );
}

function Chosen({ id }: { id: string }): ReactNode {
  const { data, error } = useMedia(id);
  if (data === undefined && error === null) return <Skeleton height={48} flex={1} />;
  if (data === undefined) {
    const { status, detail } = problemOf(error);
    return (
      <Text size="sm" c="var(--bad)" flex={1} px={4}>
        {status === 404 ? 'This image is not in the library, so nothing shows.' : detail}
      </Text>
    );
  }
  const { resource: media } = data;
  return (
    <>
      <Thumbnail media={media} />
      <div className={classes.chosen}>
        <Text size="sm" fw={550} truncate title={media.name}>
          {media.name}
        </Text>
        <Text size="xs" c={media.deletedAt === null ? 'dimmed' : 'var(--bad)'}>
          {media.deletedAt === null ? factsText(media) : 'In the trash, so nothing shows'}
        </Text>
      </div>
    </>
  );
}
