import { fill, slots, useSite } from '../../support/app.js';

const t = useSite();
const draft = (fields) => t.site.ok('patch', '/api/layouts/site', fields);
const publish = (body) => t.site.ok('post', '/api/layouts/site/publish', body);
const texts = (blocks) => blocks.map(({ html }) => html);

beforeEach(() => t.site.layout('site', slots('main', 'aside')));

describe('a layout that drops a filled placeholder', () => {
  it('is not published until the caller decides, and the refusal says what is at stake', async () => {
    const page = await t.site.page('/a', 'site', { main: 'm', aside: 'a' });
    await t.site.page('/empty', 'site', { aside: [] });
    const suggestedRenames = [{ from: 'aside', to: 'sidebar' }];
    expect(await draft({ source: slots('main', 'sidebar') })).toMatchObject({ suggestedRenames });

    expect(await t.site.refused('post', '/api/layouts/site/publish')).toMatchObject({
      status: 409,
      code: 'content-would-be-unplaced',
      unplaced: [
        { placeholder: 'aside', layout: 'site', pageCount: 1, pages: [{ id: page.id, path: '/a' }] },
      ],
      suggestedRenames,
    });
    expect(await t.site.html('/a')).toBe('[m][a]');
  });

  it("is refused for content that is only in a page's draft, too", async () => {
    await t.site.page('/', 'site', { aside: 'a' }, { publish: false });
    await draft({ source: slots('main') });
    expect((await t.site.refused('post', '/api/layouts/site/publish')).code).toBe(
      'content-would-be-unplaced',
    );
  });

  it('moves the content when told to, in live pages and drafts, without publishing the drafts', async () => {
    const { id } = await t.site.page('/', 'site', { main: 'm', aside: 'a' });
    await t.site.ok('patch', `/api/pages/${id}`, { contents: { aside: 'newer' } });
    await draft({ source: slots('main') });
    await publish({ move: { ASIDE: 'main' } });

    expect(await t.site.html('/')).toBe('[ma]');
    const page = await t.site.get(`/api/pages/${id}`);
    expect([texts(page.contents.main), page.status, page.unplaced]).toEqual([['m', 'newer'], 'changed', []]);
  });

  it('still refuses for what a move leaves out, and moves nothing', async () => {
    const { id, version } = await t.site.page('/', 'site', { main: 'm', aside: 'a' });
    await draft({ source: slots('other') });
    expect(
      (await t.site.refused('post', '/api/layouts/site/publish', { move: { main: 'other' } })).unplaced,
    ).toMatchObject([{ placeholder: 'aside' }]);
    expect((await t.site.get(`/api/pages/${id}`)).version).toBe(version);
  });

  it.each([
    [{ asid: 'main' }, 'aside'],
    [{ aside: 'mian' }, 'main'],
    [{ main: 'main' }, undefined],
  ])('refuses the move %j', async (move, suggestion) => {
    await draft({ source: slots('main') });
    const problem = await t.site.refused('post', '/api/layouts/site/publish', { move });
    expect([problem.code, problem.suggestion]).toEqual(['invalid-move', suggestion]);
  });

  it('asks once: later publishes of the layout and the page pass', async () => {
    const { id } = await t.site.page('/', 'site', { aside: 'a' });
    await draft({ source: slots('main'), publish: true, allowUnplaced: true });
    await draft({ source: `!${slots('main')}`, publish: true });
    await t.site.ok('patch', `/api/pages/${id}`, { contents: { main: 'm' }, publish: true });
    expect(await t.site.html('/')).toBe('![m]');
  });
});

it("moves only blocks, and leaves the page's date alone", async () => {
  const source = '{{page.updatedAt}} {{#placeholder "x"}}default{{/placeholder}}';
  await draft({ source: source + slots('main', 'aside', 'y'), publish: true });
  await t.site.page('/', 'site', { y: [], aside: 'a' });
  const before = await t.site.html('/');
  await draft({ source: source + slots('main'), publish: true, move: { y: 'x', aside: 'main' } });
  expect(await t.site.html('/')).toBe(before.replace('[][a][]', '[a]'));
});

it('refuses a layout, a component or a setting that makes live pages fail', async () => {
  await t.site.component('when', '{{props.day}}{{date site.settings.launch}}', {
    properties: [{ name: 'day' }],
  });
  await t.site.page('/', 'site', {
    main: [{ type: 'component', name: 'when', properties: { day: 'Monday' } }],
  });
  const failing = { code: 'invalid-argument', page: { path: '/' } };
  const layout = { source: `{{date page.title}}${slots('main')}`, publish: true };
  expect(await t.site.refused('patch', '/api/layouts/site', layout)).toMatchObject(failing);
  expect(
    await t.site.refused('patch', '/api/components/when', { source: '{{date props.day}}', publish: true }),
  ).toMatchObject(failing);
  expect(
    (await t.site.refused('patch', `/api/sites/${t.site.key}`, { settings: { launch: 'soon' } })).code,
  ).toBe('invalid-argument');
  expect(await t.site.html('/')).toBe('[Monday][]');
});

it('treats a lower count the same way', async () => {
  await t.site.layout('grid', '{{placeholders}}', { placeholderCount: 3 });
  await t.site.page('/', 'grid', { ContentPlaceHolder1: '1', ContentPlaceHolder3: '3' });
  const lower = { placeholderCount: 2, publish: true };
  expect((await t.site.refused('patch', '/api/layouts/grid', lower)).code).toBe('content-would-be-unplaced');
  await t.site.ok('patch', '/api/layouts/grid', { ...lower, allowUnplaced: true });
  expect(await t.site.html('/')).toBe('1');
  await t.site.ok('patch', '/api/layouts/grid', { placeholderCount: 3, publish: true });
  expect(await t.site.html('/')).toBe('13');
});

