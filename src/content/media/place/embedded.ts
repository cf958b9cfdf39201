/**
 * Exif, XMP and IPTC look the same wherever they stand: in a photo, in cover art, in a thumbnail or in each frame of
 * a video. So they are found by their first bytes, and no container has to be understood. All else in them is kept.
 */
import { crc32 } from 'node:zlib';
import { Patchable, type Range } from './patchable.js';
import { namesPlace } from './place-names.js';

const TAGS = { exif: 0x8769, gps: 0x8825, makerNote: 0x927c, iptc: 0x83bb };
/** Of one value, by the number of its type. */
const VALUE_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4];
const MOST_ENTRIES = 512;
const MOST_PAGES = 1_000;
/** The numbers of a content location, city, sublocation, province and country. */
const IPTC_PLACES = [26, 27, 90, 92, 95, 100, 101];
/** Neither passes a zero or 0xFF, with which a JPEG goes on to its next segment. */
const XMP_ATTRIBUTE = /\s[\w-]{1,40}:(\w{1,60})\s{0,9}=\s{0,9}(?:"[^"<\0\xff]*"|'[^'<\0\xff]*')/g;
const XMP_ELEMENT = /<([\w-]{1,40}:(\w{1,60}))(?:\s[^<>\0\xff]*)?>/g;
/** Its text is compressed or in hex, and is no part of the picture. */
const PNG_PROFILE = /^Raw profile type (?!ic[cm])|^XML:com\.adobe\.xmp$/i;

const SIGNS = { png: '\x89PNG\r\n\x1a\n', xmp: '<rdf:RDF', iptc: '8BIM\x04\x04\0\0' };
const METADATA_SIGNS = ['II*\0', 'MM\0*', SIGNS.xmp, SIGNS.iptc];

export function blankEmbedded(file: Patchable): void {
  // A PNG comes first, since its checksums must follow what is changed in it.
  for (const [sign, at] of file.search([SIGNS.png, ...METADATA_SIGNS])) blankAt(file, sign, at);
}

function blankAt(file: Patchable, sign: string, at: number): void {
  if (sign === SIGNS.png) blankPng(file, at);
  else if (sign === SIGNS.xmp) blankXmp(file, at);
  else if (sign === SIGNS.iptc) blankIptc(file, at + 12);
  else blankExif(file, at);
}

