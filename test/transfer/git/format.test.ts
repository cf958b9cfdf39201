import fc from 'fast-check';
import { load } from './support.js';

const { itemAt, pathOf } = await load('transfer/git/folder/file-names');
const { readItem, writeItem } = await load('transfer/git/folder/item-file');
const { merge } = await load('transfer/git/folder/merge');
const { decodeFile } = await load('transfer/git/folder/disk');
const { CONTENT, digestOf } = await load('transfer/git/server/content');
const { AssetName, ItemName } = await load('platform/http/fields');

const RUNS = { seed: 20, numRuns: 200 };
const made = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((all) => all.join(''));

function problemOf(attempt) {
  try {
    attempt();
  } catch (error) {
    return error.problems[0];
  }
}

describe('file names', () => {
  it.each([
    ['layout', 'Site', 'layouts/Site.hbs'],
    ['layout', 'صفحة رئيسية', 'layouts/صفحة رئيسية.hbs'],
    ['component', 'con', 'components/%63on.hbs'],
    ['asset', 'AUX/nul.min.js', 'assets/%41UX/%6Eul.min.js'],
    ['asset', 'a.css/v1./b.css', 'assets/a%2Ecss/v1%2E/b.css'],
    ['layout', '字'.repeat(100), `layouts/${'字'.repeat(50)}+/${'字'.repeat(50)}.hbs`],
  ])('puts the %s %s at %s', (type, name, path) => {
    expect(pathOf({ type, name })).toBe(path);
  });

  it('gives every name a path that any file system takes, and reads it back however that normalises it', () => {
    const pieces = ['con', 'LPT1', 'a', '.', ' ', '/', 'é', '.css', '.hbs', '字'.repeat(41), '𠮷'.repeat(31)];
    fc.assert(
      fc.property(fc.constantFrom('layout', 'asset'), made(pieces, 5), (type, stem) => {
        const name = type === 'asset' ? `${stem}.js` : stem;
        fc.pre((type === 'asset' ? AssetName : ItemName).safeParse(name).success);
        const path = pathOf({ type, name });
        for (const part of path.split('/')) {
          expect(Buffer.byteLength(part)).toBeLessThanOrEqual(255);
          expect(part).not.toMatch(/^\.|[. ]$|^(con|lpt1) *(\.|$)/i);
        }
        expect(itemAt(path.normalize('NFD'))).toEqual({ type, name });
      }),
      RUNS,
    );
  });

  it.each(['../x.css', '/x.css', 'a/../../x.css', 'a\\..\\x.css', 'C:/x.css', '.git/x.js'])(
    'has no path for %s',
    (name) => {
      for (const type of ['asset', 'layout']) expect(() => pathOf({ type, name })).toThrow('not a name');
    },
  );
});

describe('a file', () => {
  it('reads back as what was written, whatever its source and settings hold', () => {
    const text = made(
      ['---', '\n', '\r\n', ' ', '\t', '#', ': ', '"', 'null', '1', 'é', '\u2028', '\u0085', '\uFEFF', '...'],
      6,
    );
    const property = fc.record({
      name: fc.constant('a'),
      label: text,
      default: fc.oneof(text, fc.integer()),
    });
    fc.assert(
      fc.property(text, text, fc.array(property, { maxLength: 2 }), (source, description, properties) => {
        const content = CONTENT.component.parse({ source, description, properties });
        const file = decodeFile('file', Buffer.from(writeItem('component', content)));
        const read = readItem('file', 'component', file).content;
        expect({ ...read, source: '' }).toEqual({ ...content, source: '' });
        expect(digestOf('component', read)).toBe(digestOf('component', content));
      }),
      RUNS,
    );
  });

  it('keeps the digest that lock files of format 1 hold', () => {
    const content = {
      parent: 'Site',
      placeholderCount: 2,
      description: '',
      fields: [{ type: 'text', name: 'a' }],
    };
    expect(digestOf('layout', { ...content, source: 'a\r\n' })).toBe('81482dea238b005e36aa');
  });

  it.each([
    ['---\nparent: a\n', 1, 1, 'not closed'],
    ['---\nparent: a\nparnet: b\n---\n', 3, 1, 'Did you mean "parent"?'],
    ['\n \n--- \nparent: 1\n---\n', 4, 1, '"parent"'],
    ['---\nparent: a\nparent: b\n---\n', 3, 1, 'unique'],
    ['---\nfields:\n  - name: a\n    type: colour\n---\n', 4, 5, '"fields.0.type"'],
    ['---\nfields: &a [*a]\n---\n', 1, 1, 'alias'],
    ['---\n- a\n---\n', 1, 1, 'must hold settings'],
  ])('with the front matter %j is refused at %i:%i', (text, line, column, words) => {
    const message = expect.stringContaining(words);
    expect(problemOf(() => readItem('f', 'layout', text))).toMatchObject({
      file: 'f',
      line,
      column,
      message,
    });
  });

  it('is the same text in every Unicode encoding and with every line end', () => {
    const clean = '---\ndescription: Café\n---\n<p>𠮷</p>\n';
    for (const text of ['\n', '\r\n', '\r'].map((end) => clean.replaceAll('\n', end))) {
      const wide = Buffer.from(`\uFEFF${text}`, 'utf16le');
      for (const bytes of [Buffer.from(text), Buffer.from(`\uFEFF${text}`), wide, Buffer.from(wide).swap16()])
        expect(decodeFile('f', bytes)).toBe(clean);
    }
  });

  it('in UTF-16 with no byte order mark is refused', () => {
    const problem = problemOf(() => decodeFile('f', Buffer.from('<p>', 'utf16le')));
    expect(problem).toMatchObject({ file: 'f', line: 1, column: 2, code: 'invalid-encoding' });
  });

  it('in a code page is refused at its first such byte', () => {
    const problem = problemOf(() => decodeFile('f', Buffer.from('a\r\nCafé!', 'latin1')));
    expect(problem).toMatchObject({ file: 'f', line: 2, column: 4, code: 'invalid-encoding' });
  });
});

describe('a merge', () => {
  const text = made(['a\n', 'b\n', 'c\n', '\n'], 8);

  it('takes the one side that changed, and edits that are apart', () => {
    fc.assert(
      fc.property(text, text, (base, edited) => {
        const clean = { text: edited, isClean: true };
        expect([merge(edited, base, base), merge(base, base, edited), merge(edited, base, edited)]).toEqual([
          clean,
          clean,
          clean,
        ]);
      }),
      RUNS,
    );
    expect(merge('A\nb\nc', 'a\nb\nc', 'a\nb\nC')).toEqual({ text: 'A\nb\nC', isClean: true });
  });

  it('takes edits at both ends of a long stylesheet, most of whose lines are alike', () => {
    const base = Array.from({ length: 5_000 }, (_, rule) => `.a${rule} {\nmargin: 0;\n}\n\n`).join('');
    const [ours, theirs] = [(css) => css.replace('.a1 ', '.b '), (css) => css.replace('.a4998 ', '.c ')];
    expect(merge(ours(base), base, theirs(base))).toEqual({ text: ours(theirs(base)), isClean: true });
  });

  it('keeps both sides whole when there is no base', () => {
    const conflict = /<{7} folder\n([^=]*)={7}\n([^>]*)>{7} server\n/g;
    fc.assert(
      fc.property(text, text, (ours, theirs) => {
        const merged = merge(ours, undefined, theirs).text;
        expect([merged.replace(conflict, '$1'), merged.replace(conflict, '$2')]).toEqual([ours, theirs]);
      }),
      RUNS,
    );
  });
});
