import { post, publishForm, submissionsOf } from '../../content/forms/support.js';
import { uploadImage } from '../../content/media/support.js';
import { addWebhook, deliveriesOf, useReceiver } from '../../content/webhooks/support.js';
import { block, Browser, FRAME } from '../../host/mount/support.js';
import { eventually, slots, startApp } from '../../support/app.js';
import { cdnKey } from '../../support/cdn-keys.js';
import { cms } from '../../support/code.js';
import { importSite } from '../../transfer/import/support.js';
import { newUser, outcome, routesOf } from '../support.js';

/** All that belongs to no site, or is public. Any other operation must take `?site=` or lie under /api/sites/{key}. */
const ABOUT_NO_SITE = /^\/api\/(?:(?:me|users|tokens|sign-ins|setup|links|public)\b|sites$)/;
const NO_SUCH_ID = '00000000-0000-4000-8000-000000000000';
/** For operations with an id in their path that need a body, and have no example of one. */
const BODIES = {
  renamePlaceholder: { to: 'other' },
  renameProperty: { to: 'other' },
  renameField: { to: 'other' },
};
const DATA_LISTS = {
  settings: 'site-settings',
  theme: 'themes',
  form: 'forms',
  order: 'page-orders',
  menu: 'menus',
  string: 'strings',
  redirect: 'redirects',
  file: 'files',
  folder: 'media-folders',
  media: 'media',
};

class Counter extends cms.Page {
  onLoad() {
    this.session.set('visits', (this.data.visits = 1 + (this.session.get('visits') ?? 0)));
  }
}

const receiver = useReceiver();
let app, routes, perSite, alpha, beta;

/**
 * One of each thing that a site can hold, under the same names on every site. Only the text tells whose it is.
 * A feature with ids in its routes adds its own here.
 */
async function furnish(key) {
  const site = await app.newSite({
    name: `${key}-name`,
    settings: { word: `${key}-setting`, [`${key}-value`]: '' },
    themes: { [`${key}-theme`]: [] },
  });
  const webhook = await addWebhook(site, `${app.origin}/healthz`, { description: `${key}-webhook` });
  await site.component('card', `${key}-card`);
  const asset = await site.ok('post', '/api/assets', { name: 'a.css', source: `${key}-css`, publish: true });
  await site.layout('frame', `${key}-frame {{site.settings.word}} {{component "card"}} ${slots('main')}`, {
    fields: [{ name: 'text' }],
  });
  await site.layout('form', FRAME);
  const home = await site.page('/', 'frame', { main: `${key}-home` });
  const missing = await site.page('/404', 'frame', { main: `${key}-missing` });
  const form = block('visit {{data.visits}} <button id="go" runat="server"></button>');
  await site.page('/form', 'form', { main: form }, { codeBehind: 'Counter' });
  await site.ok('delete', `/api/pages/${(await site.page('/deleted', 'frame', { main: `${key}-old` })).id}`);
  await site.ok('patch', `/api/pages/${home.id}`, { contents: { main: `${key}-draft` } });
  await site.ok('post', '/api/menus', { name: 'main', items: [{ label: `${key}-item`, page: home.id }] });
  await site.ok('post', '/api/redirects', { from: '/away', to: `https://example.com/${key}-target` });
  await site.ok('post', '/api/strings', { locale: 'en', strings: { Word: `${key}-string` } });
  await site.ok('post', '/api/pages/order', { under: '/', pages: [missing.id] });
  const contact = await publishForm(site, { submitLabel: `${key}-button` });
  await post(site, contact, { name: `${key}-visitor` });
  await uploadImage(site, `${key}-photo.jpg`, { folder: `${key}-folder` });
  await importSite(site, { 'Old.aspx': `${key}-page`, 'old.txt': `${key}-file` });
  const release = await site.ok('post', '/api/releases', { items: [{ type: 'page', id: home.id }] });
  await site.ok('post', '/api/previews', { page: home.id });
  const [layout, component] = [await site.get('/api/layouts/frame'), await site.get('/api/components/card')];
  const { id } = await site.get(`/api/sites/${site.key}`);
  const subjects = (await site.all('/api/audit')).map(({ subjectId }) => subjectId);
  const traces = new RegExp([`${key}-`, `${site.key}\\b`, ...subjects].join('|'));
  return Object.assign(site, {
    // What has no list of its own.
    lists: {
      '/api/strings': (await site.all('/api/strings')).flatMap(({ items }) => Object.values(items)),
      '/api/site-settings/site/values': [{ id: `${key}-value` }],
    },
    id,
    home,
    webhook,
    contact,
    release,
    traces,
    ids: { layout: layout.id, component: component.id, asset: asset.id },
  });
}