describe('a publish that would break a child layout', () => {
  beforeEach(async () => {
    await t.site.layout('child', fill('aside', slots('own')), { parent: 'site' });
    await t.site.page('/', 'child', { own: 'x' });
    await draft({ source: slots('side') });
  });

  it('is refused, even with allowUnplaced', async () => {
    expect(await t.site.refused('post', '/api/layouts/site/publish', { allowUnplaced: true })).toMatchObject({
      code: 'would-break-layouts',
      broken: [{ name: 'child', problem: { code: 'unknown-placeholder', line: 1 } }],
    });
  });

  it('passes with the fix in the same release, and the fix cannot go first', async () => {
    await t.site.ok('patch', '/api/layouts/child', { source: fill('side', slots('own')) });
    expect((await t.site.refused('post', '/api/layouts/child/publish')).missing).toMatchObject([
      { name: 'site' },
    ]);
    await t.site.ok('post', '/api/releases', {
      items: ['child', 'site'].map((id) => ({ type: 'layout', id })),
      publish: true,
    });
    expect(await t.site.html('/')).toBe('[[x]]');
  });
});

it('refuses a component that drops a property which a live layout passes', async () => {
  await t.site.component('logo', '', { properties: [{ name: 'size' }] });
  await draft({ source: '{{component "logo" size="s"}}', publish: true });
  expect(
    (await t.site.refused('patch', '/api/components/logo', { properties: [], publish: true })).broken,
  ).toMatchObject([{ name: 'site' }]);
});

describe("switching a page's layout", () => {
  let url;
  beforeEach(async () => {
    await t.site.layout('wide', slots('MAIN', 'foot'));
    url = `/api/pages/${(await t.site.page('/', 'site', { main: 'm', aside: 'a' })).id}`;
  });

  it('carries content of the same name, and keeps the rest until the page switches back', async () => {
    expect((await t.site.ok('patch', url, { layout: 'wide' })).unplaced).toMatchObject([
      { placeholder: 'aside', layout: 'site' },
    ]);
    expect((await t.site.refused('post', `${url}/publish`)).code).toBe('content-would-be-unplaced');
    await t.site.ok('post', `${url}/publish`, { allowUnplaced: true });
    expect(await t.site.html('/')).toBe('[m][]');

    await t.site.ok('patch', url, { layout: 'site', publish: true });
    expect(await t.site.html('/')).toBe('[m][a]');
  });

  it('finds a place for unplaced content in a later layout that has its name', async () => {
    await t.site.layout('third', slots('aside', 'main'));
    await t.site.ok('patch', url, { layout: 'wide' });
    await t.site.ok('patch', url, { layout: 'third', publish: true });
    expect(await t.site.html('/')).toBe('[a][m]');
  });

  it('follows a mapping, given with the switch or with the publish', async () => {
    await t.site.ok('patch', url, { layout: 'wide', move: { main: 'foot' } });
    await t.site.ok('post', `${url}/publish`, { move: { aside: 'main' } });
    expect(await t.site.html('/')).toBe('[a][m]');
  });

  it('discards unplaced content only by its id, and history keeps it', async () => {
    const { unplaced, revision } = await t.site.ok('patch', url, { layout: 'wide' });
    expect((await t.site.ok('patch', url, { discard: [unplaced[0].placeholderId] })).unplaced).toEqual([]);
    expect((await t.site.get(`${url}/revisions/${revision}`)).unplaced).toEqual(unplaced);
  });
});

describe('unplaced content across a site', () => {
  let pages;
  const listed = async () =>
    (await t.site.all('/api/unplaced?limit=2')).map(({ page, placeholder }) => `${page.path} ${placeholder}`);
  beforeEach(async () => {
    pages = [];
    for (const path of ['/a', '/b', '/c']) pages.push(await t.site.page(path, 'site', { aside: path }));
    await draft({ source: slots('main'), publish: true, allowUnplaced: true });
  });

  it('is listed', async () => {
    expect(await listed()).toEqual(['/a aside', '/b aside', '/c aside']);
  });

  it('is reassigned in the drafts of chosen pages', async () => {
    const body = { layout: 'site', move: { aside: 'main' }, pages: [pages[1].id] };
    expect(await t.site.ok('post', '/api/unplaced/reassign', body)).toEqual({
      pageCount: 1,
      release: null,
    });
    const inDrafts = (await t.site.all('/api/unplaced')).map(({ page, draft }) => [page.path, draft]);
    expect(Object.fromEntries(inDrafts)).toEqual({ '/a': true, '/b': false, '/c': true });
    expect(await t.site.html('/b')).toBe('[]');
  });

  it('is reassigned live as one release, which can be rolled back', async () => {
    await t.site.ok('patch', `/api/pages/${pages[0].id}`, { contents: { main: 'draft' } });
    const { release } = await t.site.ok('post', '/api/unplaced/reassign', {
      layout: 'site',
      move: { aside: 'main' },
      publish: true,
    });
    expect([await listed(), await t.site.html('/a'), await t.site.html('/c')]).toEqual([[], '[/a]', '[/c]']);
    await t.site.ok('post', `/api/releases/${release}/rollback`);
    expect([await listed(), await t.site.html('/c')]).toEqual([['/a aside', '/b aside', '/c aside'], '[]']);
  });

  it('cannot be used to move content that has a place', async () => {
    expect(
      (await t.site.refused('post', '/api/unplaced/reassign', { layout: 'site', move: { main: 'main' } }))
        .code,
    ).toBe('invalid-move');
  });
});
