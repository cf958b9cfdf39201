import { fill, slots, startApp, useSite } from '../../support/app.js';
import { withCode } from '../../support/code.js';

const SHOP = { name: 'ShopController.show', path: '/products/:id', layout: 'SHOP' };
const ROUTES = [
  { ...SHOP, placeholders: ['Main', 'ASIDE'], components: ['Price'] },
  {
    name: 'ElsewhereController.show',
    path: '/elsewhere',
    layout: 'unborn',
    placeholders: [],
    components: ['logo'],
  },
];
const t = useSite(withCode({ routes: ROUTES }));
const USER = { type: 'route', id: SHOP.name, name: SHOP.path };
const NO_ASIDE = { source: fill('body', slots('main', 'extra')) };
const STRANDED = {
  status: 409,
  code: 'content-would-be-unplaced',
  detail: expect.stringContaining('ShopController.show (/products/:id) puts in "aside"'),
  routes: [{ ...SHOP, unplaced: ['aside'] }],
};

beforeEach(async () => {
  await t.site.component('logo', 'Logo');
  await t.site.component('coin', '$');
  await t.site.component('price', '{{component "coin"}}');
  await t.site.layout('root', `{{component "logo"}}${slots('body')}`);
  await t.site.layout('shop', fill('body', slots('main', 'aside', 'extra')), { parent: 'root' });
});

const impactOf = (subject) => t.site.get(`/api/${subject}/impact`);

it('reports the routes that a change reaches at any depth, where their layout is live', async () => {
  await t.site.page('/', 'shop');
  await t.site.layout('unborn', 'x', { publish: false });
  const whole = { ...SHOP, broken: false, unplaced: [], gone: [], failing: [] };

  expect((await t.site.get('/api/code')).routes).toEqual(ROUTES);
  expect(await impactOf('components/logo')).toMatchObject({
    routes: [whole],
    affectedPages: 2,
    brokenPages: 0,
    progress: { done: 1, total: 1 },
  });
  expect(await impactOf('components/coin')).toMatchObject({ routes: [whole], affectedPages: 1, items: [] });
  expect(await impactOf('layouts/unborn')).toMatchObject({ routes: [], affectedPages: 0 });

  // A node with other code must not take over the report that was just made.
  const bare = await startApp({ databaseUrl: t.app.databaseUrl });
  const report = await t.site
    .with({ origin: bare.origin })
    .get('/api/components/coin/impact')
    .finally(bare.close);
  expect(report.routes).toEqual([]);
});

it('says why a route would break', async () => {
  await t.site.ok('patch', '/api/layouts/shop', NO_ASIDE);
  expect(await impactOf('layouts/shop')).toMatchObject({
    brokenPages: 1,
    routes: [{ broken: true, unplaced: ['aside'] }],
  });

  await t.site.ok('patch', '/api/layouts/root', { source: slots('other') });
  expect((await impactOf('layouts/root')).routes).toMatchObject([
    { broken: true, failing: [{ name: 'shop' }] },
  ]);

  for (const [type, name] of [
    ['layout', 'shop'],
    ['component', 'price'],
  ]) {
    const { id } = await t.site.ok('post', '/api/releases', {
      items: [{ type, id: name, action: 'unpublish' }],
    });
    expect((await impactOf(`releases/${id}`)).routes).toMatchObject([
      { broken: true, gone: [{ type, name }] },
    ]);
  }
});

it('refuses every way of publishing that takes a placeholder from a route, until that is allowed', async () => {
  await t.site.page('/', 'shop', { aside: 'A' });
  await t.site.ok('patch', '/api/layouts/shop', NO_ASIDE);
  const move = { aside: 'main' };
  const items = [{ type: 'layout', id: 'shop', move }];

  expect(await t.site.refused('post', '/api/layouts/shop/publish')).toMatchObject({
    ...STRANDED,
    pageCount: 1,
  });
  for (const [url, body] of [
    ['/api/layouts/shop/publish', { move }],
    ['/api/releases', { items, publish: true }],
    ['/api/releases', { items, at: '2099-01-01T00:00Z' }],
  ])
    expect(await t.site.refused('post', url, body)).toMatchObject({
      ...STRANDED,
      pageCount: 0,
      unplaced: [],
    });

  await t.site.ok('post', '/api/layouts/shop/publish', { move, allowUnplaced: true });
  // What is lost already is not asked about again, and neither is a placeholder that no route fills.
  await t.site.ok('patch', '/api/layouts/shop', { source: fill('body', slots('main')), publish: true });

  await t.site.ok('post', '/api/layouts/shop/revisions/1/restore', { publish: true });
  const rollback = `/api/releases/${(await t.site.get('/api/releases')).items[0].id}/rollback`;
  expect(await t.site.refused('post', rollback)).toMatchObject(STRANDED);
  await t.site.ok('post', rollback, { allowUnplaced: true });
  expect(await t.site.html('/')).toBe('Logo[[A]]');
});

it('keeps what a route names from being renamed, unpublished or deleted', async () => {
  const attempts = ['/api/layouts/shop', '/api/components/price'].flatMap((url) => [
    ['patch', url, { name: 'other' }],
    ['post', `${url}/unpublish`],
    ['delete', url],
  ]);
  for (const attempt of [
    ...attempts,
    ['post', '/api/layouts/shop/placeholders/aside/rename', { to: 'side' }],
  ]) {
    expect(await t.site.refused(...attempt)).toMatchObject({
      code: 'in-use',
      detail: expect.stringContaining("the application's route ShopController.show (/products/:id)"),
      users: [USER],
    });
  }

  await t.site.ok('post', '/api/layouts/shop/placeholders/aside/rename', { to: 'Aside' });
  await t.site.ok('post', '/api/layouts/shop/placeholders/extra/rename', { to: 'more' });
  expect((await t.site.ok('patch', '/api/layouts/shop', { name: 'Shop' })).name).toBe('Shop');
  await t.site.layout('unborn', 'x', { publish: false });
  await t.site.ok('delete', '/api/layouts/unborn');
});

it('lists routes among the users, between templates and pages', async () => {
  await t.site.page('/', 'shop');
  const usersOf = (subject) => t.site.all(`/api/${subject}/used-by?limit=1`);
  const route = (via) => ({ ...USER, via, live: true, draft: true });

  expect(await usersOf('layouts/root')).toMatchObject([{ name: 'shop' }, route(['shop']), { name: '/' }]);
  expect(await usersOf('components/coin')).toMatchObject([{ name: 'price' }, route(['price'])]);
  expect(await usersOf('layouts/root/placeholders/body')).toMatchObject([{ name: 'shop' }, route(['shop'])]);
  expect(await usersOf('layouts/shop/placeholders/aside')).toEqual([route([])]);
  expect(await usersOf('layouts/shop/placeholders/extra')).toEqual([]);
});
