import fc from 'fast-check';
import { marksOf, snippetOf } from '../../src/content/search/search.js';
import { slots, useSite } from '../support/app.js';
import { withoutIds } from '../support/blocks.js';
import { cms } from '../support/code.js';
import { query } from '../support/database.js';

class Members extends cms.Page {
  onLoad() {
    this.response.redirect('/sign-in');
  }
}
const t = useSite({ config: { codeBehind: { Members } } });

const configure = (changes) => t.site.ok('patch', `/api/sites/${t.site.key}`, changes);
const edit = (page, changes) => t.site.ok('patch', `/api/pages/${page.id}`, { publish: true, ...changes });
const page = (path, main, fields) => t.site.page(path, 'site', { main }, { title: '', ...fields });
const json = async (path) => JSON.parse((await t.site.visit(path)).text);
const search = (q, more = '') => json(`/api/public/search?q=${encodeURIComponent(q)}${more}`);
const found = async (q, more) => (await search(q, more)).items.map(({ path }) => path);

async function translate(original, locale, fields = {}) {
  const copy = await t.site.ok('post', `/api/pages/${original.id}/translations`, { locale, ...fields });
  return edit(copy, {});
}

describe('search', () => {
  beforeEach(() => t.site.layout('site', slots('main', 'aside')));

  it('ranks titles first, knows word forms, phrases and exclusions, and sees only what visitors do', async () => {
    await page('/body', '<p>The ferry runs <b>da</b>ily.</p><p>Boats wait</p>');
    const titled = await page('/title', 'Nothing', { title: 'Running late' });
    await page('/draft', 'runs', { publish: false });
    await page('/hidden', 'runs', { noIndex: true });
    await page('/404', 'runs');
    await page('/members', 'runs', { codeBehind: 'Members' });
    await t.site.page('/aside', 'site', { aside: 'He runs a lighthouse' });
    expect((await found('run')).toSorted()).toEqual(['/aside', '/body', '/title']);
    expect((await found('run'))[0]).toBe('/title');
    expect([await found('"ferry runs daily"'), await found('"daily ferry"')]).toEqual([['/body'], []]);
    expect([await found('run -ferry -late'), await found('dailyboats'), await found('-run')]).toEqual([
      ['/aside'],
      [],
      [],
    ]);

    await edit(titled, { title: 'Zebra', publish: false });
    expect(await found('zebra')).toEqual([]);
    await t.site.ok('post', `/api/pages/${titled.id}/unpublish`);
    await t.site.ok('patch', '/api/layouts/site', {
      source: slots('main'),
      publish: true,
      allowUnplaced: true,
    });
    expect(await found('run')).toEqual(['/body']);
    await t.site.ok('patch', '/api/layouts/site', { source: slots('main', 'aside'), publish: true });
    expect(await found('lighthouse')).toEqual(['/aside']);
  });

  it('forgets the text of a field or a property that is no longer declared', async () => {
    await t.site.component('note', '', { properties: [{ name: 'text' }] });
    await t.site.ok('patch', '/api/layouts/site', { fields: [{ name: 'memo' }], publish: true });
    await page(
      '/',
      { type: 'component', name: 'note', properties: { text: 'gulls' } },
      { title: 'Birds', fields: { memo: 'terns' } },
    );
    expect(await found('gulls terns')).toEqual(['/']);
    await t.site.ok('patch', '/api/layouts/site', { fields: [], publish: true });
    expect([await found('gulls'), await found('terns')]).toEqual([['/'], []]);
    await t.site.ok('patch', '/api/components/note', { properties: [], publish: true });
    expect(JSON.stringify((await search('birds')).items)).toMatch(/^(?!.*(gulls|terns)).*Birds/);
  });

  it('goes by language, ignores accents, and finds words in scripts without spaces', async () => {
    await configure({ locales: ['en', 'fr', 'de', 'ja', 'th', 'ru'] });
    const english = await page('/en', 'Café by the harbour');
    await edit(await translate(english, 'fr', { path: '/fr' }), { contents: { main: 'Les cafés préférés' } });
    await page('/only-en', 'A cafe');
    await page('/de', 'Die Häuser an der Straße', { locale: 'de' });
    await page('/ja', '東京都の天気は晴れです。iPhone用', { locale: 'ja' });
    await page('/th', 'ยินดีต้อนรับสู่กรุงเทพ', { locale: 'th' });
    await page('/ru', 'Новые КНИГИ', { locale: 'ru' });
    const hits = async (locale, q) => (await found(q, `&locale=${locale}`)).toSorted().join();
    expect([await hits('en', 'CAFE'), await hits('fr', 'café'), await hits('fr', 'preferes')]).toEqual([
      '/en,/only-en',
      '/fr,/only-en',
      '/fr',
    ]);
    expect([await hits('de', 'haus strasse'), await hits('en', 'häuser'), await hits('ru', 'книга')]).toEqual(
      ['/de', '', '/ru'],
    );
    expect([
      await hits('ja', '天気'),
      await hits('ja', '晴'),
      await hits('ja', 'iphone'),
      await hits('ja', '天京'),
    ]).toEqual(['/ja', '/ja', '/ja', '']);
    expect((await search('กรุงเทพ', '&locale=th')).items[0].snippet).toBe('ยินดีต้อนรับสู่<mark>กรุงเทพ</mark>');
    expect((await search('cafe', '&locale=fr')).items.map(({ snippet }) => snippet)).toContain(
      'Les <mark>cafés</mark> préférés',
    );
  });

  it('shows escaped results on a page, with paging, and caches none of them', async () => {
    const results = '{{query}}:{{total}} {{#each items}}{{url}} {{highlight snippet}} {{/each}}{{next}}';
    await t.site.layout('search', `{{#with (search perPage=1)}}${results}{{/with}}`);
    await t.site.page('/search', 'search');
    await page('/a', '&lt;script&gt;tide&lt;/script&gt; &amp; tides');
    await page('/b', `${'Far out. '.repeat(40)}One tide. ${'Far in. '.repeat(40)}`);

    expect(await t.site.html('/search')).toBe(':0 ');
    const first = await t.site.visit('/search?q=%3Ctide%3E');
    expect(first.text).toBe(
      '&lt;tide&gt;:2 /a &lt;script&gt;<mark>tide</mark>&lt;/script&gt; &amp; <mark>tides</mark> /search?q=%3Ctide%3E&amp;page=2',
    );
    expect(first.headers['cache-control']).toContain('no-store');
    expect(await t.site.html('/search?q=tide&page=2')).toMatch(
      /^tide:2 \/b …(Far|out).{40,60}<mark>tide<\/mark>.{100,200}… $/,
    );
    for (const q of ["'); DROP--", '%00 & | ! : * (', '%ED%A0%80', 'the', 'x'.repeat(5_000)])
      expect(await t.site.html(`/search?q=${q.replace(/[ &]/g, '+')}`)).toMatch(/:0 $/);
  });

  it('cuts a snippet out of the text, and never inside a character', () => {
    const text = fc.array(
      fc.oneof(fc.string({ unit: 'grapheme' }), fc.constantFrom(' tide ', '天気', '😀'.repeat(40))),
      { maxLength: 40 },
    );
    fc.assert(
      fc.property(text, (pieces) => {
        const whole = pieces.join('').replaceAll('…', '');
        const parts = snippetOf(whole, marksOf(['tide', '天気'], []));
        expect(whole).toContain(parts.join('').replaceAll('…', ''));
        if (whole.includes(' tide ')) expect(parts[1]).toMatch(/tide|天気/i);
        expect([parts.length % 2, parts.every((part) => part.isWellFormed())]).toEqual([1, true]);
      }),
      { seed: 73, numRuns: 300 },
    );
  });
});

