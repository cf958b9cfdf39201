/** The kinds of tag that several formats of sound share: ID3, APE and Vorbis comments, and FLAC's blocks. */
import { blankEncoded } from './embedded.js';
import { damaged, type Patchable, type Range } from './patchable.js';
import { blankTag, hasCoordinates, isHarmlessText, namesPlace } from './place-names.js';

const ID3_SIGNS = ['ID3\x02', 'ID3\x03', 'ID3\x04'];
const UTF_16_ENCODINGS = [1, 2];
const ID3_V1_BYTES = 128;
const FLAC_BLOCKS = { padding: 1, application: 2, comments: 4 };

/** Gives the end of the ID3 tags that stand at `start`, which is `start` if there are none. */
export function cleanId3(file: Patchable, start: number): number {
  let at = start;
  while (ID3_SIGNS.includes(file.text(at, 4))) {
    const [version, flags] = [file.number(at + 3, 1), file.number(at + 5, 1)];
    const frames = { start: at + 10, end: at + 10 + sevenBitNumber(file, at + 6) };
    if (frames.end > file.size) throw damaged('its ID3 tag is cut short', at);
    // Bytes are inserted all through such a tag, or it has a checksum. It becomes padding as a whole.
    if (flags & (version === 4 ? 0x40 : 0xc0)) {
      file.write(at + 5, Buffer.of(flags & 0x3f));
      file.fill(frames);
    } else cleanId3Frames(file.part(frames), version);
    at = frames.end + (version === 4 && flags & 0x10 ? 10 : 0);
  }
  return at;
}

function cleanId3Frames(tag: Patchable, version: number): void {
  const [idBytes, headBytes] = version === 2 ? [3, 6] : [4, 10];
  let at = 0;
  while (at + headBytes <= tag.size) {
    const id = tag.text(at, idBytes);
    const size = version === 4 ? sevenBitNumber(tag, at + 4) : tag.number(at + idBytes, idBytes);
    const content = { start: at + headBytes, end: at + headBytes + size };
    if (!/^[A-Z\d]+$/.test(id) || content.end > tag.size) break;
    // Compressed, encrypted, or with bytes inserted.
    const isEncoded = version > 2 && (tag.number(at + 9, 1) & (version === 4 ? 0x0e : 0xc0)) !== 0;
    if (isEncoded || holdsPlace(tag, id, content)) {
      tag.write(at, 'X'.repeat(idBytes));
      tag.fill({ start: at + 2 * idBytes, end: content.end });
    }
    at = content.end;
  }
  tag.fill({ start: at, end: tag.size });
}

/** A frame of the user's own kind starts with an encoding, perhaps a language, and its name. */
function holdsPlace(tag: Patchable, id: string, content: Range): boolean {
  if (/^A?PIC/.test(id)) return false;
  const head = tag.text(content.start, Math.min(content.end - content.start, 256));
  const names = head
    .slice(/^COM/.test(id) ? 4 : 1)
    .split(UTF_16_ENCODINGS.includes(head.charCodeAt(0)) ? '\0\0' : '\0');
  const isNamed =
    /^(?:[TW]XX|COM|GEO|PRIV)/.test(id) && names.slice(0, /^GEO/.test(id) ? 3 : 1).some(namesPlace);
  return isNamed || hasCoordinates(tag, content);
}

function sevenBitNumber(file: Patchable, at: number): number {
  return file.read(at, 4).reduce((sum, byte) => sum * 128 + (byte & 0x7f), 0);
}

/** It stands at the end, or just before an old ID3 tag. */
export function cleanApeTag(file: Patchable): void {
  const footer = [file.size - 32, file.size - 32 - ID3_V1_BYTES].find(
    (at) => file.text(at, 8) === 'APETAGEX',
  );
  if (footer === undefined) return;
  const items = file.part({ start: footer + 32 - file.number(footer + 12, 4, true), end: footer });
  for (let at = 0; at + 8 < items.size;) {
    const [written = ''] = items.text(at + 8, 256).split('\0', 1);
    const name = { start: at + 8, end: at + 8 + written.length };
    const value = { start: name.end + 1, end: name.end + 1 + items.number(at, 4, true) };
    if (!/^cover art/i.test(written)) blankTag(items, name, value);
    at = value.end;
  }
}

/** `comments` starts with the length of the vendor's name. */
export function cleanVorbisComments(comments: Patchable): void {
  let at = 4 + comments.number(0, 4, true);
  const count = comments.number(at, 4, true);
  at += 4;
  for (let index = 0; index < count; index++) {
    const [start, end] = [at + 4, at + 4 + comments.number(at, 4, true)];
    const comment = comments.part({ start, end });
    const name = comment.text(0, 256).split('=', 1).join('');
    const value = { start: Math.min(name.length + 1, comment.size), end: comment.size };
    if (/^(?:METADATA_BLOCK_PICTURE|COVERART)$/i.test(name))
      blankEncoded(comment, value.start, comment.text(value.start, comment.size));
    else blankTag(comment, { start: 0, end: name.length }, value);
    at = end;
  }
}

export function cleanFlac(file: Patchable): void {
  for (let at = 4, isLast = false; !isLast;) {
    const first = file.number(at, 1);
    const [type, block] = [first & 0x7f, { start: at + 4, end: at + 4 + file.number(at + 1, 3) }];
    const content = file.part(block);
    if (type === FLAC_BLOCKS.comments) cleanVorbisComments(content);
    else if (
      type === FLAC_BLOCKS.padding ||
      (type === FLAC_BLOCKS.application && !isHarmlessText(file, block))
    ) {
      file.write(at, Buffer.of((first & 0x80) | FLAC_BLOCKS.padding));
      file.fill(block);
    }
    [at, isLast] = [block.end, first >= 0x80];
  }
}

/** A DSF file points to its ID3 tag. */
export function cleanDsf(file: Patchable): void {
  cleanId3(file, file.number(20, 8, true));
}
