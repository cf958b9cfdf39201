/** Small files of each format, with a place written as cameras and taggers write it. */
import { crc32 } from 'node:zlib';

export const POSITION = '+48.8577+002.2950/';
/** Every place in these files has one of these in it. */
export const PLACE = /48\.8577|Paris|GPSDATA|location/i;
/** Stands for the pictures and the sound. */
export const FRAMES = 'frames that must stay as they are';
export const TITLE = 'Harbour at dawn';

export const bytes = (...parts) =>
  Buffer.concat(parts.flat().map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part)));
const zeros = (count) => Buffer.alloc(count);
const big = (number, length = 4) => Buffer.from(number.toString(16).padStart(2 * length, '0'), 'hex');
const little = (number, length = 4) => big(number, length).reverse();
const words = (...numbers) => bytes(numbers.map((number) => big(number)));
const wide = (text) => Buffer.from(`${text}\0`, 'utf16le');

/** Has an orientation of 6, and a GPS directory. */
export const EXIF = bytes(
  [
    'MM\0*',
    big(8),
    big(2, 2),
    big(0x112, 2),
    big(3, 2),
    words(1, 0x60000),
    big(0x8825, 2),
    big(4, 2),
    words(1, 38, 0),
  ],
  [big(1, 2), big(0x1c, 2), big(7, 2), words(8, 56, 0), 'GPSDATA\0'],
);
export const XMP =
  '<x:xmpmeta><rdf:RDF><rdf:Description exif:GPSLatitude="48.8577" GPano:ProjectionType="equirectangular">' +
  '<photoshop:City>Paris</photoshop:City></rdf:Description></rdf:RDF></x:xmpmeta>';

const segment = (marker, ...content) =>
  bytes('\xff', marker, big(bytes(...content).length + 2, 2), ...content);
export const jpegWithPlace = (jpeg = bytes('\xff\xd8\xff\xd9')) =>
  bytes(
    jpeg.subarray(0, 2),
    segment('\xe1', 'Exif\0\0', EXIF),
    segment('\xe1', 'http://ns.adobe.com/xap/1.0/\0', XMP),
    segment('\xed', 'Photoshop 3.0\u00008BIM\x04\x04\0\0', big(10), '\x1c\x02\x5a\0\x05Paris'),
    jpeg.subarray(2),
  );

const pngChunk = (type, ...content) =>
  bytes(big(bytes(...content).length), type, ...content, big(crc32(bytes(type, ...content))));
export const pngWithPlace = (png) =>
  bytes(
    png.subarray(0, 33),
    pngChunk('eXIf', EXIF),
    pngChunk('iTXt', 'XML:com.adobe.xmp\0\0\0\0\0', XMP),
    pngChunk('tEXt', 'Location\0Paris'),
    png.subarray(33),
  );

export const box = (type, ...content) => bytes(big(bytes(...content).length + 8), type, ...content);
const item = (type, value) => box(type, box('data', words(1, 0), value));
/** A quarter turn. */
export const MATRIX = words(0, 0x10000, 0, 0xffff0000, 0, 0, 0, 0, 0x40000000);

function track(id, handler, format, start, sizes) {
  const table = box(
    'stbl',
    box('stsd', words(0, 1), box(format, zeros(8))),
    box('stsc', words(0, 1, 1, sizes.length, 1)),
    box('stsz', words(0, 0, sizes.length, ...sizes)),
    box('stco', sizes.length === 0 ? words(0, 0) : words(0, 1, start)),
  );
  const head = box('tkhd', words(0, 0, 0, id), zeros(24), MATRIX, zeros(8));
  return box('trak', head, box('mdia', box('hdlr', words(0, 0), handler, zeros(13)), box('minf', table)));
}

/** `other` is a second track, whose samples follow the frames. */
export function mp4({ brand = 'mp42', movie = [], after = [], other, frames = FRAMES } = {}) {
  const head = box('ftyp', brand, zeros(4), 'isom');
  const { handler, format, samples = [] } = other ?? {};
  const start = head.length + 8;
  const tracks = [track(1, 'vide', 'avc1', start, [frames.length])];
  if (other)
    tracks.push(
      track(
        2,
        handler,
        format,
        start + frames.length,
        samples.map(({ length }) => length),
      ),
    );
  const title = box('udta', box('©nam', TITLE));
  return bytes(
    head,
    box('mdat', frames, samples),
    box('moov', box('mvhd', zeros(100)), tracks, title, movie),
    after,
  );
}

