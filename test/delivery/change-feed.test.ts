import { once } from 'node:events';
import { createServer } from 'node:net';
import pg from 'pg';
import { eventually, slots, startApp, useSite } from '../support/app.js';
import { query } from '../support/database.js';
import { noteSchedules } from '../support/jobs.js';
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

it('starts afresh when a database that was set back gives out the same numbers again', async () => {
  await startReader({ isDeaf: true });
  await shows('/', '[x]');
  // Another history, in which the newest change has the same number and another source is live.
  await t.site.ok('patch', '/api/layouts/site', { source: `other${slots('main')}` });
  await query(
    t.app.databaseUrl,
    `WITH moved AS (UPDATE layouts SET published_revision_id = draft_revision_id)
     UPDATE changes SET created_at = now() WHERE number = (SELECT last_change FROM installation)`,
  );
  await shows('/', 'other[x]');
});

it('keeps only the newest ten thousand changes', async () => {
  await startReader();
  await query(t.app.databaseUrl, 'UPDATE installation SET last_change = last_change + 9998');
  await republish(`new${slots('main')}`);
  expect(await query(t.app.databaseUrl, 'SELECT FROM changes')).toHaveLength(2);
  await shows('/', 'new[x]');
});

it('serves a write by the time that it answers, though Postgres was lost just after the commit', async () => {
  await startReader({ isDeaf: true });
  await shows('/', '[x]');
  const { target } = relay;
  const refuser = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  await once(refuser, 'listening');
  let isCommitting = false;
  relay.onAnswer = (message) => {
    isCommitting ||= relay.sent.includes('synchronous_commit', sentBefore) && message.includes('COMMIT');
    if (!isCommitting || !message.startsWith('Z')) return;
    relay.onAnswer = undefined;
    relay.target = `postgresql://127.0.0.1:${refuser.address().port}`;
    process.nextTick(relay.cut);
    setTimeout(() => (relay.target = target), 200);
  };
  const sentBefore = relay.sent.length;

  await reader.ok('patch', '/api/layouts/site', { source: `new${slots('main')}`, publish: true });

  expect([await reader.html('/'), relay.onAnswer]).toEqual(['new[x]', undefined]);
  refuser.close();
});

it('leaves a scheduled release due when Postgres cannot take it for now', async () => {
  await startReader();
  await t.site.ok('patch', '/api/layouts/site', { source: `new${slots('main')}` });
  const items = [{ type: 'layout', id: 'site' }];
  await t.site.ok('post', '/api/releases', { items, at: '2999-01-01T00:00:00Z' });
  // A sequence is not rolled back, so only the first try fails.
  await query(
    t.app.databaseUrl,
    `CREATE SEQUENCE tries;
     CREATE FUNCTION fail_once() RETURNS trigger LANGUAGE plpgsql AS
       $$ BEGIN IF nextval('tries') = 1 THEN RAISE deadlock_detected; END IF; RETURN NEW; END $$;
     CREATE TRIGGER fail_once BEFORE UPDATE ON layouts FOR EACH ROW EXECUTE FUNCTION fail_once();
     UPDATE releases SET scheduled_at = now() WHERE status = 'scheduled'`,
  );
  await noteSchedules(t.app.databaseUrl);
  await shows('/', 'new[x]');
});
