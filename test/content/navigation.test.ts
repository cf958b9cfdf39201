import fc from 'fast-check';
import { movesOf, toItems, toRows } from '../../admin/src/content/menus/menu-rows.js';
import { slugOf } from '../../src/content/pages/slugs.js';
import { eventually, slots, startApp, useSite } from '../support/app.js';
import { cms } from '../support/code.js';

const seen = [];
class Teaser extends cms.UserControl {
  onLoad() {
    seen.push(this.props.title);
  }
}
const t = useSite({ cdnSeconds: 60, config: { codeBehind: { Teaser } } });

const LINKS = '{{label}}={{url}}{{#if isCurrent}}!{{/if}}{{#if isWithin}}^{{/if}}';
const menuOf = (call) => `{{#each (${call})}}${LINKS}({{#each children}}${LINKS} {{/each}}) {{/each}}`;
const edit = (page, changes) => t.site.ok('patch', `/api/pages/${page.id}`, { publish: true, ...changes });
const move = (from, to, publish = true) => t.site.ok('post', '/api/pages/move', { from, to, publish });

/** Pages named after the last part of their paths. */
async function pages(layout, ...paths) {
  const made = {};
  for (const path of paths)
    made[path] = await t.site.page(path, layout, {}, { title: path.split('/').at(-1) || 'home' });
  return made;
}

it('gives a menu of the live tree in its order, which the admin tree has too', async () => {
  await t.site.layout('site', menuOf('menu depth=2'));
  const made = await pages('site', '/', '/a', '/b', '/c', '/b/y', '/b/x', '/b/x/deep', '/404');
  await t.site.page('/draft', 'site', {}, { publish: false });
  expect(await t.site.html('/b/x')).toBe('a=/a() b=/b^(x=/b/x!^ y=/b/y ) c=/c() ');

  await t.site.ok('post', '/api/pages/order', { under: '/', pages: [made['/c'].id, made['/b'].id] });
  await t.site.ok('post', '/api/pages/order', { under: '/b', pages: [made['/b/y'].id] });
  await edit(made['/a'], { menuTitle: 'A & <Z>' });
  await edit(made['/b/x'], { showInMenus: false });
  expect(await t.site.html('/')).toBe('c=/c() b=/b(y=/b/y ) A &amp; &lt;Z&gt;=/a() ');
  const tree = await t.site.all('/api/pages/tree?limit=2');
  expect(tree.map(({ path }) => path)).toEqual(['/', '/c', '/b', '/404', '/a', '/draft']);

  const stranger = { under: '/', pages: [made['/b/y'].id] };
  expect((await t.site.refused('post', '/api/pages/order', stranger)).code).toBe('invalid-move');
});

it('renders a page again only when something that its menu shows has changed, and names its CDN key', async () => {
  await t.site.layout('site', menuOf('menu') + slots('main'));
  const made = await pages('site', '/', '/a', '/a/below');
  const rendersOf = async (change) => {
    await t.site.html('/');
    await change();
    const before = await t.site.metric('renders_total');
    await t.site.html('/');
    return (await t.site.metric('renders_total')) - before;
  };
  expect(await rendersOf(() => edit(made['/a'], { contents: { main: 'New words' } }))).toBe(0);
  expect(await rendersOf(() => edit(made['/a/below'], { title: 'Not in it' }))).toBe(0);
  expect(await rendersOf(() => edit(made['/a'], { title: 'Draft', publish: false }))).toBe(0);

  const hook = await t.site.ok('post', '/api/webhooks', { url: 'https://receiver.invalid/' });
  const keys = (await t.site.visit('/')).headers['surrogate-key'].split(' ');
  expect(await rendersOf(() => edit(made['/a'], { title: 'Renamed' }))).toBe(1);
  const [delivery] = await t.site.all(`/api/webhooks/${hook.id}/deliveries`);
  await t.site.ok('delete', `/api/webhooks/${hook.id}`);
  expect(delivery.payload.data.keys.filter((key) => keys.includes(key))).toEqual([
    expect.stringMatching(/^data-/),
  ]);
});

