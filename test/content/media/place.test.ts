import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { Patchable, Uncleanable } from '../../../src/content/media/place/patchable.js';
import {
  removePlaceFromPhoto,
  removePlaceFromRecording,
} from '../../../src/content/media/place/remove-place.js';
import { addFile } from '../../changes/previews/support.js';
import { eventually, startApp, useSite } from '../../support/app.js';
import { query } from '../../support/database.js';
import { importSite } from '../../transfer/import/support.js';
import {
  box,
  bytes,
  caption,
  EXIF,
  FRAMES,
  jpegWithPlace,
  MATRIX,
  mp4,
  oggChecksum,
  PLACE,
  pngWithPlace,
  POSITION,
  RECORDINGS,
  TITLE,
  XMP,
} from './recordings.js';
import { BYTES, halves, sharp, upload } from './support.js';

const t = useSite();

const FILMED = RECORDINGS['an MP4 with ©xyz'];
/** Also reads UTF-16. */
const textOf = (file) => file.toString('latin1').replaceAll('\0', '');
const served = async (path) => (await t.site.visit(path)).bytes;
const uploaded = async (file) => served((await upload(t.site, 'clip', file)).url);

describe('a recording in the library', () => {
  it.each(Object.entries(RECORDINGS))('loses its place and nothing else: %s', async (_, given) => {
    const kept = await uploaded(given);

    expect(textOf(given)).toMatch(PLACE);
    expect(textOf(kept)).not.toMatch(PLACE);
    const outline = (file) => [
      file.length,
      file.indexOf(FRAMES),
      file.indexOf(MATRIX),
      textOf(file).includes(TITLE),
    ];
    expect(outline(kept)).toEqual(outline(given));
    expect(await uploaded(kept)).toEqual(kept);
  });

  it('is kept byte for byte if it has no place, with its subtitles and its projection', async () => {
    const samples = [caption('Give me some latitude.'), caption('It is 12.5 by 30.25 metres.'), caption('')];
    const spherical = box('uuid', Buffer.from('ffcc8263f8554a938814587a02521fdd', 'hex'), 'equirectangular');
    const given = mp4({ other: { handler: 'sbtl', format: 'tx3g', samples }, movie: spherical });
    expect(await uploaded(given)).toEqual(given);
  });

  it('keeps a blanked subtitle readable, and the one after it', async () => {
    const subtitled = (first) =>
      mp4({ other: { handler: 'sbtl', format: 'tx3g', samples: [caption(first), caption('Hello')] } });
    expect(await uploaded(subtitled(POSITION))).toEqual(subtitled(' '.repeat(POSITION.length)));
  });

  it('keeps its checksums right, and its cover art without the place', async () => {
    const pages = (await uploaded(RECORDINGS.Ogg))
      .toString('latin1')
      .split(/(?=OggS)/)
      .map((page) => bytes(page));
    const cover = /COVERART=([\w+/=]+)/.exec(bytes(pages.slice(1, -1).map((page) => page.subarray(28))))[1];

    expect(pages.map((page) => page.readUInt32LE(22))).toEqual(pages.map(oggChecksum));
    expect(textOf(Buffer.from(cover, 'base64'))).toContain('equirectangular');
    expect(textOf(Buffer.from(cover, 'base64'))).not.toMatch(PLACE);
    expect((await uploaded(RECORDINGS.WebM)).includes(bytes('\xec\x84'))).toBe(true);
  });

  it('loses its place when it replaces another', async () => {
    const { id } = await upload(t.site, 'clip.mp4', mp4());
    const { url, size } = await t.site.ok('put', `/api/media/${id}/file`, FILMED, BYTES);
    expect([size, PLACE.test(textOf(await served(url)))]).toEqual([FILMED.length, false]);
  });

  it('is found to have a place at any depth of a long file', async () => {
    const frames = bytes(Buffer.alloc(1024 * 1024 - 30, 1), EXIF, Buffer.alloc(1_500_000, 1), XMP);
    expect(textOf(await uploaded(mp4({ frames })))).not.toMatch(PLACE);
  });

  const avchd = (tag) =>
    bytes(
      Buffer.from('17ee8c60f84d11d98cd60800200c9a66', 'hex'),
      'MDPM\x02\x18\0\0\x03\x01\x01',
      tag,
      'abcd',
    );
  const stream = (content) => bytes('\0\0\x01\xba\x44', content);
  it.each([
    ['an MP4 that is cut off', FILMED.subarray(0, -9), /damaged or incomplete: .* at byte \d+/],
    [
      'an MP4 whose track points elsewhere',
      bytes(FILMED.toString('latin1').replace('mdat', 'junk')),
      /points outside/,
    ],
    ['a WebM that is cut off', RECORDINGS.WebM.subarray(0, -3), /damaged or incomplete/],
    ['an Ogg that is cut off', RECORDINGS.Ogg.subarray(0, 400), /damaged or incomplete/],
    ['a compressed MOV', mp4({ movie: box('cmov', 'packed') }), /compressed/],
    ["a dashboard camera's route", mp4({ frames: '$GPRMC,120000,A,4851.46,N' }), /GPS route/],
    ["a camcorder's route", stream(avchd('\xb2')), /GPS route/],
    ['MXF', bytes(Buffer.from('060e2b34020501010d0102010102', 'hex'), POSITION), /format MXF/],
  ])('is refused with the reason: %s', async (_, given, reason) => {
    for (const path of ['/api/media?name=clip', '/api/files?path=/clip.mp4']) {
      const problem = await t.site.refused('post', path, given, BYTES);
      expect(problem).toMatchObject({
        status: 422,
        code: 'invalid-recording',
        detail: expect.stringMatching(reason),
      });
    }
    expect([await t.site.all('/api/media'), await t.site.all('/api/files')]).toEqual([[], []]);
  });

  it('is taken from a camcorder that had no GPS', async () => {
    expect(await uploaded(stream(avchd('\x19')))).toEqual(stream(avchd('\x19')));
  });
});

