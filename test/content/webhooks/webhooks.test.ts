import { readFileSync } from 'node:fs';
import { eventually, slots, startApp, useSite } from '../../support/app.js';
import { cdnKey } from '../../support/cdn-keys.js';
import { query } from '../../support/database.js';
import { makeJobsDue, noteSchedules } from '../../support/jobs.js';
import { addWebhook, deliveriesOf, useReceiver } from './support.js';

const LOOPBACK = { webhookNetworks: ['loopback'] };
const t = useSite(LOOPBACK);
const receiver = useReceiver();

const sql = (text, values) => query(t.app.databaseUrl, text, values);
const sendTest = ({ id }, site = t.site) => site.ok('post', `/api/webhooks/${id}/test`);
const newest = async (webhook, site = t.site) => (await deliveriesOf(site, webhook))[0];
const expectNewest = (webhook, expected, site) =>
  eventually(async () => expect(await newest(webhook, site)).toMatchObject(expected));
/** Deliveries that are due, and of an event that is retried. */
const queue = ({ id }, count, attempts = 0) =>
  sql(
    `WITH made AS (
       INSERT INTO webhook_deliveries (id, webhook_id, event, body, attempts)
       SELECT gen_random_uuid(), $1, 'site.changed', '{"type":"site.changed"}', $3 FROM generate_series(1, $2) RETURNING *)
     INSERT INTO masterpage_jobs (kind, key, lane, run_at, retry_until, attempts, leased_until)
     SELECT 'webhook-delivery', id, webhook_id, now() - interval '1s', now() + interval '1 day', attempts,
       CASE WHEN attempts > 0 THEN now() END FROM made`,
    [id, count, attempts],
  );
/** A node looks for work when it starts, which saves waiting for a poll. */
const startNode = () => startApp({ ...LOOPBACK, databaseUrl: t.app.databaseUrl });

afterEach(() => sql('DELETE FROM webhooks'));

describe('the API', () => {
  it('keeps webhooks to their site, under versions, with the secret and the path out of sight', async () => {
    const { secret, ...webhook } = await addWebhook(t.site, `${receiver.url}/private-path`);
    const path = `/api/webhooks/${webhook.id}`;
    const stale = { 'If-Match': (await t.site.call('get', path)).headers.etag };

    expect(webhook).toMatchObject({ enabled: true, events: ['site.changed'], lastDelivery: null });
    expect(await t.site.all('/api/webhooks')).toEqual([webhook]);
    expect((await t.app.client.refused('get', path)).code).toBe('not-found');
    await t.site.ok('patch', path, { description: 'CDN' }, stale);
    const conflict = await t.site.refused('delete', path, undefined, stale);
    expect(conflict).toMatchObject({ status: 412, current: { description: 'CDN' } });
    expect(JSON.stringify(conflict)).not.toContain(secret);
    expect(JSON.stringify(await t.site.all('/api/audit'))).not.toMatch(/whsec_|private-path/);
    expect((await t.site.refused('post', `${path}/deliveries/none/resend`)).code).toBe('not-found');
  });

  it('refuses a bad URL, an unknown event and an eleventh webhook', async () => {
    const refusal = (body) => t.site.refused('post', '/api/webhooks', { url: receiver.url, ...body });
    for (const url of [
      '',
      '/a',
      'ftp://127.0.0.1',
      'http://a:b@127.0.0.1',
      `${receiver.url}/${'é'.repeat(400)}`,
    ])
      expect(await refusal({ url })).toMatchObject({ status: 400, field: 'url' });
    expect((await refusal({ events: ['other'] })).field).toBe('events.0');

    for (let count = 0; count < 10; count++) await addWebhook(t.site, receiver.url);
    expect((await refusal({})).code).toBe('limit-reached');
    expect(await t.site.all('/api/webhooks?limit=4')).toHaveLength(10);
  });

  it('refuses a private address at save, and at sending if it was allowed when saved', async () => {
    const app = await startApp();
    try {
      for (const url of [receiver.url, `http://localhost:${receiver.port}`]) {
        const problem = await app.client.refused('post', '/api/webhooks', { url });
        expect(problem).toMatchObject({ code: 'private-address', field: 'url' });
      }
      const [webhook] = await query(
        app.databaseUrl,
        `INSERT INTO webhooks (id, site_id, url, description, enabled, events, secret)
         SELECT gen_random_uuid(), id, $1, '', true, '{site.changed}', 'whsec_AAAA' FROM sites RETURNING id`,
        [receiver.url],
      );
      const moved = await app.client.refused('patch', `/api/webhooks/${webhook.id}`, {
        url: `${receiver.url}/b`,
      });
      expect(moved.code).toBe('private-address');
      await sendTest(webhook, app.client);

      const error = expect.stringContaining('MASTERPAGE_WEBHOOK_NETWORKS');
      await expectNewest(webhook, { status: 'failed', attempts: 1, error }, app.client);
      expect(receiver.connections).toBe(0);
    } finally {
      await app.close();
    }
  });
});

