import { useSite } from '../support/app.js';
import { withoutIds } from '../support/blocks.js';

const t = useSite();
const html = (text) => [{ type: 'html', html: text }];

beforeEach(() =>
  t.site.layout('site', '{{placeholder "main"}}|{{#placeholder "aside"}}default{{/placeholder}}'),
);

it('is created as a draft that visitors cannot see, then published, changed, unpublished and deleted', async () => {
  const created = await t.site.call('post', '/api/pages', {
    path: 'hours/',
    title: 'Hours',
    layout: 'SITE',
    contents: { MAIN: 'nine' },
  });
  expect(created.status).toBe(201);
  expect(created.body).toMatchObject({
    path: '/hours',
    layout: 'site',
    locale: 'en',
    status: 'draft',
    contents: { main: html('nine') },
    unplaced: [],
  });
  const url = `/api/pages/${created.body.id}`;
  expect((await t.site.visit('/hours')).status).toBe(404);

  await t.site.ok('post', `${url}/publish`);
  await t.site.ok('patch', url, { path: '/open', contents: { main: 'ten' } });
  expect(await t.site.html('/hours')).toBe('nine|default');
  expect((await t.site.visit('/open')).status).toBe(404);

  await t.site.ok('post', `${url}/publish`);
  expect(await t.site.html('/open')).toBe('ten|default');
  expect((await t.site.visit('/hours')).headers.location).toBe('/open');

  await t.site.ok('post', `${url}/unpublish`);
  expect((await t.site.visit('/open')).status).toBe(404);
  await t.site.ok('post', `${url}/publish`);
  await t.site.ok('delete', url);
  expect([(await t.site.visit('/open')).status, (await t.site.call('get', url)).status]).toEqual([404, 404]);
});

it('changes only the placeholders that a save mentions', async () => {
  const { id } = await t.site.page('/', 'site', { main: 'm', aside: 'a' });
  const after = async (contents) => {
    await t.site.ok('patch', `/api/pages/${id}`, { contents, publish: true });
    return t.site.html('/');
  };
  expect(await after({ aside: [] })).toBe('m|');
  expect(await after({ aside: null })).toBe('m|default');
  expect(await after({ aside: '' })).toBe('m|');
});

it('renders its blocks in order, compiling only template blocks', async () => {
  const main = ['<p>{{page.title}} {{x}}</p>', { type: 'template', source: '<p>{{page.title}}</p>' }];
  await t.site.page('/', 'site', { main }, { title: '{{site.name}} <&>' });
  expect(await t.site.html('/')).toBe(
    '<p>{{page.title}} {{x}}</p><p>{{site.name}} &lt;&amp;&gt;</p>|default',
  );
});

it('sanitises html, and says what it took out', async () => {
  const page = await t.site.page('/', 'site', { main: '<p onclick="x()">Hi<script>x()</script>' });
  expect(await t.site.html('/')).toBe('<p>Hi</p>|default');
  expect(page.warnings).toEqual([
    { field: 'contents.main.0', message: expect.stringMatching(/onclick on <p>.*<script>/) },
  ]);
});

it('keeps content in placeholders whose names JavaScript objects also use', async () => {
  await t.site.layout(
    'odd',
    '{{placeholder "constructor"}}{{placeholder "prototype"}}{{placeholder "toString"}}',
  );
  await t.site.page('/', 'odd', { constructor: 'a', prototype: 'b', toString: 'c' });
  expect(await t.site.html('/')).toBe('abc');
});