describe('a site file', () => {
  const tagged = (format) =>
    halves(8, 4)
      .withExif({ IFD3: { GPSMapDatum: 'GPSDATA' } })
      .withXmp(XMP)
      .toFormat(format)
      .toBuffer();
  it.each([
    ['JPEG', async () => jpegWithPlace(await halves(8, 4).jpeg().toBuffer())],
    ['JPEG with a clip', async () => bytes(await halves(8, 4).jpeg().toBuffer(), FILMED)],
    ['PNG', async () => pngWithPlace(await halves(8, 4).png().toBuffer())],
    ...['webp', 'avif', 'tiff'].map((format) => [format, () => tagged(format)]),
  ])('loses its place and keeps every pixel, the right way up: %s', async (_, make) => {
    const given = await make();
    await addFile(t.site, '/photo', given);
    const kept = await served('/photo');

    expect([PLACE.test(textOf(given)), PLACE.test(textOf(kept))]).toEqual([true, false]);
    const shown = (file) => sharp(file, { autoOrient: true }).raw().toBuffer({ resolveWithObject: true });
    expect(await shown(kept)).toEqual(await shown(given));
    expect(kept.includes('equirectangular')).toBe(given.includes('equirectangular'));
  });

  it("keeps a PNG's checksums right", async () => {
    await addFile(t.site, '/a.png', pngWithPlace(await halves(8, 4).png().toBuffer()));
    const png = await served('/a.png');
    for (let at = 8, end; at < png.length; at = end + 4) {
      end = at + 8 + png.readUInt32BE(at);
      expect(png.readUInt32BE(end)).toBe(crc32(png.subarray(at + 4, end)));
    }
  });

  it('loses the place of a photo inside an SVG, and keeps its lines', async () => {
    const svgOf = (photo) =>
      `<svg xmlns="http://www.w3.org/2000/svg"><image href="data:image/jpeg;base64,${photo.toString('base64').replace(/.{76}/g, '$&&#10;')}"/></svg>`;
    await addFile(t.site, '/a.jpg', jpegWithPlace());
    await addFile(t.site, '/a.svg', svgOf(jpegWithPlace()));
    expect(await t.site.html('/a.svg')).toBe(svgOf(await served('/a.jpg')));
    expect(await t.site.html('/a.svg')).not.toBe(svgOf(jpegWithPlace()));
  });

  it('is left alone if it is neither a photo nor a recording', async () => {
    const given = bytes('PK\x03\x04', jpegWithPlace(), FILMED);
    await addFile(t.site, '/a.zip', given);
    expect(await served('/a.zip')).toEqual(given);
  });

  it('loses its place in an import, which reports what it cannot clean and knows the rest again', async () => {
    const long = mp4({ frames: Buffer.alloc(600_000, 1), movie: box('udta', box('©xyz', POSITION)) });
    const files = {
      'index.html': '<p>Home',
      'a.mp4': long,
      'a.jpg': jpegWithPlace(),
      'cut.mp4': FILMED.subarray(0, -9),
    };

    const dry = await importSite(t.site, files, { dryRun: true });
    const report = await importSite(t.site, files);

    for (const path of ['/a.mp4', '/a.jpg']) {
      const kept = await served(path);
      expect([kept.length, PLACE.test(textOf(kept))]).toEqual([files[path.slice(1)].length, false]);
    }
    expect([(await t.site.visit('/cut.mp4')).status, dry.counts]).toEqual([404, report.counts]);
    expect(report.problems).toContainEqual(
      expect.objectContaining({ code: 'invalid-recording', file: 'cut.mp4' }),
    );
    expect((await importSite(t.site, files)).release).toBeNull();
  });
});

