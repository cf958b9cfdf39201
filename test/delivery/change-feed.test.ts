import pg from 'pg';
import { eventually, slots, startApp, useSite } from '../support/app.js';
import { startRelay } from '../support/relay.js';

const t = useSite();
let relay, node, reader;

/** A second node, which reaches Postgres through the relay. */
async function startReader(relayState = {}, options = {}) {
  relay = Object.assign(await startRelay(t.app.databaseUrl), relayState);
  node = await startApp({ databaseUrl: relay.url, ...options });
  reader = t.site.with(node);
}

const shows = (path, html) => eventually(async () => expect(await reader.html(path)).toBe(html));
const hears = (value) => eventually(async () => expect(await reader.metric('notifications_up')).toBe(value));
const republish = (source) => t.site.ok('patch', '/api/layouts/site', { source, publish: true });

beforeEach(async () => {
  await t.site.layout('site', slots('main'));
  await t.site.page('/', 'site', { main: 'x' });
});
afterEach(async () => {
  await node.close();
  relay.close();
});

it.each([
  ['where notifications never arrive', { isDeaf: true }, true],
  ['behind a pooler, and leaves no LISTEN on its connections', { isDeaf: true, isPooler: true }, false],
])('follows by polling %s', async (_, state, triesToListen) => {
  await startReader(state);
  await eventually(() => expect(relay.sent).toContain('pg_backend_pid'));
  await shows('/', '[x]');
  await republish(`new${slots('main')}`);
  await shows('/', 'new[x]');
  await hears(0);
  expect(relay.sent.includes('LISTEN')).toBe(triesToListen);
});

it('notices when notifications stop, and misses nothing', async () => {
  await startReader();
  await hears(1);
  await shows('/', '[x]');
  relay.isDeaf = true;
  await republish(`new${slots('main')}`);
  await shows('/', 'new[x]');
  await hears(0);
});

it('lets no CDN keep a page while it cannot tell whether that has been purged', async () => {
  await startReader({}, { cdnSeconds: 60 });
  const tellsCdn = (text) =>
    eventually(async () => expect((await reader.visit('/')).headers['cache-control']).toContain(text));
  await tellsCdn('s-maxage=60');
  relay.isFrozen = true;
  await tellsCdn('max-age=0, must-revalidate');
  relay.isFrozen = false;
  relay.cut();
  await tellsCdn('s-maxage=60');
});

it('sees a change that began before another and commits after it', async () => {
  await startReader({ isDeaf: true });
  const otherSite = await t.app.newSite();
  await otherSite.layout('site', 'other');
  const { id } = await t.site.page('/slow', 'site', { main: 'old' });
  await shows('/slow', '[old]');

  // The first publish is held at its page's row, while the second goes through.
  const holder = new pg.Client(t.app.databaseUrl);
  await holder.connect();
  await holder.query('BEGIN');
  await holder.query('SELECT FROM pages WHERE id = $1 FOR UPDATE', [id]);
  const first = t.site.ok('patch', `/api/pages/${id}`, { contents: { main: 'new' }, publish: true });
  await eventually(async () =>
    expect((await holder.query('SELECT FROM pg_locks WHERE NOT granted')).rowCount).toBeGreaterThan(0),
  );
  await otherSite.page('/', 'site');
  await eventually(async () =>
    expect(await reader.metric('change_number')).toBe(await t.site.metric('change_number')),
  );
  await holder.end();
  await first;
  await shows('/slow', '[new]');
});

it('serves from memory when Postgres stops answering without a word, refuses the rest, and recovers', async () => {
  await t.site.page('/cold', 'site', { main: 'cold' });
  await startReader();
  await shows('/', '[x]');
  relay.isFrozen = true;
  expect((await reader.visit('/cold')).status).toBe(503);

  // Now that it knows, nobody is kept waiting for a query.
  const queries = await reader.metric('page_queries_total');
  const statuses = await Promise.all(
    ['/', '/cold', '/readyz', '/api/layouts', '/readyz?database=optional'].map(
      async (path) => (await reader.visit(path)).status,
    ),
  );
  expect([statuses, await reader.metric('page_queries_total')]).toEqual([[200, 503, 503, 503, 200], queries]);

  await republish(`new${slots('main')}`);
  relay.isFrozen = false;
  relay.cut();
  await shows('/cold', 'new[cold]');
});