it.each([
  [{ contents: { mian: 'x' } }, { code: 'unknown-placeholder', suggestion: 'main', field: 'contents.mian' }],
  [{ contents: { main: 'x', MAIN: 'y' } }, { code: 'duplicate-content' }],
  [
    { contents: { main: [{ type: 'template', source: '\n{{#if}}' }] } },
    { code: 'template-syntax', line: 2, field: 'contents.main.0' },
  ],
  [{ contents: { main: [{ type: 'html' }] } }, { code: 'invalid-request', field: 'contents.main.0.html' }],
  [{ contents: { main: [{ type: 'video' }] } }, { code: 'invalid-request', field: 'contents.main.0.type' }],
  [{ contents: { main: '<div>'.repeat(101) } }, { code: 'invalid-html' }],
  [
    { contents: { main: [{ type: 'template', source: '{{date page.title}}' }] }, publish: true },
    { code: 'invalid-argument' },
  ],
  [
    { contents: { main: Array(2).fill('<br>'.repeat(30_000)) } },
    { code: 'invalid-html', field: 'contents.main.1' },
  ],
  [
    { contents: { main: `<a ${Array.from({ length: 100_000 }, (_, n) => `a${n}`).join(' ')}>` } },
    { code: 'invalid-html' },
  ],
  [{ contents: { main: Array(10_001).fill('x') } }, { code: 'request-too-large' }],
  [
    { contents: { main: Array(4).fill({ type: 'template', source: '{{page.id}}'.repeat(3000) }) } },
    { code: 'request-too-large' },
  ],
  [{ layout: `a${'\u0301'.repeat(400_000)}${'\u0316'.repeat(400_000)}` }, { code: 'invalid-request' }],
  [{ layout: 'sight' }, { code: 'master-not-found' }],
  [{ locale: 'de' }, { code: 'unknown-locale' }],
  [{ path: '/TAKEN/' }, { code: 'path-taken', status: 409 }],
  [{ path: '/API/pages' }, { code: 'reserved-path' }],
  [{ path: '/%61dmin' }, { code: 'reserved-path' }],
  [{ path: '/a/../b' }, { code: 'invalid-path' }],
  [{ path: '/a?b' }, { code: 'invalid-path' }],
  [{ path: 'https://example.com/a' }, { code: 'invalid-path' }],
  [{ path: `/${'語'.repeat(700)}` }, { code: 'invalid-path' }],
])('refuses case %#, and stores nothing', async (fields, problem) => {
  await t.site.page('/taken', 'site');
  expect(
    await t.site.refused('post', '/api/pages', { path: '/new', title: 'New', layout: 'site', ...fields }),
  ).toMatchObject(problem);
  expect(await t.site.all('/api/pages')).toHaveLength(1);
});

it('gives one of two simultaneous creations the path', async () => {
  const create = () => t.site.call('post', '/api/pages', { path: '/same', title: '', layout: 'site' });
  expect((await Promise.all([create(), create()])).map(({ status }) => status).sort()).toEqual([201, 409]);
});

it('is not published over a page that is still live at its path', async () => {
  const old = await t.site.page('/a', 'site');
  await t.site.ok('patch', `/api/pages/${old.id}`, { path: '/b' });
  const { id } = await t.site.page('/a', 'site', {}, { publish: false });
  expect(await t.site.refused('post', `/api/pages/${id}/publish`)).toMatchObject({
    code: 'path-taken',
    pageId: old.id,
  });
});

it('is not published before its layout', async () => {
  await t.site.layout('new', '', { publish: false });
  const { id } = await t.site.page('/', 'new', {}, { publish: false });
  expect(await t.site.refused('post', `/api/pages/${id}/publish`)).toMatchObject({
    code: 'not-published',
    missing: [{ name: 'new' }],
  });
});

it("can be corrected while the layout's draft has dropped its placeholder", async () => {
  const { id } = await t.site.page('/', 'site', { aside: 'typo' });
  await t.site.ok('patch', '/api/layouts/site', { source: '{{placeholder "main"}}' });
  await t.site.ok('patch', `/api/pages/${id}`, { contents: { aside: 'fixed' }, publish: true });
  expect(await t.site.html('/')).toBe('|fixed');
});

it('is duplicated as a draft at a free path', async () => {
  const { id, contents } = await t.site.page('/about', 'site', { main: 'm' });
  expect(await t.site.ok('post', `/api/pages/${id}/duplicate`)).toMatchObject({
    path: '/about-copy',
    status: 'draft',
    contents,
  });
  expect((await t.site.ok('post', `/api/pages/${id}/duplicate`)).path).toBe('/about-copy-2');
  expect(await t.site.ok('post', `/api/pages/${id}/duplicate`, { path: '/us', title: 'Us' })).toMatchObject({
    path: '/us',
    title: 'Us',
  });
});

