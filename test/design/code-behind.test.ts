import { withRole } from '../access/support.js';
import { slots, startApp, useSite } from '../support/app.js';
import { withCode } from '../support/code.js';

const CLASSES = [
  { name: 'Contact', kind: 'page', handlers: ['send'] },
  { name: 'Frame', kind: 'layout', handlers: [] },
  { name: 'Card', kind: 'component', handlers: [] },
];
const t = useSite(withCode({ codeBehind: CLASSES, controls: ['stars'], answered: ['/login', '/shop/cart'] }));
const THEMES = { dark: ['~/dark.css', '/print.css', 'https://cdn.example.com/a.css?v=1'], plain: [] };
const CODE = { codeBehind: 'Contact', options: { session: 'none', theme: 'dark' } };
const UNKNOWN = { status: 422, code: 'unknown-code-behind', field: 'codeBehind' };

/** A node on the same database, after a deploy that registers nothing. */
let bare, editor, themesUrl;
beforeAll(async () => {
  bare = await startApp({ databaseUrl: t.app.databaseUrl });
});
afterAll(() => bare?.close());
beforeEach(async () => {
  themesUrl = `/api/sites/${t.site.key}/themes`;
  await t.site.ok('patch', themesUrl, { themes: THEMES });
  await t.site.layout('two', slots('main', 'side'));
  editor = await withRole(t.site, 'editor');
});

const pageUrl = async (path, fields) =>
  `/api/pages/${(await t.site.page(path, 'two', { side: 'S' }, fields)).id}`;
const lastRollback = async () => `/api/releases/${(await t.site.get('/api/releases')).items[0].id}/rollback`;

describe('code-behind', () => {
  it('is listed for viewers', async () => {
    const viewer = await withRole(t.site, 'viewer');

    expect(await viewer.get('/api/code')).toEqual({ codeBehind: CLASSES, controls: ['stars'], routes: [] });
  });

  it.each([
    ['layout', 'Frame'],
    ['component', 'Card'],
  ])('is checked on a %s, and kept by its copies and its history', async (type, codeBehind) => {
    const [all, url] = [`/api/${type}s`, `/api/${type}s/one`];
    const wrongKind = await t.site.refused('post', all, { name: 'one', source: 'x', codeBehind: 'Contact' });
    expect(wrongKind).toMatchObject({
      ...UNKNOWN,
      detail: expect.stringContaining(`It has "${codeBehind}"`),
    });

    await t.site[type]('one', 'x', { codeBehind });
    expect(await t.site.refused('patch', url, { codeBehind: codeBehind.toLowerCase() })).toMatchObject(
      UNKNOWN,
    );
    const copy = await t.site.ok('post', `${url}/duplicate`);
    await t.site.ok('delete', `${all}/${copy.id}`);
    await t.site.ok('post', `/api/trash/${copy.id}/restore`);
    expect(await t.site.get(`${all}/${copy.id}`)).toMatchObject({ codeBehind });

    await t.site.ok('patch', url, { codeBehind: null });
    expect((await t.site.get(`${url}/compare`)).changes).toMatchObject([
      { field: 'codeBehind', before: codeBehind, after: null },
    ]);
    const later = t.site.with({ origin: bare.origin });
    expect(await later.refused('post', `${url}/revisions/1/restore`)).toMatchObject(UNKNOWN);
    expect(await t.site.ok('post', `${url}/revisions/1/restore`)).toMatchObject({ codeBehind });

    expect(await later.ok('patch', url, { source: 'y', publish: true })).toMatchObject({ codeBehind });
    expect(await later.refused('post', `${all}/${copy.id}/publish`)).toMatchObject({
      ...UNKNOWN,
      item: { id: copy.id },
    });
  });

  it("stays, with a page's options, through renames, moves, rollbacks, copies and the trash", async () => {
    const url = await pageUrl('/a', CODE);
    await t.site.ok('patch', '/api/layouts/two', { codeBehind: 'Frame', publish: true });
    expect(
      await t.site.ok('post', '/api/layouts/two/placeholders/main/rename', { to: 'body' }),
    ).toMatchObject({
      codeBehind: 'Frame',
      status: 'published',
    });
    await t.site.ok('patch', '/api/layouts/two', {
      source: slots('body'),
      move: { side: 'body' },
      publish: true,
    });
    expect(await t.site.get(url)).toMatchObject({ ...CODE, revision: 2, status: 'published' });

    await editor.ok('post', '/api/pages/move', { from: '/a', to: '/b', publish: true });
    await editor.ok('post', await lastRollback());
    expect(await t.site.get(url)).toMatchObject({ ...CODE, path: '/b', publishedPath: '/a' });
    expect(await t.site.ok('post', `${url}/duplicate`)).toMatchObject(CODE);

    await editor.ok('delete', url);
    await editor.ok('post', `${url.replace('pages', 'trash')}/restore`);
    expect(await t.site.get(url)).toMatchObject(CODE);
  });

  it('does not block an editor once its class has gone, but cannot newly go live', async () => {
    const [live, draft] = [
      await pageUrl('/live', CODE),
      await pageUrl('/draft', { ...CODE, publish: false }),
    ];
    const later = editor.with({ origin: bare.origin });

    const saved = await later.ok('patch', live, { ...CODE, contents: { main: 'Fixed' }, publish: true });

    expect(saved).toMatchObject({ ...CODE, status: 'published' });
    expect(await later.refused('post', `${draft}/publish`)).toMatchObject({
      ...UNKNOWN,
      page: { path: '/draft' },
    });
  });
});

