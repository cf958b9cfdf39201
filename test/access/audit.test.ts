import { CONTACT, post, publishForm, submissionsOf } from '../content/forms/support.js';
import { useSite } from '../support/app.js';
import { query } from '../support/database.js';
import { master, zipOf } from '../transfer/import/support.js';
import { Browser, invite, newUser, PASSWORD, routesOf, tokenOf, withRole } from './support.js';

const t = useSite({ webhookNetworks: ['loopback'] });

const ACCESS_ROUTES = /^\/api\/(setup|links|users|me|sign-ins|tokens)\b/;
const CHANGE_NOTHING = [
  'POST /api/pushes/listing',
  'POST /api/pushes/bytes',
  'POST /api/impact',
  'POST /api/forms/preview',
];

const entries = (filter) => t.app.client.all(`/api/audit?${filter}`);
const actions = async (filter) => (await entries(filter)).map(({ action }) => action);

it('has an entry, with its author, for every route that changes content', async () => {
  const { secret, id: tokenId } = await t.site.ok('post', '/api/tokens', {
    name: 'Walk',
    role: 'administrator',
  });
  const site = t.site.with({ token: secret });
  const newest = async () => (await t.app.client.get(`/api/audit?actor=${tokenId}&limit=1`)).items[0];
  const audited = new Set();

  /** Calls a route as the OpenAPI document names it, with `values` for its parameters. */
  async function change(route, values = [], body, headers) {
    const [method, template] = route.split(' ');
    const remaining = [...values];
    const before = await newest();
    const answer = await site.ok(
      method.toLowerCase(),
      template.replace(/\{\w+\}/g, () => remaining.shift()),
      body,
      headers,
    );
    const entry = await newest();
    if (entry?.id !== before?.id && entry.site !== null) audited.add(route.split('?')[0]);
    return answer;
  }

  async function restoreAndPublish(item, id) {
    await change(`POST ${item}/revisions/{number}/restore`, [id, 1], { publish: false });
    await change(`POST ${item}/publish`, [id]);
  }

  await site.layout('base', '{{placeholder "main"}}{{placeholder "side"}}');
  const page = { title: 'Title', layout: 'base', contents: { side: '<p>a</p>' } };
  for (const [kind, parameter, fields] of [
    ['layouts', '{name}', { name: 'one', source: 'x' }],
    ['components', '{name}', { name: 'one', source: 'x' }],
    ['assets', '{name}', { name: 'one.css', source: 'x' }],
    ['pages', '{id}', { ...page, path: '/one' }],
  ]) {
    const { id } = await change(`POST /api/${kind}`, [], fields);
    const item = `/api/${kind}/${parameter}`;
    await change(`PATCH ${item}`, [id], { description: 'Edited' });
    await change(`POST ${item}/revisions/{number}/restore`, [id, 1]);
    for (const action of ['publish', 'unpublish', 'duplicate']) await change(`POST ${item}/${action}`, [id]);
    await change(`DELETE ${item}`, [id]);
    await change('POST /api/trash/{id}/restore', [id]);
  }

  const file = await change('POST /api/media?name=a.txt', [], 'One');
  await change('PATCH /api/media/{id}', [file.id], { name: 'b.txt' });
  await change('PUT /api/media/{id}/file', [file.id], 'Two');
  await restoreAndPublish('/api/media/{id}', file.id);
  for (const action of ['restore', 'purge']) {
    await change('DELETE /api/media/{id}', [file.id]);
    await change(`POST /api/media/{id}/${action}`, [file.id]);
  }
  const folder = await change('POST /api/media-folders', [], { path: 'a' });
  await change('PATCH /api/media-folders/{id}', [folder.id], { path: 'b' });
  await restoreAndPublish('/api/media-folders/{id}', folder.id);
  await change('DELETE /api/media-folders/{id}', [folder.id]);
  await change('POST /api/pages/move', [], { from: '/one', to: '/two' });
  const [moved] = await site.all('/api/pages?path=/two');
  await change('POST /api/pages/order', [], { under: '/', pages: [moved.id] });
  await restoreAndPublish('/api/page-orders/{id}', (await site.all('/api/page-orders'))[0].id);
  await change('PATCH /api/site-settings/{name}', ['site'], { robots: 'Disallow: /old' });
  await restoreAndPublish('/api/site-settings/{name}', 'site');
  await site.ok('patch', `/api/sites/${site.key}`, { locales: ['en', 'de'] });
  await change('POST /api/pages/{id}/translations', [moved.id], { locale: 'de' });
  await change('POST /api/strings', [], { locale: 'de', strings: { Yes: 'Ja' } });
  await change('POST /api/strings', [], { locale: 'de', strings: { Yes: 'Jo' } });
  const [{ items: translations }] = await site.all('/api/strings');
  await restoreAndPublish('/api/strings/{id}', translations.de.id);
  await change('DELETE /api/strings/{id}', [translations.de.id]);
  await change('POST /api/redirects/import', [], '/a,/b');
  for (const [kind, parameter, fields, edit] of [
    ['menus', '{name}', { name: 'one' }, { name: 'One' }],
    ['redirects', '{id}', { from: '/old', to: '/two' }, { permanent: false }],
    ['themes', '{name}', { name: 'one', stylesheets: [] }, { stylesheets: ['/a.css'] }],
    ['forms', '{name}', { name: 'one', fields: CONTACT }, { submitLabel: 'Ask' }],
  ]) {
    const { id } = await change(`POST /api/${kind}`, [], fields);
    const item = `/api/${kind}/${parameter}`;
    await change(`PATCH ${item}`, [id], edit);
    await restoreAndPublish(item, id);
    await change(`DELETE ${item}`, [id]);
  }
  await site.component('card', 'x', { properties: [{ name: 'text' }] });
  await change('POST /api/components/{name}/properties/{property}/rename', ['card', 'text'], { to: 'words' });
  await site.layout('story', 'x', { fields: [{ name: 'author' }] });
  await change('POST /api/layouts/{name}/fields/{field}/rename', ['story', 'author'], { to: 'writer' });
  await change('POST /api/layouts/{name}/placeholders/{placeholder}/rename', ['base', 'main'], {
    to: 'body',
  });
  await site.ok('patch', '/api/layouts/base', {
    source: '{{placeholder "body"}}',
    publish: true,
    allowUnplaced: true,
  });
  await change('POST /api/unplaced/reassign', [], { layout: 'base', move: { side: 'body' } });

  const items = [{ type: 'component', id: 'one' }];
  const [kept, dropped] = [
    await change('POST /api/releases', [], { items }),
    await site.ok('post', '/api/releases', { items }),
  ];
  await change('PATCH /api/releases/{id}', [kept.id], { name: 'Spring' });
  await change('POST /api/releases/{id}/publish', [kept.id]);
  await change('POST /api/releases/{id}/rollback', [kept.id]);
  await change('DELETE /api/releases/{id}', [dropped.id]);

  await change('POST /api/sites', [], { key: 'audited', name: 'Audited' });
  await change('PATCH /api/sites/{key}', ['audited'], { name: 'Renamed' });
  await change('PATCH /api/sites/{key}/themes', ['audited'], { themes: { dark: [] } });

  const webhook = await change('POST /api/webhooks', [], { url: `${t.app.origin}/healthz` });
  await change('PATCH /api/webhooks/{id}', [webhook.id], { description: 'Edited' });
  await change('POST /api/webhooks/{id}/rotate-secret', [webhook.id]);
  const delivery = await change('POST /api/webhooks/{id}/test', [webhook.id]);
  await change('POST /api/webhooks/{id}/deliveries/{delivery}/resend', [webhook.id, delivery.id]);
  await change('DELETE /api/webhooks/{id}', [webhook.id]);

  const form = await publishForm(site);
  await post(site, form, { name: 'A' });
  await change('PATCH /api/forms/{name}', [form.id], { recipients: ['desk@example.com'] });
  const [submission] = await submissionsOf(site, form);
  await change('POST /api/forms/{name}/submissions/{id}/resend', [form.id, submission.id]);
  await change('DELETE /api/forms/{name}/submissions/{id}', [form.id, submission.id]);

  const text = await change('POST /api/files?path=/a.txt', [], Buffer.from('a'), {
    'Content-Type': 'text/plain',
  });
  await change('PATCH /api/files/{id}', [text.id], { published: false });
  await restoreAndPublish('/api/files/{id}', text.id);
  await change('DELETE /api/files/{id}', [text.id]);
  await change('POST /api/imports?wait=true', [], await zipOf({ 'Site.master': master() }), {
    'Content-Type': 'application/zip',
  });
  const preview = await change('POST /api/previews', [], { page: (await site.all('/api/pages'))[0].id });
  await change('DELETE /api/previews/{id}', [preview.id]);
  const changes = [{ type: 'layout', name: 'pushed', content: { source: 'x' } }];
  await change('POST /api/pushes', [], { mode: 'publish', folder: 'design', changes });

  const writes = (await routesOf(t.app))
    .filter(
      ({ method, path, name }) =>
        method !== 'get' && !ACCESS_ROUTES.test(path) && !CHANGE_NOTHING.includes(name),
    )
    .map(({ name }) => name);
  expect([...audited].sort()).toEqual(writes.sort());
});

