/** The bounded set of copies that can be made of an image. */
import { isImage, type MediaFile } from '../site/media/files.js';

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
export type VariantFormat = 'avif' | 'webp' | 'jpeg' | 'png';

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
