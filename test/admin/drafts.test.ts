import './tab-address.js';
import { jest } from '@jest/globals';
import fc from 'fast-check';
import { ApiError } from '../../admin/src/app/api/client.js';
import { Backup } from '../../admin/src/editors/drafts/backup.js';
import { valueOf as chosenValue } from '../../admin/src/editors/drafts/choices.js';
import { DraftSession } from '../../admin/src/editors/drafts/draft-session.js';
import { combine, mergeValue } from '../../admin/src/editors/drafts/merge.js';
import { slots, startApp } from '../support/app.js';
import { FakeStorage, refusal, World } from './draft-world.js';

const RUNS = { seed: 20_301, numRuns: 600 };
const OFFLINE = refusal(0, 'offline');

/** Both kinds of field as lists of words, so that one model serves for text and for blocks. */
const wordsOf = (value) => (typeof value === 'string' ? value.split('\n') : value.map(({ html }) => html));
const valueOf = (field, words) => (field === 'source' ? words.join('\n') : words.map((html) => ({ html })));
const inserted = (words, at, word) => words.toSpliced(at % (words.length + 1), 0, word);
const settled = () => new Promise(setImmediate);

describe('merging', () => {
  const base = fc.uniqueArray(fc.constantFrom('', ' ', 'a', 'b', 'c', 'constructor', '__proto__', 'é\r'), {
    minLength: 1,
  });
  const sides = fc.tuple(base, fc.nat(), fc.nat()).map(([words, here, there]) => ({
    base: words,
    mine: inserted(words, here, 'mine'),
    theirs: inserted(words, there, 'theirs'),
  }));

  it.each(['source', 'blocks'])('keeps both insertions into %s, unless they are at one spot', (field) => {
    fc.assert(
      fc.property(sides, ({ base, mine, theirs }) => {
        const merged = mergeValue({
          base: valueOf(field, base),
          mine: valueOf(field, mine),
          theirs: valueOf(field, theirs),
        });
        expect(merged === undefined).toBe(mine.indexOf('mine') === theirs.indexOf('theirs'));
        const words = merged
          ? wordsOf(merged.value)
          : combine({ base, mine, theirs }, (a, b) => [...b, ...a]);
        expect(words.filter((word) => word !== 'theirs')).toEqual(mine);
        expect(words.filter((word) => word !== 'mine')).toEqual(theirs);
      }),
      { ...RUNS, numRuns: 300 },
    );
  });

  it('takes the side that changed, for a value of any kind', () => {
    fc.assert(
      fc.property(fc.jsonValue(), fc.jsonValue(), (base, changed) => {
        for (const side of [
          { mine: base, theirs: changed },
          { mine: changed, theirs: base },
        ])
          expect(JSON.stringify(mergeValue({ base, ...side }).value)).toBe(JSON.stringify(changed));
      }),
      { ...RUNS, numRuns: 300 },
    );
  });
});

describe('an editor on a bad network', () => {
  beforeEach(() => jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick'] }));
  afterEach(() => jest.useRealTimers());

  const step = (...kinds) =>
    fc.record({ kind: fc.constantFrom(...kinds), field: fc.constantFrom('source', 'blocks'), at: fc.nat(9) });
  const ALONE = [
    'type',
    'type',
    'erase',
    'wait',
    'wait',
    'arrive',
    'answer',
    'drop',
    'expire',
    'crash',
    'leave',
    'refetch',
  ];

  /** Plays the steps, then lets the network recover. Returns what should be stored, and what is. */
  async function play(steps) {
    jest.clearAllTimers();
    const world = new World();
    const wanted = new Set([...wordsOf(world.stored.source), ...wordsOf(world.stored.blocks)]);
    const mine = [];
    let conflicts = 0;
    const shown = (field) => wordsOf(world.session.view.fields[field]);
    const edit = (field, words) => world.session.edit({ [field]: valueOf(field, words) });
    const actions = {
      type({ field, at }, number) {
        mine.push({ field, word: `mine ${number}` });
        wanted.add(`mine ${number}`);
        edit(field, inserted(shown(field), at, `mine ${number}`));
      },
      erase() {
        const { field, word } = mine.at(-1) ?? {};
        if (word === undefined || !shown(field).includes(word)) return;
        wanted.delete(mine.pop().word);
        edit(
          field,
          shown(field).filter((other) => other !== word),
        );
      },
      other({ field, at }, number) {
        wanted.add(`theirs ${number}`);
        world.write({
          [field]: valueOf(field, inserted(wordsOf(world.stored[field]), at, `theirs ${number}`)),
        });
      },
      wait: () => jest.advanceTimersByTime(3_000),
      arrive: () => world.arrive(),
      answer: () => world.answer(),
      drop: () => world.answer(OFFLINE),
      expire: () => world.calls[0]?.outcome ?? world.answer(refusal(401, 'unauthorized')),
      crash: () => world.crash(),
      leave: () => world.leaveAndReturn(),
      refetch: () => world.refetch(),
    };
    async function take(step, number) {
      actions[step.kind](step, number);
      await settled();
      const choices = world.session.view.conflicts.map(({ field, mine, theirs }) => {
        const both = new Set([...wordsOf(theirs), ...wordsOf(mine)]);
        return [
          field,
          valueOf(
            field,
            [...both].filter((word) => wanted.has(word)),
          ),
        ];
      });
      conflicts += choices.length;
      if (choices.length > 0) world.session.resolve(Object.fromEntries(choices));
    }

    for (const [number, step] of steps.entries()) await take(step, number);
    for (
      let rounds = 0;
      rounds < 60 && (world.calls.length > 0 || world.session.view.state !== 'saved');
      rounds++
    )
      await take({ kind: world.calls.length > 0 ? 'answer' : 'wait' });
    const stored = [...wordsOf(world.stored.source), ...wordsOf(world.stored.blocks)];
    expect(world.session.view.state).toBe('saved');
    expect(Object.keys(localStorage)).toEqual([]);
    return { wanted: [...wanted].sort(), stored: stored.sort(), conflicts };
  }

  it('stores just what one person typed and erased, through lost answers and closed tabs', async () => {
    await fc.assert(
      fc.asyncProperty(fc.array(step(...ALONE), { maxLength: 30, size: 'max' }), async (steps) => {
        const { wanted, stored, conflicts } = await play(steps);
        expect(stored).toEqual(wanted);
        // Typing on an old cached copy can clash with one's own save. Nothing else may.
        if (steps.every(({ kind }) => kind !== 'leave')) expect(conflicts).toBe(0);
      }),
      RUNS,
    );
  });

  it('loses nobody’s words when someone else is writing too', async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.array(step(...ALONE, 'other', 'other'), { maxLength: 30, size: 'max' }),
        async (steps) => {
          const { wanted, stored } = await play(steps);
          expect(stored).toEqual(expect.arrayContaining(wanted));
        },
      ),
      RUNS,
    );
  });

  it('keeps a refused change through a closed tab, and saves once it is mended', async () => {
    const world = new World();
    const save = async () => {
      const saved = world.session.flush();
      world.answer();
      return saved;
    };
    world.session.edit({ source: '{{oops' });
    expect(await save()).toBeUndefined();
    expect(world.session.view).toMatchObject({ state: 'refused', problem: { code: 'syntax-error' } });
    world.crash();
    expect(world.session.view.fields.source).toBe('{{oops');
    world.session.edit({ source: 'mended' });
    expect((await save()).resource.source).toBe('mended');
  });

  it('gets past a value that always breaks the connection, once it is taken out', async () => {
    const world = new World();
    world.session.edit({ source: 'huge' });
    for (let round = 0; round < 6; round++) {
      jest.advanceTimersByTime(3_000);
      world.answer(world.calls[0]?.changes.source === 'huge' ? OFFLINE : undefined);
      await settled();
      if (round === 0) world.session.edit({ source: 'small' });
    }
    expect([world.stored.source, world.session.view.state]).toEqual(['small', 'saved']);
  });
});

