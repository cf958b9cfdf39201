/** Matroska and WebM. */
import { damaged, type Patchable, type Range } from './patchable.js';
import { blankTag, hasCoordinates, namesPlace } from './place-names.js';

const ID = {
  header: 0x1a45dfa3,
  segment: 0x18538067,
  cluster: 0x1f43b675,
  blockGroup: 0xa0,
  block: 0xa1,
  simpleBlock: 0xa3,
  tracks: 0x1654ae6b,
  track: 0xae,
  trackNumber: 0xd7,
  trackType: 0x83,
  tags: 0x1254c367,
  tag: 0x7373,
  simpleTag: 0x67c8,
  tagName: 0x45a3,
  tagString: 0x4487,
  tagBinary: 0x4485,
  attachments: 0x1941a469,
  checksum: 0xbf,
  void: 0xec,
};
/** A recorder that cannot go back leaves the sizes of the first two open, so all of these are read as one run. */
const ENTERED = [ID.segment, ID.cluster, ID.blockGroup, ID.tracks, ID.tags, ID.tag, ID.attachments];
const TRACK_TYPES = { video: 1, audio: 2, subtitles: 0x11 };
const DEEPEST_TAG = 20;

/** `start` and `end` are those of its content. */
interface Element extends Range {
  readonly id: number;
  readonly at: number;
}

export function cleanMatroska(file: Patchable): void {
  const whole = { start: 0, end: endOfSegment(file) };
  const trackTypes = new Map<number, number>();
  for (const element of elementsIn(file, whole)) {
    if (element.id === ID.void) file.fill(element);
    else if (element.id === ID.simpleTag) cleanTag(file, element, false, 0);
    else if (element.id === ID.track) {
      const [number, type] = [ID.trackNumber, ID.trackType].map((id) => numberIn(file, element, id));
      if (type !== TRACK_TYPES.video && type !== TRACK_TYPES.audio) trackTypes.set(number ?? 0, type ?? 0);
    } else if (trackTypes.size > 0 && (element.id === ID.block || element.id === ID.simpleBlock)) {
      const track = variableAt(file.peek(element.start, 8), 0, element.at);
      const type = trackTypes.get(track.value);
      // A time and flags follow the track's number.
      const frame = { start: element.start + track.length + 3, end: element.end };
      if (type !== undefined && (type !== TRACK_TYPES.subtitles || hasCoordinates(file, frame)))
        file.fill(frame, 0x20);
    }
  }
  file.fill({ start: whole.end, end: file.size });
  if (!file.isChanged) return;
  // Checksums are optional, so they become padding.
  for (const element of elementsIn(file, whole)) {
    if (element.id !== ID.checksum) continue;
    file.write(element.at, Buffer.of(ID.void));
    file.fill(element);
  }
}

/** Padding or a recorder's own data may follow it. If another recording does, the file is read to its end. */
function endOfSegment(file: Patchable): number {
  let end = 0;
  while ([ID.header, ID.segment].includes(end + 4 <= file.size ? file.number(end, 4) : 0)) {
    const isSegment = file.number(end, 4) === ID.segment;
    const size = variableAt(file.peek(end + 4, 8), 0, end);
    end += 4 + size.length + size.value;
    if (size.isOpen || end >= file.size || (isSegment && size.value === 0)) return file.size;
    if (isSegment && file.text(end, 4) !== file.text(0, 4)) return end;
  }
  return file.size;
}

/** The tags within one that names a place are its details. */
function cleanTag(file: Patchable, tag: Element, isDetail: boolean, depth: number): void {
  if (depth > DEEPEST_TAG) throw damaged('tags are nested without end', tag.at);
  const name = childOf(file, tag, ID.tagName) ?? { start: tag.end, end: tag.end };
  const isPlace = isDetail || namesPlace(file.textIn(name));
  for (const part of elementsIn(file, tag)) {
    if (part.id === ID.simpleTag) cleanTag(file, part, isPlace, depth + 1);
    else if (part.id === ID.tagString || part.id === ID.tagBinary) {
      if (isPlace) file.fill(part, 0x20);
      blankTag(file, name, part);
    }
  }
}

function childOf(file: Patchable, parent: Range, id: number): Element | undefined {
  for (const child of elementsIn(file, parent)) if (child.id === id) return child;
  return undefined;
}

function numberIn(file: Patchable, parent: Range, id: number): number | undefined {
  const child = childOf(file, parent, id);
  return child && file.number(child.start, child.end - child.start);
}

function* elementsIn(file: Patchable, { start: first, end: limit }: Range): Generator<Element> {
  for (let at = first; at < limit;) {
    const head = file.peek(at, 12);
    const idBytes = variableAt(head, 0, at).length;
    const size = variableAt(head, idBytes, at);
    const [id, start] = [idBytes > 4 ? 0 : head.readUIntBE(0, idBytes), at + idBytes + size.length];
    const isEntered = ENTERED.includes(id);
    if (id === 0 || (start + size.value > limit && !(isEntered && size.isOpen)))
      throw damaged('an element does not fit', at);
    if (!isEntered) yield { id, at, start, end: start + size.value };
    at = isEntered ? start : start + size.value;
  }
}

/** A number whose leading zeros give its length. With every other bit set it is left open. */
function variableAt(
  bytes: Buffer,
  from: number,
  at: number,
): { length: number; value: number; isOpen: boolean } {
  const length = Math.clz32(bytes[from] ?? 0) - 23;
  if (length > 8 || from + length > bytes.length) throw damaged('an element cannot be read', at);
  const [first = 0, ...rest] = bytes.subarray(from, from + length);
  const mask = 0xff >> length;
  return {
    length,
    value: rest.reduce((sum, byte) => sum * 256 + byte, first & mask),
    isOpen: (first & mask) === mask && rest.every((byte) => byte === 0xff),
  };
}