it('records the life of an account under no site, and stores no secret anywhere', async () => {
  const newPassword = 'a different set of words';
  const { user, link } = await invite(t.app, 'editor');
  const browser = new Browser(t.app.origin);
  await browser.ok('post', '/api/links/accept', { token: tokenOf(link.url), password: PASSWORD });
  await browser.ok('post', '/api/me/password', { currentPassword: PASSWORD, password: newPassword });
  const token = await browser.ok('post', '/api/tokens', { name: 'Job', role: 'viewer' });
  const reset = await t.app.client.ok('post', `/api/users/${user.id}/links`);
  await browser.signIn(user.email, 'a mistyped password');
  await browser.signIn('p@ssword-in-the-wrong-field');

  const tables = ['users', 'sign_ins', 'api_tokens', 'access_links', 'throttles', 'audit_entries'];
  const stored = await query(
    t.app.databaseUrl,
    tables.map((table) => `SELECT t::text FROM ${table} t`).join(' UNION '),
  );
  const everything = JSON.stringify([stored, t.app.log]);
  expect(everything).toContain('$argon2id$');
  const secrets = [
    PASSWORD,
    newPassword,
    'mistyped',
    'wrong-field',
    token.secret,
    ...browser.cookies.values(),
  ];
  for (const secret of [...secrets, tokenOf(link.url), tokenOf(reset.url)])
    expect(everything).not.toContain(secret);

  await browser.ok('delete', `/api/tokens/${token.id}`);
  await browser.ok('delete', '/api/sign-ins/current');
  await t.app.client.ok('patch', `/api/users/${user.id}`, { role: 'viewer' });
  await t.app.client.ok('delete', `/api/users/${user.id}`);

  expect(await actions(`subject=${token.id}`)).toEqual(['token.revoke', 'token.create']);
  expect((await entries(`subject=${user.id}`)).reverse()).toMatchObject(
    [
      { action: 'user.invite', actor: 'Admin token', actorId: null },
      { action: 'link.create', details: { kind: 'invite' } },
      { action: 'link.accept', actorId: user.id },
      { action: 'sign-in.create', details: { address: '127.0.0.1' } },
      { action: 'user.change-password' },
      { action: 'link.create', details: { kind: 'reset' } },
      { action: 'sign-in.fail', actorId: null },
      { action: 'sign-in.end' },
      { action: 'user.update', details: { changes: { role: { from: 'editor', to: 'viewer' } } } },
      { action: 'user.remove', details: { name: user.email } },
    ].map((entry) => ({ ...entry, site: null })),
  );
});

