import { eventually, slots, startApp, useSite } from '../support/app.js';
import { query } from '../support/database.js';
import { noteSchedules } from '../support/jobs.js';

const t = useSite();
const inAnHour = (hours = 1) => new Date(Date.now() + hours * 3_600_000).toISOString();
const release = (items, fields) => t.site.ok('post', '/api/releases', { items, ...fields });
const read = ({ id }) => t.site.get(`/api/releases/${id}`);
const rollBack = ({ id }, body) => t.site.call('post', `/api/releases/${id}/rollback`, body);
/** Brings the time forward, as no test can wait an hour. */
const makeDue = (...releases) =>
  query(
    t.app.databaseUrl,
    "UPDATE releases SET scheduled_at = scheduled_at - interval '1 day' WHERE id = ANY($1)",
    [releases.map(({ id }) => id)],
  ).then(() => noteSchedules(t.app.databaseUrl));
const settled = (scheduled) =>
  eventually(async () => {
    const now = await read(scheduled);
    expect(now.status).not.toBe('scheduled');
    return now;
  });

let page, everything;
const edit = (fields) => t.site.ok('patch', `/api/pages/${page.id}`, fields);
async function draftAll(version) {
  await t.site.ok('patch', '/api/components/logo', { source: `c${version}` });
  await t.site.ok('patch', '/api/layouts/site', {
    source: `l${version}{{component "logo"}}${slots('main')}`,
  });
  await edit({ contents: { main: `p${version}` } });
}
beforeEach(async () => {
  await t.site.component('logo', 'c1');
  await t.site.layout('site', `l1{{component "logo"}}${slots('main')}`);
  page = await t.site.page('/', 'site', { main: 'p1' });
  everything = [
    { type: 'page', id: page.id },
    { type: 'layout', id: 'site' },
    { type: 'component', id: 'logo' },
  ];
  await draftAll(2);
});

it('makes layouts, components and pages live together, and one call undoes it', async () => {
  const response = await t.site.call('post', '/api/releases', { items: everything, publish: true });
  expect(response.status).toBe(201);
  expect(
    response.body.items.map(
      ({ name, previousRevision, revision }) => `${name} ${previousRevision}>${revision}`,
    ),
  ).toEqual(['site 1>2', 'logo 1>2', '/ 1>2']);
  expect(await t.site.html('/')).toBe('l2c2[p2]');

  const undo = (await rollBack(response.body)).body;
  expect(await t.site.html('/')).toBe('l1c1[p1]');
  expect(await read(response.body)).toMatchObject({ status: 'rolled-back', rolledBackBy: undo.id });
  expect(await t.site.get('/api/layouts/site')).toMatchObject({
    status: 'changed',
    source: expect.stringContaining('l2'),
  });
  expect((await rollBack(response.body)).body.code).toBe('wrong-state');

  await rollBack(undo);
  expect(await t.site.html('/')).toBe('l2c2[p2]');
});

it('publishes nothing if one item is refused', async () => {
  await edit({ contents: { main: [{ type: 'template', source: '{{date page.title}}' }] } });
  expect(await t.site.refused('post', '/api/releases', { items: everything, publish: true })).toMatchObject({
    code: 'invalid-argument',
    page: { path: '/' },
  });
  expect(await t.site.html('/')).toBe('l1c1[p1]');
  expect(await t.site.all('/api/releases')).toHaveLength(3);
});

it.each([
  [[{ type: 'layout', id: 'sit' }], 'not-found'],
  [
    [
      { type: 'layout', id: 'site' },
      { type: 'layout', id: 'SITE' },
    ],
    'invalid-request',
  ],
  [[{ type: 'layout', id: 'site', version: 1 }], 'version-conflict'],
  [[{ type: 'layout', id: 'site', action: 'unpublish' }], 'in-use'],
])('refuses the items %j as %s', async (items, code) => {
  expect((await t.site.refused('post', '/api/releases', { items, publish: true })).code).toBe(code);
});

it('lets two pages swap their paths', async () => {
  const other = await t.site.page('/other', 'site', { main: 'o' });
  await edit({ path: '/parked' });
  await t.site.ok('patch', `/api/pages/${other.id}`, { path: '/' });
  await edit({ path: '/other' });
  await release([everything[0], { type: 'page', id: other.id }], { publish: true });
  expect([await t.site.html('/'), await t.site.html('/other')]).toEqual(['l1c1[o]', 'l1c1[p2]']);
});

