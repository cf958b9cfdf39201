/** SVG is only ever searched as text: drawing it is the browser's job, and its headers keep its scripts from running. */
import type { Size } from '../../../engine/index.js';
import { MEDIA_LIMITS } from '../limits.js';
import { detectType, HEAD_BYTES } from './detect-type.js';
import { type CleanImage, cleanRaster, tooLarge } from './raster.js';

/** Each also ends at the end of the text, so that none is searched for twice. */
const METADATA =
  /(<!\[CDATA\[[^]*?(?:\]\]>|$))|<!--[^]*?(?:-->|$)|<((?:\w{1,20}:)?metadata|x:xmpmeta|rdf:RDF)(?=[\s/>])(?:[^<>]*\/>|[^]*?(?:<\/\2\s*>|$))/g;
const EMBEDDED = /(data:[\w/+.;=\s-]{0,100};\s{0,10}base64\s{0,10},)([^"')<]*)/gi;
const DEEPEST_NESTING = 2;
const PIXELS_PER_UNIT: Partial<Record<string, number>> = {
  '': 1,
  px: 1,
  pt: 4 / 3,
  mm: 96 / 25.4,
  cm: 96 / 2.54,
  in: 96,
};

/** Without comments and metadata, also those of the photographs inside it. Text is read as Latin-1, which keeps each byte. */
export async function cleanSvg(given: Buffer, depth = 0): Promise<CleanImage> {
  const text = given.toString('latin1').replace(METADATA, '$1');
  const embedded = Array.from(text.matchAll(EMBEDDED), ([, , data = '']) => data);
  if (embedded.length > MEDIA_LIMITS.imagesInSvg)
    throw tooLarge('An SVG', MEDIA_LIMITS.imagesInSvg, 'embedded files');
  const cleaned: string[] = [];
  for (const data of embedded) cleaned.push(await cleanEmbedded(data, depth));
  const svg = text.replace(EMBEDDED, (_, start: string) => start + (cleaned.shift() ?? ''));
  return { bytes: Buffer.from(svg, 'latin1'), ...sizeOf(text), animated: false, hasAlpha: true };
}

async function cleanEmbedded(data: string, depth: number): Promise<string> {
  const plain = data.replace(
    /&#(x?[\da-f]{1,6});|%([\da-f]{2})/gi,
    (_, reference?: string, escape?: string) =>
      String.fromCharCode(Number(reference === undefined ? `0x${escape ?? ''}` : `0${reference}`)),
  );
  const bytes = Buffer.from(plain, 'base64');
  const type = await detectType(bytes.subarray(0, HEAD_BYTES));
  if (!type.startsWith('image/')) return data;
  if (type !== 'image/svg+xml') return (await cleanRaster(bytes, type)).bytes.toString('base64');
  if (depth === DEEPEST_NESTING) throw tooLarge('An SVG', DEEPEST_NESTING, 'levels of SVG inside it');
  return (await cleanSvg(bytes, depth + 1)).bytes.toString('base64');
}

/** As a browser works it out, but one that has only a view box is taken to be as large as that. */
function sizeOf(svg: string): Size {
  const root = /<svg\s[^<>]*/.exec(svg)?.[0] ?? '';
  const attribute = (name: string): string =>
    new RegExp(String.raw`\s${name}\s*=\s*["']([^"']{1,200})`).exec(root)?.[1]?.trim() ?? '';
  const length = (name: string): number | undefined => {
    const [, number, unit = ''] = /^([\d.]+)([a-z]*)$/.exec(attribute(name)) ?? [];
    return Number(number) * (PIXELS_PER_UNIT[unit] ?? 0) || undefined;
  };
  const [, , across = 0, down = 0] = attribute('viewBox')
    .split(/[\s,]+/)
    .map(Number);
  const box =
    across > 0 && down > 0 && Number.isFinite(across + down) ? { across, down } : { across: 300, down: 150 };
  const width = length('width') ?? ((length('height') ?? box.down) * box.across) / box.down;
  const height = length('height') ?? (width * box.down) / box.across;
  const scale = Math.min(1, MEDIA_LIMITS.side / Math.max(width, height));
  const whole = (side: number): number => Math.round(side * scale) || 1;
  return { width: whole(width), height: whole(height) };
}
