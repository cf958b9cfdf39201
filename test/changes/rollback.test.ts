import fc from 'fast-check';
import { fill, slots, useSite } from '../support/app.js';

const t = useSite();
const rollBack = ({ id }, body) => t.site.call('post', `/api/releases/${id}/rollback`, body);
const newest = async () => (await t.site.get('/api/releases?limit=1')).items[0];
const statusOf = async ({ id }) => (await t.site.get(`/api/releases/${id}`)).status;
const status = async (path) => (await t.site.visit(path)).status;
const idsOf = (releases) => releases.map(({ id }) => id);

async function publishText(page, text) {
  await t.site.ok('patch', `/api/pages/${page.id}`, { contents: { main: text }, publish: true });
  return newest();
}

/** A layout and two pages that go live together, as those of an import do. */
async function launch() {
  const layout = await t.site.layout('site', slots('main'), { publish: false });
  const pages = [];
  for (const path of ['/a', '/b'])
    pages.push(await t.site.page(path, 'site', { main: 'first' }, { publish: false }));
  const items = [{ type: 'layout', id: layout.id }, ...pages.map(({ id }) => ({ type: 'page', id }))];
  return { pages, launched: await t.site.ok('post', '/api/releases', { items, publish: true }) };
}

describe('a rollback that later changes stand in the way of', () => {
  it('lists all of them, and passes once each has been rolled back', async () => {
    const { pages, launched } = await launch();
    const edits = [await publishText(pages[0], 'second'), await publishText(pages[0], 'third')];

    for (let left = edits.toReversed(); left.length > 0; left = left.slice(1)) {
      const { body } = await rollBack(launched);
      expect([body.code, idsOf(body.laterReleases)]).toEqual(['later-change', idsOf(left)]);
      expect(body.conflicts).toMatchObject([{ name: '/a', release: { id: left[0].id } }]);
      expect((await rollBack(left[0])).status).toBe(200);
    }

    expect((await rollBack(launched)).status).toBe(200);
    expect([await status('/a'), await status('/b')]).toEqual([404, 404]);
  });

  it('undoes them in the same release with withLater, which one rollback brings back', async () => {
    const { pages, launched } = await launch();
    const edits = [await publishText(pages[0], 'second'), await publishText(pages[0], 'third')];

    const { body: undoing } = await rollBack(launched, { withLater: true });

    expect([undoing.itemCount, await status('/a')]).toEqual([3, 404]);
    expect(await Promise.all([launched, ...edits].map(statusOf))).toEqual(Array(3).fill('rolled-back'));
    await rollBack(undoing);
    expect([await t.site.html('/a'), await t.site.html('/b')]).toEqual(['[third]', '[first]']);
  });

  it('takes along what was built on it since, and nothing else', async () => {
    const { launched } = await launch();
    await t.site.layout('inner', fill('main', slots('text')), { parent: 'site' });
    await t.site.page('/c', 'inner', { text: 'later' });
    await t.site.layout('other', slots('main'));
    await t.site.page('/apart', 'other', { main: 'stays' });

    const { body } = await rollBack(launched);
    expect([body.code, body.conflicts.map(({ name }) => name)]).toEqual(['in-use', ['inner', '/c']]);
    expect(await status('/a')).toBe(200);

    expect((await rollBack(launched, { withLater: true })).status).toBe(200);
    expect([await status('/a'), await status('/c'), await t.site.html('/apart')]).toEqual([
      404,
      404,
      '[stays]',
    ]);
  });

  it('finds every later page of a layout, however many', async () => {
    await t.site.layout('site', slots('main'));
    const first = await newest();
    for (let number = 0; number < 103; number++) await t.site.page(`/p${number}`, 'site');

    expect((await rollBack(first)).body.conflictCount).toBe(103);
    expect((await rollBack(first, { withLater: true })).body.itemCount).toBe(104);
  });

  it('gets back an address that a later page has taken', async () => {
    const { pages } = await launch();
    await t.site.ok('patch', `/api/pages/${pages[0].id}`, { path: '/moved', publish: true });
    const move = await newest();
    await t.site.page('/a', 'site', { main: 'newcomer' });

    expect((await rollBack(move)).body.code).toBe('path-taken');
    await rollBack(move, { withLater: true });
    expect(await t.site.html('/a')).toBe('[first]');
  });

  it('undoes a rename that a later rename has gone on from', async () => {
    await launch();
    await t.site.ok('post', '/api/layouts/site/placeholders/main/rename', { to: 'body' });
    const rename = await newest();
    await t.site.ok('post', '/api/layouts/site/placeholders/body/rename', { to: 'text' });

    expect(idsOf((await rollBack(rename)).body.laterReleases)).toEqual([(await newest()).id]);
    await rollBack(rename, { withLater: true });
    expect([(await t.site.get('/api/layouts/site')).source, await t.site.html('/a')]).toEqual([
      slots('main'),
      '[first]',
    ]);
  });

  it('needs the role for all that it would undo', async () => {
    const { pages } = await launch();
    await t.site.layout('other', slots('main'));
    await t.site.ok('patch', `/api/pages/${pages[0].id}`, { layout: 'other', publish: true });
    const change = await newest();
    await t.site.ok('patch', `/api/pages/${pages[1].id}`, { layout: 'other', publish: true });
    await t.site.ok('delete', '/api/layouts/site');
    const { secret: token } = await t.site.ok('post', '/api/tokens', { name: 'Editor', role: 'editor' });

    const refused = await t.site
      .with({ token })
      .call('post', `/api/releases/${change.id}/rollback`, { withLater: true });

    expect(refused.status).toBe(403);
    expect((await rollBack(change, { withLater: true })).status).toBe(200);
    expect((await t.site.get('/api/layouts/site')).status).not.toBe('draft');
  });
});

