import fc from 'fast-check';
import { areApart, mergeContents } from '../../../src/core/blocks/merge-contents.js';
import { eventually, slots, useSite } from '../../support/app.js';
import { importSite } from '../../transfer/import/support.js';
import { inHours, letGoLive } from './schedule.js';

const t = useSite();
const [LIVE, NEXT_WEEK, BOTH, FIXED] = [
  'Helo from the harbour',
  'Helo from the harbour sale',
  'Hello from the harbour sale',
  'Hello from the harbour',
];

/** Each makes a live item that says `LIVE`. `write` is the body that makes it say something else. */
const KINDS = {
  async layout() {
    const write = (text) => ({ source: `<p>${text}</p>${slots('main')}` });
    const { id } = await t.site.layout('site', write(LIVE).source);
    await t.site.page('/', 'site');
    return { id, write };
  },
  async component() {
    const write = (text) => ({ source: `<p>${text}</p>` });
    const { id } = await t.site.component('note', write(LIVE).source);
    await t.site.layout('site', '{{component "note"}}');
    await t.site.page('/', 'site');
    return { id, write };
  },
  async asset() {
    const write = (text) => ({ source: `p::after { content: "<p>${text}</p>" }` });
    const { id } = await t.site.ok('post', '/api/assets', { name: 'a.css', ...write(LIVE), publish: true });
    return { id, write, address: async () => (await t.site.get('/api/assets/a.css')).url };
  },
  async page() {
    const write = (text) => ({ contents: { main: `<p>${text}</p>` } });
    await t.site.layout('site', slots('main'));
    return { id: (await t.site.page('/', 'site', write(LIVE).contents)).id, write };
  },
};

async function scheduled(type) {
  const { id, write, address = () => '/' } = await KINDS[type]();
  const path = `/api/${type}s/${id}`;
  const item = {
    path,
    write,
    items: [{ type, id }],
    edit: (text, more) => t.site.ok('patch', path, { ...write(text), ...more }),
    schedule: (hours, more) =>
      t.site.ok('post', '/api/releases', { name: 'Sale', items: item.items, at: inHours(hours), ...more }),
    served: async () => /<p>(.*)<\/p>/.exec(await t.site.html(await address()))[1],
  };
  await item.edit(NEXT_WEEK);
  return { ...item, release: await item.schedule(5) };
}

// First, since the scheduler rests for longer once it has tried the releases of many sites.
it('says ahead of time that a change made meanwhile will make a release fail', async () => {
  await t.site.layout('site', slots('main', 'aside'));
  const { id } = await t.site.ok('patch', '/api/layouts/site', { source: slots('main') });
  const release = await t.site.ok('post', '/api/releases', {
    items: [{ type: 'layout', id }],
    at: inHours(1),
  });
  const read = () => t.site.get(`/api/releases/${release.id}`);
  const page = await t.site.page('/', 'site', { main: 'Main', aside: 'Aside' });
  const failure = { code: 'content-would-be-unplaced' };
  await eventually(async () => expect(await read()).toMatchObject({ status: 'scheduled', failure }), 60_000);
  await t.site.ok('patch', `/api/pages/${page.id}`, { contents: { aside: null }, publish: true });
  await letGoLive(t, release);
  expect(await t.site.html('/')).toBe('[Main]');
});