describe('the event', () => {
  /** Returns a function that gives the data of the events that an action causes. */
  async function watch(site = t.site) {
    const webhook = await addWebhook(site, receiver.url);
    return async (action) => {
      const before = (await deliveriesOf(site, webhook)).length;
      await action();
      return (await deliveriesOf(site, webhook))
        .reverse()
        .slice(before)
        .map(({ payload }) => payload.data);
    };
  }

  it('names what each kind of release really changed', async () => {
    const { site } = t;
    const layout = await site.layout('base', slots('main'));
    const card = await site.component('card', 'a');
    const page = await site.page('/Café', 'base', { main: 'a' }, { publish: false });
    const [pageKey, layoutKey] = [cdnKey('page', page.id), cdnKey('layout', layout.id)];
    const pageKeys = expect.arrayContaining([pageKey, expect.stringMatching(/^data-/)]);
    const eventsOf = await watch();
    const after = (...call) => eventsOf(() => site.ok(...call));
    const items = [
      { type: 'page', id: page.id },
      { type: 'layout', id: 'base' },
    ];

    const published = await after('post', '/api/releases', { name: 'Spring', items, publish: true });
    const [change] = await sql('SELECT number::int, release_id FROM changes ORDER BY number DESC LIMIT 1');
    expect(published).toEqual([
      {
        site: { key: site.key, hosts: [site.host] },
        change: change.number,
        release: { id: change.release_id, name: 'Spring' },
        keys: pageKeys,
        paths: ['/Caf%C3%A9'],
      },
    ]);
    const moved = await after('post', '/api/pages/move', { from: '/Café', to: '/bar', publish: true });
    const bothPaths = [{ keys: pageKeys, paths: ['/Caf%C3%A9', '/bar'] }];
    expect(moved).toMatchObject(bothPaths);
    expect(await after('post', `/api/releases/${moved[0].release.id}/rollback`)).toMatchObject(bothPaths);
    expect(await after('post', '/api/layouts/base/placeholders/main/rename', { to: 'body' })).toMatchObject([
      { keys: [layoutKey, expect.stringMatching(/^data-/)], paths: [] },
    ]);
    expect(await after('patch', '/api/layouts/base', { name: 'frame' })).toMatchObject([
      { keys: [layoutKey], release: null },
    ]);
    expect(
      await after('patch', '/api/components/card', { name: 'tile', source: 'b', publish: true }),
    ).toMatchObject([{ keys: [cdnKey('component', card.id)] }]);
    expect(await after('post', `/api/pages/${page.id}/unpublish`)).toMatchObject([{ keys: pageKeys }]);

    const scheduled = await eventsOf(async () => {
      const { id } = await site.ok('post', '/api/releases', {
        items: [items[0]],
        at: '2100-01-01T00:00:00Z',
      });
      await sql('UPDATE releases SET scheduled_at = now() WHERE id = $1', [id]);
      await noteSchedules(t.app.databaseUrl);
      await eventually(async () => expect((await site.get(`/api/releases/${id}`)).status).toBe('published'));
    });
    expect(scheduled).toMatchObject([{ keys: pageKeys, paths: ['/bar'] }]);
  });

  it('is not written for a draft, a refused release, another site or a webhook that is off', async () => {
    const { site } = t;
    const off = await addWebhook(site, receiver.url, { enabled: false });
    await site.layout('base', slots('main'));
    await site.page('/', 'base', { main: 'a' });
    const eventsOf = await watch();

    const events = await eventsOf(async () => {
      await site.refused('patch', '/api/layouts/base', { name: 'frame', source: '', publish: true });
      await site.ok('patch', '/api/layouts/base', { description: 'A draft' });
      await site.ok('patch', `/api/sites/${site.key}`, { name: 'Harbour' });
      await t.app.client.layout('elsewhere', '');
    });

    expect([events, await deliveriesOf(site, off)]).toEqual([[], []]);
  });

  it("names the site's settings, or all of it when hosts change, and tells the site that had a host", async () => {
    const path = `/api/sites/${t.site.key}`;
    const [{ id }, fallback] = [await t.site.get(path), await t.site.get('/api/sites/default')];
    const [eventsOf, defaultEventsOf] = [await watch(), await watch(t.app.client)];
    const settings = [{ keys: [cdnKey('settings', id)], release: { id: expect.any(String) } }];
    const setHosts = (hosts) => () => t.site.ok('patch', path, { hosts });

    expect(await eventsOf(() => t.site.ok('patch', path, { name: 'Quay' }))).toMatchObject(settings);
    expect(await eventsOf(() => t.site.ok('patch', `${path}/themes`, { themes: { a: [] } }))).toMatchObject(
      settings,
    );
    expect(await eventsOf(setHosts(['quay.test']))).toMatchObject([
      { site: { hosts: ['quay.test'] }, keys: [cdnKey('site', id)], paths: null },
    ]);
    for (const takeHost of [setHosts(['pier.test']), () => t.app.newSite()])
      expect(await defaultEventsOf(takeHost)).toMatchObject([{ keys: [cdnKey('site', fallback.id)] }]);
  });

  it('leaves out the keys or the paths when they are many', async () => {
    const { site } = t;
    await site.layout('base', '');
    const { id } = await site.page('/a', 'base', {}, { publish: false });
    const copies = await sql(
      `WITH copy AS (SELECT gen_random_uuid() AS page, gen_random_uuid() AS revision, '/a/' || n AS path FROM generate_series(1, 31) n),
       pages_made AS (INSERT INTO pages (id, site_id, draft_path_key, draft_revision_id)
         SELECT page, site_id, path, revision FROM copy, pages WHERE id = $1),
       references_made AS (INSERT INTO revision_references (revision_id, site_id, item_type, item_id, targets)
         SELECT revision, site_id, item_type, page, targets FROM copy, revision_references WHERE item_id = $1)
       INSERT INTO page_revisions (id, page_id, number, origin, note, path, title, description, locale, layout_id, created_by)
       SELECT revision, page, 1, 1, '', copy.path, title, '', locale, layout_id, created_by FROM copy, page_revisions WHERE page_id = $1
       RETURNING 'page' AS type, page_id AS id`,
      [id],
    );
    const eventsOf = await watch();
    const publish = (items) => eventsOf(() => site.ok('post', '/api/releases', { items, publish: true }));

    expect(await publish(copies)).toMatchObject([{ keys: [expect.stringMatching(/^site-/)], paths: null }]);
    // An edit that no menu or listing shows has two keys for each page, and one for the sitemap.
    for (const copy of copies)
      await site.ok('patch', `/api/pages/${copy.id}`, { options: { session: 'none' } });
    expect(await publish(copies)).toMatchObject([{ keys: { length: 63 }, paths: null }]);
  });
});

