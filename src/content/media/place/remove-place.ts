/** Takes out of a photo, a video or a sound file where it was made. Its size, pictures and sound stay as they are. */
import { cleanAsf } from './asf.js';
import { cleanApeTag, cleanDsf, cleanFlac, cleanId3 } from './audio-tags.js';
import { cleanChunks } from './chunks.js';
import { blankEmbedded, blankEncoded } from './embedded.js';
import { cleanMatroska } from './matroska.js';
import { cleanMp4 } from './mp4.js';
import { cleanOgg } from './ogg.js';
import { damaged, type Patchable, Uncleanable } from './patchable.js';
import { blankTag } from './place-names.js';

/** By how a file begins. The rest, such as MP3, AAC and MPEG, have no tags but ID3 and APE. */
const CONTAINERS: readonly (readonly [RegExp, (file: Patchable) => void])[] = [
  [/^.{4}(?:ftyp|moov|mdat|free|wide|skip|pnot)/s, cleanMp4],
  [/^.E\xdf\xa3/, cleanMatroska],
  [/^OggS/, cleanOgg],
  [/^fLaC/, cleanFlac],
  [/^(?:RIFF|RF64|BW64).{4}(?:AVI |WAVE)|^FORM.{4}AIF|^caff/s, cleanChunks],
  [/^0&\xb2u/, cleanAsf],
  [/^FLV/, cleanFlv],
  [/^DSD /, cleanDsf],
];
/** They can hold a place, and are not read here. */
const UNREAD = Object.entries({ MXF: '\x06\x0e+4\x02\x05', RealMedia: '.RMF' });

/** What a camcorder's own data starts with, inside H.264 pictures. */
const AVCHD_DATA = '\x17\xee\x8c\x60\xf8\x4d\x11\xd9\x8c\xd6\x08\0\x20\x0c\x9a\x66MDPM';
const AVCHD_LATITUDE = 0xb2;
/** Signs of a route that is woven into the stream: from dashboard cameras, drones (KLV), camcorders, or as GPX. */
const ROUTES = [
  ...['$GPRMC,', '$GNRMC,', '$GPGGA,', '$GNGGA,', 'freeGPS ', 'LIGOGPSINFO', '<trkpt '],
  '\x06\x0e+4\x02\x0b\x01\x01\x0e\x01\x03\x01\x01',
  AVCHD_DATA,
];

/** Throws an Uncleanable if a place may be left. Whatever it has changed by then leaves the file as playable as it was. */
export function removePlaceFromRecording(whole: Patchable): void {
  blankEmbedded(whole);
  const file = whole.part({ start: cleanId3(whole, 0), end: whole.size });
  cleanApeTag(file);
  const head = file.text(0, 12);
  const [unread] = UNREAD.find(([, sign]) => head.startsWith(sign)) ?? [];
  if (unread !== undefined) throw new Uncleanable(`it is in the format ${unread}`);
  CONTAINERS.find(([pattern]) => pattern.test(head))?.[1](file);
  for (const [sign, at] of file.search(ROUTES)) {
    if (sign !== AVCHD_DATA || hasLatitude(file.text(at + sign.length, 1_500)))
      throw new Uncleanable('a GPS route is woven into it');
  }
}

/** A count, and then a tag and four bytes for each value. H.264 writes a 3 after two zeros. */
function hasLatitude(escaped: string): boolean {
  const data = Buffer.from(escaped.replaceAll('\0\0\x03', '\0\0'), 'latin1');
  return Array.from({ length: data[0] ?? 0 }, (_, index) => data[1 + 5 * index]).includes(AVCHD_LATITUDE);
}

/**
 * A browser shows what it can of a damaged photo, so none is refused for that. An SVG may have photos in it, and a
 * phone may add a clip to a photo's end.
 */
export function removePlaceFromPhoto(file: Patchable): void {
  blankEmbedded(file);
  for (const [sign, at] of file.search([';base64,']))
    blankEncoded(file, at + sign.length, file.textUntil(at + sign.length, /["')<]/));
  for (const [, at] of file.search(['ftyp'])) {
    if (at <= 4 || !/^\0\0\0.ftyp(?:mp4|iso|qt |3g)/s.test(file.text(at - 4, 11))) continue;
    try {
      cleanMp4(file.part({ start: at - 4, end: file.size }));
    } catch (error) {
      if (!(error instanceof Uncleanable)) throw error;
    }
  }
}

const SCRIPT_TAG = 18;
const HEAD_BYTES = 11;
/** A property's name follows its length, and is followed by the mark of a number or a string. */
// eslint-disable-next-line no-control-regex -- the text is binary data
const PROPERTY = /\0([\x01-\x7f])(?=([ -~]{1,127})([\0\x02]))/g;

/** Flash video keeps its tags as the properties of script objects. */
function cleanFlv(file: Patchable): void {
  // Each tag is followed by its size, as is the header.
  for (let at = file.number(5, 4) + 4; at < file.size;) {
    const content = { start: at + HEAD_BYTES, end: at + HEAD_BYTES + file.number(at + 1, 3) };
    if (content.end > file.size) throw damaged('a tag does not fit', at);
    if ((file.number(at, 1) & 0x1f) === SCRIPT_TAG) cleanScript(file.part(content));
    at = content.end + 4;
  }
}

function cleanScript(script: Patchable): void {
  const properties = script.text(0, script.size).matchAll(PROPERTY);
  for (const { 1: length = '', 2: text = '', 3: mark, index } of properties) {
    const name = { start: index + 2, end: index + 2 + text.length };
    if (length.charCodeAt(0) !== text.length || name.end + 3 > script.size) continue;
    const start = name.end + (mark === '\0' ? 1 : 3);
    const end = start + (mark === '\0' ? 8 : script.number(name.end + 1, 2));
    if (end <= script.size) blankTag(script, name, { start, end });
  }
}