describe('the backup', () => {
  const changes = { title: { base: 'Old', mine: 'New', version: 1 } };
  beforeEach(() => (globalThis.localStorage = new FakeStorage()));

  it('is handed to the same person and item only, and past a damaged entry', () => {
    new Backup('one', 'page').write(changes);
    for (const damaged of ['{"title":', 'null', '{"title":1}'])
      localStorage.setItem(`masterpage-draft one page 9${damaged}`, damaged);
    expect([new Backup('two', 'page').adopt(), new Backup('one', 'other').adopt()]).toEqual([{}, {}]);
    expect(new Backup('one', 'page').adopt()).toEqual(changes);
  });

  it('says so when the browser has no room', () => {
    localStorage.setItem = () => {
      throw new Error('Quota exceeded');
    };
    expect(new Backup('one', 'page').write(changes)).toBe(false);
  });
});

it('merges through the real API after a lost answer and another person’s save', async () => {
  globalThis.localStorage = new FakeStorage();
  const app = await startApp();
  try {
    const { id } = await app.client.layout('site', `one\n${slots('main')}\ntwo`);
    const address = `/api/layouts/${id}`;
    const tagged = ({ body, headers }) => ({ resource: body, etag: headers.etag });
    let losesAnswer = true;
    const source = {
      fieldsOf: ({ source }) => ({ source }),
      async save(changes, etag) {
        const response = await app.client.call('patch', address, changes, { 'If-Match': etag });
        if (losesAnswer) throw OFFLINE;
        if (response.status >= 300) throw new ApiError(response.body);
        return tagged(response);
      },
    };
    const session = new DraftSession(
      tagged(await app.client.call('get', address)),
      source,
      new Backup('user', id),
      () => undefined,
    );
    session.edit({ source: `one, typed\n${slots('main')}\ntwo` });
    await session.flush();
    expect(session.view.state).toBe('waiting');

    losesAnswer = false;
    await app.client.ok('patch', address, { source: `one, typed\n${slots('main')}\ntheirs` });
    session.edit({ source: `one, typed on\n${slots('main')}\ntwo` });
    await session.flush();
    expect((await app.client.get(address)).source).toBe(`one, typed on\n${slots('main')}\ntheirs`);
  } finally {
    await app.close();
  }
});

it('merges edits to different paragraphs of one rich-text block', () => {
  const block = (...texts) => [{ type: 'html', html: texts.map((text) => `<p>${text}</p>`).join('') }];
  const [base, mine] = [block('a', 'b', 'c'), block('A', 'b', 'c')];
  expect(mergeValue({ base, mine, theirs: block('a', 'b', 'C') })).toEqual({ value: block('A', 'b', 'C') });
  expect(mergeValue({ base, mine, theirs: block('x', 'b', 'c') })).toBeUndefined();
});

it('keeps what the other person saves while a merge is being edited', () => {
  const conflict = { field: 'source', base: 'a\nb\nc', mine: 'mine\nb\nc', theirs: 'theirs\nb\nlater' };
  const edited = { text: 'both\nb\nc', theirs: 'theirs\nb\nc' };
  expect(chosenValue(conflict, { keep: 'merged', edited })).toBe('both\nb\nlater');
});
