/** A file's addresses: ID/NAME lasts, while ID/FINGERPRINT/NAME and ID/FINGERPRINT/SIZE/NAME never change their bytes. */
import { createHash } from 'node:crypto';
import { encodeUrlPart } from '../basics/escapers.js';
import { isImage, type MediaFile } from '../site/media/files.js';
import type { Ratio, Variant } from './variants.js';

export const MEDIA_FOLDER = '/_masterpage/media/';

const ENDINGS: Partial<Record<string, string>> = { jpeg: 'jpg', apng: 'png', 'svg+xml': 'svg' };

export function endingOf(format: string): string {
  return ENDINGS[format] ?? format;
}

/** A visitor cannot work out that of a crop, and so can ask only for those that a template has written. */
export function fingerprintOf({ blobId, focalPoint: { x, y } }: MediaFile, ratio?: Ratio): string {
  const crop = ratio === undefined ? '' : `${ratio} ${x} ${y}`;
  return createHash('sha256').update(blobId).update(crop).digest('hex').slice(0, 12);
}

/** "640", or "640-16x9". */
export function sizeNameOf({ width, ratio }: Variant): string {
  return ratio === undefined ? String(width) : `${width}-${ratio.replace(':', 'x')}`;
}

/** Writes the addresses of one file, and of its variants in one ratio. */
export class MediaAddresses {
  readonly #folder: string;
  readonly #stem: string;
  readonly #name: string;
  readonly #fingerprint: string;

  /** `base` is what stands before the site's paths. */
  constructor(
    private readonly file: MediaFile,
    base: string,
    ratio?: Ratio,
  ) {
    const [, stem = '', ending = ''] = /^(.*?)(\.[a-z\d]{1,8})?$/is.exec(file.name) ?? [];
    const words = stem.match(/[\p{L}\p{M}\p{N}]+/gu) ?? ['file'];
    this.#folder = `${base}${MEDIA_FOLDER}${file.id}`;
    this.#stem = encodeUrlPart(Array.from(words.join('-').toLowerCase()).slice(0, 60).join(''));
    this.#name = this.#stem + (isImage(file) ? `.${endingOf(file.type.slice('image/'.length))}` : ending);
    this.#fingerprint = fingerprintOf(file, ratio);
  }

  get permalink(): string {
    return `${this.#folder}/${this.#name}`;
  }

  /** Of the file itself, if there is no variant. */
  url(variant?: Variant): string {
    return variant === undefined
      ? `${this.#folder}/${fingerprintOf(this.file)}/${this.#name}`
      : `${this.#folder}/${this.#fingerprint}/${sizeNameOf(variant)}/${this.#stem}.${endingOf(variant.format)}`;
  }

  srcset(variants: readonly Variant[]): string {
    return variants.map((variant) => `${this.url(variant)} ${variant.width}w`).join(', ');
  }
}

export type MediaFacts = Pick<
  MediaFile,
  'id' | 'name' | 'alt' | 'type' | 'size' | 'width' | 'height' | 'animated' | 'focalPoint'
> & { readonly url: string; readonly permalink: string };

/** What templates and clients may know of a file. */
export function factsOf(file: MediaFile, base: string): MediaFacts {
  const { id, name, alt, type, size, width, height, animated, focalPoint } = file;
  const addresses = new MediaAddresses(file, base);
  const [url, permalink] = [addresses.url(), addresses.permalink];
  return { id, name, alt, type, size, width, height, animated, focalPoint, url, permalink };
}
