/** Where an item's file is. Every name has a path that all common file systems take, and that gives the name back. */
import type { NamedType } from '../../../core/templates/design.js';
import { AssetName, ItemName } from '../../../platform/http/fields.js';
import { broken, FolderError } from './errors.js';

export interface Named {
  readonly type: NamedType;
  readonly name: string;
}

export const FOLDERS: Readonly<Record<NamedType, string>> = {
  layout: 'layouts',
  component: 'components',
  asset: 'assets',
};

const TEMPLATE_ENDING = /\.hbs$/i;
const ASSET_ENDING = /\.(?:css|m?js)$/i;
/** Windows takes these for devices, whatever follows a dot. */
const DEVICE = /^(?:con|prn|aux|nul|(?:com|lpt)[\d¹²³]) *(?:\.|$)/i;
/** File systems allow 255 bytes. A longer name is cut here, and goes on inside a folder that ends in "+". */
const MOST_BYTES = 240;
const HEAD_CHARACTERS = 50;

export function pathOf({ type, name }: Named): string {
  if (!Object.hasOwn(FOLDERS, type) || faultOf({ type, name }) !== undefined)
    throw new FolderError(`The server lists ${JSON.stringify(name)}, which is not a name that it can have.`);
  const parts = (type === 'asset' ? name : `${name}.hbs`).split('/').flatMap(cutIfLong);
  return [FOLDERS[type], ...parts.map((part, index) => escapePart(part, index < parts.length - 1))].join('/');
}

/** Undefined for a file that is of no kind that its folder holds. */
export function itemAt(path: string): Named | undefined {
  const [folder, ...parts] = path.split('/');
  const type = (Object.keys(FOLDERS) as NamedType[]).find((one) => FOLDERS[one] === folder);
  if (type === undefined || !(type === 'asset' ? ASSET_ENDING : TEMPLATE_ENDING).test(path)) return undefined;
  const name = parts
    .join('/')
    .replaceAll('+/', '')
    .replace(/%([2-7][\dA-F])/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    .replace(TEMPLATE_ENDING, '')
    .normalize('NFC');
  return { type, name };
}

export function checkName(file: string, item: Named): void {
  const fault = faultOf(item);
  if (fault === undefined) return;
  const isNested = item.type !== 'asset' && item.name.includes('/');
  const remedy = isNested ? `Move it directly into ${FOLDERS[item.type]}/` : fault;
  throw broken({ file, code: 'invalid-name', message: `"${item.name}" cannot be a name. ${remedy}.` });
}

function faultOf({ type, name }: Named): string | undefined {
  return (type === 'asset' ? AssetName : ItemName).safeParse(name).error?.issues[0]?.message;
}

function cutIfLong(part: string): string[] {
  if (Buffer.byteLength(part) <= MOST_BYTES) return [part];
  const characters = Array.from(part);
  return [`${characters.slice(0, HEAD_CHARACTERS).join('')}+`, characters.slice(HEAD_CHARACTERS).join('')];
}

function escapePart(part: string, isFolder: boolean): string {
  const escape = (character: string): string => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
  const safe = DEVICE.test(part) || part.startsWith('.') ? escape(part) + part.slice(1) : part;
  // Windows drops a closing dot, and a folder "a.css" would be in the way of the file.
  return isFolder ? safe.replace(/\.(?=(?:css|m?js)?$)/i, escape) : safe;
}
