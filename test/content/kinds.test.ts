// What every kind that is live on save gets from the table of kinds, held against each of them.
import { slots, useSite } from '../support/app.js';

const t = useSite();
const newest = async () => (await t.site.get('/api/releases?limit=1')).items[0];
const rollBack = ({ id }, body) => t.site.ok('post', `/api/releases/${id}/rollback`, body);
const inAnHour = () => new Date(Date.now() + 3_600_000).toISOString();
const showing = async (source, fields) => {
  await t.site.layout(
    'site',
    `<!doctype html><html><head runat="server"></head><body>${source}${slots('main')}</body></html>`,
  );
  return t.site.page('/', 'site', {}, fields);
};
const patching =
  (route, bodyOf) =>
  (word, query = '') =>
    t.site.ok('patch', route + query, bodyOf(word));
const wordIn = (html) => /alpha|beta|gamma/.exec(html)?.[0];
const wordOnPage = async () => wordIn(await t.site.html('/'));

/** Each makes one item that shows "alpha" to visitors. `save` makes it show another word. */
const KINDS = {
  async menu() {
    const items = (label) => ({ items: [{ label, url: 'https://example.com/' }] });
    await t.site.ok('post', '/api/menus', { name: 'main', ...items('alpha') });
    await showing('{{#each (menu "main")}}{{label}}{{title}}{{/each}}');
    return { route: '/api/menus/main', save: patching('/api/menus/main', items) };
  },
  async form() {
    const fields = (label) => ({ fields: [{ key: 'a', type: 'text', label }] });
    await t.site.ok('post', '/api/forms', { name: 'ask', ...fields('alpha') });
    await showing('{{form "ask"}}');
    return { route: '/api/forms/ask', save: patching('/api/forms/ask', fields) };
  },
  async theme() {
    const sheets = (word) => ({ stylesheets: [`/${word}.css`] });
    await t.site.ok('post', '/api/themes', { name: 'Dark', ...sheets('alpha') });
    await showing('', { options: { theme: 'Dark' } });
    return { route: '/api/themes/Dark', save: patching('/api/themes/Dark', sheets) };
  },
  async settings() {
    await t.site.ok('patch', `/api/sites/${t.site.key}`, { settings: { motto: 'alpha' } });
    await showing('{{site.settings.motto}}');
    const route = '/api/site-settings/site';
    return { route, save: patching(route, (motto) => ({ settings: { motto } })) };
  },
  async order() {
    await showing('{{#each (menu)}}{{title}} {{/each}}');
    const pages = {};
    for (const title of ['alpha', 'beta', 'gamma'])
      pages[title] = await t.site.page(`/${title}`, 'site', {}, { title });
    const save = (word, query = '') =>
      t.site.ok('post', `/api/pages/order${query}`, { under: '/', pages: [pages[word].id] });
    await save('alpha');
    return { route: `/api/page-orders/${(await t.site.all('/api/page-orders'))[0].id}`, save };
  },
};

describe.each(Object.keys(KINDS))('a %s', (type) => {
  let route, save;
  beforeEach(async () => ({ route, save } = await KINDS[type]()));

  it('is live on save, as a release that can be rolled back and forth', async () => {
    await save('beta');
    const release = await newest();
    expect([await wordOnPage(), release.otherChanges]).toEqual(['beta', [{ kind: type, count: 1 }]]);

    const undoing = await rollBack(release);
    expect([await wordOnPage(), (await t.site.get(route)).status]).toEqual(['alpha', 'published']);
    await rollBack(undoing);
    expect(await wordOnPage()).toBe('beta');
  });

  it('has a history to compare and restore from', async () => {
    const { revision } = await t.site.get(route);
    await save('beta');
    expect(JSON.stringify((await t.site.get(`${route}/compare`)).changes)).toContain('beta');

    await t.site.ok('post', `${route}/revisions/${revision}/restore`);

    expect(await wordOnPage()).toBe('alpha');
    expect((await t.site.all(`${route}/revisions`))[0]).toMatchObject({
      published: true,
      number: revision + 2,
    });
  });

  it('waits as a draft for a release, when asked to', async () => {
    await save('beta', '?draft=true');
    const { id, status } = await t.site.get(route);
    expect([await wordOnPage(), status]).toEqual(['alpha', 'changed']);

    const release = await t.site.ok('post', '/api/releases', { items: [{ type, id }], at: inAnHour() });
    expect([await wordOnPage(), (await t.site.get(route)).scheduled.length]).toEqual(['alpha', 1]);
    await t.site.ok('post', `/api/releases/${release.id}/publish`);

    expect(await wordOnPage()).toBe('beta');
  });

  it("has an impact report, whose pages show the draft and leave visitors' alone", async () => {
    await t.site.layout('apart', slots('main'));
    await t.site.page('/apart', 'apart');
    await save('beta', '?draft=true');

    const { items } = await t.site.get(`${route}/impact`);
    const paths = items.map(({ path }) => path);
    expect([paths.includes('/'), paths.includes('/apart')]).toEqual([
      true,
      ['settings', 'order'].includes(type),
    ]);
    const home = items.find(({ path }) => path === '/');
    const { before, after } = await t.site.get(`${route}/impact/pages/${home.id}`);
    expect([wordIn(before.html), wordIn(after.html), await wordOnPage()]).toEqual(['alpha', 'beta', 'alpha']);
  });
});

