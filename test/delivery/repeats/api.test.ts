import { randomUUID } from 'node:crypto';
import { newUser } from '../../access/support.js';
import { BYTES } from '../../content/media/support.js';
import { useReceiver } from '../../content/webhooks/support.js';
import { Api } from '../../fuzz/api.js';
import { goodRequest } from '../../fuzz/good-requests.js';
import { makeWorld, OLD_SITE } from '../../fuzz/world.js';
import { eventually, slots, startApp, useSite } from '../../support/app.js';
import { query } from '../../support/database.js';
import { page, zipOf } from '../../transfer/import/support.js';

const OPTIONS = { webhookNetworks: ['loopback'], trustProxy: 1 };
const t = useSite(OPTIONS);
const receiver = useReceiver();
let node;
beforeAll(async () => {
  node = await startApp({ ...OPTIONS, databaseUrl: t.app.databaseUrl });
});
afterEach(() => sql('DROP TRIGGER IF EXISTS refuse ON receipts'));

const sql = (text, values) => query(t.app.databaseUrl, text, values);
const newKey = () => ({ 'Idempotency-Key': randomUUID() });
const menusOf = async (site) => (await site.all('/api/menus')).map(({ name }) => name);
const auditCount = async () => Number((await sql('SELECT count(*) FROM audit_entries'))[0].count);
const isReplay = ({ headers }) => headers['idempotent-replayed'] === 'true';

