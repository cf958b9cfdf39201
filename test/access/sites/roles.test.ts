import { addWebhook } from '../../content/webhooks/support.js';
import { slots, useSite } from '../../support/app.js';
import { cdnKey } from '../../support/cdn-keys.js';
import { query } from '../../support/database.js';
import { newUser, outcome, PASSWORD, routesOf } from '../support.js';

const t = useSite({ webhookNetworks: ['loopback'] });

const change = ({ user }, body) => t.app.client.ok('patch', `/api/users/${user.id}`, body);
const tokenOf = async (person, fields) => {
  const { secret } = await person.ok('post', '/api/tokens', { name: 'Job', ...fields });
  return t.app.client.with({ token: secret });
};
/** The highest role whose calls get past the guard, found by trying them. */
async function roleShown(caller, { key }) {
  const tries = { administrator: 'webhooks', designer: 'layouts', editor: 'pages', viewer: 'previews' };
  for (const [role, path] of Object.entries(tries))
    if ((await caller.call('post', `/api/${path}?site=${key}`, {})).status === 400) return role;
  return null;
}

it('holds the higher of the two roles on each site, also for what depends on the body', async () => {
  const [other, third] = [await t.app.newSite(), await t.app.newSite()];
  const person = await newUser(t.app, { [t.site.key.toUpperCase()]: 'designer', [other.key]: 'viewer' });
  const roles = () => Promise.all([t.site, other, third].map((site) => roleShown(person, site)));
  expect(await roles()).toEqual(['designer', 'viewer', null]);
  expect((await person.ok('get', '/api/sites')).items.map(({ key }) => key).sort()).toEqual(
    [t.site.key, other.key].sort(),
  );

  await change(person, { role: 'editor' });
  expect(await roles()).toEqual(['designer', 'editor', 'editor']);
  const writeCode = async (site) => {
    await site.layout('frame', slots('main'));
    const page = {
      path: '/',
      title: '',
      layout: 'frame',
      contents: { main: { type: 'template', source: 'x' } },
    };
    return outcome(await person.call('post', `/api/pages?site=${site.key}`, page));
  };
  expect([await writeCode(t.site), await writeCode(other)]).toEqual(['201', '403 forbidden']);
  const [entry] = await t.app.client.all(`/api/audit?subject=${person.user.id}&action=user.update`);
  expect(entry.details.changes).toEqual({ role: { from: null, to: 'editor' } });
});

it('takes a site whose key is a property of every object for a site like any other', async () => {
  await t.app.client.ok('post', '/api/sites', { key: 'constructor', name: 'Builders' });
  const person = await newUser(t.app, { [t.site.key]: 'editor' });
  expect(await roleShown(person, { key: 'constructor' })).toBeNull();
  await change(person, { siteRoles: { constructor: 'editor' } });
  expect([await roleShown(person, { key: 'constructor' }), await roleShown(person, t.site)]).toEqual([
    'editor',
    null,
  ]);
});

it('refuses an invitation with no role, and roles on a site that does not exist', async () => {
  const refusal = (fields) =>
    t.app.client.refused('post', '/api/users', { email: 'new@example.com', ...fields });
  expect(await refusal({ role: null, siteRoles: {} })).toMatchObject({ status: 400, field: 'role' });
  expect(await refusal({ siteRoles: { default: 'owner' } })).toMatchObject({ field: 'siteRoles.default' });
  expect(await refusal({ siteRoles: { nowhere: 'editor' } })).toMatchObject({
    code: 'site-not-found',
    field: 'siteRoles.nowhere',
  });
  expect(JSON.stringify(await t.app.client.all('/api/users'))).not.toContain('new@example.com');
});

it('lets the administrator of a site manage it, but not its hosts or anything that belongs to no site', async () => {
  const other = await t.app.newSite();
  const person = await newUser(t.app, { [t.site.key]: 'administrator', default: 'administrator' });
  const patch = (body) => person.call('patch', `/api/sites/${t.site.key}`, body);

  expect((await patch({ name: 'Renamed', hosts: [t.site.host] })).body.name).toBe('Renamed');
  for (const hosts of [[], ['free.test'], [t.site.host, other.host]]) {
    const { body, text } = await patch({ hosts });
    expect(body).toMatchObject({ code: 'forbidden', field: 'hosts' });
    expect(text).not.toContain(other.key);
  }

  const token = await tokenOf(person, { role: 'administrator' });
  const limited = await tokenOf(t.app.client, { role: 'administrator', site: 'default' });
  const closed = (await routesOf(t.app)).filter(({ name }) =>
    /^\w+ \/api\/users|^POST \/api\/sites$/.test(name),
  );
  for (const caller of [person, token, limited]) {
    for (const { method, path } of [...closed, { method: 'get', path: '/metrics' }]) {
      const { status } = await caller.call(method, path.replace('{id}', person.user.id));
      expect([path, status]).toEqual([path, path === '/metrics' && caller === person ? 401 : 403]);
    }
    expect((await caller.ok('get', '/api/audit?action=user')).items).toEqual([]);
  }
  const owners = async (path) => (await person.ok('get', path)).items.map(({ user }) => user.id);
  expect([await owners('/api/tokens'), await owners('/api/sign-ins')]).toEqual([
    [person.user.id],
    [person.user.id],
  ]);
  expect(await limited.all('/api/tokens')).toHaveLength(1);
});