describe('page options', () => {
  it('hold only what was chosen, merge by key, and are compared one by one', async () => {
    const url = await pageUrl('/', { options: { session: 'none', encoding: 'big5', theme: null } });

    const page = await t.site.ok('patch', url, { options: { session: null, validateRequest: false } });

    expect(page.options).toEqual({ encoding: 'big5', validateRequest: false });
    expect((await t.site.get(`${url}/compare`)).changes).toMatchObject([
      { field: 'options.session', before: 'none', after: null },
      {
        field: 'options.validateRequest',
        before: null,
        after: false,
        diff: expect.stringContaining('+false'),
      },
    ]);
    expect((await t.site.ok('patch', url, { options: { encoding: 'big5', theme: null } })).revision).toBe(2);
    expect((await t.site.refused('patch', url, { options: { session: 'some' } })).field).toBe(
      'options.session',
    );
    for (const theme of ['darc', 'constructor']) {
      expect(await t.site.refused('patch', url, { options: { theme } })).toMatchObject({
        code: 'unknown-theme',
        field: 'options.theme',
        detail: expect.stringContaining('It has "dark", "plain".'),
      });
    }
  });

  it('let an editor choose a theme, and nothing else', async () => {
    const url = await pageUrl('/', CODE);

    for (const [change, field] of [
      [{ codeBehind: null }, 'codeBehind'],
      [{ options: { session: null } }, 'options.session'],
      [{ options: { validateRequest: false } }, 'options.validateRequest'],
    ])
      expect(await editor.refused('patch', url, change)).toMatchObject({ status: 403, field });
    const page = { path: '/new', title: 'New', layout: 'two' };
    expect((await editor.refused('post', '/api/pages', { ...page, codeBehind: 'Contact' })).status).toBe(403);
    expect((await editor.refused('post', `${url}/duplicate`)).status).toBe(403);

    await editor.ok('patch', url, { options: { theme: 'plain' }, publish: true });
    await editor.ok('post', await lastRollback());
    expect(await editor.ok('post', `${url}/revisions/1/restore`)).toMatchObject(CODE);
    const themed = await editor.ok('post', '/api/pages', { ...page, options: { theme: 'dark' } });
    expect((await editor.ok('post', `/api/pages/${themed.id}/duplicate`)).options).toEqual({ theme: 'dark' });
  });

  it.each([{ codeBehind: 'Contact' }, { options: { session: 'none' } }])(
    "keep an editor from undoing a designer's %j by restore, rollback or an old release",
    async (change) => {
      const url = await pageUrl('/');
      const old = await editor.ok('post', '/api/releases', {
        items: [{ type: 'page', id: url.split('/').pop() }],
      });
      await t.site.ok('patch', url, { ...change, publish: true });
      const rollback = await lastRollback();

      for (const action of [`${url}/revisions/1/restore`, rollback, `/api/releases/${old.id}/publish`])
        expect((await editor.refused('post', action)).code).toBe('forbidden');
      expect((await t.site.ok('post', rollback)).status).toBe('published');
    },
  );
});

