import fc from 'fast-check';
import { compileLayout, renameInSource } from '../../../src/engine/index.js';
import { fill, slots, useSite } from '../../support/app.js';

const t = useSite();
const rename = (from, to, layout = 'site') =>
  t.site.call('post', `/api/layouts/${layout}/placeholders/${from}/rename`, { to });
const sourceOf = async (name) => (await t.site.get(`/api/layouts/${name}`)).source;
const SITE = `aside{{#if (filled 'Aside')}}<aside>{{#placeholder "aside"}}d{{/placeholder}}</aside>{{/if}}{{concat "aside"}}${slots('main')}`;

let layout, page;
beforeEach(async () => {
  layout = await t.site.layout('site', SITE);
  await t.site.layout('child', fill('ASIDE', slots('aside')), { parent: 'site' });
  page = await t.site.page('/', 'site', { aside: 'a', main: 'm' });
  await t.site.page('/child', 'child', { aside: 'c' });
});

it('carries sources, drafts and pages along, and changes nothing that is served', async () => {
  await t.site.ok('patch', '/api/layouts/site', { source: `draft ${SITE}` });
  await t.site.ok('patch', '/api/layouts/child', { source: fill('aside', `draft ${slots('aside')}`) });
  const served = async () => [await t.site.html('/'), await t.site.html('/child')];
  const before = await served();

  const { body } = await rename('ASIDE', 'Sidebar');
  expect(body).toMatchObject({
    status: 'changed',
    placeholders: [{ id: layout.placeholders[0].id, name: 'Sidebar' }, { name: 'main' }],
  });
  expect(body.source).toBe(
    `draft ${SITE}`.replace("'Aside'", "'Sidebar'").replace('placeholder "aside"', 'placeholder "Sidebar"'),
  );
  expect(await sourceOf('child')).toBe(fill('Sidebar', `draft ${slots('aside')}`));
  expect(await served()).toEqual(before);
  expect(await t.site.get(`/api/pages/${page.id}`)).toMatchObject({
    revision: 1,
    contents: { Sidebar: page.contents.aside },
  });
});

it('leaves a published layout published', async () => {
  expect((await rename('aside', 'side')).body.status).toBe('published');
  expect((await t.site.get('/api/layouts/child')).status).toBe('published');
});

it('lets revisions from before it restore with their content in place, even when the old name is in use again', async () => {
  const before = await t.site.html('/');
  await rename('aside', 'side');
  await rename('main', 'aside');
  await t.site.ok('patch', `/api/pages/${page.id}`, { contents: { side: 'later' }, publish: true });
  for (const item of ['layouts/site', 'layouts/child', `pages/${page.id}`]) {
    await t.site.ok('post', `/api/${item}/revisions/1/restore`, { publish: true });
  }
  expect(await t.site.html('/')).toBe(before);
  expect(await sourceOf('child')).toBe(fill('side', slots('aside')));
});

it('is what a source edit suggests, and then joins the old content with any written for the new name', async () => {
  const { revision, suggestedRenames } = await t.site.ok('patch', '/api/layouts/site', {
    source: slots('side', 'main'),
  });
  expect(suggestedRenames).toEqual([{ from: 'aside', to: 'side' }]);
  await t.site.ok('patch', `/api/pages/${page.id}`, { contents: { side: 'early' } });
  const before = await t.site.html('/');

  expect((await rename('aside', 'side')).body.suggestedRenames).toEqual([]);
  expect(await t.site.html('/')).toBe(before);
  await t.site.ok('post', `/api/layouts/site/revisions/${revision}/restore`, { publish: true });
  await t.site.ok('post', `/api/pages/${page.id}/revisions/2/restore`, { publish: true });
  expect([await t.site.html('/'), await t.site.html('/child')]).toEqual(['[aearly][m]', '[[c]][]']);
});

