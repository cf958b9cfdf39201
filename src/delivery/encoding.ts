import iconv from 'iconv-lite';
import type { PageOptions } from '../engine/index.js';

type Encoding = PageOptions['encoding'];

/** Browsers read these labels as the larger encodings, and so must whoever writes for them. */
const READ_AS: Partial<Record<Encoding, string>> = { 'iso-8859-1': 'windows-1252' };
const RAW_TEXT = /(<(script|style)\b[^>]*>)(.*?)(?=<\/\2|$)|[^\0-\x7f]/gisu;
const BEYOND_ASCII = /[^\0-\x7f]/gu;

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
