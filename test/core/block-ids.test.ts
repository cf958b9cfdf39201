import fc from 'fast-check';
import { blocksIn, mapBlocks, withIds } from '../../src/core/blocks/blocks.js';
import { areApart, mergeContents } from '../../src/core/blocks/merge-contents.js';
import { loadDump } from '../promises/dump.js';
import { readSample } from '../promises/samples.js';
import { useSite } from '../support/app.js';
import { withoutIds } from '../support/blocks.js';
import { createEmptyDatabase, query } from '../support/database.js';
import { migrate } from '../transfer/backup/support.js';
import { importSite, master, page as webForm } from '../transfer/import/support.js';
import { inHours, letGoLive } from './publishing/schedule.js';

const t = useSite();
const html = (text, id = undefined) => ({ ...(id && { id }), type: 'html', html: text });
const idsOf = (blocks) => blocks.map(({ id }) => id);
const save = (page, body) => t.site.ok('patch', `/api/pages/${page.id}`, body);
const read = (page) => t.site.get(`/api/pages/${page.id}`);

describe('a block’s id', () => {
  beforeEach(() => t.site.layout('site', '[{{placeholder "main"}}|{{placeholder "aside"}}]'));

  it('is given when absent, kept when sent, and refused when it is no name', async () => {
    const page = await t.site.page('/', 'site', { main: ['a', html('b', 'mine'), 'a'] });

    const ids = idsOf(page.contents.main);
    expect([new Set(ids).size, ids[1]]).toEqual([3, 'mine']);
    const { placeholders } = await t.site.get('/api/public/page?path=/');
    expect(idsOf(placeholders.main.blocks)).toEqual(ids);
    const body = { contents: { main: [html('a', 'not a name')] } };
    const refusal = await t.site.refused('patch', `/api/pages/${page.id}`, body);
    expect(JSON.stringify(refusal)).toMatch(
      /contents\.main\.0\.id.*1 to 64 letters|1 to 64 letters.*contents\.main\.0\.id/,
    );
  });

  it('makes no revision of the same blocks, sent with their ids or without', async () => {
    const contents = { main: ['<p><a href="/">a</a></p>', 'twin', 'twin'], aside: 'twin' };
    await t.site.page('/', 'site');
    const page = await t.site.page('/one', 'site', contents);

    for (const again of [contents, page.contents, withoutIds(page.contents), { aside: 'twin' }])
      expect(await save(page, { contents: again })).toEqual(page);
  });

  it('follows a block that is moved or edited without it', async () => {
    const page = await t.site.page('/', 'site', { main: ['We opn on Sunday', 'Boats for hire'] });
    const [hours, boats] = idsOf(page.contents.main);

    const { contents } = await save(page, {
      contents: { main: ['Sale', 'We open on Sunday'], aside: 'Boats for hire' },
    });

    expect([contents.main[1].id, contents.aside[0].id]).toEqual([hours, boats]);
    expect([hours, boats]).not.toContain(contents.main[0].id);
  });

  it('stays with the original when a copy has it too', async () => {
    const page = await t.site.page('/', 'site', { main: html('a', 'first'), aside: html('b', 'second') });

    const contents = { main: [html('b', 'second'), html('a', 'first'), html('a', 'first')] };
    const saved = await save(page, { contents });

    const ids = idsOf([...saved.contents.main, ...saved.contents.aside]);
    expect([new Set(ids).size, ids[1], ids[3]]).toEqual([4, 'first', 'second']);
    expect(await save(page, { contents })).toEqual(saved);
  });

  it('outlasts a rename, a move, a publish and a restore', async () => {
    await t.site.component('card', '{{props.text}}', { properties: [{ name: 'text' }] });
    const card = { type: 'component', name: 'card', properties: { text: 'Card' } };
    const page = await t.site.page('/a', 'site', { aside: ['a', card] });

    await t.site.ok('post', '/api/components/card/properties/text/rename', { to: 'words' });
    await save(page, { move: { aside: 'main' }, publish: true });
    await t.site.ok('post', '/api/pages/move', { from: '/a', to: '/b', publish: true });
    expect(idsOf((await read(page)).contents.main)).toEqual(idsOf(page.contents.aside));
    await save(page, { contents: { main: null } });
    await t.site.ok('post', `/api/pages/${page.id}/revisions/1/restore`);

    const [first, second] = page.contents.aside;
    expect((await read(page)).contents.aside).toEqual([first, { ...second, properties: { words: 'Card' } }]);
  });

  it('outlasts a second import that changes its block', async () => {
    const files = (text) => ({
      'Site.master': master(),
      'Default.aspx': webForm(`<p>${text}</p><script>go()</script>`),
    });
    const { items } = await importSite(t.site, files('We opn on Sunday'));
    const page = items.find(({ type }) => type === 'page');
    const before = (await read(page)).contents.Main;

    await importSite(t.site, files('We open on Sunday'));

    const after = (await read(page)).contents.Main;
    expect([JSON.stringify(after), idsOf(after)]).toEqual([
      expect.stringContaining('We open'),
      idsOf(before),
    ]);
  });

  it('is no difference between revisions, and no new code in a rollback', async () => {
    const code = (id) => ({ id, type: 'template', source: 'Code' });
    const page = await t.site.page('/', 'site', { main: code('one') });
    const { revision } = await save(page, { contents: { main: code('two') }, publish: true });

    const { changes } = await t.site.get(`/api/pages/${page.id}/compare?from=1&to=${revision}`);

    expect([revision, changes]).toEqual([2, []]);
    const { secret: token } = await t.site.ok('post', '/api/tokens', { name: 'Editor', role: 'editor' });
    const [release] = (await t.site.get('/api/releases')).items;
    await t.site.with({ token }).ok('post', `/api/releases/${release.id}/rollback`);
    expect((await read(page)).publishedRevision).toBe(1);
  });

  it('carries a fix to the live block that scheduled work has moved', async () => {
    const [boat, map] = [html('Book a bot.', 'boat'), html('Find us.', 'map')];
    const page = await t.site.page('/', 'site', { main: [boat, map] });
    await save(page, { contents: { main: [map, boat] } });
    const items = [{ type: 'page', id: page.id }];
    const release = await t.site.ok('post', '/api/releases', { items, at: inHours(1) });

    await save(page, {
      contents: { main: [map, html('Book a boat.', 'boat')] },
      publish: true,
      liveOnly: true,
    });

    expect(await t.site.html('/')).toBe('[Book a boat.Find us.|]');
    await letGoLive(t, release);
    expect(await t.site.html('/')).toBe('[Find us.Book a boat.|]');
  });
});