function fragmentedMp4() {
  const tracks = [track(1, 'vide', 'avc1', 0, []), track(2, 'meta', 'camm', 0, [])];
  const movie = box(
    'moov',
    tracks,
    box('mvex', box('trex', words(0, 2, 1, 0, 7, 0))),
    box('udta', box('©nam', TITLE)),
  );
  const fragment = (offset) =>
    box(
      'moof',
      box('traf', box('tfhd', words(0x20000, 1)), box('trun', words(0x201, 1, offset, FRAMES.length))),
      box('traf', box('tfhd', words(0, 2)), box('trun', words(0, 2))),
    );
  return bytes(
    box('ftyp', 'iso5', zeros(4)),
    movie,
    fragment(fragment(0).length + 8),
    box('mdat', FRAMES, 'GPSDATAGPSDATA'),
  );
}

export const caption = (text) => bytes(big(text.length, 2), text);
const dataTrack = (format) =>
  mp4({ other: { handler: 'meta', format, samples: ['GPSDATA', 'more GPSDATA'] } });
const userData = (...boxes) => mp4({ movie: box('udta', boxes) });
const tagList = (...items) =>
  box('meta', zeros(4), box('hdlr', zeros(8), 'mdir', zeros(13)), box('ilst', items));

const element = (id, ...content) =>
  bytes(Buffer.from(id, 'hex'), '\x10', big(bytes(...content).length, 3), ...content);
const simpleTag = (name, value, ...inner) =>
  element('67c8', element('45a3', name), element('4487', value), inner);
function matroska(type) {
  const entry = (number, kind) => element('ae', element('d7', number), element('83', kind));
  const tags = [
    simpleTag('TITLE', TITLE),
    simpleTag('RECORDING_LOCATION', 'Paris', simpleTag('ADDRESS', 'Paris')),
  ];
  return bytes(
    ['\x1aE\xdf\xa3', big(0x83 + type.length, 1), 'B\x82', big(0x80 + type.length, 1), type],
    // The sizes of the segment and the cluster are left open.
    ['\x18S\x80g\xff', element('1654ae6b', entry('\x01', '\x01'), entry('\x02', '\x11'))],
    [
      '\x1fC\xb6u\xff',
      element('a3', '\x81\0\0\0', FRAMES),
      element('a0', element('a1', '\x82\0\0\0', POSITION)),
    ],
    element('1254c367', '\xbf\x84sum!', element('7373', tags)),
  );
}

const frame = (id, ...content) => bytes(id, big(bytes(...content).length), '\0\0', ...content);
function id3() {
  const frames = bytes(
    frame('TIT2', '\0', TITLE),
    frame('TXXX', '\x01\xff\xfe', wide('Location'), '\xff\xfe', wide('Paris')),
    frame('APIC', '\0image/jpeg\0\x03\0', jpegWithPlace()),
  );
  return bytes('ID3\x03\0\0\0\0', big(frames.length >> 7, 1), big(frames.length & 0x7f, 1), frames);
}
function apeTag() {
  const items = bytes(little(5), zeros(4), 'Record Location\0Paris');
  return bytes(items, 'APETAGEX', little(2000), little(items.length + 32), little(1), zeros(12));
}

const comments = (...texts) =>
  bytes(
    little(0),
    little(texts.length),
    texts.map((text) => bytes(little(text.length), text)),
  );
const COMMENTS = [`TITLE=${TITLE}`, 'LOCATION=Paris', `COMMENT=${POSITION}`];

/** Worked out bit by bit, as the format defines it. */
export function oggChecksum(page) {
  let sum = 0;
  for (const [at, byte] of page.entries()) {
    sum ^= at >= 22 && at < 26 ? 0 : byte << 24;
    for (let bit = 0; bit < 8; bit++) sum = (sum << 1) ^ (sum < 0 ? 0x04c11db7 : 0);
  }
  return sum >>> 0;
}
function oggPage(flags, body) {
  const page = bytes(
    'OggS\0',
    big(flags, 1),
    zeros(8),
    little(7),
    zeros(8),
    '\x01',
    big(body.length, 1),
    body,
  );
  page.writeUInt32LE(oggChecksum(page), 22);
  return page;
}
/** The comments run over several pages. */
function ogg() {
  const packet = bytes('OpusTags', comments(...COMMENTS, `COVERART=${jpegWithPlace().toString('base64')}`));
  const pages = Array.from({ length: Math.floor(packet.length / 255) + 1 }, (_, index) =>
    oggPage(index === 0 ? 0 : 1, packet.subarray(255 * index, 255 * (index + 1))),
  );
  return bytes(oggPage(2, bytes('OpusHead', zeros(11))), pages, oggPage(4, bytes(FRAMES)));
}

const flacBlock = (type, content) => bytes(big(type, 1), big(content.length, 3), content);
function chunk(id, content, sizeOf = little) {
  const { length } = bytes(content);
  return bytes(id, sizeOf(length), content, zeros(length % 2));
}
const INFO = chunk('LIST', ['INFO', chunk('INAM', TITLE), chunk('IARL', 'Paris')]);
const cafChunk = (id, content) => bytes(id, big(content.length, 8), content);

