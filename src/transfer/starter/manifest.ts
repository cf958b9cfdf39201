import { readFile } from 'node:fs/promises';

const FOLDER = new URL('../../../starter/', import.meta.url);

export function readStarterFile(file: unknown): Promise<Buffer> {
  return readFile(new URL(String(file), FOLDER));
}

/**
 * Replaces `{"$text": "file"}` with the file's text, `{"$json": "file"}` with its value, and `{"$id": "name"}` with
 * the id of something that was made earlier.
 */
export async function resolveReferences(value: unknown, ids: ReadonlyMap<string, string>): Promise<unknown> {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return Promise.all(value.map((item) => resolveReferences(item, ids)));
  if ('$id' in value) return ids.get(String(value.$id)) ?? value;
  if ('$text' in value) return String(await readStarterFile(value.$text));
  if ('$json' in value) return resolveReferences(JSON.parse(String(await readStarterFile(value.$json))), ids);
  const entries = Object.entries(value).map(
    async ([key, item]) => [key, await resolveReferences(item, ids)] as const,
  );
  return Object.fromEntries(await Promise.all(entries));
}