describe('merging', () => {
  const sides = (...lists) => {
    const [base, ours, theirs] = lists.map((main) => ({ contents: { main } }));
    return JSON.stringify({ base, ours, theirs });
  };

  it('takes other ids for no change', () => {
    const [base, renamed] = [
      [html('One', 'a'), html('Two', 'b')],
      [html('One', 'x'), html('Two more', 'y')],
    ];
    const merge = mergeContents(sides(base, [html('One less', 'a'), base[1]], renamed));

    expect(withoutIds(merge.merged.contents.main)).toEqual([html('One less'), html('Two more')]);
    expect(areApart(sides([], [html('New', 'a')], [html('New', 'b')]))).toBe(false);
  });

  it('refuses an edit of a block that the other side removed, or gave another type', () => {
    const image = { id: 'a', type: 'image', media: 'm' };
    for (const theirs of [[], [html('Text', 'a')]])
      expect(mergeContents(sides([image], [{ ...image, alt: 'Boat' }], theirs))).toMatchObject({
        clash: 'contents',
      });
  });

  it('brings edits to their blocks in any order, however alike those are', () => {
    const blocks = ['a', 'b', 'c', 'd', 'e'].map((id) => html('Same words', id));
    const orders = fc.shuffledSubarray([...blocks, html('Same words', 'new')], { minLength: 6 });
    fc.assert(
      fc.property(orders, fc.subarray(blocks), (order, edited) => {
        const edit = (block) => (edited.includes(block) ? html(`Words ${block.id}`, block.id) : block);
        const { merged } = mergeContents(sides(blocks, blocks.map(edit), order));
        expect(merged.contents.main).toEqual(order.map(edit));
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});

it('gives any blocks ids of their own, and the same ones when they come again', () => {
  const block = fc.record(
    {
      id: fc.constantFrom('a', 'b', 'c'),
      type: fc.constant('html'),
      html: fc.constantFrom('x', 'y', 'x y z'),
    },
    { requiredKeys: ['type', 'html'] },
  );
  const page = fc
    .tuple(fc.array(block, { maxLength: 5 }), fc.array(block, { maxLength: 5 }))
    .map((lists) => lists.map((blocks, index) => ({ placeholderId: `p${index}`, blocks })));
  fc.assert(
    fc.property(page, page, (first, second) => {
      const stored = withIds(second, withIds(first, []));
      expect(new Set(idsOf(blocksIn(stored))).size).toBe(blocksIn(second).length);
      expect(withoutIds(stored)).toEqual(withoutIds(second));
      for (const again of [second, withoutIds(second)]) expect(withIds(again, stored)).toEqual(stored);
    }),
    { seed: 2, numRuns: 500 },
  );
});

it('walks the blocks that a block holds', () => {
  const row = {
    type: 'component',
    name: 'row',
    contents: { left: [html('a'), html('')], right: [html('b')] },
  };

  const [placed] = mapBlocks([row], (block, place) => (block.html === '' ? null : { place }));

  expect(placed).toEqual({
    place: '0',
    contents: { left: [{ place: '0.contents.left.0' }], right: [{ place: '0.contents.right.0' }] },
  });
  expect(new Set(idsOf(blocksIn(withIds([{ placeholderId: 'p', blocks: [row] }], [])))).size).toBe(4);
});

it('gives the blocks of version 0.1.0 ids that hold across revisions, and changes nothing else', async () => {
  const { url, drop } = await createEmptyDatabase();
  await loadDump(url, readSample('0.1.0').dump, 'public');
  await query(
    url,
    `ALTER TABLE page_contents DISABLE TRIGGER page_contents_immutable;
    UPDATE page_contents SET blocks = blocks || '[{"type": "html", "html": "twin"}, {"type": "html", "html": "twin"}]';
    ALTER TABLE page_contents ENABLE TRIGGER page_contents_immutable`,
  );
  const stored = () => query(url, 'SELECT * FROM page_contents ORDER BY revision_id, placeholder_id');
  const before = await stored();

  await migrate(url);

  const after = await stored();
  expect(withoutIds(after)).toEqual(before);
  const revisions = [...new Set(after.map((row) => row.revision_id))].map((id) =>
    blocksIn(after.filter((row) => row.revision_id === id)),
  );
  for (const blocks of revisions) expect(new Set([undefined, ...idsOf(blocks)]).size).toBe(blocks.length + 1);
  expect(new Set(revisions.map((blocks) => blocks.find((block) => block.html === 'twin').id)).size).toBe(1);
  await expect(query(url, `UPDATE page_contents SET blocks = '[]'`)).rejects.toThrow();
  await drop();
});