it("holds a token to its site, its role and its creator's role on each site", async () => {
  const [other, foreign] = [await t.app.newSite(), await t.app.newSite()];
  const person = await newUser(t.app, { [t.site.key]: 'administrator', [other.key]: 'editor' });
  const refusal = async (fields) =>
    outcome(await person.call('post', '/api/tokens', { name: 'Job', ...fields }));
  expect(await refusal({ role: 'designer', site: other.key })).toBe('403 forbidden');
  expect(await refusal({ role: 'viewer', site: foreign.key })).toBe('404 site-not-found');
  const wide = await tokenOf(person, { role: 'designer' });
  const narrow = await tokenOf(person, { role: 'designer', site: t.site.key });
  const roles = (token) => Promise.all([t.site, other, foreign].map((site) => roleShown(token, site)));

  expect(await roles(wide)).toEqual(['designer', 'editor', null]);
  expect(await roles(narrow)).toEqual(['designer', null, null]);
  await change(person, { role: 'viewer', siteRoles: {} });
  expect(await roles(wide)).toEqual(['viewer', 'viewer', 'viewer']);
  expect(await roles(narrow)).toEqual(['viewer', null, null]);
  expect((await narrow.get('/api/me')).token).toMatchObject({ site: t.site.key, effectiveRole: 'viewer' });

  await change(person, { role: null, siteRoles: { [other.key]: 'viewer' } });
  expect((await narrow.refused('get', '/api/me')).code).toBe('unauthorized');
  expect((await person.ok('get', '/api/tokens')).items).toMatchObject([{ site: null }]);
});

it('leaves someone with no role at all their own account, and nothing else', async () => {
  const person = await newUser(t.app, { [t.site.key]: 'editor' });
  await change(person, { siteRoles: {} });

  expect(await person.ok('get', '/api/me')).toMatchObject({ role: null, siteRoles: {} });
  await person.ok('post', '/api/me/password', {
    currentPassword: PASSWORD,
    password: 'some other plain words',
  });
  for (const path of ['/api/sites', '/api/audit']) expect((await person.ok('get', path)).items).toEqual([]);
  expect(outcome(await person.call('post', '/api/tokens', { name: 'Job', role: 'viewer' }))).toBe(
    '403 forbidden',
  );
  await person.ok('delete', '/api/sign-ins/current');
});

it('counts only administrators of every site for set-up, the last administrator and their links', async () => {
  await newUser(t.app, { default: 'administrator' });
  expect(await t.app.client.get('/api/setup')).toEqual({ needed: true });
  const first = await newUser(t.app, 'administrator');
  const demotion = { role: null, siteRoles: { default: 'administrator' } };
  expect(outcome(await first.call('patch', `/api/users/${first.user.id}`, demotion))).toBe(
    '409 last-administrator',
  );

  const { link } = await first.ok('post', '/api/users', {
    email: 'later@example.com',
    role: 'administrator',
  });
  await newUser(t.app, 'administrator');
  await change(first, demotion);
  expect(outcome(await first.call('post', '/api/links/inspect', { token: link.url.split('#')[1] }))).toBe(
    '410 invalid-link',
  );
});

it.each([{ robots: 'User-agent: *' }, { origin: 'https://www.example.com' }])(
  'purges the whole site for %j',
  async (body) => {
    const webhook = await addWebhook(t.site, `${t.app.origin}/healthz`);
    const { id } = await t.site.ok('patch', `/api/sites/${t.site.key}`, body);

    const sent = await query(t.app.databaseUrl, 'SELECT body FROM webhook_deliveries WHERE webhook_id = $1', [
      webhook.id,
    ]);
    expect(sent.map((row) => JSON.parse(row.body).data.keys)).toEqual([[cdnKey('site', id)]]);
  },
);
