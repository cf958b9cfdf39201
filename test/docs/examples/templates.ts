import { upload, uploadImage } from '../../content/media/support.js';
import { block } from '../../host/mount/support.js';
import { fill, slots } from '../../support/app.js';
import { example } from '../example.js';

/** Handlebars, saved and visited. */
export function templates(t) {
  const visit = async (path) => (await t.site.html(path)).replace(/\s+/g, ' ');
  /** The page at "/" in a layout of this source, on a site that has a news item. */
  async function show(source, { path = '/', layout, page } = {}) {
    await t.site.layout('plain', slots('main'));
    await t.site.page('/news', 'plain', {}, { title: 'News' });
    await t.site.page(
      '/news/crane',
      'plain',
      { main: 'A new crane' },
      { title: 'Crane', date: '2030-01-31' },
    );
    await t.site.layout('example', source, layout);
    await t.site.page('/', 'example', {}, page);
    return visit(path);
  }

  example(
    [
      'docs/designers/templates.md#layouts',
      'docs/designers/templates.md#numbered-placeholders',
      'docs/designers/templates.md#components',
    ],
    async (site, columns, grid, notice, placed) => {
      await t.site.ok('post', '/api/components', { ...JSON.parse(notice), publish: true });
      await t.site.layout('site', site);
      await t.site.layout('columns', columns, { parent: 'site' });
      await t.site.layout('grid', fill('main', grid), { parent: 'columns', placeholderCount: 2 });
      await t.site.page('/', 'grid', { ContentPlaceHolder1: block(placed) }, { description: 'Fog' });

      const html = await visit('/');
      expect(html).toMatch(
        /<title>Title · Harbour<.*--columns: 2.*"notice warning">Fog<.*Column 2 of 2.*Default footer/,
      );
      expect(html).not.toContain('<aside>');
    },
  );

  example('docs/designers/templates.md#errors', async (problem) => {
    await t.site.layout('site', slots('head', 'body', 'footer'));
    const body = { name: 'news', parent: 'site', source: '{{#content "bdy"}}\n{{/content}}' };
    expect(await t.site.refused('post', '/api/layouts', body)).toMatchObject(JSON.parse(problem));
  });

  example('docs/designers/assets.md#assets', async (source, result) => {
    for (const name of ['site.css', 'js/app.js'])
      await t.site.ok('post', '/api/assets', { name, source: '/* Empty */', publish: true });
    const anyVersion = (html) => html.replace(/\.[\da-f]{16}\./, '.');
    expect(anyVersion(await show(source))).toContain(anyVersion(result));
  });

  example('docs/designers/navigation.md#menus', async (source) => {
    expect(await show(source)).toContain('<a href="/news">News</a> <a href="/news/crane">Crane</a>');
  });

  example('docs/designers/navigation.md#listings', async (source) => {
    expect(await show(source)).toMatch(/<a href="\/news\/crane">Crane<.*>January 31, 2030<\/time>/);
  });

  example('docs/designers/navigation.md#custom-fields', async (source) => {
    const given = { layout: { fields: [{ name: 'author' }] }, page: { fields: { author: 'the desk' } } };
    expect(await show(source, given)).toBe('<p>By the desk</p>');
  });

  example('docs/designers/navigation.md#inherited-content', async (source) => {
    expect(await show(source)).toBe('<aside><p>The default</p></aside>');
    await t.site.page('/quay', 'example', { aside: '<p>Tides</p>' });
    await t.site.page('/quay/north', 'example');
    expect(await visit('/quay/north')).toBe('<aside><p>Tides</p></aside>');
  });

  example('docs/designers/search.md#the-sites-own-search', async (source) => {
    expect(await show(source, { path: '/?q=cranes' })).toContain('A new <mark>crane</mark>');
    expect(await visit('/?q=whales')).toContain('Nothing was found.');
  });

  example('docs/designers/search.md#tags-for-search-engines', async (source) => {
    expect(await show(source)).toMatch(/rel="canonical".*\/news\/feed\.xml/);
  });

  example('docs/editors/languages.md#in-a-layout', async (source) => {
    expect(await show(source)).toMatch(/dir="ltr".*aria-current="true">English<.*Last changed on \w+ \d/);
  });

  example('docs/editors/media.md#templates', async (source) => {
    const [image, prices] = [await uploadImage(t.site), await upload(t.site, 'prices.txt', 'Ten')];
    await t.site.ok('patch', `/api/sites/${t.site.key}`, { settings: { priceList: prices.id } });
    expect(await show(source, { page: { image: image.id } })).toMatch(
      /<picture>.*class="hero".*prices.txt, 3 bytes/,
    );
  });
}
