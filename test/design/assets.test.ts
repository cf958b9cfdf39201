import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { mergeValue } from '../../admin/src/editors/drafts/merge.js';
import { importsOf } from '../../src/core/site/url-finder.js';
import { newUser } from '../access/support.js';
import { eventually, slots, startApp, useSite } from '../support/app.js';
import { cdnKey } from '../support/cdn-keys.js';
import { query } from '../support/database.js';

const t = useSite();

const at = (name) => `/api/assets/${encodeURIComponent(name)}`;
const asset = (name, source, fields = {}) =>
  t.site.ok('post', '/api/assets', { name, source, publish: true, ...fields });
const edit = (name, source, publish = false) => t.site.ok('patch', at(name), { source, publish });
const link = (name) => `<link rel="stylesheet" href="{{asset "${name}"}}">`;
const urlsIn = (html) => html.match(/\/_masterpage\/[^"]+/g) ?? [];
const namesOf = (items) => items.map(({ type, name }) => `${type} ${name}`);

/** A live page whose layout loads site.css. */
async function styledPage() {
  const css = await asset('site.css', 'p{color:red}');
  await t.site.layout('site', link('site.css') + slots('main'));
  return { css, page: await t.site.page('/', 'site') };
}

async function previewOf(body) {
  const { pathname, search } = new URL((await t.site.ok('post', '/api/previews', body)).url);
  return t.app.client.html(pathname + search);
}

describe('editing', () => {
  it('keeps revisions, refuses a stale save with what is needed to merge, and restores', async () => {
    const created = await asset('css/Print.css', '\uFEFFa{content:"é"}\n');
    expect(created).toMatchObject({ kind: 'stylesheet', size: 16, status: 'published', revision: 1 });
    const { etag } = (await t.site.call('get', at('CSS/print.css'))).headers;
    expect(await edit('css/print.css', 'b{}\n')).toMatchObject({ status: 'changed', url: created.url });

    expect(await t.site.refused('patch', at(created.id), { source: '' }, { 'If-Match': etag })).toMatchObject(
      {
        code: 'version-conflict',
        base: { source: 'a{content:"é"}\n' },
        current: { source: 'b{}\n' },
      },
    );
    const { changes } = await t.site.get(`${at(created.id)}/compare`);
    expect(changes).toMatchObject([{ field: 'source', diff: expect.stringContaining('+b{}') }]);
    const restored = await t.site.ok('post', `${at(created.id)}/revisions/1/restore`, { publish: true });
    expect(restored).toMatchObject({ revision: 1, status: 'published', url: created.url });
    expect(await t.site.get('/api/assets?q=print')).toEqual({
      items: [{ ...restored, source: undefined }],
      next: null,
    });
    const log = await t.site.all(`/api/audit?subject=${created.id}`);
    expect(log.map(({ action }) => action)).toEqual(['asset.restore', 'asset.update', 'asset.create']);
  });

  it('copies, renames and brings back from the trash, never as another kind', async () => {
    const { id } = await asset('app.js', 'go()');
    expect(await t.site.ok('post', `${at(id)}/duplicate`)).toMatchObject({ name: 'app-copy.js', url: null });
    expect((await t.site.ok('patch', at(id), { name: 'js/app.mjs' })).url).toMatch(/\/js\/app\.\w{16}\.mjs$/);
    const refusals = [
      await t.site.refused('patch', at(id), { name: 'app.css' }),
      await t.site.refused('post', `${at(id)}/duplicate`, { name: 'app.css' }),
    ];
    await t.site.ok('delete', at(id));
    expect(namesOf(await t.site.all('/api/trash'))).toEqual(['asset js/app.mjs']);
    const restore = `/api/trash/${id}/restore`;
    for (const name of ['app.css', 'app']) refusals.push(await t.site.refused('post', restore, { name }));

    for (const refusal of refusals) expect(refusal).toMatchObject({ code: 'invalid-request', field: 'name' });
    expect((await t.site.refused('post', restore, { name: 'APP-copy.js' })).code).toBe('name-taken');
    await t.site.ok('post', restore, { name: 'lib/app.js' });
    expect(await t.site.get(at(id))).toMatchObject({ name: 'lib/app.js', status: 'draft', source: 'go()' });
  });

  it('refuses names that no file should have, and a source past the limit', async () => {
    const names = ['site', 'a.html', '.css', '../a.css', '/a.css', 'a//b.css', 'a b.css', 'a".css'];
    for (const name of [...names, 'a.0123456789abcdef.css']) {
      const { errors } = await t.site.refused('post', '/api/assets', { name, source: '' });
      expect([name, errors[0].field]).toEqual([name, 'name']);
    }
    const largest = 'é'.repeat(1_000_000);
    const { detail } = await t.site.refused('post', '/api/assets', { name: 'a.js', source: `${largest};` });
    expect(detail).toContain('2,000,000 bytes');
    expect((await t.site.visit((await asset('a.js', largest)).url)).text === largest).toBe(true);
  });

  it('lets an editor read assets, and neither change nor release them', async () => {
    const { id } = await asset('app.js', 'go()', { publish: false });
    const editor = await newUser(t.app, 'editor');
    const call = async (method, path, body) =>
      (await editor.call(method, `${path}?site=${t.site.key}`, body)).status;

    expect(await call('get', at(id))).toBe(200);
    expect(await call('patch', at(id), { source: '' })).toBe(403);
    expect(await call('post', '/api/releases', { items: [{ type: 'asset', id }], publish: true })).toBe(403);
    await t.site.ok('delete', at(id));
    expect(await call('post', `/api/trash/${id}/restore`)).toBe(403);
  });
});

describe('templates', () => {
  it('takes only the written name of an asset that exists', async () => {
    await asset('site.css', '');
    await t.site.layout('site', slots('main'));
    const source = `\n{{#if false}}${link('sight.css')}{{/if}}`;
    const contents = { main: { type: 'template', source } };
    for (const [path, body] of [
      ['/api/layouts', { name: 'a', source }],
      ['/api/components', { name: 'a', source }],
      ['/api/pages', { path: '/', title: '', layout: 'site', contents }],
    ]) {
      const refusal = await t.site.refused('post', path, body);
      expect(refusal).toMatchObject({ code: 'unknown-asset', line: 2, suggestion: 'site.css' });
    }
    const computed = { name: 'a', source: '<script src="{{asset page.title}}"></script>' };
    expect((await t.site.refused('post', '/api/layouts', computed)).detail).toContain('must be written out');
  });

  it('publishes a template or page only with its assets and what they import', async () => {
    await asset('js/util.js', 'export {}', { publish: false });
    await asset('js/app.js', 'import "./util.js"', { publish: false });
    const script = '<script type="module" src="{{asset "JS/app.js"}}"></script>';
    await t.site.layout('site', script, { publish: false });
    await t.site.layout('bare', slots('main'));
    const page = await t.site.page(
      '/',
      'bare',
      { main: { type: 'template', source: script } },
      { publish: false },
    );

    const { requires } = await t.site.get('/api/layouts/site/impact');
    expect(namesOf(requires)).toEqual(['asset js/app.js', 'asset js/util.js']);
    for (const path of ['/api/layouts/site', `/api/pages/${page.id}`])
      expect(await t.site.refused('post', `${path}/publish`)).toMatchObject({ missing: requires });
    expect((await t.site.refused('post', `${at('js/app.js')}/publish`)).missing).toEqual([requires[1]]);

    const items = [...requires, { type: 'page', id: page.id }].map(({ type, id }) => ({ type, id }));
    await t.site.ok('post', '/api/releases', { items, publish: true });
    expect(urlsIn(await t.site.html('/'))).toEqual([(await t.site.get(at('js/app.js'))).url]);
  });

  it('knows all that uses an asset, and keeps it for them', async () => {
    await asset('base.css', '');
    await asset('css/site.css', '@import url("../base.css");');
    await t.site.component('head', link('css/site.css'));
    await t.site.layout('site', `{{component "head"}}${slots('main')}`);
    await t.site.layout('bare', `<head></head>${slots('main')}`);
    await t.site.ok('patch', `/api/sites/${t.site.key}/themes`, { themes: { dark: ['asset:base.css'] } });
    await t.site.page('/a', 'site');
    await t.site.page('/b', 'bare', { main: { type: 'template', source: link('base.css') } });
    await t.site.page('/c', 'bare', {}, { options: { theme: 'dark' } });
    await t.site.page('/unaffected', 'bare');

    const users = await t.site.all(`${at('base.css')}/used-by`);
    expect(users.map(({ type, name, via }) => [type, name, ...via].join(' '))).toEqual([
      'asset css/site.css',
      'theme dark',
      'component head css/site.css',
      'layout site head css/site.css',
      'page /a site head css/site.css',
      'page /b',
      'page /c',
    ]);
    for (const list of ['impact', 'pages']) {
      const { items } = await t.site.get(`${at('base.css')}/${list}`);
      expect(items.map(({ path }) => path)).toEqual(['/a', '/b', '/c']);
    }
    for (const call of [
      ['delete', at('base.css')],
      ['post', `${at('base.css')}/unpublish`],
      ['patch', at('base.css'), { name: 'other.css' }],
    ]) {
      const refusal = await t.site.refused(...call);
      expect(namesOf(refusal.users)).toEqual(['asset css/site.css', 'theme dark', 'page /b']);
    }
  });

  it('lets a theme name only a live stylesheet, and follows its changes', async () => {
    await asset('dark.css', 'a{}', { publish: false });
    const setTheme = (entry) =>
      t.site.call('patch', `/api/sites/${t.site.key}/themes`, { themes: { dark: [entry, '/x.css'] } });
    expect((await setTheme('asset:dusk.css')).body).toMatchObject({
      code: 'unknown-asset',
      field: 'themes.dark.0',
    });
    expect((await setTheme('asset:dark.css')).body.code).toBe('not-published');
    expect((await setTheme('asset:app.js')).body.code).toBe('invalid-request');
    const newSite = { key: 'themed', name: 'Themed', themes: { dark: ['asset:dark.css'] } };
    expect((await t.site.refused('post', '/api/sites', newSite)).code).toBe('unknown-asset');

    const first = await t.site.ok('post', `${at('dark.css')}/publish`);
    await setTheme('asset:dark.css');
    await t.site.layout('site', '<head runat="server"></head>');
    await t.site.page('/', 'site', {}, { options: { theme: 'dark' } });
    expect(urlsIn(await t.site.html('/'))).toEqual([first.url]);
    const second = await edit('dark.css', 'b{}', true);
    expect(urlsIn(await t.site.html('/'))).toEqual([second.url]);
  });

  it('renders again only the pages that read a changed asset, and files them under its key', async () => {
    const { css } = await styledPage();
    await t.site.layout('bare', 'bare');
    await t.site.page('/bare', 'bare');
    const keysOf = async (path) => (await t.site.visit(path)).headers['surrogate-key'];
    expect(await keysOf('/')).toContain(cdnKey('asset', css.id));
    expect(await keysOf('/bare')).not.toContain('asset-');

    const { url } = await edit('site.css', 'p{color:blue}', true);
    const renders = await t.site.metric('renders_total');
    await t.site.html('/bare');
    expect(await t.site.metric('renders_total')).toBe(renders);
    expect(url).not.toBe(css.url);
    expect(urlsIn(await t.site.html('/'))).toEqual([url]);
  });

  it('goes live with a scheduled release, as it was pinned, and is rolled back', async () => {
    const { css } = await styledPage();
    const served = async () => (await t.site.visit(urlsIn(await t.site.html('/'))[0])).text;
    await edit('site.css', 'p{color:blue}');
    const items = [{ type: 'asset', id: 'site.css' }];
    const { id } = await t.site.ok('post', '/api/releases', { items });
    await edit('site.css', 'p{color:green}');
    expect(await served()).toBe('p{color:red}');

    await t.site.ok('patch', `/api/releases/${id}`, { at: new Date().toISOString() });
    await eventually(async () => expect(await served()).toBe('p{color:blue}'));
    await t.site.ok('post', `/api/releases/${id}/rollback`);
    expect(urlsIn(await t.site.html('/'))).toEqual([css.url]);
  });
});

describe('serving', () => {
  it('gives each coding for a year, under a tag of its own', async () => {
    const source = 'console.log("blåbær");\n'.repeat(200);
    const { url } = await asset('js/blå.js', source);
    expect(url).toMatch(/^\/_masterpage\/assets\/js\/bl%C3%A5\.[\da-f]{16}\.js$/);
    const tags = new Set();
    for (const [coding, decode] of [
      ['br', brotliDecompressSync],
      ['gzip', gunzipSync],
      [undefined, (bytes) => bytes],
    ]) {
      const headers = { 'accept-encoding': coding ?? 'identity' };
      const answer = await t.site.visit(url, { headers });
      expect(decode(answer.bytes).toString()).toBe(source);
      expect(answer.headers['content-encoding']).toBe(coding);
      expect(answer.headers).toMatchObject({
        'content-type': 'text/javascript; charset=utf-8',
        'cache-control': 'public, max-age=31536000, immutable',
        'x-content-type-options': 'nosniff',
        vary: 'Accept-Encoding',
      });
      tags.add(answer.headers.etag);
      const again = await t.site.visit(url, {
        headers: { ...headers, 'if-none-match': answer.headers.etag },
      });
      expect(again.status).toBe(304);
    }
    expect(tags.size).toBe(3);
    expect((await t.site.visit('/_masterpage/assets/js/bl%C3%A5.js')).headers['cache-control']).toBe(
      'public, max-age=0, must-revalidate',
    );
  });

  it('keeps every address that was live, and has none for a draft, another kind or another site', async () => {
    const first = await asset('a.css', 'a{}');
    const second = await edit('a.css', 'b{}', true);
    await t.site.ok('patch', at('a.css'), { name: 'b.css' });
    await t.site.ok('delete', at('b.css'));
    expect([await t.site.html(first.url), await t.site.html(second.url)]).toEqual(['a{}', 'b{}']);

    // The same content has the same fingerprint there, and is only in a release that has not gone live.
    const other = await t.app.newSite();
    await other.ok('post', '/api/assets', { name: 'a.css', source: 'a{}' });
    const items = [{ type: 'asset', id: 'a.css' }];
    const release = await other.ok('post', '/api/releases', { items, at: '2999-01-01T00:00:00Z' });
    await other.layout('changes-the-site', '');
    const misses = await Promise.all([
      other.visit(first.url),
      other.visit('/_masterpage/assets/a.css'),
      t.site.visit('/_masterpage/assets/b.css'),
      t.site.visit(first.url.replace('.css', '.js')),
      t.site.visit(first.url.replace('.css', '.html')),
    ]);
    for (const { status, headers } of misses)
      expect([status, headers['cache-control']]).toEqual([404, 'no-store']);
    await other.ok('post', `/api/releases/${release.id}/publish`);
    expect(await other.html(first.url)).toBe('a{}');
  });

  it('needs no table of assets for live files or made-up ones', async () => {
    const sql = (text) => query(t.app.databaseUrl, text);
    const { url } = await asset('a.css', 'a{}');
    await sql('ALTER TABLE asset_revisions RENAME TO away');
    try {
      expect(await t.site.html(url)).toBe('a{}');
      const madeUp = Array.from({ length: 30 }, (_, n) => `/_masterpage/assets/a.${1e15 + n}.css`);
      const answers = await Promise.all(madeUp.map((path) => t.site.visit(path)));
      expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([404]));
    } finally {
      await sql('ALTER TABLE away RENAME TO asset_revisions');
    }
  });

  it('finds a file of a release that it has not heard of yet', async () => {
    const { id } = await asset('a.css', 'a{}');
    await edit('a.css', 'b{}');
    // As another node would publish it, but with no notification.
    const [{ fingerprint }] = await query(
      t.app.databaseUrl,
      `WITH moved AS (UPDATE assets SET published_revision_id = draft_revision_id WHERE id = $1 RETURNING *),
        counted AS (UPDATE installation SET last_change = last_change + 1 RETURNING last_change),
        fed AS (INSERT INTO changes (number, site_id, topics)
          SELECT last_change, site_id, ARRAY['asset ' || moved.id] FROM moved, counted)
      SELECT fingerprint FROM asset_revisions r JOIN moved ON r.id = draft_revision_id`,
      [id],
    );

    expect(await t.site.html(`/_masterpage/assets/a.${fingerprint}.css`)).toBe('b{}');
  });

  it('serves old and new versions on a node that starts later, below its base path', async () => {
    const { css } = await styledPage();
    const { url } = await edit('site.css', 'b{}', true);
    const node = await startApp({ databaseUrl: t.app.databaseUrl, basePath: '/shop' });
    try {
      const site = t.site.with({ origin: node.origin });
      expect(await site.html('/shop/')).toContain(`href="/shop${url}"`);
      expect([await site.html(`/shop${css.url}`), await site.html(`/shop${url}`)]).toEqual([
        css.source,
        'b{}',
      ]);
    } finally {
      await node.close();
    }
  });
});

describe('previews', () => {
  it('serves the drafts that a preview shows, through imports too, and to nobody else', async () => {
    await asset('base.css', 'live');
    const { page } = await styledPage();
    await edit('site.css', '@import "base.css"; a{b:url(/_masterpage/assets/base.css)}', true);
    await edit('base.css', 'draft');
    const importedIn = async (drafts) => {
      const [url] = urlsIn(await previewOf({ page: page.id, drafts }));
      const [, imported, absolute] = /"(.*)".*url\((.*)\)/.exec(await t.app.client.html(url));
      expect(absolute).toContain('/_masterpage/preview/');
      const { pathname, search } = new URL(imported, t.app.origin + url);
      return t.app.client.html(pathname + search);
    };
    expect([await importedIn([]), await importedIn('all')]).toEqual(['live', 'draft']);

    await edit('site.css', 'secret');
    const [url] = urlsIn(await previewOf({ page: page.id, drafts: [{ type: 'asset', id: 'site.css' }] }));
    expect(await t.app.client.visit(url)).toMatchObject({
      text: 'secret',
      headers: { 'access-control-allow-origin': '*', 'cache-control': expect.stringMatching(/^private/) },
    });
    expect((await t.site.visit(url.replace(/preview\/[^/]+\//, ''))).status).toBe(404);
  });

  it('compares a page before and after with its menus and files', async () => {
    await asset('site.css', 'before');
    await t.site.layout('site', `${link('site.css')}{{#each (menu "main")}}<b>{{label}}</b>{{/each}}`);
    const page = await t.site.page('/', 'site');
    await t.site.ok('post', '/api/menus', { name: 'main', items: [{ label: 'Home', page: page.id }] });
    await edit('site.css', 'after');

    const sides = await t.site.get(`${at('site.css')}/impact/pages/${page.id}`);
    for (const side of ['before', 'after']) {
      expect(sides[side].html).toContain('<b>Home</b>');
      expect(await t.app.client.html(urlsIn(sides[side].html)[0])).toBe(side);
    }
  });
});

describe('finding imports', () => {
  it('takes relative ones, and passes over comments and other hosts', () => {
    const css = `@import "a.css"; @IMPORT url( ../b.css ) print; /* @import "c.css"; */ @import '//d.test/d.css';`;
    expect(importsOf(css, 'stylesheet')).toEqual(['a.css', '../b.css']);
    const js = `import a from "./a.js";export*from'../b.mjs'\n// import "./c.js"\nimport("./d.js");import "e.js"`;
    expect(importsOf(js, 'script')).toEqual(['./a.js', '../b.mjs', './d.js']);
    const minified = '/*! v1 */import{a}from"./a.js?v=1";';
    expect(importsOf(minified, 'script')).toEqual(['./a.js']);
  });
});

describe('merging two edits of a long stylesheet', () => {
  const rules = Array.from({ length: 3_000 }, (_, n) => `.rule-${n} {\n  margin: 0;\n}\n`);
  const base = rules.join('\n');
  const edited = (changes) => rules.map((rule, n) => changes[n]?.(rule) ?? rule).join('\n');

  it('keeps both where they are apart', () => {
    const change = fc.constantFrom(
      (rule) => rule.replace('0;', '1px;'),
      (rule) => `a {\n}\n\n${rule}`,
      () => '',
    );
    const changesAt = (offset) =>
      fc.dictionary(
        fc.nat(749).map((n) => String(4 * n + offset)),
        change,
        { maxKeys: 8 },
      );
    const property = fc.property(changesAt(0), changesAt(2), (mine, theirs) => {
      const merged = mergeValue({ base, mine: edited(mine), theirs: edited(theirs) });
      expect(merged?.value === edited({ ...mine, ...theirs })).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 10 });
  });

  it('leaves a line that both changed to a person', () => {
    const [mine, theirs] = ['1px', '2px'].map((size) => edited({ 7: (rule) => rule.replace('0;', size) }));
    expect(mergeValue({ base, mine, theirs })).toBeUndefined();
  });
});
