/** Turns users' bytes into text. Node's own TextDecoder will not do, as some versions read Windows-1252 as Latin-1. */
import { getBOMEncoding, normalizeEncoding, TextDecoder } from '@exodus/bytes/encoding.js';

/** The code pages of Windows whose names are not "windows-" and their number. */
const CODE_PAGES = new Map([
  ['866', 'ibm866'],
  ['932', 'shift_jis'],
  ['936', 'gbk'],
  ['950', 'big5'],
  ['65001', 'utf-8'],
]);

export interface Decoded {
  /** Without a byte order mark. What could not be read is U+FFFD. */
  readonly text: string;
  readonly encoding: string;
  /** Where the bytes first fail to be text in that encoding, counted from 1. */
  readonly fault: { readonly line: number; readonly column: number } | undefined;
}

/** The standard name for an encoding's label or a code page's number. Undefined if browsers know no such encoding. */
export function encodingNamed(label: string): string | undefined {
  const number = /^\s*(?:cp|windows-)?(\d+)\s*$/i.exec(label)?.[1] ?? '';
  const name = normalizeEncoding(CODE_PAGES.get(number) ?? (number === '' ? label : `windows-${number}`));
  return name === null || name === 'replacement' ? undefined : name;
}

/** A byte order mark decides, and otherwise `named`, which is a name that `encodingNamed` gave. */
export function decodeText(bytes: Uint8Array, named = 'utf-8'): Decoded {
  const encoding = getBOMEncoding(bytes) ?? named;
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    // No text holds a NUL, but UTF-16 that is read as anything else is full of them.
    return { text, encoding, fault: placeOf(text, text.indexOf('\0')) };
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    return { text, encoding, fault: placeOf(text, text.search(/[\0\uFFFD]/)) };
  }
}

function placeOf(text: string, offset: number): Decoded['fault'] {
  if (offset < 0) return undefined;
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return { line: lines.length, column: (lines.at(-1) ?? '').length + 1 };
}