beforeAll(async () => {
  app = await startApp({ webhookNetworks: ['loopback'], config: { codeBehind: { Counter } } });
  routes = await routesOf(app);
  perSite = routes.filter(({ path }) => !ABOUT_NO_SITE.test(path));
  [alpha, beta] = [await furnish('alpha'), await furnish('beta')];
});
afterAll(() => app?.close());

describe('the API', () => {
  let outsiders;
  beforeAll(async () => {
    // The default site is among theirs, since new sites are made in its transaction.
    const user = await newUser(app, { [beta.key]: 'administrator', default: 'administrator' });
    const owner = await newUser(app, { [alpha.key]: 'administrator', [beta.key]: 'administrator' });
    const { secret } = await owner.ok('post', '/api/tokens', {
      name: 'One site',
      role: 'administrator',
      site: beta.key,
    });
    outsiders = { user, token: app.client.with({ token: secret }) };
  });

  const on = (key, path) =>
    path.includes('{key}') && path.startsWith('/api/sites/')
      ? path.replace('{key}', key)
      : `${path}?site=${key}`;
  const withNoThings = (address) => address.replace(/\{\w+\}/g, NO_SUCH_ID);

  it('answers every operation on a site without a role exactly as on a site that does not exist', async () => {
    const [seen, expected] = [{}, {}];
    for (const { method, path, name } of perSite) {
      for (const [who, caller] of Object.entries(outsiders)) {
        const call = async (key) => {
          // An unknown id and an unknown field, so that a call that is let in changes nothing.
          const body = method === 'get' ? undefined : { noSuchField: true };
          const response = await caller.call(method, withNoThings(on(key, path)), body);
          const isStopped =
            [401, 403].includes(response.status) ||
            response.body.field === 'site' ||
            response.body.code === 'site-not-found';
          return {
            verdict: isStopped ? outcome(response) : 'let in',
            text: response.text?.replaceAll(key, 'KEY'),
          };
        };
        const [foreign, unknown, own] = await Promise.all([alpha.key, 'unknown', beta.key].map(call));
        seen[`${name} by ${who}`] = { foreign, own: own.verdict };
        expected[`${name} by ${who}`] = {
          foreign: { verdict: '404 site-not-found', text: unknown.text },
          own: 'let in',
        };
      }
    }
    expect(perSite.length).toBeGreaterThan(60);
    expect(seen).toEqual(expected);
  });

  it("shows one site's people nothing of another in any list", async () => {
    const lists = routes.filter(({ method, path }) => method === 'get' && !path.includes('{'));
    const telling = [];
    for (const { path } of lists) {
      const addresses = ABOUT_NO_SITE.test(path) ? [path] : [path, on(beta.key, path)];
      for (const address of addresses) {
        for (const caller of Object.values(outsiders))
          if (alpha.traces.test((await caller.call('get', address)).text)) telling.push(address);
      }
    }
    expect(telling).toEqual([]);
    // The same search does find the site where it may be seen.
    for (const path of ['/api/sites', '/api/audit', '/api/pages', '/api/trash'])
      expect((await alpha.call('get', path)).text).toMatch(alpha.traces);
    expect((await outsiders.user.ok('get', `/api/audit?subject=${alpha.id}`)).items).toEqual([]);
  });

  /** Fills a path with the site's own things, each taken from the list that the path leads through. */
  async function addressIn(site, path) {
    const known = { number: 1, placeholder: 'main', property: 'text', field: 'text', page: site.home.id };
    const preferred = [site.home.id, site.release.id, ...Object.values(site.ids)];
    let address = '';
    for (const part of path.split('/').slice(1)) {
      const parameter = /^\{(\w+)\}$/.exec(part)?.[1];
      let value = parameter === undefined ? part : known[parameter];
      if (value === undefined) {
        const ids = (await (site.lists[address] ??= site.all(address))).map(({ id }) => id);
        value = ids.find((id) => preferred.includes(id)) ?? ids[0];
        if (value === undefined)
          throw new Error(`${path} needs something in ${address}. Add it to furnish().`);
      }
      address += `/${value}`;
    }
    return address;
  }

  it("finds none of one site's ids under another, even for an administrator of both", async () => {
    const { schemas } = (await app.client.get('/api/openapi.json')).components;
    const exampleOf = ({ requestBody }) => {
      const schema = requestBody?.content['application/json']?.schema;
      return (schemas[schema?.$ref?.split('/').at(-1)] ?? schema)?.example;
    };
    const logs = () => app.client.all('/api/audit?limit=1000');
    const before = await logs();
    const [seen, expected] = [{}, {}];

    for (const { method, path, name, operation } of perSite) {
      if (!path.includes('{') || path.startsWith('/api/sites/')) continue;
      const address = await addressIn(alpha, path);
      const body =
        method === 'get' ? undefined : (BODIES[operation.operationId] ?? exampleOf(operation) ?? {});
      seen[name] = { foreign: outcome(await beta.call(method, address, body)) };
      expected[name] = { foreign: '404 not-found' };
      if (method !== 'get') continue;
      seen[name].own = (await alpha.call(method, address)).status;
      expected[name].own = 200;
      // The namesake on the other site, read while any cache still holds the first.
      const { status, text } = await beta.call(method, await addressIn(beta, path));
      seen[name].namesake = [status, alpha.traces.test(text)];
      expected[name].namesake = [200, false];
    }

    expect(Object.keys(seen).length).toBeGreaterThan(40);
    expect(seen).toEqual(expected);
    expect(await logs()).toEqual(before);
  });

  it("takes none of one site's ids in the body, query or nested path of a call to another", async () => {
    const [delivery] = await deliveriesOf(alpha, alpha.webhook);
    const [submission] = await submissionsOf(alpha, alpha.contact);
    const items = Object.entries({ ...alpha.ids, page: alpha.home.id }).map(([type, id]) => ({ type, id }));
    for (const [type, list] of Object.entries(DATA_LISTS))
      items.push({ type, id: (await addressIn(alpha, `/api/${list}/{id}`)).split('/').at(-1) });
    const frame = (await alpha.get('/api/pushes/items')).items.find(({ name }) => name === 'frame');
    const child = { type: 'layout', name: 'child', content: { parent: frame.item.id, source: '' } };
    const push = (change) => ['post', '/api/pushes', { mode: 'publish', folder: '', changes: [change] }];
    const stolen = await beta.refused(
      ...push({ type: 'layout', name: 'frame', item: frame.item, content: null }),
    );
    expect(stolen.code).toBe('version-conflict');
    const calls = [
      push(child),
      ['get', `/api/pushes/content?type=layout&name=frame&digest=${frame.live.digest}`],
      ['get', `/api/pushes/impact?run=${(await alpha.get('/api/layouts/frame/impact')).run}`],
      ['post', '/api/pages', { path: '/new', title: '', layout: alpha.ids.layout }],
      ['patch', `/api/pages/${beta.home.id}`, { layout: alpha.ids.layout }],
      ['post', '/api/layouts', { name: 'child', parent: alpha.ids.layout }],
      ['post', '/api/unplaced/reassign', { layout: alpha.ids.layout, move: { gone: 'main' } }],
      ['post', '/api/previews', { page: alpha.home.id }],
      ['post', '/api/previews', { page: beta.home.id, release: alpha.release.id }],
      ...items.map((item) => ['post', '/api/previews', { page: beta.home.id, drafts: [item] }]),
      ...items.map((item) => ['post', '/api/releases', { items: [item] }]),
      ['get', `/api/pages?layout=${alpha.ids.layout}`],
      ['get', `/api/layouts/frame/impact/pages/${alpha.home.id}`],
      ['post', `/api/webhooks/${beta.webhook.id}/deliveries/${delivery.id}/resend`],
      ['delete', `/api/forms/${beta.contact.id}/submissions/${submission.id}`],
      [
        'patch',
        `/api/pages/${beta.home.id}`,
        { contents: { main: { type: 'form', form: alpha.contact.id } } },
      ],
    ];
    for (const call of calls) {
      const { body, text } = await beta.call(...call);
      expect([call, body.code]).toEqual([call, expect.stringMatching(/not-found$/)]);
      expect(text).not.toContain('alpha-');
    }
  });
});