it('follows changes made on another node, with no query once it has the records', async () => {
  const other = await startApp({ databaseUrl: t.app.databaseUrl, outputCache: false });
  try {
    await t.site.layout('site', menuOf('menu'));
    const made = await pages('site', '/', '/a');
    const far = t.site.with({ origin: other.origin });
    await eventually(async () => expect(await far.html('/')).toBe('a=/a() '));
    const { etag } = (await far.visit('/')).headers;

    await edit(made['/a'], { title: 'b' });
    await eventually(async () => expect(await far.html('/')).toBe('b=/a() '));
    const lookups = await far.metric('page_queries_total');
    expect((await far.visit('/')).headers.etag).not.toBe(etag);
    expect(await far.metric('page_queries_total')).toBe(lookups);
  } finally {
    await other.close();
  }
});

it('keeps named menus, whose items follow their pages', async () => {
  await t.site.layout('site', menuOf('menu "Footer"'));
  const made = await pages('site', '/', '/a', '/b');
  expect(await t.site.html('/')).toBe('');
  const items = [
    { url: '/', label: 'Home' },
    { label: 'More', children: [{ page: made['/a'].id }, { url: '/B' }] },
    { label: 'Mail', url: 'mailto:a@example.com' },
  ];
  await t.site.ok('post', '/api/menus', { name: 'footer', items });
  await move('/a', '/z');
  await t.site.ok('post', `/api/pages/${made['/b'].id}/unpublish`);
  expect(await t.site.html('/z')).toBe('Home=/() More=^(a=/z!^ ) Mail=mailto:a@example.com() ');

  const menu = await t.site.get('/api/menus/FOOTER');
  expect(menu.items[1].children.map(({ path }) => path)).toEqual(['/z', '/b']);
  await t.site.ok('patch', '/api/menus/footer', { items: menu.items.slice(0, 1) });
  expect(await t.site.html('/')).toBe('Home=/!^() ');

  const refusal = (item) => t.site.refused('patch', '/api/menus/footer', { items: [item] });
  const nest = (depth) => ({ label: 'x', children: depth === 1 ? [] : [nest(depth - 1)] });
  expect((await refusal({ label: 'x', url: 'javascript:alert(1)' })).field).toBe('items.0.url');
  expect((await refusal({ url: 'https://example.com' })).detail).toContain('needs a label');
  expect((await refusal(nest(5))).detail).toContain('4 levels');
  await t.site.ok('delete', '/api/menus/footer');
  expect(await t.site.html('/')).toBe('');
});

it("keeps a menu's rows a tree, and loses none, through any moves in its editor", () => {
  const steps = fc.array(fc.tuple(fc.constantFrom('up', 'down', 'in', 'in', 'out', 'remove'), fc.nat(7)));
  const shapeOf = (rows) => rows.map(({ depth, label }) => depth + label);
  fc.assert(
    fc.property(steps, (moves) => {
      let rows = toRows([...'abcdefgh'].map((label) => ({ label })));
      for (const [name, index] of moves) {
        const next = index < rows.length ? movesOf(rows, index)[name] : undefined;
        if (next !== undefined) expect(next).toHaveLength(rows.length - Number(name === 'remove'));
        rows = next ?? rows;
      }
      expect(shapeOf(toRows(toItems(rows).items))).toEqual(shapeOf(rows));
    }),
    { seed: 74 },
  );
});

it('gives breadcrumbs that pass over folders', async () => {
  await t.site.layout('site', `{{#each (breadcrumbs)}}${LINKS} {{/each}}`);
  const made = await pages('site', '/', '/Ål', '/Ål/folder/leaf');
  expect(await t.site.html('/%C3%A5l/folder/leaf')).toBe('home=/ Ål=/%C3%85l^ leaf=/%C3%85l/folder/leaf!^ ');
  await edit(made['/'], { menuTitle: 'Start' });
  expect(await t.site.html('/%C3%A5l/folder/leaf')).toMatch(/^Start=/);
});

