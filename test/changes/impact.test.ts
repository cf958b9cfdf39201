import { eventually, fill, slots, startApp, useSite } from '../support/app.js';
import { query } from '../support/database.js';

const t = useSite();
const impact = (search = '') => t.site.get(`/api/layouts/site/impact${search}`);
const draft = (source) => t.site.ok('patch', '/api/layouts/site', { source });

let pages;
beforeEach(async () => {
  await t.site.component('logo', 'L');
  await t.site.component('header', '{{component "logo"}}');
  await t.site.layout('site', `{{component "header"}}${slots('main', 'aside')}`);
  await t.site.layout('middle', fill('main', slots('text')) + fill('aside', slots('note')), {
    parent: 'site',
  });
  await t.site.layout('leaf', fill('text', '{{placeholders}}'), { parent: 'middle', placeholderCount: 1 });
  await t.site.layout('apart', slots('main'));
  pages = {
    plain: await t.site.page('/plain', 'site', { main: 'm' }, { title: '2030-01-31' }),
    aside: await t.site.page('/aside', 'site', { aside: 'a' }),
    deep: await t.site.page('/deep', 'leaf', { ContentPlaceHolder1: 'd' }),
    note: await t.site.page('/note', 'middle', { note: 'n' }, { publish: false }),
    apart: await t.site.page('/apart', 'apart', { main: [{ type: 'component', name: 'logo' }] }),
  };
});

