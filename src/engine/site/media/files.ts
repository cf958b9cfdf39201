/** The files of the media library, the bounded set of copies that can be made of an image, and their addresses. */
import { createHash } from 'node:crypto';
import { encodeUrlPart } from '../../basics/escapers.js';
import type { RecordKind } from '../../evaluation/template-context.js';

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
export const MEDIA: RecordKind<MediaFile | null> = { name: 'media', fallback: null };

export function isImage(file: MediaFile | null): file is ImageFile {
  return typeof file?.width === 'number';
}

const WIDEST = 2560;
const WIDTHS = [160, 320, 480, 640, 960, 1280, 1920, WIDEST];

export const RATIOS = [
  '1:1',
  '4:3',
  '3:2',
  '16:9',
  '2:1',
  '21:9',
  '3:1',
  '4:5',
  '3:4',
  '2:3',
  '9:16',
] as const;

export type Ratio = (typeof RATIOS)[number];
type VariantFormat = 'avif' | 'webp' | 'jpeg' | 'png';

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Variant extends Size {
  readonly format: VariantFormat;
  readonly ratio: Ratio | undefined;
}

/** The largest part of the image that has the ratio. */
export function croppedSize({ width, height }: Size, ratio: Ratio | undefined): Size {
  if (ratio === undefined) return { width, height };
  const [across = 1, down = 1] = ratio.split(':').map(Number);
  return {
    width: Math.min(width, Math.max(1, Math.round((height * across) / down))),
    height: Math.min(height, Math.max(1, Math.round((width * down) / across))),
  };
}

/** Best first. The last is the one for every browser. SVG and animated PNG have none. */
export function formatsOf(file: MediaFile): VariantFormat[] {
  if (!isImage(file) || file.type === 'image/svg+xml' || file.type === 'image/apng') return [];
  return file.animated ? ['webp'] : ['avif', 'webp', file.hasAlpha ? 'png' : 'jpeg'];
}

/** Narrowest first, and none larger than the image. */
export function variantsOf(file: MediaFile, format: VariantFormat, ratio?: Ratio): Variant[] {
  if (!isImage(file) || !formatsOf(file).includes(format)) return [];
  const whole = croppedSize(file, ratio);
  const widest = Math.min(whole.width, WIDEST);
  return [...WIDTHS.filter((width) => width < widest), widest].map((width) => ({
    width,
    height: Math.max(1, Math.round((whole.height * width) / whole.width)),
    format,
    ratio,
  }));
}

/** The narrowest that is at least that wide, or else the widest. Without a format, in the one for every browser. */
export function variantNear(
  file: MediaFile,
  width: number,
  ratio?: Ratio,
  format = formatsOf(file).at(-1),
): Variant | undefined {
  const variants = format === undefined ? [] : variantsOf(file, format, ratio);
  return variants.find((variant) => variant.width >= width) ?? variants.at(-1);
}

export const MEDIA_FOLDER = '/_masterpage/media/';

const ENDINGS: Partial<Record<string, string>> = { jpeg: 'jpg', apng: 'png', 'svg+xml': 'svg' };

export function endingOf(format: string): string {
  return ENDINGS[format] ?? format;
}

/** A visitor cannot work out that of a crop, and so can ask only for those that a template has written. */
export function fingerprintOf(
  { blobId, focalPoint: { x, y } }: Pick<MediaFile, 'blobId' | 'focalPoint'>,
  ratio?: Ratio,
): string {
  const crop = ratio === undefined ? '' : `${ratio} ${x} ${y}`;
  return createHash('sha256').update(blobId).update(crop).digest('hex').slice(0, 12);
}

/** "640", or "640-16x9". */
export function sizeNameOf({ width, ratio }: Variant): string {
  return ratio === undefined ? String(width) : `${width}-${ratio.replace(':', 'x')}`;
}

/**
 * Writes the addresses of one file, and of its variants in one ratio. ID/NAME lasts, while ID/FINGERPRINT/NAME and
 * ID/FINGERPRINT/SIZE/NAME never change their bytes.
 */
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
