import fc from 'fast-check';
import { normalisePath } from '../../src/core/site/paths.js';
import { encodeUrl } from '../../src/engine/index.js';

it.each([
  ['', '/'],
  ['about//us/', '/about/us'],
  ['/caf%C3%A9', '/café'],
  ['/cafe\u0301', '/café'],
  ['/%2541', '/%2541'],
  ['/a%2fb', '/a%2Fb'],
  ['/a\\b', '/a%5Cb'],
  ['/a+b c', '/a+b c'],
])('spells %j as %j', (raw, path) => {
  expect(normalisePath(raw).path).toBe(path);
});

it.each([
  ['/ПРИВЕТ', '/привет'],
  ['/ΟΔΟΣ', '/οδος'],
  ['/STRASSE', '/straße'],
  ['/İzmir', '/izmir'],
])('takes %s and %s for one path', (first, second) => {
  expect(normalisePath(first).key).toBe(normalisePath(second).key);
});

it.each(['/100%', '/%C3', '/%ED%A0%80', '/a%00', '/a\n', '/%2e%2E/x', '/.', '/a#b'])('refuses %j', (raw) => {
  expect(normalisePath(raw)).toHaveProperty('problem');
});

it('gives a path that survives being typed again, requested, decomposed or put in capitals', () => {
  const piece = fc.oneof(
    fc.constantFrom(
      '/',
      '%25',
      '%2F',
      '%3F',
      '%20',
      '%41',
      '\\',
      '.',
      ' ',
      'ß',
      'İ',
      'ς',
      'ǰ',
      'ᾳ',
      '\u0301',
      '\u0307',
      'F',
    ),
    fc.string({ unit: 'grapheme', maxLength: 2 }),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 8 }), (pieces) => {
      const first = normalisePath(pieces.join(''));
      fc.pre(!('problem' in first));
      for (const again of [first.path.trim(), encodeUrl(first.path), first.path.normalize('NFD')]) {
        expect(normalisePath(again)).toEqual(first);
      }
      expect(normalisePath(first.path.normalize('NFD').toUpperCase()).key).toBe(first.key);
    }),
    { seed: 24, numRuns: 3000 },
  );
});
