import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { decodeText, encodingNamed } from '../../src/platform/text/decode-text.js';

it('reads any text back from Unicode with a byte order mark, whatever is named', () => {
  const texts = fc.string({ unit: 'binary' }).map((text) => `${text.replaceAll('\0', '')}\uFFFD`);
  fc.assert(
    fc.property(texts, fc.constantFrom('utf-8', 'utf-16le', 'utf-16be'), (text, encoding) => {
      const bytes = iconv.encode(`\uFEFF${text}`, encoding);
      expect(decodeText(bytes, 'windows-1251')).toEqual({ text, encoding, fault: undefined });
    }),
    { seed: 1 },
  );
});

it.each([
  ['ISO-8859-1', 'windows-1252', '“5 €” – café'],
  ['1251', 'windows-1251', 'Порт'],
  ['cp932', 'shift_jis', '港です'],
  ['949', 'euc-kr', '항구'],
  ['65001', 'utf-8', 'ü'],
])('reads what is labelled %s as %s', (label, encoding, text) => {
  const decoded = decodeText(iconv.encode(text, encoding), encodingNamed(label));
  expect(decoded).toEqual({ text, encoding, fault: undefined });
});

it.each(['', 'klingon', 'hex', 'utf-7', 'iso-2022-kr', '7'])('knows no encoding "%s"', (label) => {
  expect(encodingNamed(label)).toBeUndefined();
});

it.each([
  ['windows-1252', 2, 4],
  ['utf-16le', 1, 2],
  ['utf-32', 1, 1],
])('says where unnamed %s stops being text', (encoding, line, column) => {
  expect(decodeText(iconv.encode('a\r\nCafé', encoding)).fault).toEqual({ line, column });
});