describe('Idempotency-Key', () => {
  afterAll(() => node.close());

  it('makes every POST count once, whether its repeat comes at once or later, on another node', async () => {
    const document = await t.site.get('/api/openapi.json');
    const [here, there] = [t.app, node].map((app) => new Api(app, document, new URL(receiver.url).origin));
    const world = await makeWorld(t.app, receiver.url);
    const posts = here.operations.filter(({ method }) => method === 'POST');
    expect(posts.length).toBeGreaterThan(50);

    for (const operation of posts.filter(({ operationId }) => operationId !== 'signIn')) {
      const { operationId, parameters, security } = operation;
      const request = await goodRequest(world, operation, here.schemas);
      Object.assign(request.header, newKey());
      const send = (api) => api.call(operation, request, 'a repeat');
      // A link is used up by its first call, so a simultaneous one may be refused.
      const together = await Promise.all((security?.length === 0 ? [here] : [here, there]).map(send));
      const entries = await auditCount();
      const later = await send(there);

      const answers = [...together, later];
      const shown = answers.map(({ status, text, headers }) => [status, text, headers.etag]);
      expect([operationId, later.isAccepted, isReplay(later)]).toEqual([operationId, true, true]);
      expect([operationId, ...shown]).toEqual([operationId, ...answers.map(() => shown[0])]);
      expect([operationId, await auditCount()]).toEqual([operationId, entries]);
      expect(parameters.map(({ name }) => name)).toContain('Idempotency-Key');
      if (security?.length === 0)
        expect(later.headers['set-cookie']).toEqual(together[0].headers['set-cookie']);
    }
    expect([...here.takeFaults(), ...there.takeFaults()]).toEqual([]);
  }, 180_000);

  it('makes one thing of a burst, and another for a new key, no key or another caller', async () => {
    const [key, body] = [newKey(), { name: 'Burst', role: 'viewer' }];
    const sites = [t.site, t.site.with(node)];
    const burst = await Promise.all(
      [0, 1, 0, 1, 0, 1].map((at) => sites[at].call('post', '/api/tokens', body, key)),
    );
    const quoted = await t.site.call('post', '/api/tokens', body, {
      'Idempotency-Key': `"${key['Idempotency-Key']}"`,
    });
    expect([...burst, quoted].filter(isReplay)).toHaveLength(6);

    await t.site.ok('post', '/api/tokens', body, newKey());
    await t.site.ok('post', '/api/tokens', body);
    await (await newUser(t.app, 'editor')).ok('post', '/api/tokens', body, key);
    expect((await t.app.client.all('/api/tokens')).filter(({ name }) => name === 'Burst')).toHaveLength(4);
  });

  it('refuses a key that was used for another body, address, site or file, and one that is malformed', async () => {
    const [key, fileKey] = [newKey(), newKey()];
    await t.site.ok('post', '/api/menus', { name: 'a' }, key);
    const upload = (text) =>
      t.site.call('post', '/api/media?name=a.txt', Buffer.from(text), { ...BYTES, ...fileKey });
    await upload('One');

    const refusals = await Promise.all([
      t.site.call('post', '/api/menus', { name: 'b' }, key),
      t.site.call('post', '/api/forms', { name: 'a' }, key),
      t.app.client.call('post', '/api/menus', { name: 'a' }, key),
      upload('Two'),
    ]);

    expect(refusals.map(({ status, body }) => [status, body.code])).toEqual(
      Array(4).fill([422, 'idempotency-key-reused']),
    );
    for (const bad of ['', '""', 'é', 'k'.repeat(256)])
      expect(
        await t.site.refused('post', '/api/menus', { name: 'c' }, { 'Idempotency-Key': bad }),
      ).toMatchObject({ status: 400, field: 'Idempotency-Key' });
    expect([await menusOf(t.site), (await t.site.all('/api/media')).length]).toEqual([['a'], 1]);
  });

  it('is not used up by a refusal, and is stored with the work or not at all', async () => {
    const [key, body] = [newKey(), { path: '/a', title: 'A', layout: 'late' }];
    expect((await t.site.call('post', '/api/pages', body, key)).status).toBe(422);
    await t.site.layout('late', slots('main'));
    await sql(`CREATE OR REPLACE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'No'; END $$;
      CREATE TRIGGER refuse BEFORE UPDATE ON receipts FOR EACH ROW EXECUTE FUNCTION refuse()`);
    expect((await t.site.call('post', '/api/pages', body, key)).status).toBe(500);
    expect(await t.site.all('/api/pages')).toEqual([]);

    await sql('DROP TRIGGER refuse ON receipts');
    const made = await t.site.call('post', '/api/pages', body, key);
    expect([made.status, isReplay(made)]).toEqual([201, false]);
  });

  it('keeps no secret readable, and gives none to a caller who has lost a role or been signed out', async () => {
    const person = await newUser(t.app, 'administrator');
    const key = newKey();
    const send = () => person.call('post', '/api/tokens', { name: 'Mine', role: 'administrator' }, key);
    const { secret, id } = (await send()).body;
    expect((await send()).body).toMatchObject({ secret, id });
    const stored = JSON.stringify(await sql(`SELECT key, encode(content, 'escape') FROM receipts`));
    for (const text of [secret, id, key['Idempotency-Key']]) expect(stored).not.toContain(text.slice(-20));

    await newUser(t.app, 'administrator');
    await t.site.ok('patch', `/api/users/${person.user.id}`, { role: 'viewer' });
    expect((await send()).status).toBe(403);
    await t.site.ok('patch', `/api/users/${person.user.id}`, { disabled: true });
    expect((await send()).status).toBe(401);
  });

  it('begins one import, and tells a repeat how it went', async () => {
    const send = (zip, options, key, site = t.site) =>
      site.call('post', `/api/imports?${options}`, zip, { 'Content-Type': 'application/zip', ...key });
    const [good, bad] = [await zipOf(OLD_SITE), await zipOf({ 'Default.aspx': page('Text') })];
    const [goodKey, badKey] = [newKey(), newKey()];

    const started = await Promise.all(
      [t.site, t.site.with(node)].map((site) => send(good, 'wait=false', goodKey, site)),
    );
    const refused = [await send(bad, 'strict=true', badKey), await send(bad, 'strict=true', badKey)];

    expect(started.map(({ status, body }) => [status, body.id])).toEqual(
      Array(2).fill([201, started[0].body.id]),
    );
    const { code, id } = refused[0].body;
    expect(refused).toMatchObject(Array(2).fill({ status: 422, body: { code, id } }));
    await eventually(async () =>
      expect((await t.site.all('/api/imports')).map(({ status }) => status)).toEqual(['failed', 'done']),
    );
  });

  it('counts as new once it has expired, and is then pruned', async () => {
    const key = newKey();
    await t.site.ok('post', '/api/menus', { name: 'a' }, key);
    await sql(`UPDATE receipts SET expires_at = expires_at - interval '24 hours'`);
    await t.site.ok('post', '/api/menus', { name: 'b' }, key);
    await (await startApp({ databaseUrl: t.app.databaseUrl })).close();
    expect([await menusOf(t.site), (await sql('SELECT FROM receipts')).length]).toEqual([['a', 'b'], 1]);
  });
});
