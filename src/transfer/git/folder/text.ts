import { plainText } from '../server/content.js';
import { broken, positionIn } from './errors.js';

/** A file's text as `plainText` gives it. It must be UTF-8 or UTF-16: a code page cannot be told from its bytes. */
export function decodeFile(file: string, bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  const text = plainText(new TextDecoder(encoding).decode(bytes));
  const nul = text.indexOf('\0');
  if (nul < 0 && isValid(bytes, encoding)) return text;
  const fault =
    nul < 0 ? `This is not valid ${encoding.toUpperCase()}` : 'This is a NUL, which no text holds';
  const at = positionIn(text, nul < 0 ? Math.max(0, text.indexOf('\uFFFD')) : nul);
  throw broken({ file, ...at, code: 'invalid-encoding', message: `${fault}. Save the file as UTF-8.` });
}

/** No text holds a NUL, so one in the first character shows UTF-16 as surely as a byte order mark does. */
function encodingOf([first, second]: Buffer): string {
  if (second === 0 || (first === 0xff && second === 0xfe)) return 'utf-16le';
  return first === 0 || (first === 0xfe && second === 0xff) ? 'utf-16be' : 'utf-8';
}

function isValid(bytes: Buffer, encoding: string): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