describe('the impact of a draft', () => {
  it('counts every page under the layout', async () => {
    expect(await impact()).toMatchObject({
      status: 'done',
      affectedPages: 4,
      brokenPages: 0,
    });
    await draft(`!${slots('main', 'aside')}`);
    const report = await impact();
    expect(report).toMatchObject({
      affectedPages: 4,
      brokenPages: 0,
      progress: { done: 4, total: 4 },
    });
    expect(report.templates.map(({ name, error }) => [name, error])).toEqual([
      ['site', null],
      ['middle', null],
      ['leaf', null],
    ]);
    expect(await t.site.html('/plain')).toBe('L[m][]');
  });

  it('says which layouts and pages would break, why, and what would be stranded', async () => {
    await draft(slots('main', 'side'));
    const report = await impact('?only=broken');
    expect(report).toMatchObject({
      brokenPages: 3,
      unplaced: [{ placeholder: 'aside', layout: 'site', pageCount: 1 }],
      suggestedRenames: [{ layout: 'site', from: 'aside', to: 'side' }],
      items: [
        { path: '/aside', errors: [], unplaced: [{ placeholder: 'aside', blockCount: 1 }] },
        {
          path: '/deep',
          errors: [
            {
              state: 'published',
              existing: false,
              problem: { code: 'unknown-placeholder', template: 'layout "middle"' },
            },
          ],
        },
        { path: '/note', errors: [{ state: 'draft' }] },
      ],
    });
    expect(report.templates[1].error.code).toBe('unknown-placeholder');
  });

  it("finds what only a real render of each page's own data can", async () => {
    await draft(`{{date page.title}}${slots('main', 'aside')}`);
    const { items, templates } = await impact();
    expect(items.filter(({ broken }) => !broken).map(({ path }) => path)).toEqual(['/plain']);
    expect(templates.map(({ error }) => error)).toEqual([null, null, null]);
  });

  it('follows a component through components, layouts and blocks, and names what else must be published', async () => {
    await t.site.component('new', 'N', { publish: false });
    await t.site.ok('patch', '/api/components/logo', { source: '{{component "new"}}' });
    expect(await t.site.get('/api/components/logo/impact')).toMatchObject({
      affectedPages: 5,
      brokenPages: 0,
      requires: [{ type: 'component', name: 'new' }],
    });
  });

  it('finds content that would keep its placeholder or component, and still not be shown', async () => {
    await draft(`{{#placeholder "main"}}{{placeholder "aside"}}{{/placeholder}}`);
    await t.site.page('/both', 'site', { main: 'm', aside: 'a' });
    expect(
      (await impact('?only=broken')).items.map(({ path, errors }) => `${path} ${errors[0].problem.code}`),
    ).toEqual(['/both content-would-be-unplaced', '/note content-would-be-unplaced']);

    await t.site.ok('patch', '/api/components/logo', { properties: [{ name: 'size', required: true }] });
    expect((await t.site.get('/api/components/logo/impact?only=broken')).items).toMatchObject([
      { path: '/apart', errors: [{ problem: { code: 'missing-property' } }] },
    ]);
  });

  it('gives the HTML of any page before and after', async () => {
    await draft(`new${slots('main', 'aside')}`);
    expect(await t.site.get(`/api/layouts/site/impact/pages/${pages.deep.id}`)).toEqual({
      before: { html: await t.site.html('/deep'), error: null },
      after: { html: 'new[[d]][[]]', error: null },
    });
  });

  it('is worked out again once the site has changed, while an earlier run can still be paged', async () => {
    const first = await impact('?limit=3');
    expect((await impact()).run).toBe(first.run);
    await t.site.page('/added', 'site');
    expect((await impact()).affectedPages).toBe(5);
    expect(await impact(`?limit=3&run=${first.run}&cursor=${first.next}`)).toMatchObject({
      affectedPages: 4,
      items: [{ path: '/plain' }],
      next: null,
    });
  });

  it('covers a prepared release, with its fixes and moves', async () => {
    await draft(slots('main'));
    await t.site.ok('patch', '/api/layouts/middle', { source: fill('main', slots('text', 'note')) });
    const items = [
      { type: 'layout', id: 'site', move: { aside: 'main' } },
      { type: 'layout', id: 'middle' },
      { type: 'page', id: pages.apart.id, action: 'unpublish' },
    ];
    const { id } = await t.site.ok('post', '/api/releases', { items });
    expect(await t.site.get(`/api/releases/${id}/impact`)).toMatchObject({
      affectedPages: 5,
      brokenPages: 0,
    });
    expect((await t.site.get(`/api/releases/${id}/impact/pages/${pages.aside.id}`)).after.html).toBe('[a]');
  });

  it('reports progress to any node, while visitors are answered', async () => {
    const other = await startApp({ databaseUrl: t.app.databaseUrl });
    try {
      // Each page overspends, but only on its own data, so each has to be tried.
      await draft(
        `{{#if page.id}}{{#each (range 1 999)}}{{#each (range 1 999)}}{{/each}}{{/each}}{{/if}}${slots('main', 'aside')}`,
      );
      for (let copy = 0; copy < 8; copy++) await t.site.ok('post', `/api/pages/${pages.plain.id}/duplicate`);
      const started = await impact('?wait=0');
      expect(started).toMatchObject({
        status: 'running',
        affectedPages: 12,
        brokenPages: null,
        progress: { done: 0 },
      });
      expect(await t.site.html('/plain')).toBe('L[m][]');
      expect(await t.site.with(other).get('/api/layouts/site/impact')).toMatchObject({
        run: started.run,
        status: 'done',
        brokenPages: 12,
      });
    } finally {
      await other.close();
    }
  });

  it('starts again when the node that ran it has died', async () => {
    const { run } = await impact();
    await query(
      t.app.databaseUrl,
      "UPDATE impact_runs SET finished = false, updated_at = now() - interval '1 minute' WHERE id = $1",
      [run],
    );
    const again = await impact();
    expect([again.run === run, again.status]).toEqual([false, 'done']);
  });
});

