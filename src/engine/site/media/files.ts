import type { RecordKind } from '../../records/records.js';

/** A file of the site's media library. */
export interface MediaFile {
  readonly id: string;
  readonly name: string;
  readonly alt: string;
  readonly type: string;
  readonly size: number;
  /** Null for what is not an image. */
  readonly width: number | null;
  readonly height: number | null;
  readonly animated: boolean;
  readonly hasAlpha: boolean;
  /** In percent, from the left and from the top. */
  readonly focalPoint: { readonly x: number; readonly y: number };
  /** New with each upload. Fingerprints are derived from it, so it must never be shown. */
  readonly blobId: string;
  readonly store: string;
}

export type ImageFile = MediaFile & { readonly width: number; readonly height: number };

/** By id. Null for one that the site does not have, or has in the trash. */
export const MEDIA: RecordKind<MediaFile | null> = { name: 'media', standIn: null };

export function isImage(file: MediaFile | null): file is ImageFile {
  return typeof file?.width === 'number';
}