it('holds the drafts as they were when it was prepared, until it is given its items again', async () => {
  const [first, second] = [await release(everything), await release(everything)];
  await draftAll(3);
  await t.site.ok('post', `/api/releases/${first.id}/publish`);
  expect(await t.site.html('/')).toBe('l2c2[p2]');
  expect((await t.site.refused('patch', `/api/releases/${first.id}`, { name: 'x' })).code).toBe(
    'wrong-state',
  );

  await t.site.ok('patch', `/api/releases/${second.id}`, { items: everything.slice(1) });
  await t.site.ok('post', `/api/releases/${second.id}/publish`);
  expect(await t.site.html('/')).toBe('l3c3[p2]');
});

describe('a rollback', () => {
  it('names the later change in its way, and works once that is undone', async () => {
    const first = await release(everything, { publish: true });
    await draftAll(3);
    const later = await release([everything[1]], { publish: true, name: 'Later' });
    expect((await rollBack(first)).body).toMatchObject({
      status: 409,
      code: 'later-change',
      conflicts: [{ type: 'layout', name: 'site', release: { id: later.id, name: 'Later' } }],
    });
    expect(await t.site.html('/')).toBe('l3c2[p2]');
    await rollBack(later);
    await rollBack(first);
    expect(await t.site.html('/')).toBe('l1c1[p1]');
  });

  it('takes back a placeholder along with its content, but asks before hiding content published since', async () => {
    await t.site.ok('patch', '/api/layouts/site', { source: slots('main', 'aside') });
    await edit({ contents: { aside: 'with it' } });
    const added = await release(everything, { publish: true });
    await t.site.page('/since', 'site', { aside: 'since' });
    expect((await rollBack(added)).body).toMatchObject({
      code: 'content-would-be-unplaced',
      unplaced: [{ pages: [{ path: '/since' }] }],
    });
    await rollBack(added, { allowUnplaced: true });
    expect([await t.site.html('/'), await t.site.html('/since')]).toEqual(['l1c1[p1]', 'l1c1[]']);
  });

  it('joins moved content in the order in which the moves were given', async () => {
    const names = [...'abcdefgh'];
    await t.site.layout('many', slots(...names));
    await t.site.page('/many', 'many', Object.fromEntries(names.map((name) => [name, name])));
    await t.site.ok('patch', '/api/layouts/many', { source: slots('all') });
    const move = Object.fromEntries(names.map((name) => [name, 'all']));
    await release([{ type: 'layout', id: 'many', move }], { publish: true });
    expect(await t.site.html('/many')).toBe('[abcdefgh]');
  });

  it('puts moved content back', async () => {
    const other = await t.site.page('/other', 'site', { main: 'o' });
    await t.site.ok('patch', '/api/layouts/site', { source: slots('body') });
    const moved = await release([{ ...everything[1], move: { main: 'body' } }], { publish: true });
    expect([moved.itemCount, await t.site.html('/')]).toEqual([3, '[p1]']);
    const undo = (await rollBack(moved)).body;
    expect(await t.site.html('/other')).toBe('l1c1[o]');
    expect(await t.site.get(`/api/pages/${other.id}`)).toMatchObject({
      status: 'published',
      contents: other.contents,
    });
    const draftNames = async () => Object.keys((await t.site.get(`/api/pages/${page.id}`)).contents);
    expect(await draftNames()).toEqual(['main']);
    await rollBack(undo);
    expect(await draftNames()).toEqual(['body']);
  });

  it('of a deletion brings the page back from the trash', async () => {
    await t.site.ok('delete', `/api/pages/${page.id}`);
    const [latest] = await t.site.all(`/api/releases?item=${page.id}`);
    expect((await rollBack(latest)).status).toBe(200);
    expect([(await t.site.visit(page.path)).status, await t.site.all('/api/trash')]).toEqual([200, []]);
  });
});