describe('what visitors get', () => {
  const work = async () => ({
    renders: await app.client.metric('renders_total'),
    queries: await app.client.metric('page_queries_total'),
  });
  const pageOf = (key, main) => `${key}-frame ${key}-setting ${key}-card [${key}-${main}]`;

  it("is each site's own, from warm caches of pages and of misses, and under its own ETag", async () => {
    await beta.page('/only', 'frame', { main: 'beta-only' });
    const visitAll = async () => {
      const answers = [];
      for (const path of ['/', '/only', '/nowhere'])
        for (const site of [alpha, beta]) answers.push(await site.visit(path));
      return answers;
    };
    const expected = [
      [200, pageOf('alpha', 'home')],
      [200, pageOf('beta', 'home')],
      [404, pageOf('alpha', 'missing')],
      [200, pageOf('beta', 'only')],
      [404, pageOf('alpha', 'missing')],
      [404, pageOf('beta', 'missing')],
    ];
    const cold = await visitAll();
    const done = await work();
    const warm = await visitAll();

    for (const answers of [cold, warm])
      expect(answers.map(({ status, text }) => [status, text])).toEqual(expected);
    expect(await work()).toEqual(done);
    const headers = { 'if-none-match': warm[0].headers.etag };
    expect((await alpha.visit('/', { headers })).status).toBe(304);
    expect(await beta.visit('/', { headers })).toMatchObject({ status: 200, text: pageOf('beta', 'home') });
    const [ofAlpha, ofBeta] = warm.map((answer) => answer.headers['surrogate-key']?.split(' '));
    expect(ofAlpha).toContain(cdnKey('site', alpha.id));
    expect(ofAlpha.filter((key) => ofBeta.includes(key))).toEqual([]);
    expect((await app.client.visit('/')).status).toBe(404);
  });

  it('is not rendered, read or purged again on one site when another publishes', async () => {
    const [gamma, delta] = [await furnish('gamma'), await furnish('delta')];
    const [own, other] = [
      await addWebhook(gamma, `${receiver.url}/gamma`),
      await addWebhook(delta, `${receiver.url}/delta`),
    ];
    const visitDelta = async () =>
      [await delta.visit('/'), await delta.visit('/later')].map(({ text, headers }) => [text, headers.etag]);
    const before = await visitDelta();
    await gamma.visit('/');

    await gamma.ok('patch', '/api/layouts/frame', {
      source: `new {{component "card"}} ${slots('main')}`,
      publish: true,
    });
    await gamma.ok('patch', '/api/components/card', { source: 'card', publish: true });
    await gamma.ok('post', `/api/pages/${gamma.home.id}/publish`);
    await gamma.page('/later', 'frame');
    await gamma.ok('patch', `/api/sites/${gamma.key}`, { settings: { word: 'changed' } });
    const done = await work();

    expect(await visitDelta()).toEqual(before);
    expect(await work()).toEqual(done);
    expect(await gamma.html('/')).toBe('new card [gamma-draft]');
    expect(await deliveriesOf(gamma, own)).toHaveLength(5);
    expect(await deliveriesOf(delta, other)).toEqual([]);
    await eventually(() => expect(receiver.calls).toHaveLength(5));
    for (const { path, body } of receiver.calls) {
      expect([path, JSON.parse(body).data.site.key]).toEqual(['/gamma', gamma.key]);
      expect(body).not.toMatch(delta.traces);
    }
  });

  it("has each site's own files", async () => {
    expect([await alpha.html('/old.txt'), await beta.html('/old.txt')]).toEqual(['alpha-file', 'beta-file']);
    expect((await app.client.visit('/old.txt')).status).toBe(404);
  });

  it('follows a host from one site to another, with nothing left over from the caches', async () => {
    const setHosts = (site, ...more) =>
      app.client.ok('patch', `/api/sites/${site.key}`, { hosts: [site.host, ...more] });
    const visit = () => app.client.visit('/', { headers: { host: 'moving.test' } });
    await setHosts(alpha, 'moving.test');
    expect((await visit()).text).toBe(pageOf('alpha', 'home'));
    await setHosts(alpha);
    expect((await visit()).status).toBe(404);
    await setHosts(beta, 'moving.test');
    expect((await visit()).text).toBe(pageOf('beta', 'home'));
  });

  it("takes up neither another site's session nor its form state, even with its cookies", async () => {
    const browser = new Browser(alpha);
    await browser.open('/form');
    const form = await browser.open('/form');
    expect(form.text).toContain('visit 2');
    const carried = () => Object.assign(new Browser(beta), { cookies: new Map(browser.cookies) });

    expect((await carried().open('/form')).text).toContain('visit 1');
    expect((await carried().post('/form', form.fields('go'))).status).toBe(403);
    expect(await form.press('go')).toMatchObject({ status: 200, text: expect.stringContaining('visit 3') });
  });

  it("shows a preview link's own draft, and never under another site's host", async () => {
    const linkOf = async (site) => {
      const { pathname, search } = new URL(
        (await site.ok('post', '/api/previews', { page: site.home.id })).url,
      );
      return pathname + search;
    };
    const [ofAlpha, ofBeta] = [await linkOf(alpha), await linkOf(beta)];

    expect(await app.client.html(ofAlpha)).toBe(pageOf('alpha', 'draft'));
    expect(await alpha.html(ofAlpha)).toBe(pageOf('alpha', 'draft'));
    expect(await beta.html(ofBeta)).toBe(pageOf('beta', 'draft'));
    for (const host of [beta.host, 'unclaimed.test']) {
      const refused = await app.client.visit(ofAlpha, { headers: { host } });
      expect([refused.status, alpha.traces.test(refused.text)]).toEqual([404, false]);
    }
    expect(await alpha.html('/')).toBe(pageOf('alpha', 'home'));
  });
});