describe('themes', () => {
  it('are for designers, within limits', async () => {
    const designer = await withRole(t.site, 'designer');
    expect((await designer.ok('patch', themesUrl, { themes: { ...THEMES, é: [] } })).themes).toEqual({
      ...THEMES,
      é: [],
    });
    expect((await t.site.get('/api/sites/default')).themes).toEqual({});

    const urls = [
      'a.css',
      '//x.test/a.css',
      '~//x.test',
      '/\\x.test',
      'javascript:1',
      'https://[',
      '/a b',
      '/"a',
    ];
    const tooMany = Object.fromEntries(Array.from({ length: 51 }, (_, index) => [`t${index}`, []]));
    for (const themes of [
      ...urls.map((url) => ({ a: [url] })),
      { 'a b': [] },
      { a: Array(21).fill('/a') },
      tooMany,
    ])
      expect([themes, (await designer.call('patch', themesUrl, { themes })).status]).toEqual([themes, 400]);
  });

  it('cannot be removed while a live page or a draft names them, nor come back to life afterwards', async () => {
    const url = await pageUrl('/', { options: { theme: 'dark' } });
    await t.site.ok('patch', url, { options: { theme: 'plain' } });
    for (const kept of ['dark', 'plain']) {
      expect(
        await t.site.refused('patch', `/api/sites/${t.site.key}`, { themes: { [kept]: [] } }),
      ).toMatchObject({
        code: 'in-use',
        users: [{ type: 'page', name: '/' }],
      });
    }

    await t.site.ok('post', `${url}/publish`);
    const rollback = await lastRollback();
    await t.site.ok('patch', themesUrl, { themes: { plain: [] } });

    for (const action of [rollback, `${url}/revisions/1/restore`])
      expect((await t.site.refused('post', action)).code).toBe('unknown-theme');
  });
});

describe('paths', () => {
  it('cannot be newly claimed where the application answers', async () => {
    const url = await pageUrl('/store/cart');
    const trashed = (await pageUrl('/old')).replace('pages', 'trash');
    await t.site.ok('delete', trashed.replace('trash', 'pages'));

    for (const [method, target, body] of [
      ['post', '/api/pages', { path: '/Login/', title: '', layout: 'two' }],
      ['patch', url, { path: '/login' }],
      ['post', '/api/pages/move', { from: '/store', to: '/shop' }],
      ['post', `${url}/duplicate`, { path: '/login' }],
      ['post', `${url}/revisions/1/restore`, { path: '/login' }],
      ['post', `${trashed}/restore`, { path: '/login' }],
    ]) {
      expect(await t.site.refused(method, target, body)).toMatchObject({
        code: 'reserved-path',
        detail: expect.stringContaining('The application has a route at'),
      });
    }
    expect((await t.site.refused('patch', url, { path: '/_Masterpage/a.js' })).code).toBe('reserved-path');
  });

  it('stay with a page that had them before the route came', async () => {
    const { id } = await t.site.with({ origin: bare.origin }).page('/login', 'two');

    const page = await t.site.ok('patch', `/api/pages/${id}`, { path: '/login', title: 'Still here' });

    expect(page.title).toBe('Still here');
  });
});