describe('languages', () => {
  beforeEach(() => configure({ locales: ['en', 'de', 'de-CH', 'ar', 'nn'], fallbacks: { nn: 'de' } }));

  it('gives translations their own paths and publishing, a switcher and hreflang', async () => {
    const switcher =
      '{{#each (languages)}}{{name}}={{url}}{{#if isCurrent}}!{{/if}}{{#unless isTranslated}}?{{/unless}} {{/each}}';
    await t.site.layout(
      'site',
      `{{page.direction}} ${switcher}{{#each (menu)}}{{label}}{{/each}}|{{seo}}${slots('main')}`,
    );
    const [home, about] = [await page('/', ''), await page('/about', 'Hello', { title: 'About' })];
    await translate(home, 'de');
    await translate(home, 'ar');
    const draft = await t.site.ok('post', `/api/pages/${about.id}/translations`, {
      locale: 'de',
      title: 'Über uns',
    });
    expect(draft).toMatchObject({ path: '/de/über-uns', status: 'draft', contents: about.contents });
    const shown = async (path) => (await t.site.html(encodeURI(path))).split('|')[0];
    expect(await shown('/about')).toBe('ltr English=/about! Deutsch=/de? العربية=/ar? About');
    expect(await t.site.html('/about')).not.toContain('hreflang');

    await edit(draft, {});
    expect(await shown('/de/über-uns')).toBe(
      'ltr English=/about Deutsch=/de/%C3%BCber-uns! العربية=/ar? Über uns',
    );
    expect(await shown('/ar')).toMatch(/^rtl /);
    const alternates = [
      ...(await t.site.html('/about')).matchAll(/hreflang="(.*?)" href="https:..[^/]*(.*?)"/g),
    ];
    expect(alternates.map((match) => match.slice(1).join())).toEqual([
      'de,/de/%C3%BCber-uns',
      'en,/about',
      'x-default,/about',
    ]);

    expect((await t.site.refused('post', `/api/pages/${about.id}/translations`, { locale: 'de' })).code).toBe(
      'locale-taken',
    );
    expect((await t.site.refused('patch', `/api/pages/${draft.id}`, { locale: 'en' })).code).toBe(
      'locale-taken',
    );
    await edit(draft, { translationOf: null });
    expect(await shown('/about')).toContain('Deutsch=/de?');
    await edit(draft, { translationOf: about.id });
    expect((await t.site.get(`/api/pages/${about.id}/translations`)).items).toHaveLength(2);
    expect(await shown('/about')).toContain('Deutsch=/de/%C3');
  });

  it('falls back by one rule for strings, menus and listings', async () => {
    const listed = '{{#with (listing "/news" order="title")}}{{#each items}}{{title}} {{/each}}{{/with}}';
    await t.site.layout(
      'site',
      `{{t "Hello, {who}" who="<you>"}} {{#each (menu "m")}}{{label}}={{url}} {{/each}}${listed}${slots('main')}`,
    );
    for (const locale of ['en', 'de-CH', 'nn', 'ar']) await page(`/${locale}`, '', { locale });
    const story = await page('/news/a', '', { title: 'A' });
    await page('/news/b', '', { title: 'B' });
    await translate(story, 'de', { path: '/news/a-de', title: 'A-de' });
    await t.site.ok('post', '/api/menus', { name: 'm', items: [{ page: story.id, label: 'Story' }] });
    const say = (locale, strings) => t.site.call('post', '/api/strings', { locale, strings });
    expect(await t.site.html('/nn')).toContain('Hello');
    await say('de', { 'Hello, {who}': '<Hallo>, {who}', Story: 'Bericht' });
    await say('de-CH', { 'Hello, {who}': 'Grüezi' });

    expect(await Promise.all(['/en', '/de-CH', '/nn', '/ar'].map((path) => t.site.html(path)))).toEqual([
      'Hello, &lt;you&gt; Story=/news/a A B []',
      'Grüezi Bericht=/news/a-de A-de B []',
      '&lt;Hallo&gt;, &lt;you&gt; Bericht=/news/a-de A-de B []',
      'Hello, &lt;you&gt; Story=/news/a A B []',
    ]);
    expect((await say('de', { 'Hello, {who}': 'Hallo, {wer}' })).body.detail).toContain('no blank {wer}');
    await say('de-CH', { 'Hello, {who}': null });
    const items = { de: { id: expect.any(String), status: 'published' } };
    expect(await t.site.all('/api/strings')).toEqual([
      { source: 'Hello, {who}', translations: { de: '<Hallo>, {who}' }, items, usedBy: ['site'] },
      { source: 'Story', translations: { de: 'Bericht' }, items, usedBy: ['m'] },
    ]);
  });
});

