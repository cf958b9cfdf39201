import { readFileSync } from 'node:fs';

const manifest = readFileSync(new URL('../../../package.json', import.meta.url), 'utf8');

export const VERSION = (JSON.parse(manifest) as { version: string }).version;

/** The built admin. */
export const ADMIN_FOLDER = new URL('../../../admin/dist/', import.meta.url);

export const UPDATES_SCRIPT_FILE = new URL('../../../client/updates.js', import.meta.url);
