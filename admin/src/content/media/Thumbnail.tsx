import { IconFile, IconFileTypePdf, IconMovie, IconMusic, IconPhoto } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { type Media, useFileAddress } from './media-api';
import classes from './media.module.css';

const ICONS = [
  ['image/', IconPhoto],
  ['video/', IconMovie],
  ['audio/', IconMusic],
  ['application/pdf', IconFileTypePdf],
] as const;

/** What is in the trash is served to nobody, so it gets an icon too. */
export function Thumbnail({ media }: { media: Media }): ReactNode {
  const address = useFileAddress(media, 320);
  const Picture = ICONS.find(([start]) => media.type.startsWith(start))?.[1] ?? IconFile;
  return (
    <span className={classes.thumbnail}>
      {media.width === null || media.deletedAt !== null ? (
        <Picture size={32} stroke={1.25} aria-hidden />
      ) : (
        address !== undefined && <img src={address} alt="" loading="lazy" draggable={false} />
      )}
    </span>
  );
}
