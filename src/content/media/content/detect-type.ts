import { fileTypeFromBuffer } from 'file-type';

/** Enough to tell an office document from the zip file that it also is. */
export const HEAD_BYTES = 256 * 1024;

/** What may stand before the root element. Each part also ends at the end of the text, so that none is read twice. */
const PROLOG = /\s+|<\?[^]*?(?:\?>|$)|<!--[^]*?(?:-->|$)|<!DOCTYPE svg[^[>]*(?:\[[^]*?(?:\]\s*>|$)|>|$)/gy;
const CONTROL_CHARACTER = /[^\P{Cc}\t\n\f\r]/u;

/** The media type that a file's first bytes show. Its name and its declared type play no part. */
export async function detectType(head: Buffer): Promise<string> {
  // The byte order mark of UTF-16 is also how an MP3 frame can begin.
  if (/^(?:fffe..00|feff00)/.test(head.toString('hex', 0, 4))) return 'application/octet-stream';
  const text = asText(head);
  if (text === undefined) return (await signatureType(head)) ?? 'application/octet-stream';
  const markup = text.replace(PROLOG, '');
  if (/^<svg[\s>]/.test(markup)) return 'image/svg+xml';
  if (/^<(?:!doctype html|html|head|body|script)[\s>]/i.test(markup)) return 'text/html';
  const type = await signatureType(head);
  // Some signatures are two letters, with which any text may begin.
  return type !== undefined && /^text\/|^application\/(?:pdf|rtf|xml|postscript|eps)$/.test(type)
    ? type
    : 'text/plain';
}

/** The library throws for some files that end in the middle of a header. */
async function signatureType(head: Buffer): Promise<string | undefined> {
  return (await fileTypeFromBuffer(head).catch(() => undefined))?.mime;
}

function asText(head: Buffer): string | undefined {
  // Each byte of an older encoding becomes a replacement character, which is no control character.
  const text = new TextDecoder().decode(head);
  return CONTROL_CHARACTER.test(text) ? undefined : text;
}
