import fc from 'fast-check';

const PLACE = fc.noBias(fc.nat());
const LENGTH = fc.oneof(fc.constant(0), fc.nat(3), fc.nat(60));

/** A few edits, for `edit`. Each swaps a stretch of text for one of the pieces, or for a stretch from elsewhere. */
export function editsWith(pieces) {
  const insert = fc.oneof(
    { weight: 3, arbitrary: fc.noBias(fc.constantFrom('', ...pieces)) },
    fc.record({ from: PLACE, length: LENGTH }),
  );
  return fc.array(fc.record({ at: PLACE, cut: LENGTH, insert }), { minLength: 1, maxLength: 4 });
}

export function edit(text, edits) {
  return edits.reduce((result, { at, cut, insert }) => {
    const [start, from] = [at, insert.from].map((place) => place % (result.length + 1));
    const added = typeof insert === 'string' ? insert : result.slice(from, from + insert.length);
    return result.slice(0, start) + added + result.slice(start + cut);
  }, text);
}

const BYTES = [
  '\0',
  '\0\0\0\0',
  '\xff',
  '\xff\xff\xff\xff',
  '\x7f\xff\xff\xff',
  '\x80',
  '"',
  ',',
  '\n',
  '<',
  '&',
  '../',
];

/** Damaged copies of a file: cut short, with bytes overwritten in place, or edited like a text. */
export function damaged(bytes) {
  const text = bytes.toString('latin1');
  const overwrite = (edits) => edits.map((one) => ({ ...one, cut: one.insert.length }));
  return fc
    .oneof(
      PLACE.map((at) => text.slice(0, at % text.length)),
      editsWith(BYTES).map((edits) => edit(text, edits)),
      { weight: 4, arbitrary: editsWith(BYTES).map((edits) => edit(text, overwrite(edits))) },
    )
    .map((result) => Buffer.from(result, 'latin1'));
}
