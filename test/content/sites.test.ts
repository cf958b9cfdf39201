import { useSite } from '../support/app.js';

const t = useSite();

it('answers its own hosts in any spelling, and leaves other hosts to the default site', async () => {
  const shop = await t.app.newSite({ name: 'Shop', hosts: ['Bücher.test:8080'] });
  for (const site of [shop, t.app.client]) {
    await site.layout('site', '{{site.name}}');
    await site.page('/', 'site');
  }
  const served = async (host) => (await shop.visit('/', { headers: { host } })).text;
  expect(await served('XN--bcher-kva.test.:443')).toBe('Shop');
  expect(await served('unknown.test')).toBe('Masterpage');
});

it("keeps one site's items out of another's calls", async () => {
  const layout = await t.site.layout('site', '');
  const page = await t.site.page('/', 'site');
  const other = await t.app.newSite();
  for (const path of [`/api/layouts/${layout.id}`, `/api/pages/${page.id}`])
    expect((await other.call('get', path)).status).toBe(404);
  expect((await other.refused('post', '/api/pages', { path: '/', title: '', layout: layout.id })).code).toBe(
    'master-not-found',
  );
  expect((await other.visit('/')).status).toBe(404);
});

it('serves a change of settings at once', async () => {
  await t.site.layout('site', '{{site.settings.phone}} {{page.locale}}');
  await t.site.ok('patch', `/api/sites/${t.site.key}`, {
    locales: ['en', 'pt_br'],
    settings: { phone: '1' },
  });
  await t.site.page('/', 'site', {}, { locale: 'PT-br' });
  expect(await t.site.html('/')).toBe('1 pt-BR');
  await t.site.ok('patch', `/api/sites/${t.site.key}`, { settings: { phone: '2' } });
  expect(await t.site.html('/')).toBe('2 pt-BR');
  expect((await t.site.refused('patch', `/api/sites/${t.site.key}`, { locales: ['en'] })).code).toBe(
    'in-use',
  );
});

it('refuses a key or a host that is taken, and what is no host or time zone', async () => {
  const refusal = (fields) => t.site.refused('post', '/api/sites', { key: 'new', name: 'New', ...fields });
  expect((await refusal({ key: 'Default' })).code).toBe('name-taken');
  expect((await refusal({ hosts: [t.site.host.toUpperCase()] })).code).toBe('host-taken');
  expect((await refusal({ hosts: ['https://example.com'] })).field).toBe('hosts.0');
  expect((await refusal({ timeZone: 'Mars' })).field).toBe('timeZone');
  expect((await t.app.client.refused('get', '/api/layouts?site=new')).code).toBe('site-not-found');
  expect((await t.site.all('/api/sites?limit=2')).map(({ key }) => key)).toEqual(
    expect.arrayContaining(['default', t.site.key]),
  );
});
