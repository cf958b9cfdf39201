import { post, publishForm } from '../../content/forms/support.js';
import { uploadImage } from '../../content/media/support.js';
import { addWebhook, useReceiver } from '../../content/webhooks/support.js';
import { eventually, fill, slots, startApp } from '../../support/app.js';
import { withCode } from '../../support/code.js';
import { bodyOf, importSite, master, page } from '../../transfer/import/support.js';
import { example } from '../example.js';

/** A value with the type of each of its leaves, for samples whose ids and times are made up. */
function shapeOf(value) {
  if (Array.isArray(value)) return value.slice(0, 1).map(shapeOf);
  if (typeof value !== 'object' || value === null) return typeof value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, shapeOf(member)]));
}

/** JSON that is sent, and samples that are held against what the server gives. */
export function bodies(t) {
  const receiver = useReceiver();
  const addAsset = (name) => t.site.ok('post', '/api/assets', { name, source: 'a {}', publish: true });
  async function themedPage(themes) {
    await t.site.ok('patch', `/api/sites/${t.site.key}/themes`, JSON.parse(themes));
    await t.site.layout('site', '<head runat="server"></head>');
    await t.site.page('/', 'site', {}, { options: { theme: 'dark' } });
    return t.site.html('/');
  }

  example('docs/developers/api.md#pages', async (body) => {
    await t.site.component('notice', '{{props.text}}', { properties: [{ name: 'text' }] });
    await t.site.layout('article', slots('main', 'aside'));
    await t.site.ok('post', '/api/pages', { ...JSON.parse(body), publish: true });
    expect(await t.site.html('/tides')).toMatch(/noon.<\/p>Fog<p>Updated \w+ \d.*\[<p>A string/);
  });

  example('docs/developers/api.md#code-behind', async (answer) => {
    const app = await startApp(withCode(JSON.parse(answer)));
    try {
      expect(await app.client.get('/api/code')).toEqual(JSON.parse(answer));
    } finally {
      await app.close();
    }
  });

  example('docs/developers/api.md#themes', async (themes) => {
    expect(await themedPage(themes)).toMatch(/styles\/dark\.css.*fonts\.css/s);
  });

  example('docs/designers/assets.md#loading-one', async (themes) => {
    await addAsset('dark.css');
    expect(await themedPage(themes)).toMatch(/assets\/dark\.\w+\.css.*fonts\.css/s);
  });

  example('docs/operators/access.md#roles-on-single-sites', async (body) => {
    const [shop, blog] = [t.site.key, (await t.app.newSite()).key];
    const invited = JSON.parse(body.replace('"shop"', `"${shop}"`).replace('"blog"', `"${blog}"`));
    await t.app.client.ok('post', '/api/users', invited);
    expect(await t.app.client.all('/api/users')).toContainEqual(expect.objectContaining(invited));
  });

  example('docs/editors/media.md#in-pages', async (block) => {
    const { id } = await uploadImage(t.site);
    await t.site.layout('site', slots('main'));
    await t.site.page('/', 'site', { main: JSON.parse(block.replace('ID', id)) });
    expect(await t.site.html('/')).toMatch(/<figure.*alt="The new crane".*At dawn/s);
  });

  example('docs/editors/redirects.md#by-hand', async (body) => {
    await t.site.ok('post', '/api/redirects', JSON.parse(body));
    expect(await t.site.visit('/spring')).toMatchObject({
      status: 302,
      headers: { location: '/offers/spring-2030' },
    });
  });

  example('docs/designers/publishing.md#releases', async (body) => {
    await t.site.layout('site', slots('main', 'aside'));
    const { id } = await t.site.page('/', 'site', { aside: 'Tides' });
    await t.site.ok('patch', '/api/layouts/site', { source: slots('main') });
    await t.site.component('banner', 'Spring', { publish: false });
    await addAsset('site.css');
    // The sample's date will not always lie ahead.
    const release = JSON.parse(
      body.replace('PAGE-ID', id).replace('2030', String(new Date().getFullYear() + 1)),
    );
    expect(await t.site.ok('post', '/api/releases', release)).toMatchObject({
      name: 'Spring',
      status: 'scheduled',
    });
  });

  example('docs/developers/lifecycle.md#the-trace', async (event) => {
    await t.site.layout('site', slots('body'));
    await t.site.layout('article', fill('body', slots('main')), { parent: 'site' });
    const { id } = await t.site.page('/', 'article');
    const { events } = await t.site.get(`/api/pages/${id}/trace`);
    expect(events).toContainEqual({ ...JSON.parse(event), elapsed: expect.any(Number) });
  });

  example('docs/designers/importing.md#code', async (slot) => {
    const source = master('<%= Basket.Count %>');
    const line = source.split('\n').findIndex((text) => text.includes('Basket')) + 1;
    await importSite(t.site, { 'Site.master': source, 'Default.aspx': page('Home') });
    expect((await t.site.get('/api/layouts/Site')).source).toContain(slot.replace('12', String(line)));
    expect(bodyOf(await t.site.html('/'))).not.toContain('Basket');
  });

  example(
    [
      'docs/developers/webhooks.md#sitechanged',
      'docs/developers/webhooks.md#formsubmitted',
      'docs/developers/webhooks.md#verifying-a-call',
    ],
    async (changed, submitted, source) => {
      const { verify } = await globalThis.loadNatively(`data:text/javascript,${encodeURIComponent(source)}`);
      const { secret } = await addWebhook(t.site, receiver.url, {
        events: ['site.changed', 'form.submitted'],
      });
      await post(t.site, await publishForm(t.site), { name: 'Visitor' });

      await eventually(() =>
        expect(receiver.calls.map(({ body }) => shapeOf(JSON.parse(body)))).toEqual(
          expect.arrayContaining([changed, submitted].map((sample) => shapeOf(JSON.parse(sample)))),
        ),
      );
      const [{ headers, body }] = receiver.calls;
      expect([verify(secret, headers, body), verify(secret, headers, `${body} `)]).toEqual([true, false]);
    },
  );
}
