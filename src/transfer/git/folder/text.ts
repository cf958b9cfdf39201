import { decodeText } from '../../../platform/text/decode-text.js';
import { plainText } from '../server/content.js';
import { broken } from './errors.js';

/** A file's text as `plainText` gives it. It must be UTF-8, or UTF-16 with a byte order mark. */
export function decodeFile(file: string, bytes: Buffer): string {
  const { text, encoding, fault } = decodeText(bytes);
  if (fault === undefined) return plainText(text);
  const message = `This is not ${encoding.toUpperCase()} text. Save the file as UTF-8.`;
  throw broken({ file, ...fault, code: 'invalid-encoding', message });
}