it('is listed by path, in pages, and filtered', async () => {
  await t.site.layout('other', '');
  await t.site.page('/news', 'site');
  await t.site.page('/news/b', 'other', {}, { title: '100% Ÿes' });
  await t.site.page('/News/a', 'site', {}, { publish: false });
  await t.site.page('/newsletter', 'site');
  const paths = async (search) =>
    (await t.site.all(`/api/pages?limit=1&${encodeURI(search)}`)).map(({ path }) => path);

  expect(await paths('')).toEqual(['/news', '/News/a', '/news/b', '/newsletter']);
  expect(await paths('under=/NEWS')).toEqual(['/News/a', '/news/b']);
  expect(await paths('path=/news/A/')).toEqual(['/News/a']);
  expect(await paths('status=draft')).toEqual(['/News/a']);
  expect(await paths('layout=other')).toEqual(['/news/b']);
  expect(await paths('q=% ÿ')).toEqual(['/news/b']);
  expect(await paths('q=_')).toEqual([]);
});

it('has a trace from a real render, of what is live or of the drafts', async () => {
  await t.site.layout('inner', '{{#content "main"}}{{placeholders}}{{/content}}', {
    parent: 'site',
    placeholderCount: 1,
  });
  const { id } = await t.site.page('/', 'inner', { ContentPlaceHolder1: 'x' });
  await t.site.ok('patch', '/api/layouts/inner', { placeholderCount: 2 });
  const actions = async (search) =>
    (await t.site.get(`/api/pages/${id}/trace${search}`)).events
      .filter(({ action }) => action)
      .map(({ phase, owner, action, placeholder }) => `${phase} ${owner} ${action} ${placeholder}`);

  expect(await actions('')).toEqual([
    'frameworkInitialize page attach ContentPlaceHolder1',
    'constructor inner register ContentPlaceHolder1',
    'frameworkInitialize inner attach main',
    'constructor site register main',
    'constructor site register aside',
    'init site instantiate main',
    'init inner instantiate ContentPlaceHolder1',
    'init site instantiate aside',
  ]);
  expect(await actions('?state=draft')).toContain('constructor inner register ContentPlaceHolder2');
});

it('has a trace of a failing render too, with the error', async () => {
  const { id } = await t.site.page(
    '/',
    'site',
    { main: [{ type: 'template', source: '{{date page.title}}' }] },
    { publish: false },
  );
  const { events, error } = await t.site.get(`/api/pages/${id}/trace`);
  expect([events.at(-1).phase, error.code]).toEqual(['unload', 'invalid-argument']);
});

it('takes content by placeholder id, and keeps it unplaced if the placeholder has gone', async () => {
  const { id, placeholders } = await t.site.page('/hours', 'site');
  const [main, aside] = placeholders;
  expect(placeholders).toMatchObject([
    { name: 'main', live: true },
    { name: 'aside', live: true },
  ]);
  await t.site.ok('post', '/api/layouts/site/placeholders/main/rename', { to: 'body' });
  await t.site.ok('patch', '/api/layouts/site', { source: '{{placeholder "body"}}', publish: true });

  const saved = await t.site.ok('patch', `/api/pages/${id}`, {
    contents: { [main.id]: 'a', [aside.id]: 'b' },
  });

  expect(withoutIds(saved.contents)).toEqual({ body: html('a') });
  expect(saved.unplaced).toMatchObject([{ placeholder: 'aside', blocks: html('b') }]);
  const [foreign] = (await (await t.app.newSite()).layout('other', '{{placeholder "main"}}')).placeholders;
  const refusal = await t.site.refused('patch', `/api/pages/${id}`, { contents: { [foreign.id]: 'c' } });
  expect(refusal.code).toBe('unknown-placeholder');
});

it('stores unfinished blocks on request, with a warning, and renders no unsuitable value', async () => {
  const properties = [
    { name: 'text', required: true },
    { name: 'link', type: 'url', default: '/' },
  ];
  await t.site.component('card', '<a href="{{props.link}}">{{props.text}}</a>', { properties });
  const { id } = await t.site.page('/hours', 'site');
  const main = [...html(''), { type: 'component', name: 'card', properties: { link: 'javascript:1' } }];
  const save = (method, body) => t.site[method]('patch', `/api/pages/${id}`, body);
  expect((await save('refused', { contents: { main } })).code).toBe('missing-property');

  const saved = await save('ok', { contents: { main }, allowUnfinished: true, publish: true });

  expect(withoutIds(saved.contents)).toEqual({ main });
  expect(saved.warnings).toEqual([{ field: 'contents.main.1', message: expect.stringContaining('"text"') }]);
  expect(await t.site.html('/hours')).toBe('<a href="/"></a>|default');
  const unknown = { contents: { main: { type: 'component', name: 'none' } }, allowUnfinished: true };
  expect((await save('refused', unknown)).code).toBe('unknown-component');
});
