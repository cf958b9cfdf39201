/** Ogg, with Vorbis, Opus, Speex, FLAC, Theora or VP8 in it. */
import { MEDIA_LIMITS } from '../limits.js';
import { cleanVorbisComments } from './audio-tags.js';
import { damaged, Patchable, type Range, Uncleanable } from './patchable.js';

const HEAD_BYTES = 27;
const CHECKSUM_AT = 22;
/** By how a stream's first packet begins: how many bytes of its second stand before the comments. */
const COMMENTS_AT = Object.entries({
  '\x01vorbis': 7,
  OpusHead: 8,
  Speex: 0,
  '\x7fFLAC': 4,
  '\x80theora': 7,
  OVP80: 7,
});
const CHECKSUMS = Uint32Array.from({ length: 256 }, (_, byte) => {
  let sum = byte << 24;
  for (let bit = 0; bit < 8; bit++) sum = (sum << 1) ^ (sum < 0 ? 0x04c11db7 : 0);
  return sum;
});

interface Page extends Range {
  readonly stream: number;
  readonly isFirst: boolean;
  readonly bodyAt: number;
  /** The length of each piece of its packets. One below 255 ends a packet. */
  readonly pieces: Buffer;
}

export function cleanOgg(file: Patchable): void {
  /** The streams whose comments, which can run over many pages, have not ended yet. */
  const waiting = new Map<number, { commentsAt: number; parts: Range[] }>();
  for (const { stream, isFirst, bodyAt, pieces } of pagesOf(file)) {
    const packet = waiting.get(stream);
    if (isFirst) {
      const commentsAt = COMMENTS_AT.find(([sign]) => file.text(bodyAt, sign.length) === sign)?.[1];
      if (commentsAt !== undefined) waiting.set(stream, { commentsAt, parts: [] });
    } else if (packet !== undefined) {
      const last = pieces.findIndex((length) => length < 255);
      const own = last < 0 ? pieces : pieces.subarray(0, last + 1);
      packet.parts.push({ start: bodyAt, end: bodyAt + sumOf(own) });
      if (last >= 0 && waiting.delete(stream)) cleanComments(file, packet.parts, packet.commentsAt);
    }
  }
  if (waiting.size > 0) throw damaged('its comments are cut short', file.size);
  if (file.isChanged) for (const page of pagesOf(file)) writeChecksum(file, page);
}

function cleanComments(file: Patchable, parts: readonly Range[], commentsAt: number): void {
  if (parts.reduce((sum, { start, end }) => sum + end - start, 0) > MEDIA_LIMITS.tagBytes)
    throw new Uncleanable('its comments are too large to be read');
  const packet = Buffer.concat(parts.map(({ start, end }) => file.read(start, end - start)));
  cleanVorbisComments(Patchable.ofBuffer(packet.subarray(commentsAt)));
  let done = 0;
  for (const { start, end } of parts) file.write(start, packet.subarray(done, (done += end - start)));
}

function* pagesOf(file: Patchable): Generator<Page> {
  // Some programs add an old ID3 tag, which has no room for a place.
  for (let start = 0; start < file.size && !(file.size - start === 128 && file.text(start, 3) === 'TAG');) {
    const head = file.read(start, HEAD_BYTES);
    const pieces = file.read(start + HEAD_BYTES, head.readUInt8(HEAD_BYTES - 1));
    const bodyAt = start + HEAD_BYTES + pieces.length;
    const end = bodyAt + sumOf(pieces);
    if (head.toString('latin1', 0, 4) !== 'OggS' || end > file.size)
      throw damaged('a page does not fit', start);
    const [stream, isFirst] = [head.readUInt32LE(14), (head.readUInt8(5) & 2) !== 0];
    yield { start, end, bodyAt, pieces, stream, isFirst };
    start = end;
  }
}

function writeChecksum(file: Patchable, { start, end }: Page): void {
  const page = file.read(start, end - start).fill(0, CHECKSUM_AT, CHECKSUM_AT + 4);
  let sum = 0;
  for (const byte of page) sum = (sum << 8) ^ (CHECKSUMS[(sum >>> 24) ^ byte] ?? 0);
  page.writeInt32LE(sum);
  file.write(start + CHECKSUM_AT, page.subarray(0, 4));
}

function sumOf(lengths: Buffer): number {
  return lengths.reduce((sum, length) => sum + length, 0);
}