describe.each(Object.keys(KINDS))('a scheduled %s', (type) => {
  it('says so, and is refused on every way of going live early', async () => {
    const { path, write, items, edit, served, release } = await scheduled(type);
    const change = { release: release.id, name: 'Sale', at: release.at, revision: 2 };
    expect((await t.site.get(path)).scheduled).toEqual([change]);
    expect((await t.site.get(`/api/${type}s`)).items[0].scheduled).toEqual([change]);
    expect((await t.site.refused('post', `${path}/publish`)).code).toBe('held-by-release');

    await edit(BOTH);
    const prepared = await t.site.ok('post', '/api/releases', { items });
    for (const call of [
      ['post', `${path}/publish`],
      ['patch', path, { ...write(`${BOTH}!`), publish: true }],
      ['post', `${path}/revisions/2/restore`, { publish: true }],
      ['post', '/api/releases', { items, publish: true }],
      ['post', '/api/releases', { items, at: inHours(1) }],
      ['post', `/api/releases/${prepared.id}/publish`],
      ['patch', `/api/releases/${prepared.id}`, { at: inHours(1) }],
    ]) {
      expect(await t.site.refused(...call)).toMatchObject({
        status: 409,
        code: 'held-by-release',
        held: [{ ...items[0], release: { id: release.id, name: 'Sale' } }],
      });
    }
    expect(await served()).toBe(LIVE);
    await letGoLive(t, release);
    expect(await served()).toBe(NEXT_WEEK);
  });

  it('can be overtaken, and its release then neither fails nor undoes what came after', async () => {
    const { edit, served, release } = await scheduled(type);
    await edit(BOTH, { publish: true, overtake: true });
    expect(await served()).toBe(BOTH);
    await edit('Later still', { publish: true });
    await letGoLive(t, release);
    expect(await served()).toBe('Later still');
  });

  it('takes a fix to the live version alone, and carries it into the release', async () => {
    const { path, edit, served, release } = await scheduled(type);
    await edit(BOTH);
    const fixed = await t.site.ok('post', `${path}/publish`, { liveOnly: true });
    expect(fixed).toMatchObject({
      status: 'changed',
      scheduled: [{ at: release.at, revision: fixed.revision }],
    });
    expect(await served()).toBe(FIXED);
    await edit('Hello from our harbour sale', { publish: true, liveOnly: true });
    expect(await served()).toBe('Hello from our harbour');
    await letGoLive(t, release);
    expect(await served()).toBe('Hello from our harbour sale');
    expect((await t.site.get(path)).status).toBe('published');
  });

  it('carries along a fix that was made without the scheduled work', async () => {
    const { path, edit, served, release } = await scheduled(type);
    await t.site.ok('post', `${path}/revisions/1/restore`);
    await edit(FIXED, { publish: true });
    expect(await served()).toBe(FIXED);
    await letGoLive(t, release);
    expect(await served()).toBe(BOTH);
    expect((await t.site.get(path)).status).toBe('published');
  });
});

it('refuses a fix that touches the scheduled work, or is none, and changes nothing', async () => {
  const { path, edit, served } = await scheduled('layout');
  const fix = () => t.site.refused('post', `${path}/publish`, { liveOnly: true });
  expect((await fix()).detail).toContain('no later edit');
  const before = await edit('Hello from the harbour fair');
  expect(await fix()).toMatchObject({
    status: 409,
    code: 'fix-overlaps',
    clash: 'source',
    detail: expect.stringContaining('at "fair"'),
  });
  expect(await t.site.get(path)).toEqual(before);
  expect(await served()).toBe(LIVE);
});

it.each([
  ['layout', { name: 'next', source: 'Next' }],
  ['component', { name: 'next', source: 'Next' }],
  ['asset', { name: 'next.css', source: 'p {}' }],
  ['page', { path: '/next', title: 'Next', layout: 'site' }],
])('deletes a scheduled %s only with consent, and the rest of its release goes live', async (type, body) => {
  const { items, served, release } = await scheduled('page');
  const { id } = await t.site.ok('post', `/api/${type}s`, body);
  await t.site.ok('patch', `/api/releases/${release.id}`, { items: [...items, { type, id }] });
  const alone = await t.site.ok('post', '/api/releases', { items: [{ type, id }], at: inHours(6) });
  expect(await t.site.refused('delete', `/api/${type}s/${id}`)).toMatchObject({
    code: 'held-by-release',
    held: [release, alone].map((one) => ({ id, release: { id: one.id } })),
  });
  await t.site.ok('delete', `/api/${type}s/${id}?overtake=true`);
  expect((await t.site.get(`/api/releases/${alone.id}`)).status).toBe('cancelled');
  await letGoLive(t, release);
  expect(await served()).toBe(NEXT_WEEK);
});