describe('search engines', () => {
  beforeEach(() => t.site.layout('site', `{{seo feed="/news"}}${slots('main')}`));
  const locations = async (path) =>
    [...(await t.site.html(path)).matchAll(/<loc>(.*?)<\/loc>/g)].map(([, url]) => url);

  it('get tags, robots.txt, a sitemap and a feed, with all text escaped', async () => {
    await configure({ origin: 'https://Example.com/' });
    const news = await page('/news', '', { title: 'News', description: 'Q & "A"' });
    const story = await page('/news/2030/r&d', '', { title: '<R&D>\u0007', date: '2030-01-02T03:04Z' });
    await page('/news/secret', '', { noIndex: true });
    await page('/copy', '', { canonical: '/news' });
    await page('/404', '');
    expect((await t.site.html('/news')).split('\n')).toEqual([
      '<meta name="description" content="Q &amp; &quot;A&quot;">',
      '<link rel="canonical" href="https://example.com/news">',
      '<link rel="alternate" type="application/atom+xml" title="News" href="/news/feed.xml">',
      '<meta property="og:type" content="website">',
      '<meta property="og:title" content="News">',
      '<meta property="og:description" content="Q &amp; &quot;A&quot;">',
      '<meta property="og:url" content="https://example.com/news">',
      '<meta property="og:site_name" content="Harbour">',
      '<meta property="og:locale" content="en">[]',
    ]);
    expect(await t.site.html('/news/secret')).toContain('<meta name="robots" content="noindex">');
    expect(await t.site.html('/copy')).toContain('rel="canonical" href="https://example.com/news"');
    expect(await locations('/sitemap.xml')).toEqual([
      'https://example.com/news',
      'https://example.com/news/2030/r&amp;d',
    ]);

    const feed = await t.site.visit('/news/feed.xml');
    expect(feed.headers['content-type']).toContain('application/atom+xml');
    expect(feed.text.match(/<entry.*/g)).toEqual([
      expect.stringMatching(`${story.id}</id><title>&lt;R&amp;D&gt;</title>.*2030-01-02T03:04:00`),
    ]);
    expect(
      (await t.site.visit('/news/feed.xml', { headers: { 'if-none-match': feed.headers.etag } })).status,
    ).toBe(304);
    expect((await t.site.visit('/nothing/feed.xml')).status).toBe(404);

    await t.site.ok('delete', `/api/pages/${story.id}`);
    await edit(news, { path: '/blog' });
    expect(await locations('/sitemap.xml')).toEqual(['https://example.com/blog']);
    expect(await t.site.html('/robots.txt')).toBe(
      'User-agent: *\nDisallow:\n\nSitemap: https://example.com/sitemap.xml\n',
    );
    await configure({ robots: 'User-agent: *\r\nDisallow: /x\r\nsitemap: https://example.org/s.xml' });
    expect(await t.site.html('/robots.txt')).toBe(
      'User-agent: *\nDisallow: /x\nsitemap: https://example.org/s.xml\n',
    );
  });

  it('get a sitemap in parts once there are more than 50,000 pages', async () => {
    const { id } = await page('/', '');
    // Without their foreign keys' checks, the rows go in within a second or two.
    await query(
      t.app.databaseUrl,
      `SET session_replication_role = replica;
      WITH made AS (SELECT gen_random_uuid() AS id, '/p' || n AS path FROM generate_series(1, 50000) n),
      revisions AS (
        INSERT INTO page_revisions (id, page_id, number, origin, note, path, title, description, locale, layout_id, created_by)
        SELECT made.id, made.id, 1, 1, '', made.path, '', '', 'en', layout_id, '' FROM made, page_revisions WHERE page_id = '${id}')
      INSERT INTO pages (id, site_id, live_path_key, published_revision_id)
      SELECT made.id, site_id, path, made.id FROM made, pages WHERE pages.id = '${id}'`,
    );
    const root = `https://${t.site.host}`;
    expect(await locations('/sitemap.xml')).toEqual([`${root}/sitemap-1.xml`, `${root}/sitemap-2.xml`]);
    const [first, second] = [await locations('/sitemap-1.xml'), await locations('/sitemap-2.xml')];
    expect([first.length, second.length, new Set([...first, ...second]).size]).toEqual([50_000, 1, 50_001]);
    expect((await t.site.visit('/sitemap-3.xml')).status).toBe(404);
  });
});

