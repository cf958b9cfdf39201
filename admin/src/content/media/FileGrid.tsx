import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { factsText } from './describe';
import type { Media } from './media-api';
import { Thumbnail } from './Thumbnail';
import classes from './media.module.css';

export function FileGrid({
  files,
  onOpen,
}: {
  files: readonly Media[];
  onOpen: (media: Media) => void;
}): ReactNode {
  return (
    <ul className={classes.grid} aria-label="Files">
      {files.map((media) => (
        <li key={media.id}>
          <button type="button" className={classes.card} title={media.name} onClick={() => onOpen(media)}>
            <Thumbnail media={media} />
            <Text span size="sm" fw={550} truncate>
              {media.name}
            </Text>
            <Text span size="xs" c="dimmed" truncate>
              {factsText(media)}
            </Text>
            {media.width !== null && media.alt === '' && <span className={classes.flag}>No alt text</span>}
          </button>
        </li>
      ))}
    </ul>
  );
}
