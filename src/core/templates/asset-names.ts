/** What an asset's name says: its kind, its address, and where its relative URLs lead. */
import { posix } from 'node:path';
import { encodeUrl } from '../../engine/index.js';
import { FILES_PREFIX } from '../site/paths.js';

export type AssetKind = 'stylesheet' | 'script';

export const ASSETS_FOLDER = 'assets';
export const FINGERPRINT_LENGTH = 16;

const ENDING = /\.(?:css|m?js)$/i;
const FINGERPRINT = new RegExp(`\\.([\\da-f]{${FINGERPRINT_LENGTH}})(?=${ENDING.source})`, 'i');

export function kindOfAsset(name: string): AssetKind {
  return /\.css$/i.test(name) ? 'stylesheet' : 'script';
}

/** "css/site" and ".css". The ending is empty if it is not an asset's. */
export function splitEnding(name: string): [stem: string, ending: string] {
  const stem = name.replace(ENDING, '');
  return [stem, name.slice(stem.length)];
}

/** The fingerprint stands in the file's name, so relative URLs inside the file work as they do on a disk. */
export function assetPath(name: string, fingerprint: string): string {
  const [stem, ending] = splitEnding(name);
  return encodeUrl(`${FILES_PREFIX}/${ASSETS_FOLDER}/${stem}.${fingerprint}${ending}`);
}

export function fingerprintIn(fileName: string): string | undefined {
  return FINGERPRINT.exec(fileName)?.[1];
}

/** The name that a relative URL leads to from inside an asset. */
export function importedName(importer: string, url: string): string {
  return posix.join(posix.dirname(importer), url);
}
