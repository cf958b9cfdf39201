/** SVG is only ever searched as text: drawing it is the browser's job, and its headers keep its scripts from running. */
import { fileTypeFromBuffer } from 'file-type';
import type { Size } from '../../engine/index.js';
import { MEDIA_LIMITS } from '../limits.js';
import { type CleanImage, cleanRaster } from './raster.js';
import { tooLarge } from './refusals.js';

/** Each also ends at the end of the text, so that none is searched for twice. */
const METADATA =
  /(<!\[CDATA\[[^]*?(?:\]\]>|$))|<!--[^]*?(?:-->|$)|<((?:\w{1,20}:)?metadata|x:xmpmeta|rdf:RDF)(?=[\s/>])(?:[^<>]*\/>|[^]*?(?:<\/\2\s*>|$))/g;
const EMBEDDED = /(data:[\w/+.;=-]{0,100};base64,)([^"')<]*)/gi;
const PIXELS_PER_UNIT: Partial<Record<string, number>> = {
  '': 1,
  px: 1,
  pt: 4 / 3,
  mm: 96 / 25.4,
  cm: 96 / 2.54,
  in: 96,
};

/** Without comments and metadata, also those of the photographs inside it. Text is read as Latin-1, which keeps each byte. */
export async function cleanSvg(given: Buffer): Promise<CleanImage> {
  const text = given.toString('latin1').replace(METADATA, '$1');
  const embedded = Array.from(text.matchAll(EMBEDDED), ([, , data = '']) => data);
  if (embedded.length > MEDIA_LIMITS.imagesInSvg)
    throw tooLarge('An SVG', MEDIA_LIMITS.imagesInSvg, 'embedded files');
  const cleaned: string[] = [];
  for (const data of embedded) cleaned.push(await cleanEmbedded(data));
  const svg = text.replace(EMBEDDED, (_, start: string) => start + (cleaned.shift() ?? ''));
  return { bytes: Buffer.from(svg, 'latin1'), ...sizeOf(text), animated: false, hasAlpha: true };
}

async function cleanEmbedded(data: string): Promise<string> {
  const bytes = Buffer.from(data.replace(/&#\w+;|%0[ad]|%20/gi, ''), 'base64');
  const type = (await fileTypeFromBuffer(bytes))?.mime;
  return type?.startsWith('image/') === true
    ? (await cleanRaster(bytes, type)).bytes.toString('base64')
    : data;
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
