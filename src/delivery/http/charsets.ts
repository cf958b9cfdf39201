import iconv from 'iconv-lite';
import type { PageOptions } from '../../engine/index.js';

type Encoding = PageOptions['encoding'];

/** Browsers read these labels as the larger encodings, and so must whoever writes for them. */
const READ_AS: Partial<Record<Encoding, string>> = { 'iso-8859-1': 'windows-1252' };
const PIECE = 2_048;
const RAW_TEXT = /(<(script|style)\b[^>]*>)(.*?)(?=<\/\2|$)|[^\0-\x7f]/gisu;
const BEYOND_ASCII = /[^\0-\x7f]/gu;

/**
 * For text whose length in UTF-8 is known. V8 copies a piece that is all ASCII in one go, and any other
 * character by character, so in pieces one "é" slows only its neighbours. Undefined if the length is not right.
 */
export function encodeUtf8(text: string, length: number): Buffer | undefined {
  // With room for one character more, so that text which is too long cannot seem to fit.
  const bytes = Buffer.allocUnsafe(length + 4);
  let written = 0;
  for (let start = 0, end; start < text.length && written <= length; start = end) {
    end = start + PIECE;
    if ((text.charCodeAt(end) & 0xfc00) === 0xdc00) end++;
    written += bytes.write(text.slice(start, end), written);
  }
  return written === length ? bytes.subarray(0, length) : undefined;
}

/** A character that the encoding lacks is written as an escape: in HTML, in a script or in a stylesheet. */
export function encodeHtml(html: string, encoding: Encoding): Buffer {
  if (encoding === 'utf-8') return Buffer.from(html);
  const codec = READ_AS[encoding] ?? encoding;
  const verdicts = new Map<string, boolean>();
  const escapeWith = (escape: (character: string) => string) => (character: string) => {
    if (!verdicts.has(character)) verdicts.set(character, fits(character, codec));
    return verdicts.get(character) === true ? character : escape(character);
  };
  const inHtml = escapeWith((character) => `&#${character.codePointAt(0) ?? 0};`);
  const inStyle = escapeWith((character) => `\\${(character.codePointAt(0) ?? 0).toString(16)} `);
  const inScript = escapeWith((character) =>
    character.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
  );
  const escaped = html.replace(RAW_TEXT, (match, startTag: string | undefined, tag: string, text: string) => {
    if (startTag === undefined) return inHtml(match);
    return (
      startTag.replace(BEYOND_ASCII, inHtml) +
      text.replace(BEYOND_ASCII, /script/i.test(tag) ? inScript : inStyle)
    );
  });
  return iconv.encode(escaped, codec);
}

/** The two libraries' tables differ at the edges, as browsers' do. Only what both read back is written unescaped. */
function fits(character: string, codec: string): boolean {
  const bytes = iconv.encode(character, codec);
  const readings = [iconv.decode(bytes, codec), new TextDecoder(codec).decode(bytes, { stream: true })];
  return character !== '\uFFFD' && readings.every((reading) => reading === character);
}