describe('"used by"', () => {
  const users = async (path) =>
    (await t.site.all(`/api/${path}/used-by?limit=2`)).map(({ name, via }) => [name, ...via].join(' < '));

  it('follows a layout down its chain', async () => {
    expect(await users('layouts/middle')).toEqual(['leaf', '/deep < leaf', '/note']);
  });

  it('follows a component through everything that places it', async () => {
    expect(await users('components/logo')).toEqual([
      'header',
      'leaf < middle < site < header',
      'middle < site < header',
      'site < header',
      '/apart',
      '/aside < site < header',
      '/deep < leaf < middle < site < header',
      '/note < middle < site < header',
      '/plain < site < header',
    ]);
  });

  it('follows a placeholder only through the layouts that expose it again', async () => {
    expect(await users('layouts/site/placeholders/main')).toEqual([
      'leaf < middle',
      'middle',
      '/deep < leaf < middle',
      '/plain',
    ]);
    expect(await users('layouts/site/placeholders/aside')).toEqual(['middle', '/aside', '/note < middle']);
  });

  it('tells live use from use in a draft', async () => {
    await t.site.ok('patch', `/api/pages/${pages.plain.id}`, { layout: 'apart' });
    expect(await t.site.all('/api/layouts/apart/used-by')).toMatchObject([
      { name: '/apart', live: true, draft: true },
      { name: '/plain', live: false, draft: true },
    ]);
  });
});

describe('a preview link', () => {
  const link = async (fields) => {
    const { pathname, search } = new URL(
      (await t.site.ok('post', '/api/previews', { page: pages.plain.id, ...fields })).url,
    );
    return pathname + search;
  };
  beforeEach(async () => {
    await draft(`{{component "header"}}new${slots('main', 'aside')}`);
    await t.site.ok('patch', '/api/components/logo', { source: 'newL' });
    await t.site.ok('patch', `/api/pages/${pages.plain.id}`, { contents: { main: 'newM' } });
  });

  it('shows any mix of drafts to someone who is not signed in, and leaves the live page alone', async () => {
    const release = (await t.site.ok('post', '/api/releases', { items: [{ type: 'layout', id: 'site' }] }))
      .id;
    expect(await t.site.html(await link())).toBe('L[newM][]');
    expect(await t.site.html(await link({ drafts: [{ type: 'component', id: 'logo' }] }))).toBe('newL[m][]');
    expect(await t.site.html(await link({ drafts: 'all' }))).toBe('newLnew[newM][]');
    expect(await t.site.html(await link({ release }))).toBe('Lnew[m][]');
    expect(await t.site.html('/plain')).toBe('L[m][]');
  });

  it('is not cached, indexed or passed on, and runs in a sandbox', async () => {
    const { headers } = await t.site.visit(await link());
    expect(headers).toMatchObject({
      'cache-control': 'private, no-store',
      'x-robots-tag': 'noindex, nofollow',
      'referrer-policy': 'no-referrer',
    });
    expect(headers['content-security-policy']).toMatch(/^sandbox (?!.*allow-same-origin)/);
  });

  it('cannot be altered', async () => {
    const [path, site, id, signature] = (await link()).split(/[=.]/);
    const other = (await link({ drafts: 'all' })).split('.')[1];
    for (const token of [`${site}.${other}.${signature}`, `${site}.${id}`, id, '', '..', '../layouts']) {
      expect(await t.site.visit(`${path}=${token}`)).toMatchObject({
        status: 404,
        text: expect.stringContaining('Not a preview link'),
      });
    }
  });

  it('expires', async () => {
    const path = await link({ expiresIn: 1 });
    await eventually(async () => expect((await t.site.visit(path)).status).toBe(410));
  });

  it('shows the error of a draft that fails, and says so when the page has gone', async () => {
    const path = await link({ drafts: 'all' });
    await draft('<b>{{date page.path}}</b>');
    expect(await t.site.visit(path)).toMatchObject({
      status: 422,
      text: expect.stringContaining('&lt;b&gt;{{date page.path}}'),
    });
    await t.site.ok('delete', `/api/pages/${pages.plain.id}`);
    expect((await t.site.visit(path)).status).toBe(404);
  });
});