it('gives anyone a published page as JSON, and nothing that a visitor could not see', async () => {
  await configure({ locales: ['en', 'de'] });
  await t.site.component('note', '<i>{{props.text}}</i>', { properties: [{ name: 'text' }] });
  await t.site.layout(
    'site',
    `${slots('main')}{{#placeholder "foot"}}Default{{/placeholder}}{{#if site.settings.on}}${slots('off')}{{/if}}`,
  );
  await page('/target', '');
  const blocks = [
    '<a href="/target">Go</a>',
    { type: 'component', name: 'note', properties: { text: 'a < b' } },
    { type: 'template', source: '{{! secret }}{{page.path}}' },
  ];
  const made = await t.site.page('/old', 'site', { main: blocks, off: 'Not shown' });
  const german = await translate(made, 'de', { path: '/neu' });
  for (const [from, to] of [
    ['/old', '/new'],
    ['/target', '/there'],
  ])
    await t.site.ok('post', '/api/pages/move', { from, to, publish: true });
  await edit(made, { title: 'A draft', publish: false });

  const response = await t.site.visit('/api/public/page?path=/OLD');
  expect(response.headers['access-control-allow-origin']).toBe('*');
  const body = JSON.parse(response.text);
  expect(body).toMatchObject({
    path: '/new',
    title: 'Title',
    translations: [{ id: german.id, path: '/neu' }],
  });
  expect(withoutIds(body.placeholders)).toEqual({
    main: {
      html: '<a href="/there">Go</a><i>a &lt; b</i>/new',
      blocks: [{ type: 'html', html: '<a href="/there">Go</a>' }, blocks[1], { type: 'template' }],
    },
    foot: { html: 'Default', blocks: [] },
  });
  expect((await json('/api/public/page?path=/new&locale=de-AT')).path).toBe('/neu');

  await page('/draft', 'x', { publish: false });
  await page('/members', 'x', { codeBehind: 'Members' });
  for (const path of ['/draft', '/members', '/new&site=default'])
    expect((await json(`/api/public/page?path=${path}`)).code).toBe('not-found');
});