it('refuses a rollback that would bring scheduled work back early, unless it may overtake', async () => {
  const { id, write } = await KINDS.component();
  const rollBackNewest = async () => {
    const [newest] = (await t.site.get('/api/releases?status=published')).items;
    return `/api/releases/${newest.id}/rollback`;
  };
  await t.site.ok('patch', `/api/components/${id}`, { ...write(NEXT_WEEK), publish: true });
  await t.site.ok('post', await rollBackNewest());
  const release = await t.site.ok('post', '/api/releases', {
    items: [{ type: 'component', id }],
    at: inHours(1),
  });
  expect((await t.site.refused('post', await rollBackNewest())).code).toBe('held-by-release');
  expect(await t.site.html('/')).toBe(`<p>${LIVE}</p>`);
  await t.site.ok('post', await rollBackNewest(), { overtake: true });
  expect(await t.site.html('/')).toBe(`<p>${NEXT_WEEK}</p>`);
  await letGoLive(t, release);
});

it('carries a fix into each of several releases', async () => {
  const { edit, schedule, served, release } = await scheduled('page');
  await edit('Helo from the harbour sale, ending soon');
  const second = await schedule(6);
  await edit('Hello from the harbour sale, ending soon', { publish: true, liveOnly: true });
  expect(await served()).toBe(FIXED);
  await letGoLive(t, release);
  expect(await served()).toBe(BOTH);
  await letGoLive(t, second);
  expect(await served()).toBe('Hello from the harbour sale, ending soon');
});

it('refuses to put a release behind one that has a later draft, unless that may overtake it', async () => {
  const { edit, schedule, served, release } = await scheduled('component');
  await edit(BOTH);
  const second = await schedule(6);
  const postpone = ['patch', `/api/releases/${release.id}`];
  expect((await t.site.refused(...postpone, { at: inHours(7) })).code).toBe('held-by-release');
  await t.site.ok(...postpone, { at: inHours(7), overtake: true });
  await letGoLive(t, second);
  await letGoLive(t, release);
  expect(await served()).toBe(BOTH);
});

it('moves a scheduled page without its scheduled work, and never to its scheduled address', async () => {
  const { path, schedule, release } = await scheduled('page');
  const move = (from, to, more) => ['post', '/api/pages/move', { from, to, publish: true, ...more }];
  await t.site.ok(...move('/', '/a'));
  expect(await t.site.html('/a')).toBe(`[<p>${LIVE}</p>]`);

  await t.site.ok('patch', path, { path: '/secret/b' });
  const second = await schedule(6);
  expect((await t.site.refused(...move('/secret', '/open'))).code).toBe('held-by-release');
  await t.site.ok(...move('/secret', '/open', { overtake: true }));
  expect(await t.site.html('/open/b')).toBe(`[<p>${LIVE}</p>]`);
  await letGoLive(t, release);
  await letGoLive(t, second);
  expect(await t.site.html('/open/b')).toBe(`[<p>${NEXT_WEEK}</p>]`);
});

it('reassigns unplaced content on a scheduled page without its scheduled work', async () => {
  await t.site.layout('site', slots('main', 'aside'));
  const { id } = await t.site.page('/', 'site', { main: 'now', aside: 'A' });
  await t.site.ok('patch', '/api/layouts/site', {
    source: slots('main'),
    publish: true,
    allowUnplaced: true,
  });
  await t.site.ok('patch', `/api/pages/${id}`, { contents: { main: 'later' } });
  const release = await t.site.ok('post', '/api/releases', { items: [{ type: 'page', id }], at: inHours(1) });
  await t.site.ok('post', '/api/unplaced/reassign', {
    layout: 'site',
    move: { aside: 'main' },
    publish: true,
  });
  expect(await t.site.html('/')).toBe('[nowA]');
  await letGoLive(t, release);
  expect(await t.site.html('/')).toBe('[laterA]');
});