it('takes the place out of what was stored with it, and names what it cannot clean', async () => {
  const sql = (text, values) => query(t.app.databaseUrl, text, values);
  const route = mp4({ frames: '$GPRMC,1', movie: box('udta', box('©xyz', POSITION)) });
  const contents = [FILMED, route, jpegWithPlace(), mp4()];
  // Each is uploaded as filler of its size, and then given its bytes behind the server's back.
  const fillers = contents.map(({ length }, index) => Buffer.alloc(length, index + 1));
  const media = [await upload(t.site, 'a.mp4', fillers[0]), await upload(t.site, 'route.mp4', fillers[1])];
  await addFile(t.site, '/a.jpg', fillers[2]);
  const plain = await upload(t.site, 'plain.mp4', fillers[3]);
  for (const [index, content] of contents.entries()) {
    await sql(
      `WITH changed AS (UPDATE media_chunks SET bytes = $2 WHERE bytes = $1 RETURNING blob_id)
       UPDATE media_blobs SET unchecked = true WHERE id IN (SELECT blob_id FROM changed)`,
      [fillers[index], content],
    );
  }
  const paths = [...media.map(({ permalink }) => permalink), '/a.jpg'];
  const before = await Promise.all(paths.map((path) => t.site.visit(path)));
  expect(before.map((answer) => PLACE.test(textOf(answer.bytes)))).toEqual([true, true, true]);

  const upgraded = await startApp({ databaseUrl: t.app.databaseUrl });
  try {
    await eventually(async () => {
      for (const [index, path] of paths.entries()) {
        const answer = await t.site.visit(path, { headers: { 'if-none-match': before[index].headers.etag } });
        expect([answer.status, answer.bytes.length, PLACE.test(textOf(answer.bytes))]).toEqual([
          200,
          contents[index].length,
          false,
        ]);
      }
      expect(await sql('SELECT id FROM media_blobs WHERE unchecked')).toEqual([]);
    });
  } finally {
    await upgraded.close();
  }
  expect(upgraded.log.filter(({ reason }) => reason)).toMatchObject([
    { name: 'route.mp4', site: t.site.key },
  ]);
  expect([(await t.site.visit(media[0].url)).status, (await t.site.visit(plain.url)).status]).toEqual([
    302, 200,
  ]);
  await t.site.ok('patch', `/api/media/${media[0].id}`, { alt: 'Edited' });
  await t.site.ok('post', `/api/media/${media[0].id}/revisions/1/restore`, {});
  expect(textOf((await t.site.visit(paths[0])).bytes)).not.toMatch(PLACE);
  const actions = (await t.site.all('/api/audit')).map(({ action }) => action);
  expect(actions.filter((action) => action.endsWith('.remove-place'))).toHaveLength(3);
});

it('cleans or refuses any spoilt file, and never fails in another way', () => {
  const samples = [
    ...Object.values(RECORDINGS),
    jpegWithPlace(),
    pngWithPlace(bytes('\x89PNG\r\n\x1a\n\0\0\0\x0dIHDR', Buffer.alloc(17))),
  ];
  const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 255))), {
    maxLength: 4,
  });
  const property = fc.property(
    fc.constantFrom(...samples),
    edits,
    fc.option(fc.nat(), { freq: 2 }),
    (sample, changes, cut) => {
      const spoilt = Buffer.from(sample.subarray(0, cut === null ? undefined : 1 + (cut % sample.length)));
      for (const [at, byte] of changes) spoilt[at % spoilt.length] = byte;
      removePlaceFromPhoto(Patchable.ofBuffer(Buffer.from(spoilt)));
      try {
        removePlaceFromRecording(Patchable.ofBuffer(spoilt));
      } catch (error) {
        expect(error).toBeInstanceOf(Uncleanable);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1_000 });
});