describe('a save while a draft waits', () => {
  const route = '/api/site-settings/site';
  const live = () => t.site.get(`/api/sites/${t.site.key}`);
  beforeEach(() => t.site.ok('patch', `${route}?draft=true`, { name: 'Secret launch' }));

  it('publishes none of the draft, and is not undone by it', async () => {
    await t.site.ok('patch', route, { timeZone: 'Europe/Oslo' });
    expect((await live()).name).not.toBe('Secret launch');

    await t.site.ok('post', `${route}/publish`);
    expect(await live()).toMatchObject({ name: 'Secret launch', timeZone: 'Europe/Oslo' });
  });

  it('joins the scheduled release, unless it changes the same part', async () => {
    const release = await t.site.ok('post', '/api/releases', {
      items: [{ type: 'settings', id: 'site' }],
      at: inAnHour(),
    });
    await t.site.ok('patch', route, { timeZone: 'Europe/Oslo' });
    expect((await t.site.call('patch', route, { name: 'Other' })).body.code).toBe('held-by-release');

    await t.site.ok('post', `/api/releases/${release.id}/publish`);
    expect(await live()).toMatchObject({ name: 'Secret launch', timeZone: 'Europe/Oslo' });
  });
});

it('reports the pages that a draft of the settings would break', async () => {
  await t.site.ok('patch', `/api/sites/${t.site.key}`, { settings: { price: '5' } });
  await showing('{{number site.settings.price}}');
  await t.site.ok('patch', '/api/site-settings/site?draft=true', { settings: { price: 'free' } });

  expect((await t.site.get('/api/site-settings/site/impact')).brokenPages).toBe(1);
});

it('brings a form back from the trash as it was live, without the work of its draft', async () => {
  const { id } = await t.site.ok('post', '/api/forms', {
    name: 'ask',
    fields: [{ type: 'text', label: 'alpha' }],
  });
  await t.site.ok('patch', '/api/forms/ask?draft=true', { fields: [{ type: 'text', label: 'beta' }] });
  await t.site.ok('delete', '/api/forms/ask');
  expect(await t.site.all('/api/trash')).toMatchObject([{ type: 'form', name: 'ask' }]);

  await t.site.ok('post', `/api/trash/${id}/restore`);

  await showing('{{form "ask"}}');
  expect([await wordOnPage(), (await t.site.get('/api/forms/ask')).status]).toEqual(['alpha', 'changed']);
});

it('publishes a theme together with the stylesheet that it needs', async () => {
  await showing('');
  await t.site.ok('post', '/api/assets', { name: 'dark.css', source: 'p {}' });
  await t.site.ok('post', '/api/themes?draft=true', { name: 'dark', stylesheets: ['asset:dark.css'] });
  const theme = { type: 'theme', id: 'dark' };
  expect((await t.site.call('post', '/api/releases', { items: [theme], publish: true })).body.code).toBe(
    'not-published',
  );

  await t.site.ok('post', '/api/releases', {
    items: [theme, { type: 'asset', id: 'dark.css' }],
    publish: true,
  });

  expect((await t.site.get(`/api/sites/${t.site.key}`)).themes).toEqual({ dark: ['asset:dark.css'] });
});

it("lets no designer roll back or publish a site's settings", async () => {
  await t.site.ok('patch', `/api/sites/${t.site.key}`, { name: 'Renamed' });
  const { secret: token } = await t.site.ok('post', '/api/tokens', { name: 'Designer', role: 'designer' });
  const designer = t.site.with({ token });

  expect((await designer.call('post', `/api/releases/${(await newest()).id}/rollback`)).status).toBe(403);
  expect(
    (await designer.call('post', '/api/releases', { items: [{ type: 'settings', id: 'site' }] })).status,
  ).toBe(403);
});