it('pages through a listing by date, caches each page apart, and has no page past the last', async () => {
  await t.site.ok('patch', `/api/sites/${t.site.key}`, { timeZone: 'Pacific/Auckland' });
  await t.site.component('card', '{{props.title}}@{{date props.date "yyyy-MM-dd"}} ', {
    properties: [{ name: 'title' }, { name: 'date', type: 'date' }],
  });
  const list =
    '{{#each items}}{{component "card" title=title date=date}}{{/each}}{{number}}/{{pageCount}} {{previous}} {{next}}';
  await t.site.layout('list', `{{seo}}|{{#with (listing perPage=2)}}${list}{{/with}}`);
  await t.site.layout('plain', '');
  const news = await t.site.page('/news', 'list');
  for (const day of [3, 1, 2])
    await t.site.page(`/news/${day}`, 'plain', {}, { title: `n${day}`, date: `2030-01-0${day}` });
  const shown = async (query) => (await t.site.html(`/news${query}`)).split('|')[1];

  for (let round = 0; round < 2; round++) {
    expect(await shown('?page=2')).toBe('n1@2030-01-01 2/2 /news ');
    expect(await shown('?utm=1')).toBe('n3@2030-01-03 n2@2030-01-02 1/2  /news?page=2');
  }
  const [renders, lookups] = [
    await t.site.metric('renders_total'),
    await t.site.metric('page_queries_total'),
  ];
  expect(await t.site.html('/news?page=2&utm=2')).toContain(
    `rel="canonical" href="https://${t.site.host}/news?page=2"`,
  );
  expect(await t.site.metric('renders_total')).toBe(renders);
  for (const page of ['3', '0', '02', 'x', '9'.repeat(30)])
    expect((await t.site.visit(`/news?page=${page}`)).status).toBe(404);
  expect(await t.site.metric('page_queries_total')).toBe(lookups);

  await t.site.page('/news/4', 'plain', {}, { title: 'n4', date: '2030-01-04' });
  expect(await shown('?page=2')).toBe('n2@2030-01-02 n1@2030-01-01 2/2 /news ');
  await edit(news, { description: 'Changed' });
  expect(await t.site.html('/news?page=2')).toContain('content="Changed"');
});

it('orders and limits a listing, and refuses what it cannot do when the layout is saved', async () => {
  const titles = (options) =>
    `{{#with (listing "/n" ${options})}}{{#each items}}{{title}} {{/each}}of {{total}}|{{/with}}`;
  await t.site.layout('site', titles('order="title" limit=2') + titles('order="oldest" descendants=true'));
  await pages('site', '/', '/n/Zebra', '/n/éclair', '/n/apple', '/n/apple/seed');
  expect(await t.site.html('/')).toBe('apple éclair of 3|Zebra éclair apple seed of 4|');

  const refusal = (source) => t.site.refused('post', '/api/layouts', { name: 'bad', source });
  expect((await refusal(titles('order="neweest"'))).suggestion).toBe('newest');
  expect((await refusal(titles('perPage=0'))).code).toBe('invalid-argument');
  expect((await refusal('{{#each menu}}{{/each}}')).suggestion).toBe('(menu)');
  expect((await refusal('<a title="{{seo}}">')).code).toBe('unsafe-position');
  for (const list of ['(menu)', '(menu "m")', '(lookup (listing) "items")', '(lookup (search) "items")']) {
    const failing = { name: 'bad', source: `{{#each ${list}}}{{date url}}{{/each}}`, publish: true };
    expect((await t.site.refused('post', '/api/layouts', failing)).detail).toContain('"date" needs');
  }
  expect((await refusal('{{upper (seo)}}')).code).toBe('invalid-argument');
});

