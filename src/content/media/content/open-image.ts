import type { Sharp, SharpOptions } from 'sharp';
import { MEDIA_LIMITS } from '../limits.js';

/** sharp is loaded at first use, since a process that handles no image has no need of its memory. */
export async function openImage(bytes: Buffer, options: SharpOptions): Promise<Sharp> {
  const { default: sharp } = await import('sharp');
  // Some cameras write files that draw a warning and are sound.
  const image = sharp(bytes, { failOn: 'error', limitInputPixels: MEDIA_LIMITS.pixels, ...options });
  return image.timeout({ seconds: MEDIA_LIMITS.encodingSeconds });
}