function asf() {
  const object = (guid, ...content) =>
    bytes(Buffer.from(guid.padEnd(32, '0'), 'hex'), little(bytes(...content).length + 24, 8), ...content);
  const attribute = (name, value) =>
    bytes(little(wide(name).length, 2), wide(name), zeros(2), little(wide(value).length, 2), wide(value));
  const described = object(
    '40a4d0d2',
    little(2, 2),
    attribute('Title', TITLE),
    attribute('location', 'Paris'),
  );
  return bytes(
    object('3026b2758e66cf11a6d900aa0062ce6c', little(1), '\x01\x02', described),
    object('3626b275', FRAMES),
  );
}
function flv() {
  const tag = (type, content) =>
    bytes(big(type, 1), big(content.length, 3), zeros(7), content, big(content.length + 11));
  const script = bytes(
    '\x02',
    caption('onMetaData'),
    '\x08',
    big(2),
    caption('title'),
    '\x02',
    caption(TITLE),
    caption('location'),
    '\x02',
    caption('Paris'),
    '\0\0\x09',
  );
  return bytes('FLV\x01\x01', words(9, 0), tag(18, script), tag(9, bytes(FRAMES)));
}

export const RECORDINGS = {
  'an MP4 with ©xyz': userData(box('©xyz', big(18, 2), '\x15\xc7', POSITION)),
  'a 3GP with loci': mp4({ brand: '3gp4', movie: box('udta', box('loci', zeros(6), 'Paris\0', zeros(13))) }),
  "a MOV with Apple's keys": mp4({
    brand: 'qt  ',
    movie: box(
      'meta',
      box('hdlr', zeros(8), 'mdta', zeros(14)),
      box(
        'keys',
        words(0, 2),
        box('mdta', 'com.apple.quicktime.location.ISO6709'),
        box('mdta', 'com.apple.quicktime.location.name'),
      ),
      box('ilst', item(big(1), POSITION), item(big(2), 'Paris')),
    ),
  }),
  'an M4A with tags and cover art': mp4({
    brand: 'M4A ',
    movie: box(
      'udta',
      tagList(
        item('©xyz', POSITION),
        item('covr', jpegWithPlace()),
        box('----', box('name', zeros(4), 'City'), box('data', 'Paris')),
      ),
    ),
  }),
  'an MP4 with XMP': mp4({ after: box('uuid', Buffer.from('be7acfcb97a942e89c71999491e3afac', 'hex'), XMP) }),
  "an MP4 with a camera's own box": userData(box('NCDT', 'GPSDATA')),
  'an MP4 with user data that cannot be read': userData(big(999), 'GPSDATA'),
  'an MP4 with an earlier moov, and a trailer': mp4({
    after: [box('free', box('©xyz', POSITION)), 'some GPSDATA'],
  }),
  'an MP4 with a gpmd track': dataTrack('gpmd'),
  'an MP4 with a camm track': dataTrack('camm'),
  'a MOV with a mebx track': dataTrack('mebx'),
  'an MP4 with positions as subtitles': mp4({
    other: {
      handler: 'sbtl',
      format: 'tx3g',
      samples: [caption('GPS (2.2950, 48.8577, 19)'), bytes('\0\0GPSDATA')],
    },
  }),
  'a fragmented MP4 with a track of data': fragmentedMp4(),
  Matroska: matroska('matroska'),
  WebM: matroska('webm'),
  'a WebM of known size with a trailer': bytes(
    element('1a45dfa3', 'B\x82\x84webm'),
    element('18538067', element('1f43b675', element('a3', '\x81\0\0\0', FRAMES))),
    '\0\0GPSDATA',
  ),
  MP3: bytes(id3(), '\xff\xfb\x90\0', FRAMES, apeTag()),
  Ogg: ogg(),
  FLAC: bytes(
    'fLaC',
    flacBlock(0, zeros(34)),
    flacBlock(4, comments(...COMMENTS)),
    flacBlock(0x86, jpegWithPlace()),
    FRAMES,
  ),
  AVI: chunk('RIFF', [
    'AVI ',
    INFO,
    chunk('LIST', ['movi', chunk('00dc', FRAMES), chunk('01tx', '\x01GPSDATA')]),
  ]),
  WAV: chunk('RIFF', [
    'WAVE',
    chunk('fmt ', zeros(16)),
    chunk('data', FRAMES),
    chunk('guan', 'Loc Position: 48.8577 2.2950'),
    chunk('id3 ', id3()),
    INFO,
  ]),
  AIFF: chunk('FORM', ['AIFF', chunk('SSND', FRAMES, big), chunk('ID3 ', id3(), big)], big),
  CAF: bytes(
    'caff\0\x01\0\0',
    cafChunk('info', 'approximate location\0Paris\0'),
    cafChunk('data', FRAMES),
    cafChunk('titl', TITLE),
  ),
  WMV: asf(),
  FLV: flv(),
};
