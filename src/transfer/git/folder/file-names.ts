/** Where an item's file is. Every name has a path that all common file systems take, and that gives the name back. */
import type { z } from 'zod';
import { AssetName, ItemName } from '../../../platform/http/fields.js';
import { hasSource, isPlainFile, type Named, PORTABLE } from '../server/content.js';
import { CLUTTER, HIDDEN } from './disk.js';
import { broken, FolderError } from './errors.js';

interface Place {
  readonly folder: string;
  readonly names: z.ZodType<string>;
  /** What follows the name. */
  readonly ending: string;
}

const PLACES = new Map<string, Place>([
  ['layout', { folder: 'layouts', names: ItemName, ending: '.hbs' }],
  ['component', { folder: 'components', names: ItemName, ending: '.hbs' }],
  ['asset', { folder: 'assets', names: AssetName, ending: '' }],
  ...Array.from(PORTABLE, ([type, { folder, names = ItemName, bytes }]): [string, Place] => [
    type,
    { folder, names, ending: bytes === undefined ? '.yaml' : '' },
  ]),
]);

/** Follows the name of a plain file, for the file beside it that has its settings. */
export const SIDECAR = '.meta.yaml';
const ASSET_ENDING = /\.(?:css|m?js)$/i;
/** Windows takes these for devices, whatever follows a dot. */
const DEVICE = /^(?:con|prn|aux|nul|(?:com|lpt)[\d¹²³]) *(?:\.|$)/i;
/** File systems allow 255 bytes. A longer name is cut here, and goes on inside a folder that ends in "+". */
const MOST_BYTES = 240;
const HEAD_CHARACTERS = 50;

/** In format 1, any other subfolder is its authors' own, and must not be published. */
export function foldersOf(format = Infinity): string[] {
  return [...PLACES].flatMap(([type, { folder }]) => (format > 1 || hasSource(type) ? folder : []));
}

/** A page has no file, and goes by its own path. */
export function pathOf({ type, name }: Named): string {
  if (type === 'page' && name.startsWith('/')) return name;
  const place = PLACES.get(type);
  if (place?.names.safeParse(name).success !== true)
    throw new FolderError(`The server lists ${JSON.stringify(name)}, which is not a name that it can have.`);
  const parts = (name + place.ending)
    .replace(/[%"*:<>?\\|]|\+(?=\/)/g, escape)
    .split('/')
    .flatMap(cutIfLong);
  return [place.folder, ...parts.map((part, index) => escapePart(part, index < parts.length - 1))].join('/');
}

/** Undefined for a file that is of no kind that its folder holds. */
export function itemAt(path: string): Named | undefined {
  const [folder, ...parts] = path.split('/');
  const [type, place] = [...PLACES].find(([, one]) => one.folder === folder) ?? [];
  if (type === undefined || place === undefined || parts.length === 0) return undefined;
  if (type === 'asset' ? !ASSET_ENDING.test(path) : !path.toLowerCase().endsWith(place.ending))
    return undefined;
  const file = withoutSidecar(parts.join('/'), { type });
  const name = file
    .slice(0, file.length - place.ending.length)
    .replaceAll('+/', '')
    .replace(/%([2-7][\dA-F])/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    .normalize('NFC');
  return { type, name };
}

export function withoutSidecar(path: string, item: Pick<Named, 'type'>): string {
  return isPlainFile(item) && path.endsWith(SIDECAR) ? path.slice(0, -SIDECAR.length) : path;
}

export function checkName(file: string, { type, name }: Named): void {
  const place = PLACES.get(type);
  const fault = place?.names.safeParse(name).error?.issues[0]?.message;
  if (place === undefined || fault === undefined) return;
  const remedy = place.ending !== '' && name.includes('/') ? `Move it directly into ${place.folder}/` : fault;
  throw broken({ file, code: 'invalid-name', message: `"${name}" cannot be a name. ${remedy}.` });
}

function cutIfLong(part: string): string[] {
  if (Buffer.byteLength(part) <= MOST_BYTES) return [part];
  const characters = Array.from(part);
  return [`${characters.slice(0, HEAD_CHARACTERS).join('')}+`, characters.slice(HEAD_CHARACTERS).join('')];
}

function escapePart(part: string, isFolder: boolean): string {
  const safe = DEVICE.test(part) || HIDDEN.test(part) ? escape(part) + part.slice(1) : part;
  // Windows drops a closing dot or space, and a folder "a.css" would be in the way of the file.
  if (isFolder) return safe.replace(/\.(?=(?:css|m?js)?$)| $/i, escape);
  return CLUTTER.test(`/${safe}`) || safe.endsWith(SIDECAR) || /[. ]$/.test(safe)
    ? safe.replace(/.$/, escape)
    : safe;
}

function escape(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
}
