/** What was chosen or dropped, as the zip that the server takes. */
import type { Transfer } from '../../app/api/upload';
import { sizeText } from '../../content/media/describe';
import type { Dropped } from '../../content/media/DropZone';
import { count } from '../../ui/words';

export interface Archive {
  readonly name: string;
  readonly zip: Blob;
}

/** The server's limits, so that a refusal need not wait for the upload. */
const MOST = { files: 20_000, bytes: 1_000_000_000 };
const LEFT_OUT = /(?:^|\/)(?:\.|(?:bin|App_Data|obj\/(?:debug|release))\/)/i;
const COMPRESSED = /\.(?:jpe?g|png|gif|webp|avif|woff2?|mp[34]|webm|zip|gz|pdf|docx|xlsx|pptx)$/i;
/** Past this many bytes, pieces are handed to the browser, which may keep them on disk. */
const MOST_HELD = 8_000_000;

/** From a folder input, whose files know their paths. */
export function asDropped(files: Iterable<File>): Dropped[] {
  return Array.from(files, (file) => ({ file, folders: file.webkitRelativePath.split('/').slice(0, -1) }));
}

export async function archiveOf(given: readonly Dropped[], transfer: Transfer): Promise<Archive> {
  const [first] = given;
  if (given.length === 1 && first?.folders.length === 0 && /\.zip$/i.test(first.file.name)) {
    checkSize(first.file.size);
    return { name: first.file.name, zip: first.file };
  }
  const entries = given
    .map(({ file, folders }) => ({ file, path: [...folders, file.name].join('/') }))
    .filter(({ path }) => !LEFT_OUT.test(path));
  if (entries.length === 0)
    throw new Error('There are no files to import in that. Choose the site’s folder.');
  if (entries.length > MOST.files) throw tooLarge(count(entries.length, 'file'), count(MOST.files, 'file'));
  const bytes = entries.reduce((sum, { file }) => sum + file.size, 0);
  checkSize(bytes);
  const top = given.every(({ folders }) => folders[0] === first?.folders[0]) ? first?.folders[0] : undefined;
  return { name: top ?? count(entries.length, 'file'), zip: await zipOf(entries, bytes, transfer) };
}

/** On this thread, since the admin's content security policy allows no worker made from a blob. */
async function zipOf(
  entries: readonly { file: File; path: string }[],
  bytes: number,
  { signal, onProgress }: Transfer,
): Promise<Blob> {
  const { Zip, ZipDeflate, ZipPassThrough } = await import('fflate');
  const parts: Blob[] = [];
  let [held, heldBytes, read]: [Uint8Array<ArrayBuffer>[], number, number] = [[], 0, 0];
  const zip = new Zip((error, piece, isLast) => {
    if (error !== null) throw error;
    held.push(piece);
    if ((heldBytes += piece.length) < MOST_HELD && !isLast) return;
    parts.push(new Blob(held));
    [held, heldBytes] = [[], 0];
  });
  for (const { file, path } of entries) {
    const entry = COMPRESSED.test(path) ? new ZipPassThrough(path) : new ZipDeflate(path, { level: 1 });
    zip.add(entry);
    const reader = file.stream().getReader();
    for (let isDone = false; !isDone;) {
      const { done, value = new Uint8Array() } = await reader.read().catch((cause: unknown) => {
        throw new Error(`${path} cannot be read. Close what is using it, and choose the folder again.`, {
          cause,
        });
      });
      signal.throwIfAborted();
      entry.push(value, (isDone = done));
      onProgress((read += value.length) / Math.max(1, bytes));
    }
  }
  zip.end();
  return new Blob(parts);
}

function checkSize(bytes: number): void {
  if (bytes > MOST.bytes) throw tooLarge(sizeText(bytes), sizeText(MOST.bytes));
}

function tooLarge(found: string, limit: string): Error {
  return new Error(
    `That is ${found}, and an import takes ${limit}. Leave out what is no part of the site, or import it in parts.`,
  );
}