describe('sending', () => {
  it('signs so that the example in the docs verifies, with both secrets for a while after a rotation', async () => {
    const [, example] = /```js\n(.*?)```/s.exec(readFileSync('docs/developers/webhooks.md', 'utf8'));
    const { verify } = await globalThis.loadNatively(`data:text/javascript,${encodeURIComponent(example)}`);
    const webhook = await addWebhook(t.site, receiver.url);
    const { secret } = await t.site.ok('post', `/api/webhooks/${webhook.id}/rotate-secret`);
    await t.site.layout('größe', '');
    await expectNewest(webhook, {
      status: 'delivered',
      attempts: 1,
      answer: { status: 204 },
      nextTryAt: null,
    });
    const { id, payload } = await newest(webhook);
    await sql(`UPDATE webhooks SET previous_secret_until = now() - interval '1s'`);
    await t.site.ok('post', `/api/webhooks/${webhook.id}/deliveries/${id}/resend`);
    await expectNewest(webhook, { status: 'delivered', attempts: 2 });

    const seen = receiver.calls.map(({ headers, body }) => ({
      id: headers['webhook-id'],
      payload: JSON.parse(body),
      current: verify(secret, headers, body),
      previous: verify(webhook.secret, headers, body),
      altered: verify(secret, headers, `${body} `),
    }));
    const common = { id, payload, current: true, altered: false };
    expect(seen).toEqual([
      { ...common, previous: true },
      { ...common, previous: false },
    ]);
  });

  it('retries when the receiver asks, gives up after the last try, and prunes a week later', async () => {
    receiver.answer = (response) => response.writeHead(503, { 'retry-after': 600 }).end('Busy');
    const webhook = await addWebhook(t.site, receiver.url);
    // As a node that died during its call leaves it.
    await queue(webhook, 1, 1);
    await (await startNode()).close();

    await expectNewest(webhook, { status: 'pending', attempts: 2, answer: { status: 503, body: 'Busy' } });
    const { nextTryAt, lastTriedAt } = await newest(webhook);
    expect((Date.parse(nextTryAt) - Date.parse(lastTriedAt)) / 60_000).toBeCloseTo(10, 0);

    await makeJobsDue(t.app.databaseUrl, 'webhook-delivery', `, retry_until = now() - interval '1s'`);
    await sendTest(await addWebhook(t.site, receiver.url));
    await expectNewest(webhook, { status: 'failed', attempts: 3, nextTryAt: null });
    await eventually(() =>
      expect(t.app.log).toContainEqual(expect.objectContaining({ webhookId: webhook.id })),
    );

    await sql(
      `UPDATE webhook_deliveries SET last_tried_at = now() - interval '8 days' WHERE webhook_id = $1`,
      [webhook.id],
    );
    await (await startNode()).close();
    expect(await sql('SELECT event FROM webhook_deliveries')).toEqual([{ event: 'webhook.test' }]);
  });

  it('shares the work between nodes with no double send, past a receiver that hangs', async () => {
    const held = [];
    receiver.answer = (response, path) => (path === '/dead' ? held.push(response) : response.end());
    const [dead, alive] = [
      await addWebhook(t.site, `${receiver.url}/dead`),
      await addWebhook(t.site, receiver.url),
    ];
    await queue(dead, 70);
    await queue(alive, 40);
    const other = await startNode();
    try {
      await sendTest(alive);
      await eventually(async () => {
        const delivered = (await deliveriesOf(t.site, alive)).filter(({ status }) => status === 'delivered');
        expect([delivered.length, held.length]).toEqual([41, 8]);
      });
      const ids = receiver.calls.map(({ headers }) => headers['webhook-id']);
      expect([ids.length, new Set(ids).size]).toEqual([49, 49]);

      await t.site.ok('patch', `/api/webhooks/${dead.id}`, { enabled: false });
    } finally {
      for (const response of held) response.destroy();
      await other.close();
    }
    expect((await deliveriesOf(t.site, dead)).filter(({ status }) => status !== 'failed')).toEqual([]);
  });
});
