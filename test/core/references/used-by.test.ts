import { CONTACT, formBlock } from '../../content/forms/support.js';
import { BYTES, uploadImage } from '../../content/media/support.js';
import { slots, startApp, useSite } from '../../support/app.js';
import { query } from '../../support/database.js';
import { inHours } from '../publishing/schedule.js';
import { forgetParsedReferences, usersOf } from './support.js';

const t = useSite();
const link = (href) => `<p><a href="${href}">Link</a></p>`;
const template = (source) => ({ type: 'template', source });
const page = (path, main = 'Text', fields = {}) => t.site.page(path, 'site', { main }, fields);
const edit = ({ id }, main, fields = {}) =>
  t.site.ok('patch', `/api/pages/${id}`, { contents: { main }, ...fields });
const users = (address) => usersOf(t.site, address);

beforeEach(() => t.site.layout('site', slots('main'), { fields: [{ name: 'more', type: 'url' }] }));

describe('a page', () => {
  it('is used by whatever links to it, and not by itself', async () => {
    const about = await page('/About', link('/about#team'));
    await t.site.component('card', '{{props.to}}', { properties: [{ name: 'to', type: 'url' }] });
    await t.site.component('teaser', '{{#with (pageAt "/about")}}{{title}}{{/with}}');
    await t.site.layout('footer', link('~/ABOUT?from={{page.path}}'), { publish: false });
    await t.site.layout('computed', link('/about/{{page.title}}') + '{{!-- {{url "/about"}} --}}');
    await page('/text', link('/about'));
    await page('/relative', link('about'));
    await page('/property', { type: 'component', name: 'card', properties: { to: '/about' } });
    await page('/template', template(link('{{url "/about"}}')));
    await page('/field', 'Text', { fields: { more: '/about' } });
    await page('/elsewhere', link('https://example.com/about') + link('/about-us') + '<p>/about</p>');
    await t.site.ok('post', '/api/menus', { name: 'main', items: [{ page: about.id }] });
    await t.site.ok('post', '/api/redirects', { from: '/who', to: '/about' });
    await t.site.ok('post', '/api/forms', { name: 'Contact', fields: CONTACT, successPage: about.id });

    expect(await users(`pages/${about.id}`)).toEqual([
      'redirect /who live draft',
      'form Contact live draft',
      'layout footer draft',
      'menu main live draft',
      'component teaser live draft',
      ...['field', 'property', 'relative', 'template', 'text'].map((name) => `page /${name} live draft`),
    ]);
  });

  it('keeps its users when it moves, and leaves none to the page that takes its path', async () => {
    const about = await page('/about');
    await page('/text', link('/about'));
    await page('/template', template(link('/about')));
    await t.site.ok('post', '/api/pages/move', { from: '/about', to: '/team', publish: true });
    expect(await users(`pages/${about.id}`)).toEqual([
      'redirect /about live draft',
      'page /template live draft',
      'page /text live draft',
    ]);

    const successor = await page('/about');

    expect(await users(`pages/${about.id}`)).toEqual(['redirect /about live draft', 'page /text live draft']);
    expect(await users(`pages/${successor.id}`)).toEqual(['page /template live draft']);
  });

  it('follows where a relative link leads after its page has moved', async () => {
    const [near, far] = [await page('/a/map'), await page('/b/map')];
    await page('/a/guide', link('map'));

    await t.site.ok('post', '/api/pages/move', { from: '/a/guide', to: '/b/guide' });

    expect(await users(`pages/${near.id}`)).toEqual(['page /b/guide live']);
    expect(await users(`pages/${far.id}`)).toEqual(['page /b/guide draft']);
  });

  it('is found below a base path, and not by a link that leaves it', async () => {
    const app = await startApp({ basePath: '/cms' });
    const site = app.client;
    try {
      await site.layout('site', slots('main'));
      const about = await site.page('/about', 'site');
      for (const [name, href] of Object.entries({
        inside: '/cms/about',
        helper: '{{url "/about"}}',
        outside: '/about',
      }))
        await site.component(name, link(href));

      expect(await usersOf(site, `pages/${about.id}`)).toEqual([
        'component helper live draft',
        'component inside live draft',
      ]);
    } finally {
      await app.close();
    }
  });
});

it('lists the users of a file, a redirect, a form, a menu, a theme, a setting and a field', async () => {
  const file = await t.site.ok('post', '/api/files?path=/img/Logo.txt', Buffer.from('Logo'), BYTES);
  const redirect = await t.site.ok('post', '/api/redirects', { from: '/shop', to: 'https://example.com/' });
  const form = await t.site.ok('post', '/api/forms', { name: 'Contact', fields: CONTACT });
  await t.site.ok('post', '/api/menus', { name: 'Main', items: [{ label: 'Shop', url: '/shop' }] });
  await t.site.ok('patch', `/api/sites/${t.site.key}`, {
    settings: { phone: '1', fax: '2' },
    themes: { dark: ['~/dark.css'] },
  });
  await t.site.ok('post', '/api/assets', { name: 'a.css', source: 'a { background: url(/img/logo.txt) }' });
  await t.site.component(
    'named',
    '{{form "contact"}} {{#each (menu "main")}}{{/each}} {{site.settings.phone}}',
  );
  await t.site.component('whole', '{{#with site.settings}}{{fax}}{{/with}} {{page.fields.more}}');
  await page('/', formBlock(form), { options: { theme: 'dark' }, fields: { more: '/img/logo.txt' } });

  expect(await users(`files/${file.id}`)).toEqual(['asset a.css draft', 'page / live draft']);
  expect(await users(`redirects/${redirect.id}`)).toEqual(['menu Main live draft']);
  expect(await users('forms/CONTACT')).toEqual(['component named live draft', 'page / live draft']);
  expect(await users('menus/main')).toEqual(['component named live draft']);
  expect(await users('themes/dark')).toEqual(['page / live draft']);
  expect(await users('site-settings/site/values/phone')).toEqual([
    'component named live draft',
    'component whole live draft',
  ]);
  expect(await users('site-settings/site/values/fax')).toEqual(['component whole live draft']);
  expect(await users('layouts/site/fields/more')).toEqual([
    'layout site live draft',
    'component whole live draft',
    'page / live draft',
  ]);
  for (const unknown of [
    'pages/none',
    'themes/constructor',
    'site-settings/site/values/none',
    'layouts/site/fields/none',
  ])
    expect((await t.site.refused('get', `/api/${unknown}/used-by`)).code).toBe('not-found');
});