/** For a picture in Base64. Line breaks, and XML's references to them, stay where they are. */
export function blankEncoded(file: Patchable, at: number, encoded: string): void {
  if (/[^a-z\d+/=\s&#;]/i.test(encoded)) return;
  const bytes = Buffer.from(encoded.replace(/&#\w+;/gi, ''), 'base64');
  const picture = Patchable.ofBuffer(bytes);
  blankEmbedded(picture);
  if (!picture.isChanged) return;
  const fresh = bytes.toString('base64');
  let done = 0;
  const rewritten = encoded.replace(/&#\w+;|([a-z\d+/]+)/gi, (whole, run?: string) =>
    run === undefined ? whole : fresh.slice(done, (done += run.length)).padEnd(run.length),
  );
  file.write(at, rewritten);
}

interface Entry {
  readonly tag: number;
  readonly type: number;
  readonly value: Range;
}

/** Four bytes can also stand in a picture by chance, so nothing is written unless a sound directory follows. */
function blankExif(file: Patchable, at: number): void {
  const isInJpeg = /^\xff\xe1..Exif\0\0$/s.test(file.text(at - 10, 10));
  const end = Math.min(file.size, isInJpeg ? at - 8 + file.number(at - 8, 2) : Infinity);
  if (end < at + 8) return;
  const tiff = file.part({ start: at, end });
  const isLittle = tiff.text(0, 1) === 'I';
  const pointer = (from: number): number => (from + 4 > tiff.size ? 0 : tiff.number(from, 4, isLittle));
  const below = (entries: Entry[], tag: number): number => {
    const entry = entries.find((one) => one.tag === tag && (one.type === 4 || one.type === 13));
    return entry === undefined ? 0 : pointer(entry.value.start);
  };
  const seen = new Set<number>();
  for (let page = pointer(4); page !== 0 && !seen.has(page) && seen.add(page).size <= MOST_PAGES;) {
    const entries = entriesAt(tiff, page, isLittle);
    for (const { tag, value } of entries) if (tag === TAGS.iptc) blankIptc(tiff, value.start);
    const gpsAt = below(entries, TAGS.gps);
    const gps = entriesAt(tiff, gpsAt, isLittle);
    // Entry 0 is only a version, which some cameras always write.
    if (gps.some(({ tag }) => tag !== 0)) {
      // A maker's note can repeat the place. A raw file, which starts as a TIFF, cannot be developed without it.
      const exif = at === 0 ? [] : entriesAt(tiff, below(entries, TAGS.exif), isLittle);
      for (const { value } of [...gps, ...exif.filter(({ tag }) => tag === TAGS.makerNote)]) tiff.fill(value);
      tiff.fill({ start: gpsAt, end: gpsAt + 2 + 12 * tiff.number(gpsAt, 2, isLittle) });
    }
    page = entries.length === 0 ? 0 : pointer(page + 2 + 12 * tiff.number(page, 2, isLittle));
  }
}

/** The sound entries of a TIFF directory. */
function entriesAt(tiff: Patchable, at: number, isLittle: boolean): Entry[] {
  const count = at < 8 || at + 2 > tiff.size ? 0 : tiff.number(at, 2, isLittle);
  if (count === 0 || count > MOST_ENTRIES || at + 2 + 12 * count > tiff.size) return [];
  const table = new DataView(Uint8Array.from(tiff.read(at + 2, 12 * count)).buffer);
  return Array.from({ length: count }, (_, index) => 12 * index).flatMap((row) => {
    const [tag, type] = [table.getUint16(row, isLittle), table.getUint16(row + 2, isLittle)];
    const length = (VALUE_BYTES[type] ?? 0) * table.getUint32(row + 4, isLittle);
    const start = length <= 4 ? at + 2 + row + 8 : table.getUint32(row + 8, isLittle);
    return length === 0 || start < 8 || start + length > tiff.size
      ? []
      : { tag, type, value: { start, end: start + length } };
  });
}

function blankIptc(file: Patchable, start: number): void {
  for (let at = start; ;) {
    const head = file.peek(at, 5);
    if (head.length < 5 || head[0] !== 0x1c) return;
    const value = { start: at + 5, end: at + 5 + head.readUInt16BE(3) };
    if (value.end > file.size) return;
    if (head[1] === 2 && IPTC_PLACES.includes(head[2] ?? 0)) file.fill(value, 0x20);
    at = value.end;
  }
}

/** Spaces take the place of each property that names a place. The others may say how to show a panorama or HDR. */
function blankXmp(file: Patchable, at: number): void {
  const text = file.textUntil(at, /<\/rdf:RDF/);
  const blank = (start: number, length: number): void => {
    file.fill({ start: at + start, end: at + start + length }, 0x20);
  };
  for (const { 0: whole, 1: name = '', index } of text.matchAll(XMP_ATTRIBUTE))
    if (namesPlace(name) && !/^\sxmlns:/.test(whole)) blank(index, whole.length);
  let done = 0;
  for (const { 0: opening, 1: tag = '', 2: name = '', index } of text.matchAll(XMP_ELEMENT)) {
    if (index < done || !namesPlace(name)) continue;
    const rest = new RegExp(String.raw`[^\0\xff]*?(?:</${tag}\s*>|(?=[\0\xff])|$)`, 'y');
    rest.lastIndex = index;
    done = index + (opening.endsWith('/>') ? opening : (rest.exec(text)?.[0] ?? opening)).length;
    blank(index, done - index);
  }
}

function blankPng(file: Patchable, start: number): void {
  for (let at = start + 8, type = ''; type !== 'IEND' && at + 12 <= file.size;) {
    const data = { start: at + 8, end: at + 8 + file.number(at, 4) };
    type = file.text(at + 4, 4);
    if (data.end + 4 > file.size || !/^[a-z]{4}$/i.test(type)) return;
    if (/^(?:[ez]XIf|[tz]EXt|[zi]TXt)$/.test(type)) {
      const before = file.read(at + 4, 4 + data.end - data.start);
      const [keyword = ''] = file.text(data.start, 80).split('\0', 1);
      const isReadable = type === 'eXIf' || before.includes('<rdf:RDF');
      if (isReadable)
        for (const [sign, found] of file.part(data).search(METADATA_SIGNS))
          blankAt(file, sign, data.start + found);
      else if (type === 'zXIf' || PNG_PROFILE.test(keyword) || namesPlace(keyword)) {
        // A private chunk, which readers pass over.
        file.write(at + 4, 'blNk');
        file.fill(data);
      }
      const after = file.read(at + 4, before.length);
      const checksum = Buffer.alloc(4);
      checksum.writeUInt32BE(crc32(after));
      if (!after.equals(before)) file.write(data.end, checksum);
    }
    at = data.end + 4;
  }
}
