import type { Region } from 'sharp';
import { croppedSize, type ImageFile, type Variant } from '../../../engine/index.js';
import { openImage } from './open-image.js';

/** A visitor is waiting, so AVIF gets little effort. */
const ENCODINGS = {
  avif: { quality: 55, effort: 2 },
  webp: { quality: 80 },
  jpeg: { quality: 82, progressive: true },
  png: {},
};

export async function encodeVariant(source: Buffer, file: ImageFile, variant: Variant): Promise<Buffer> {
  const { width, height, ratio, format } = variant;
  const image = await openImage(source, { animated: file.animated });
  if (ratio !== undefined) image.extract(cropOf(file, variant));
  return image.resize(width, height, { fit: 'fill' }).toFormat(format, ENCODINGS[format]).toBuffer();
}

/** With the focal point as near to its centre as the image's edges allow. */
function cropOf(file: ImageFile, { ratio }: Variant): Region {
  const { width, height } = croppedSize(file, ratio);
  const start = (percent: number, whole: number, part: number): number =>
    Math.round(Math.min(whole - part, Math.max(0, (whole * percent) / 100 - part / 2)));
  const { x, y } = file.focalPoint;
  return { left: start(x, file.width, width), top: start(y, file.height, height), width, height };
}
