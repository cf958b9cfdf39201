import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

const MARKS = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

const DECLARATION =
  /(?:<meta\b[^<>]{0,300}?charset\s*=|<\?xml\b[^<>]{0,100}?encoding\s*=|^@charset|<%@[^%]{0,600}?codepage\s*=)\s*["']?([\w-]{3,30})/i;

/** The usual name of an encoding or a Windows code page, as browsers understand it. Undefined if there is none such. */
export function encodingNamed(label: string): string | undefined {
  const name = label.trim().toLowerCase();
  if (name === '65001') return 'utf-8';
  const candidates = /^\d+$/.test(name) ? [`windows-${name}`, `cp${name}`] : [name];
  for (const candidate of candidates) {
    const standard = standardName(candidate) ?? candidate;
    if (iconv.encodingExists(standard) && !/^(?:hex|base64|binary|utf-?7.*)$/.test(standard)) return standard;
  }
  return undefined;
}

function standardName(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** What the bytes themselves say: by a mark, by being valid UTF-8, or by a declaration. */
export function detectEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  const marked = MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  if (marked !== undefined) return marked;
  if (/^(?:[1-9a-f].|0[9ad])00(?!00)..00/.test(start)) return 'utf-16le';
  if (/^00(?:[1-9a-f].|0[9ad])00(?!00)/.test(start)) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : (declaredCodePage(bytes) ?? (isNearlyUtf8(bytes) ? 'utf-8' : undefined));
}

/** A stray byte, pasted from elsewhere, must not garble all the rest. Text in a code page is mostly invalid UTF-8. */
function isNearlyUtf8(bytes: Buffer): boolean {
  const signs = bytes.toString().replace(/[\0-\x7f]+/g, '');
  return signs.replaceAll('\uFFFD', '').length >= 0.8 * signs.length;
}

/** A claim to be Unicode is of no use here, since the bytes have shown otherwise. */
export function declaredCodePage(bytes: Buffer): string | undefined {
  const declared = encodingNamed(DECLARATION.exec(bytes.toString('latin1', 0, 8_000))?.[1] ?? '');
  return declared?.startsWith('utf') === true ? undefined : declared;
}

/** Without the mark, and without the characters that no text has and Postgres or templates could not hold. */
export function decode(bytes: Buffer, encoding: string): string {
  return iconv
    .decode(bytes, encoding)
    .replace(/^\uFEFF+|[\0\uFDD0\uFDD1]/g, '')
    .toWellFormed();
}