it('does not bring unplaced content into view by taking its name', async () => {
  await t.site.layout('two', slots('old', 'now'));
  const { id } = await t.site.page('/two', 'two', { old: 'hidden', now: 'shown' });
  await t.site.ok('patch', '/api/layouts/two', { source: slots('now'), publish: true, allowUnplaced: true });
  expect((await rename('now', 'old', 'two')).status).toBe(200);
  expect(await t.site.html('/two')).toBe('[shown]');
  expect((await t.site.get(`/api/pages/${id}`)).unplaced).toMatchObject([{ blocks: [{ html: 'hidden' }] }]);
});

it('reaches a release that is waiting, and does not stand in the way of a rollback', async () => {
  await t.site.ok('patch', '/api/layouts/site', { source: `2${slots('aside', 'main')}` });
  const second = await t.site.ok('post', '/api/releases', { items: [{ type: 'layout', id: 'site' }] });
  await t.site.ok('patch', '/api/layouts/site', { source: `3${slots('aside', 'main')}` });
  const before = await t.site.html('/child');

  await rename('aside', 'side');
  await t.site.ok('post', `/api/releases/${second.id}/publish`);
  expect(await t.site.html('/child')).toBe('2[[c]][]');
  await rename('side', 'margin');
  await t.site.ok('post', `/api/releases/${second.id}/rollback`);
  expect(await t.site.html('/child')).toBe(before);
});

it("keeps a prepared release's move from undoing it", async () => {
  await t.site.ok('patch', '/api/layouts/site', { source: slots('side', 'main') });
  const { id } = await t.site.ok('post', '/api/releases', {
    items: [{ type: 'layout', id: 'site', move: { aside: 'side' } }],
  });
  await rename('aside', 'side');
  await t.site.ok('post', `/api/releases/${id}/publish`);
  expect(await t.site.html('/')).toBe('[a][m]');
});

it('is undone by rolling its release back', async () => {
  await rename('aside', 'side');
  const [release] = (await t.site.get('/api/releases?limit=1')).items;
  await t.site.ok('post', `/api/releases/${release.id}/rollback`);
  expect(await sourceOf('site')).toBe(SITE.replace("'Aside'", "'aside'"));
});

it('may change only the letter case', async () => {
  expect((await rename('main', 'Main')).body.source).toContain('"Main"');
});

it.each([
  ['aside', 'MAIN', 'name-taken'],
  ['aside', 'a"}}', 'invalid-name'],
  ['asde', 'x', 'not-found'],
  ['ContentPlaceHolder1', 'x', 'invalid-rename'],
  ['aside', 'contentplaceholder1', 'name-taken'],
])('of %s to %s is refused as %s', async (from, to, code) => {
  await t.site.ok('patch', '/api/layouts/site', { source: `${SITE}{{placeholders}}`, placeholderCount: 1 });
  expect((await rename(from, to)).body.code).toBe(code);
});

it('changes exactly the names in any source', () => {
  const noise = fc.constantFrom(
    'a',
    '"a"',
    '\r\n',
    '\r',
    '\u2028',
    '😀',
    '\\{{placeholder "a"}} ',
    '{{!-- {{placeholder "a"}} --}}',
    '{{! x }}',
    '{{concat "a" "\\"a"}}',
    '{{{{raw}}}}{{filled "a"}}{{{{/raw}}}}',
  );
  const use = fc.constantFrom('{{filled "§"}}', "{{#if ( filled\n'§' )}}{{/if}}", '{{~[filled] "§"~}}');
  fc.assert(
    fc.property(fc.array(fc.oneof(noise, use), { maxLength: 8 }), (parts) => {
      const marked = `${parts.join('')}{{#placeholder "§"}}{{/placeholder}}`;
      const renamed = renameInSource(marked.replaceAll('§', 'A'), {
        own: new Map([['a', 'längre']]),
        parent: new Map(),
      });
      expect(renamed).toBe(marked.replaceAll('§', 'längre'));
      expect(compileLayout('x', renamed, false).declarations).toHaveLength(1);
    }),
    { seed: 30, numRuns: 300 },
  );
});