it('keeps links on their pages through moves, also when another page takes the old address', async () => {
  await t.site.component('button', '<a href="{{props.href}}">{{props.text}}</a>', {
    properties: [{ name: 'href', type: 'url' }, { name: 'text' }],
  });
  await t.site.layout('site', slots('main'));
  await pages('site', '/about', "/about/it's");
  const main = [
    '<p><a title="x" href="/About?a=1&amp;b#team">/about</a><a href="/about/it\'s">2</a><a href="/none">3</a></p>',
    { type: 'component', name: 'button', properties: { href: '/about', text: '/about' } },
  ];
  const page = await t.site.page('/', 'site', { main });
  const hrefs = (html) => [...html.matchAll(/href=\\?"(.*?)\\?"/g)].map(([, href]) => href);
  const before = ['/About?a=1&amp;b#team', '/about/it&#x27;s', '/none', '/about'];
  expect(hrefs(await t.site.html('/'))).toEqual(before);

  await move('/about', '/über', false);
  expect(hrefs(await t.site.html('/'))).toEqual(before);
  await move('/über', '/firm');
  await pages('site', '/about');
  const after = ['/firm?a=1&amp;b#team', '/firm/it&#x27;s', '/none', '/firm'];
  expect(hrefs(await t.site.html('/'))).toEqual(after);
  expect((await t.site.html('/')).match(/>\/about</g)).toHaveLength(2);

  const { contents } = await t.site.get(`/api/pages/${page.id}`);
  expect(contents.main[1]).toEqual({
    id: expect.any(String),
    type: 'component',
    name: 'button',
    properties: { href: '/firm', text: '/about' },
  });
  await edit(page, { contents });
  expect(hrefs(await t.site.html('/'))).toEqual(after);

  await move('/firm', '/secret', false);
  await edit(page, { contents });
  await t.site.ok(
    'post',
    `/api/pages/${(await t.site.get('/api/pages?path=/secret')).items[0].id}/unpublish?breakLinks=true`,
  );
  expect(hrefs(await t.site.html('/'))).toEqual(after);
});

it('gives pages the fields that their layouts declare, and loses no value', async () => {
  const author = { name: 'author', label: 'Author', required: true };
  await t.site.layout('root', `{{page.fields.tone}} ${slots('main')}`, {
    fields: [{ name: 'tone', type: 'choice', options: ['calm', 'loud'], default: 'calm' }],
  });
  await t.site.layout('story', '{{#content "main"}}{{page.fields.author}}{{/content}}', {
    parent: 'root',
    fields: [author],
  });
  const page = await t.site.page('/', 'story', {}, { publish: false });
  const refusal = (changes) => t.site.refused('patch', `/api/pages/${page.id}`, changes);
  expect(await refusal({ publish: true })).toMatchObject({
    code: 'missing-property',
    field: 'fields.author',
  });
  expect(await refusal({ fields: { tone: 'lood' } })).toMatchObject({
    field: 'fields.tone',
    suggestion: 'loud',
  });
  expect((await refusal({ fields: { autor: 'x' } })).suggestion).toBe('author');
  expect((await refusal({ date: '31/01/2030' })).field).toBe('date');

  expect((await refusal({ fields: { author: [] }, allowUnfinished: true, publish: true })).code).toBe(
    'invalid-property',
  );

  await edit(page, { fields: { author: '<Desk>' } });
  expect(await t.site.html('/')).toBe('calm [&lt;Desk&gt;]');
  await t.site.ok('patch', '/api/layouts/story', { fields: [], publish: true });
  await move('/', '/moved');
  await edit(page, { fields: { tone: 'loud' } });
  expect(await t.site.html('/moved')).toBe('loud []');
  await t.site.ok('patch', '/api/layouts/story', { fields: [author], publish: true });
  expect(await t.site.html('/moved')).toBe('loud [&lt;Desk&gt;]');
});

