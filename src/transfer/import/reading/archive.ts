import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { inEvenPieces } from '../../../content/media/storage/byte-store.js';
import { foldCase } from '../../../engine/index.js';
import { messageOf } from '../../../platform/database/startup-error.js';
import { Problem } from '../../../platform/http/problem.js';
import { decodeText } from '../../../platform/text/decode-text.js';
import { IMPORT_LIMITS } from '../conversion/limits.js';
import { excerpt, type Report } from '../conversion/report.js';
import { type SourceFile, SourceFolder, UnreadableFile } from './source-folder.js';

const FILE_TYPE_BITS = 0o170000;
const PLAIN_TYPES = [0, 0o100000, 0o040000];
const LONGEST_PATH_BYTES = 1_000;
const DEEPEST_PATH = 50;
/** Folders have entries too. */
const MOST_ENTRIES = 2 * IMPORT_LIMITS.files;
const UNICODE_NAME = 0x7075;
/** On such a Windows, an archive's names are in the same code page as its texts. */
const EAST_ASIAN = /^(?:gb|big5|shift_jis|euc-)/;

export interface Archive {
  readonly folder: SourceFolder;
  close(): void;
}

/**
 * Reads a zip's directory, and refuses one past the limits before anything is unpacked. Nothing is ever written to
 * disk by an entry's name, and no entry can unpack to more than it declares.
 */
export async function openArchive(
  path: string,
  report: Report,
  encoding: string | undefined,
): Promise<Archive> {
  let zip: yauzl.ZipFile | undefined;
  try {
    zip = await yauzl.openPromise(path, { lazyEntries: true, autoClose: false, decodeStrings: false });
    return { folder: await folderOf(zip, report, encoding), close: zip.close.bind(zip) };
  } catch (error) {
    zip?.close();
    if (error instanceof Problem) throw error;
    throw Problem.of(
      'invalid-archive',
      `This is not a whole zip file (${excerpt(messageOf(error), 120)}). Zip the site's folder, and send that.`,
    );
  }
}

async function folderOf(
  zip: yauzl.ZipFile,
  report: Report,
  encoding: string | undefined,
): Promise<SourceFolder> {
  if (zip.entryCount > MOST_ENTRIES) throw tooLarge(IMPORT_LIMITS.files, 'files');
  const files = new Map<string, SourceFile>();
  const refused: string[] = [];
  let bytes = 0;
  for await (const entry of zip.eachEntry()) {
    if ((bytes += entry.uncompressedSize) > IMPORT_LIMITS.bytes) throw tooLarge(IMPORT_LIMITS.bytes, 'bytes');
    const name = nameOf(entry, encoding);
    const [refusal, path] = [refusalOf(entry, name), posix.normalize(name)];
    const twin = files.get(foldCase(path));
    if (refusal !== undefined) refused.push(path);
    if (refusal !== undefined)
      report.error(
        'unsafe-entry',
        { file: excerpt(name.replace(/\p{Cc}/gu, '?'), 300) },
        `${refusal}, so it is refused. Put a plain file in its place, or leave it out.`,
      );
    else if (twin !== undefined)
      report.warn(
        'duplicate-file',
        { file: path },
        `Addresses ignore letter case, and ${twin.path} has this one. Rename either.`,
      );
    else if (!name.endsWith('/') && path !== '.')
      files.set(foldCase(path), { path, size: entry.uncompressedSize, pieces: () => piecesOf(zip, entry) });
    if (files.size > IMPORT_LIMITS.files) throw tooLarge(IMPORT_LIMITS.files, 'files');
  }
  return new SourceFolder([...files.values()], refused);
}

/** Many programs write UTF-8 names without saying so. */
function nameOf(
  { generalPurposeBitFlag: flags, fileNameRaw: raw, extraFields }: yauzl.Entry,
  encoding = '',
): string {
  const isDeclared = extraFields.some(({ id }) => id === UNICODE_NAME);
  const named = isUtf8(raw) ? 'utf-8' : EAST_ASIAN.test(encoding) ? encoding : undefined;
  const name =
    isDeclared || named === undefined
      ? yauzl.getFileNameLowLevel(flags, raw, extraFields, false)
      : decodeText(raw, named).text;
  return name.replaceAll('\\', '/').normalize('NFC');
}

function refusalOf(entry: yauzl.Entry, name: string): string | undefined {
  if (/^(?:\/|[a-z]:)/i.test(name) || name.split('/').includes('..'))
    return 'Its path leads out of the archive';
  if (!PLAIN_TYPES.includes((entry.externalFileAttributes >>> 16) & FILE_TYPE_BITS))
    return 'It is a link or a device';
  if (Buffer.byteLength(name) > LONGEST_PATH_BYTES || name.split('/').length > DEEPEST_PATH)
    return 'Its path is too long';
  return /\p{Cc}/u.test(name) ? 'Its name has a control character' : undefined;
}

async function* piecesOf(zip: yauzl.ZipFile, entry: yauzl.Entry): AsyncGenerator<Buffer> {
  const unreadable = (cause: string): UnreadableFile =>
    new UnreadableFile(`It cannot be unpacked (${cause}). Zip the site again, with no password.`);
  let [sum, left] = [0, entry.uncompressedSize];
  try {
    // Each piece becomes a row, and the inflater's are small.
    for await (const piece of inEvenPieces(await zip.openReadStreamPromise(entry))) {
      sum = crc32(piece, sum);
      // A reader that has all its bytes asks for no more, so a damaged file must not get that far.
      if ((left -= piece.length) > 0 || sum === entry.crc32) yield piece;
    }
  } catch (error) {
    throw unreadable(excerpt(messageOf(error)));
  }
  if (sum !== entry.crc32) throw unreadable('its checksum is wrong');
}

function tooLarge(limit: number, unit: string): Problem {
  return Problem.of(
    'request-too-large',
    `An archive may unpack to ${limit.toLocaleString('en')} ${unit}. Leave out what is no part of the site, or import it in parts.`,
  );
}