it('shows everyone the entries of sites, and only administrators the rest', async () => {
  await t.site.layout('a', 'x');
  const designer = await withRole(t.app.client, 'designer');
  const viewer = await withRole(t.site, 'viewer');

  expect((await viewer.all('/api/audit')).map(({ action }) => action)).toContain('layout.create');
  expect((await designer.all('/api/audit')).filter(({ site }) => site === null)).toEqual([]);
  expect(await designer.all('/api/audit?action=token')).toEqual([]);
  expect(await actions('action=token')).toContain('token.create');
});

it('filters by site, actor, action, subject and time, newest first and in pages', async () => {
  const designer = await newUser(t.app, 'designer');
  const token = await designer.ok('post', '/api/tokens', { name: 'Job', role: 'designer' });
  const site = `site=${t.site.key}`;
  const layout = await designer.ok('post', `/api/layouts?${site}`, { name: 'a' });
  await t.site.with({ token: token.secret }).ok('patch', '/api/layouts/a', { description: 'Edited' });
  await t.site.component('card', 'x', { publish: false });
  await query(
    t.app.databaseUrl,
    `UPDATE audit_entries SET created_at = '2020-01-01Z' WHERE subject_id = $1`,
    [layout.id],
  );
  const ofLayout = ['layout.update', 'layout.create'];

  expect(await actions(`${site}&limit=1`)).toEqual(['component.create', ...ofLayout, 'site.create']);
  expect(await actions(`${site}&actor=${designer.user.id}`)).toEqual(ofLayout);
  expect(await actions(`actor=${token.id}`)).toEqual(['layout.update']);
  expect(await actions(`${site}&actor=Admin token`)).toEqual(['component.create', 'site.create']);
  expect(await actions(`${site}&action=layout`)).toEqual(ofLayout);
  expect(await actions(`${site}&action=layout.create`)).toEqual(['layout.create']);
  expect(await actions(`${site}&action=l_yout`)).toEqual([]);
  expect(await actions(`subject=${layout.id}`)).toEqual(ofLayout);
  expect(await actions(`${site}&before=2021-01-01T00:00:00Z`)).toEqual(ofLayout);
  expect(await actions(`${site}&since=2021-01-01T00:00:00Z`)).toEqual(['component.create', 'site.create']);
  for (const since of ['yesterday', '0000-01-01T00:00:00Z']) {
    expect((await t.app.client.refused('get', `/api/audit?since=${since}`)).field).toBe('since');
  }
  expect((await t.app.client.refused('get', '/api/audit?site=nowhere')).code).toBe('site-not-found');
});