it('fills an inheriting placeholder from the nearest ancestor that has content in it', async () => {
  await t.site.layout('section', slots('Aside'));
  await t.site.layout('leaf', '{{#placeholder "aside" inherit=true}}default{{/placeholder}}');
  const leaf = await t.site.page('/a/b/c', 'leaf');
  expect(await t.site.html('/a/b/c')).toBe('default');
  await t.site.page('/', 'section', { aside: 'from home' });
  const middle = await t.site.page('/a', 'section');
  expect(await t.site.html('/a/b/c')).toBe('from home');
  await edit(middle, { contents: { aside: 'from a' } });
  await edit(middle, { contents: { aside: 'a draft' }, publish: false });
  expect(await t.site.html('/a/b/c')).toBe('from a');

  await t.site.ok('post', '/api/layouts/section/placeholders/aside/rename', { to: 'other' });
  expect(await t.site.html('/a/b/c')).toBe('from a');
  await edit(leaf, { contents: { aside: [] } });
  expect(await t.site.html('/a/b/c')).toBe('');
});

it('has the records ready for a hook, runs it once, and shows them in a preview', async () => {
  await t.site.component('teaser', '{{props.title}}', {
    properties: [{ name: 'title' }],
    codeBehind: 'Teaser',
  });
  await t.site.layout(
    'coded',
    '{{#each site.locales}}{{component "teaser" title=(lookup (pageAt "/other") "title")}}{{/each}}',
  );
  await t.site.layout('plain', menuOf('menu'));
  const { '/other': other } = await pages('plain', '/other');
  await t.site.page('/', 'coded');

  expect([await t.site.html('/'), seen]).toEqual(['other', ['other']]);
  const { pathname, search } = new URL((await t.site.ok('post', '/api/previews', { page: other.id })).url);
  expect(await t.site.html(pathname + search)).toBe('other=/other!^() ');
});

it('writes the same page whether or not its records were in memory', async () => {
  await t.site.ok('patch', `/api/sites/${t.site.key}`, { locales: ['en', 'de'] });
  const listed = '{{#with (listing "/news" perPage=1)}}{{number}}{{/with}}';
  await t.site.layout(
    'site',
    `<head runat="server"><mp:ScriptManager runat="server" /></head>{{t "Hi"}}${listed}`,
  );
  const made = await pages('site', '/news', '/news/a', '/news/b');
  await t.site.page('/de', 'site', {}, { locale: 'de', translationOf: made['/news'].id });
  // No code is registered there, so nothing is loaded ahead of the render.
  const other = await startApp({ databaseUrl: t.app.databaseUrl, outputCache: false });
  try {
    const far = t.site.with({ origin: other.origin });
    for (const round of ['cold', 'warm']) {
      const [{ status }, html] = [await far.visit('/de?page=2'), await far.html('/news?page=2')];
      expect([round, status, html]).toEqual([round, 404, expect.stringMatching(/updates\.js.*Hi2$/)]);
    }
  } finally {
    await other.close();
  }
});

it('makes a free, usable path from a title in any script', async () => {
  await t.site.layout('site', '');
  const pathOf = async (title, under) =>
    (await t.site.ok('post', '/api/pages', { title, under, layout: 'site' })).path;
  const paths = [];
  for (const title of [
    'It’s İstanbul!',
    'Привет, мир',
    '你好，世界',
    'مرحبا بالعالم',
    'नमस्ते दुनिया',
    '🎉',
    '🎉',
    'API',
    '404',
  ])
    paths.push(await pathOf(title));
  expect(paths).toEqual([
    '/its-istanbul',
    '/привет-мир',
    '/你好-世界',
    '/مرحبا-بالعالم',
    '/नमस्ते-दुनिया',
    '/page',
    '/page-2',
    '/api-2',
    '/404-2',
  ]);
  expect(await pathOf('Ｈｅｌｌｏ', '/news')).toBe('/news/hello');

  const isUsable = (title) =>
    /^[\p{L}\p{N}][\p{L}\p{M}\p{N}-]*$/u.test(slugOf(title)) && Buffer.byteLength(slugOf(title)) < 1_000;
  fc.assert(fc.property(fc.string({ unit: 'binary', maxLength: 500 }), isUsable), { seed: 71, numRuns: 300 });
});
