import { readFileSync } from 'node:fs';
import { parse } from 'dotenv';
import { codeOf, messageOf, StartupError } from '../database/startup-error.js';

/** The variables in a `.env` file, or none if there is no such file. */
export function readEnvFile(path: string): Record<string, string> {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    // Python's virtual environments are often a folder of this name.
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'EISDIR') return {};
    throw new StartupError(`Cannot read ${path} (${messageOf(error)}).`, { cause: error });
  }

  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (text.includes('\0') || text.includes('\uFFFD')) {
    throw new StartupError(`Cannot tell how ${path} is encoded. Save it as UTF-8.`);
  }
  return parse(text);
}

/** Windows PowerShell and Notepad's "Unicode" write UTF-16, with a byte order mark. */
function encodingOf(bytes: Buffer): string {
  const mark = bytes.subarray(0, 2).toString('hex');
  if (mark === 'fffe') return 'utf-16le';
  return mark === 'feff' ? 'utf-16be' : 'utf-8';
}