describe('no obstacle to a rollback is', () => {
  it('a page in the trash, which stays there', async () => {
    const { pages, launched } = await launch();
    const edit = await publishText(pages[0], 'second');
    await t.site.ok('delete', `/api/pages/${pages[0].id}`);

    expect([(await rollBack(edit)).status, (await rollBack(launched)).status]).toEqual([200, 200]);
    expect(await t.site.all('/api/trash')).toMatchObject([{ name: '/a' }]);
  });

  it('a change that was undone by hand', async () => {
    const { pages, launched } = await launch();
    await publishText(pages[0], 'second');
    await t.site.ok('post', `/api/pages/${pages[0].id}/revisions/1/restore`, { publish: true });

    expect((await rollBack(launched)).status).toBe(200);
  });
});

it('can roll back any release with withLater, to what its items were before it', async () => {
  const { pages } = await launch();
  await t.site.ok('post', '/api/menus', { name: 'main', items: [] });
  const state = async () => [
    ...(await Promise.all(['/a', '/b'].map(async (path) => (await t.site.visit(path)).text))),
    JSON.stringify((await t.site.get('/api/menus/main')).items),
  ];
  let count = 0;
  const change = (which) =>
    which < 2
      ? publishText(pages[which], `text ${++count}`)
      : t.site.ok('patch', '/api/menus/main', { items: [{ label: `item ${++count}` }] }).then(newest);
  const step = fc.record({ which: fc.nat(2), isUndone: fc.boolean() });

  await fc.assert(
    fc.asyncProperty(fc.nat(2), fc.array(step, { maxLength: 4 }), async (which, later) => {
      const before = await state();
      const release = await change(which);
      for (const next of later) {
        const other = await change(next.which);
        if (next.isUndone) expect((await rollBack(other)).status).toBe(200);
      }
      const expected = (await state()).with(which, before[which]);
      const isInTheWay = later.some((next) => next.which === which && !next.isUndone);

      expect((await rollBack(release)).status).toBe(isInTheWay ? 409 : 200);
      if (isInTheWay) expect((await rollBack(release, { withLater: true })).status).toBe(200);
      expect(await state()).toEqual(expected);
    }),
    { seed: 15, numRuns: 12 },
  );
});