it('has the route for every kind of item', async () => {
  const paths = Object.keys((await t.site.get('/api/openapi.json')).paths);
  const kinds = paths.flatMap((path) => /^(.*)\/revisions$/.exec(path)?.[1] ?? []);

  expect(kinds.length).toBeGreaterThan(10);
  expect(kinds.filter((kind) => !paths.includes(`${kind}/used-by`))).toEqual([]);
});

it('lists the templates that translate a string', async () => {
  await t.site.ok('post', '/api/strings', { locale: 'en', strings: { Hello: 'Hi' } });
  await t.site.component('greeting', '{{t "Hello"}}');
  await t.site.component('other', '{{t "hello"}} Hello');
  const [{ id }] = await query(t.app.databaseUrl, `SELECT id FROM items WHERE name = 'Hello (en)'`);

  expect(await users(`strings/${id}`)).toEqual(['component greeting live draft']);
});

it('counts a scheduled revision that the draft has left behind', async () => {
  const form = await t.site.ok('post', '/api/forms', { name: 'Contact', fields: CONTACT });
  const { id } = await t.site.component('card', '{{form "contact"}}', { publish: false });
  const release = await t.site.ok('post', '/api/releases', {
    items: [{ type: 'component', id }],
    at: inHours(1),
  });
  await t.site.ok('patch', '/api/components/card', { source: 'Text' });

  expect(await users('forms/contact')).toEqual(['component card scheduled']);
  expect(await t.site.refused('delete', `/api/forms/${form.id}`)).toMatchObject({
    code: 'in-use',
    users: [{ id }],
  });
  await t.site.ok('delete', `/api/releases/${release.id}`);
  await t.site.ok('delete', `/api/forms/${form.id}`);
});

it("does not take another site's namesake for a user", async () => {
  const other = await t.app.newSite();
  for (const site of [t.site, other]) await site.component('card', 'Card');
  await other.layout('site', '{{component "card"}}');

  expect(await users('components/card')).toEqual([]);
  await t.site.ok('delete', '/api/components/card');
});

it('names the first 100 users in a refusal, and counts each of them once', async () => {
  await t.site.component('card', 'Card');
  const content = { source: '{{component "card"}}' };
  const changes = Array.from({ length: 101 }, (_, index) => ({
    type: 'component',
    name: `c${index}`,
    content,
  }));
  await t.site.ok('post', '/api/pushes', { mode: 'drafts', folder: '', changes });
  await page('/', { type: 'component', name: 'card' });

  const refusal = await t.site.refused('delete', '/api/components/card');

  expect([refusal.users.length, refusal.userCount]).toEqual([100, 102]);
  expect(refusal.detail).toContain('and 97 more');
});

it('takes a name that is too long for any item to have', async () => {
  const noise = Array.from({ length: 2_000 }, (_, index) =>
    ((index * 2_654_435_761) % 2 ** 32).toString(36),
  ).join('');

  await page('/', template(`{{#each (menu "${noise}")}}{{/each}}`));

  expect(await t.site.html('/')).toBe('[]');
});

describe('a revision that has not been read since an upgrade', () => {
  let image, home;
  const expectKept = async () =>
    expect(await t.site.refused('delete', `/api/media/${image.id}`)).toMatchObject({
      code: 'in-use',
      users: [{ name: '/' }],
    });
  beforeEach(async () => {
    image = await uploadImage(t.site);
    home = await page('/', { type: 'image', media: image.id });
  });

  it('keeps its file from being deleted, and is listed', async () => {
    await forgetParsedReferences(t.app.databaseUrl);

    await expectKept();
    expect(await users(`media/${image.id}`)).toEqual(['page / live draft']);
  });

  it('counts once a rollback has brought it back', async () => {
    await edit(home, 'Text', { publish: true });
    await forgetParsedReferences(t.app.databaseUrl);
    expect(await users(`media/${image.id}`)).toEqual([]);

    const [{ id }] = await t.site.all('/api/releases');
    await t.site.ok('post', `/api/releases/${id}/rollback`);

    await expectKept();
  });

  it('counts once it has come out of the trash', async () => {
    await t.site.ok('delete', `/api/pages/${home.id}`);
    await forgetParsedReferences(t.app.databaseUrl);
    expect(await users(`media/${image.id}`)).toEqual([]);

    await t.site.ok('post', `/api/trash/${home.id}/restore`);

    await expectKept();
  });

  it('follows a rename', async () => {
    await t.site.ok('post', '/api/menus', { name: 'main', items: [{ label: 'Shop', url: '/shop' }] });
    await page('/menu', template('{{#each (menu "main")}}{{label}}{{/each}}'));
    await forgetParsedReferences(t.app.databaseUrl);

    await t.site.ok('patch', '/api/menus/main', { name: 'top' });

    expect(await t.site.html('/menu')).toBe('[Shop]');
  });
});
