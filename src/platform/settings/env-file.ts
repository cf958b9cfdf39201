import { readFileSync } from 'node:fs';
import { parse } from 'dotenv';
import { codeOf, messageOf, StartupError } from '../database/startup-error.js';
import { decodeText } from '../text/decode-text.js';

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

  const { text, encoding, fault } = decodeText(bytes);
  if (fault !== undefined)
    throw new StartupError(`Line ${fault.line} of ${path} is not ${encoding} text. Save it as UTF-8.`);
  return parse(text);
}
