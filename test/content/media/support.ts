import { createRequire } from 'node:module';
import { query } from '../../support/database.js';

export const sharp = createRequire(import.meta.url)('sharp');

export const BYTES = { 'Content-Type': 'application/octet-stream' };

export function upload(site, name, bytes, query = {}) {
  return site.ok('post', `/api/media?${new URLSearchParams({ name, ...query })}`, Buffer.from(bytes), BYTES);
}

/** Red on the left and blue on the right. */
export function halves(width = 400, height = 200) {
  const row = Buffer.concat([
    Buffer.alloc(width * 1.5, 'ff0000', 'hex'),
    Buffer.alloc(width * 1.5, '0000ff', 'hex'),
  ]);
  return sharp(Buffer.alloc(row.length * height, row), { raw: { width, height, channels: 3 } });
}

export async function uploadImage(site, name = 'photo.jpg', query = {}) {
  return upload(site, name, await halves().jpeg().toBuffer(), query);
}

/** "red" or "blue", at a place given in shares of the width and the height. */
export async function colourAt(bytes, across, down) {
  const { data, info } = await sharp(bytes).raw().toBuffer({ resolveWithObject: true });
  const at = (Math.floor(down * info.height) * info.width + Math.floor(across * info.width)) * info.channels;
  return data[at] > data[at + 2] ? 'red' : 'blue';
}

/** Removes files behind the server's back, as a purge does. */
export function forgetFiles(databaseUrl, files) {
  const ids = `ANY('{${files.map(({ id }) => id)}}')`;
  return query(
    databaseUrl,
    `DELETE FROM media WHERE id = ${ids};
     UPDATE items SET draft_revision_id = NULL, published_revision_id = NULL WHERE id = ${ids};
     DELETE FROM item_revisions WHERE item_id = ${ids}; DELETE FROM items WHERE id = ${ids}`,
  );
}