describe('a scheduled release', () => {
  it('goes live when its time comes', async () => {
    const scheduled = await release(everything, { at: new Date(Date.now() + 300).toISOString() });
    expect(scheduled.status).toBe('scheduled');
    const { status, at, releasedAt } = await settled(scheduled);
    expect([status, releasedAt >= at]).toEqual(['published', true]);
    await eventually(async () => expect(await t.site.html('/')).toBe('l2c2[p2]'));
  });

  it('shows nothing before then, and can be cancelled', async () => {
    const [cancelled, marker] = [
      await release(everything, { at: inAnHour() }),
      await release([everything[2]], { at: inAnHour(2) }),
    ];
    expect(await t.site.html('/')).toBe('l1c1[p1]');
    await t.site.ok('delete', `/api/releases/${cancelled.id}`);
    await makeDue(cancelled, marker);
    await settled(marker);
    await eventually(async () => expect(await t.site.html('/')).toBe('l1c2[p1]'));
  });

  it.each(['2020-01-01T00:00:00Z', '2099-01-01T00:00:00', 'tomorrow', '9999-12-31T23:59:59-23:00'])(
    'is refused for the time %s',
    async (at) => {
      expect((await t.site.refused('post', '/api/releases', { items: everything, at })).field).toBe('at');
    },
  );

  it('is checked at once, counting on those ahead of it', async () => {
    await t.site.layout('new', slots('main'), { publish: false });
    await edit({ layout: 'new' });
    await release([{ type: 'layout', id: 'new' }], { at: inAnHour(2) });
    expect(
      (await t.site.refused('post', '/api/releases', { items: [everything[0]], at: inAnHour(1) })).code,
    ).toBe('not-published');
    expect((await release([everything[0]], { at: inAnHour(3) })).status).toBe('scheduled');
    expect((await t.site.get('/api/layouts/new')).status).toBe('draft');
  });

  it('is checked again when due, fails whole with the reason, and can then be published by hand', async () => {
    await t.site.ok('patch', '/api/layouts/site', { source: slots('main', 'aside'), publish: true });
    await t.site.ok('patch', '/api/layouts/site', { source: `!${slots('main')}` });
    const scheduled = await release(everything, { at: inAnHour() });
    await t.site.page('/since', 'site', { aside: 'since' });
    await makeDue(scheduled);
    expect(await settled(scheduled)).toMatchObject({
      status: 'failed',
      failure: { code: 'content-would-be-unplaced' },
    });
    expect(await t.site.html('/')).toBe('[p1][]');

    expect(
      await t.site.ok('post', `/api/releases/${scheduled.id}/publish`, { allowUnplaced: true }),
    ).toMatchObject({ status: 'published', failure: null });
    expect(await t.site.html('/')).toBe('![p2]');
  });

  it('is refused once it would replace a later edit that is live already, and says so beforehand', async () => {
    const prepared = await release(everything);
    await edit({ contents: { main: 'p3' }, publish: true });
    expect((await read(prepared)).items.map(({ overtaken }) => overtaken)).toEqual([false, false, true]);
    expect(await t.site.refused('patch', `/api/releases/${prepared.id}`, { at: inAnHour() })).toMatchObject({
      code: 'later-change',
      conflicts: [{ name: '/' }],
    });
    expect(await t.site.html('/')).toBe('l1c1[p3]');
  });

  it('takes a time without seconds', async () => {
    expect((await release(everything, { at: '2099-01-31T09:00+01:00' })).at).toBe('2099-01-31T08:00:00.000Z');
  });

  it('runs once and in order among several nodes, and can unpublish', async () => {
    const nodes = [
      await startApp({ databaseUrl: t.app.databaseUrl }),
      await startApp({ databaseUrl: t.app.databaseUrl }),
    ];
    try {
      const releases = [await release([{ ...everything[0], action: 'unpublish' }], { at: inAnHour(9) })];
      for (let version = 3; version < 8; version++) {
        await draftAll(version);
        releases.push(await release(everything, { at: inAnHour(version) }));
      }
      await makeDue(...releases);
      await settled(releases[0]);
      const changes = await query(
        t.app.databaseUrl,
        'SELECT release_id FROM changes WHERE release_id = ANY($1) ORDER BY number',
        [releases.map(({ id }) => id)],
      );
      expect(changes.map((row) => row.release_id)).toEqual(
        [...releases.slice(1), releases[0]].map(({ id }) => id),
      );
      await eventually(async () => expect((await t.site.with(nodes[0]).visit('/')).status).toBe(404));
    } finally {
      for (const node of nodes) await node.close();
    }
  });
});