it('refuses a push of scheduled work unless it may overtake', async () => {
  const { path, write, served, release } = await scheduled('component');
  const { id, version } = await t.site.get(path);
  const changes = [{ type: 'component', name: 'note', item: { id, version }, content: write(BOTH) }];
  const push = (more) => ['post', '/api/pushes', { mode: 'publish', folder: 'design', changes, ...more }];
  expect((await t.site.ok(...push({ mode: 'dry-run' }))).refusal.code).toBe('held-by-release');
  expect((await t.site.refused(...push())).code).toBe('held-by-release');
  await t.site.ok(...push({ overtake: true }));
  await letGoLive(t, release);
  expect(await served()).toBe(BOTH);
});

it('refuses a push that deletes a scheduled item unless it may overtake', async () => {
  const { id, version } = await t.site.component('note', 'Next', { publish: false });
  await t.site.ok('post', '/api/releases', { items: [{ type: 'component', id }], at: inHours(1) });
  const changes = [{ type: 'component', name: 'note', item: { id, version }, content: null }];
  const push = (more) => ['post', '/api/pushes', { mode: 'publish', folder: 'design', changes, ...more }];
  expect((await t.site.refused(...push())).code).toBe('held-by-release');
  await t.site.ok(...push({ overtake: true }));
  expect(await t.site.all('/api/releases?status=scheduled')).toEqual([]);
});

it('leaves an import of scheduled work waiting unless it may overtake', async () => {
  const files = { 'Sale.aspx': '<%@ Page Title="Sale" %><p>Sale</p>' };
  const { release } = await importSite(t.site, files, { publish: false });
  await t.site.ok('patch', `/api/releases/${release}`, { at: inHours(1) });
  const held = await importSite(t.site, files, { publish: true });
  expect(held.problems.map(({ code }) => code)).toContain('held-by-release');
  expect((await t.site.visit('/Sale.aspx')).status).toBe(404);
  await importSite(t.site, files, { publish: true, overtake: true });
  await letGoLive(t, { id: release });
  expect(await t.site.html('/Sale.aspx')).toContain('<p>Sale</p>');
});

describe('merging', () => {
  const merge = (base, ours, theirs) => mergeContents(JSON.stringify({ base, ours, theirs }));
  const html = (...texts) => ({ contents: texts.map((text) => ({ type: 'html', html: text })) });

  it('finds the fixed block among those that the scheduled work added and changed', () => {
    expect(
      merge(
        html('<p>Sale</p>', '<p>We opn on Sunday</p>'),
        html('<p>Sale</p>', '<p>We open on Sunday</p>'),
        html('<p>We opn on Monday</p>'),
      ),
    ).toEqual({ merged: html('<p>We open on Monday</p>') });
  });

  it('makes no rich text whose tags cross, and no address that nobody wrote', () => {
    expect(
      merge(html('<p>a b c d e</p>'), html('<p><b>a b c</b> d e</p>'), html('<p>a <i>b c d</i> e</p>')),
    ).toMatchObject({ clash: 'contents' });
    expect(merge({ path: '/a/b' }, { path: '/x/b' }, { path: '/a/y' })).toMatchObject({ clash: 'path' });
  });

  it('separates any fix from work on other words', () => {
    const word = fc.record({
      change: fc.constantFrom('none', 'fix', 'work', 'added'),
      gap: fc.constantFrom(' a', '\n', ' | '),
    });
    fc.assert(
      fc.property(fc.array(word, { maxLength: 12 }), (words) => {
        const text = (...changes) => ({
          source: words
            .map(({ change, gap }, index) => {
              const own = change === 'added' ? `w${index} new${index} ` : `${change}${index}`;
              return `${changes.includes(change) ? own : `w${index}`} g${index}${gap}${index} `;
            })
            .join(''),
        });
        const [live, held, draft] = [text(), text('work', 'added'), text('work', 'added', 'fix')];
        expect(merge(held, draft, live)).toEqual({ merged: text('fix') });
        const isApart = (ours) => areApart(JSON.stringify({ base: live, ours, theirs: held }));
        expect([isApart(text('fix')), isApart(draft)]).toEqual([true, held.source === live.source]);
      }),
      { seed: 5, numRuns: 300 },
    );
  });
});
