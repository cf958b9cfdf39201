/** All that is done with sharp: cleaning an upload, and making its sizes. */
import type { Metadata, Region, Sharp, SharpOptions } from 'sharp';
import { croppedSize, type ImageFile, type Variant } from '../../../engine/index.js';
import { messageOf } from '../../../platform/database/startup-error.js';
import { Problem } from '../../../platform/http/problem.js';
import { MEDIA_LIMITS } from '../limits.js';

export interface CleanImage {
  readonly bytes: Buffer;
  readonly width: number;
  readonly height: number;
  readonly animated: boolean;
  readonly hasAlpha: boolean;
}

/** Encoding anew leaves nothing behind: no tag, no embedded thumbnail and no clip after the image's end. */
const ENCODERS: Partial<Record<string, (image: Sharp, given: Buffer, facts: Metadata) => Sharp>> = {
  'image/jpeg': (image, _, { chromaSubsampling }) =>
    image.jpeg({ quality: 92, chromaSubsampling: chromaSubsampling === '4:2:0' ? '4:2:0' : '4:4:4' }),
  'image/png': (image) => image.png(),
  'image/apng': (image) => image.png(),
  'image/gif': (image) => image.gif({ effort: 3, keepDuplicateFrames: true }),
  'image/webp': (image, given) => image.webp({ quality: 92, lossless: given.includes('VP8L'), effort: 2 }),
  'image/avif': (image) => image.avif({ quality: 80, effort: 1 }),
};

/**
 * How each of those begins, in hex. sharp picks its decoder by the bytes, and not always as the type was found: text that
 * names AVIF in a comment would be drawn as SVG. `sharp.block` would prevent that too, but for the host application as well.
 */
const SIGNATURES = /^(?:ffd8ff|89504e470d0a1a0a|47494638|52494646.{8}57454250|0000.{4}66747970)/;

/** The image upright and without metadata, in the format that it came in. Refuses one that cannot be made so. */
export async function cleanRaster(given: Buffer, type: string): Promise<CleanImage> {
  const encode = ENCODERS[type];
  if (encode === undefined) throw unsupportedImage(type);
  if (!SIGNATURES.test(given.toString('hex', 0, 12))) throw invalidImage(`it does not begin as ${type} does`);
  if (given.toString('latin1', 4, 12) === 'ftypavis') throw unsupportedImage('animated AVIF');
  const options = { animated: type === 'image/gif' || type === 'image/webp' };
  const facts = await (
    await openImage(given, { ...options, limitInputPixels: false })
  )
    .metadata()
    .catch(refuse);
  const frames = options.animated ? (facts.pages ?? 1) : 1;
  const animated = frames > 1 || type === 'image/apng';
  const isTurned = (facts.orientation ?? 1) > 1;
  if (animated && isTurned) throw invalidImage('it is an animation that would have to be rotated');
  const [width, height] = [facts.autoOrient.width, facts.autoOrient.height / frames];
  if (facts.width * facts.height > MEDIA_LIMITS.pixels)
    throw tooLarge('An image, with all its frames,', MEDIA_LIMITS.pixels, 'pixels');
  if (Math.max(width, height) > MEDIA_LIMITS.side)
    throw tooLarge('A side of an image', MEDIA_LIMITS.side, 'pixels');

  const described = { width, height, animated, hasAlpha: facts.hasAlpha };
  if (facts.format !== 'png' || isTurned) {
    const image = await openImage(given, { ...options, autoOrient: isTurned });
    return { ...described, bytes: await encode(image, given, facts).toBuffer().catch(refuse) };
  }
  // sharp would undo a PNG's optimised palette, and keep only its first frame. It still has to be able to read it.
  const bytes = stripPng(given);
  await (await openImage(bytes, {})).resize(8, 8, { fit: 'fill' }).raw().toBuffer().catch(refuse);
  return { ...described, bytes };
}

/** A visitor is waiting, so AVIF gets little effort. */
const VARIANT_ENCODINGS = {
  avif: { quality: 55, effort: 2 },
  webp: { quality: 80 },
  jpeg: { quality: 82, progressive: true },
  png: {},
};

export async function encodeVariant(source: Buffer, file: ImageFile, variant: Variant): Promise<Buffer> {
  const { width, height, ratio, format } = variant;
  const image = await openImage(source, { animated: file.animated });
  if (ratio !== undefined) image.extract(cropOf(file, variant));
  return image.resize(width, height, { fit: 'fill' }).toFormat(format, VARIANT_ENCODINGS[format]).toBuffer();
}

/** With the focal point as near to its centre as the image's edges allow. */
function cropOf(file: ImageFile, { ratio }: Variant): Region {
  const { width, height } = croppedSize(file, ratio);
  const start = (percent: number, whole: number, part: number): number =>
    Math.round(Math.min(whole - part, Math.max(0, (whole * percent) / 100 - part / 2)));
  const { x, y } = file.focalPoint;
  return { left: start(x, file.width, width), top: start(y, file.height, height), width, height };
}

/** sharp is loaded at first use, since a process that handles no image has no need of its memory. */
async function openImage(bytes: Buffer, options: SharpOptions): Promise<Sharp> {
  const { default: sharp } = await import('sharp');
  // Some cameras write files that draw a warning and are sound.
  const image = sharp(bytes, { failOn: 'error', limitInputPixels: MEDIA_LIMITS.pixels, ...options });
  return image.timeout({ seconds: MEDIA_LIMITS.encodingSeconds });
}

function refuse(error: unknown): never {
  const [cause = ''] = messageOf(error).split('\n', 1);
  throw invalidImage(
    `it is damaged, or too hard to read (${(cause.split(': ').at(-1) ?? '').slice(0, 200).trim()})`,
  );
}

function invalidImage(cause: string): Problem {
  return Problem.of('invalid-image', `The image cannot be used: ${cause}.`);
}

export function tooLarge(subject: string, most: number, unit: string): Problem {
  return Problem.of('request-too-large', `${subject} may have ${most.toLocaleString('en')} ${unit}.`);
}

function unsupportedImage(format: string): Problem {
  return Problem.of(
    'unsupported-media-type',
    `This is an image in the format ${format}, from which location and other metadata cannot be removed here. ` +
      'Save it as JPEG, PNG, WebP, AVIF, GIF or SVG.',
  );
}

const SIGNATURE_BYTES = 8;
/** A chunk's length, name and checksum. */
const FRAME_BYTES = 12;
/** Pixels, colour and animation. */
const KEPT = new Set('IHDR PLTE IDAT IEND tRNS gAMA cHRM sRGB iCCP cICP sBIT acTL fcTL fdAT'.split(' '));

/** The PNG with only the chunks that it takes to show it, and nothing after its end. No pixel changes. */
function stripPng(png: Buffer): Buffer {
  const stripped = Buffer.alloc(png.length);
  let length = png.copy(stripped, 0, 0, SIGNATURE_BYTES);
  for (let at = SIGNATURE_BYTES, name = ''; name !== 'IEND' && at + FRAME_BYTES <= png.length;) {
    const end = at + FRAME_BYTES + png.readUInt32BE(at);
    name = png.toString('latin1', at + 4, at + 8);
    if (KEPT.has(name)) length += png.copy(stripped, length, at, end);
    at = end;
  }
  return stripped.subarray(0, length);
}
