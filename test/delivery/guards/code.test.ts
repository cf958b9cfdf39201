import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { publishForm, post, submissionsOf } from '../../content/forms/support.js';
import { addWebhook, deliveriesOf, useReceiver } from '../../content/webhooks/support.js';
import { eventually, startApp, useSite } from '../../support/app.js';
import { cms, nest } from '../../support/code.js';
import { cleanUp, onCleanUp } from '../../support/process.js';
import {
  expectGivenOut,
  expectKeptBack,
  exported,
  FIELDS,
  found,
  FRAME,
  json,
  markup,
  publishSite,
  search,
  SECRET,
} from './support.js';

const MEMBER = { headers: { cookie: 'member=yes' } };
const isMember = (control) => control.page.request.cookies.member === 'yes';
/** A class whose `onLoad` does this to strangers. */
const against = (base, refuse) =>
  class extends base {
    onLoad() {
      return isMember(this) ? undefined : refuse(this);
    }
  };
const sendAway = ({ page }) => page.response.redirect('/sign-in');
const world = { isClosed: false, runs: 0 };

const codeBehind = {
  RedirectingPage: against(cms.Page, sendAway),
  ForbiddingPage: against(cms.Page, ({ response }) => void (response.status = 403)),
  Redirecting: against(cms.MasterPage, sendAway),
  Throwing: against(cms.MasterPage, async () => {
    await delay(1);
    throw new nest.UnauthorizedException();
  }),
  Crashing: against(cms.MasterPage, ({ session }) => session.get('user').name),
  Gate: against(cms.UserControl, sendAway),
  ByPath: against(
    cms.MasterPage,
    (master) => master.request.path.startsWith('/members/') && sendAway(master),
  ),
  Hiding: against(cms.MasterPage, (master) => void (master.findPlaceholder('aside').visible = false)),
  Switching: class extends cms.Page {
    onPreInit() {
      this.masterName = 'closed';
    }
  },
  Knowing: class extends cms.MasterPage {
    onLoad() {
      world.runs++;
      this.data.member = isMember(this);
    }
  },
  Trusting: class extends cms.MasterPage {
    onInit() {
      if (isMember(this)) this.page.includeGuardedPages();
    }
  },
  Fickle: class extends cms.MasterPage {
    onLoad() {
      if (world.isClosed) sendAway(this);
    }
  },
};
const config = { codeBehind, controls: { gate: against(cms.CompositeControl, sendAway) } };
const t = useSite({ config, cdnSeconds: 60, webhookNetworks: ['loopback'] });
const receiver = useReceiver();
afterEach(cleanUp);

const frame = (name, more = {}, source = FRAME) => t.site.layout(name, source, { fields: FIELDS, ...more });
const attach = (name, codeBehind) =>
  t.site.ok('patch', `/api/layouts/${name}`, { codeBehind, publish: true });
const edit = ({ id }, changes) => t.site.ok('patch', `/api/pages/${id}`, { publish: true, ...changes });
const gate = { type: 'component', name: 'gate', properties: {} };

beforeEach(() => frame('frame'));

describe('a page that a new visitor is refused', () => {
  const below = (parent) =>
    t.site.layout('inner', '{{#content "main"}}{{placeholder "main"}}{{/content}}', { parent });
  const closed = (codeBehind) => frame('closed', { codeBehind });
  const withGate = () => t.site.component('gate', '', { codeBehind: 'Gate' });

  it.each([
    ['its own redirect', () => ({ codeBehind: 'RedirectingPage' })],
    ['its own status', () => ({ codeBehind: 'ForbiddingPage' })],
    [
      "a parent layout's redirect",
      async () => (await closed('Redirecting'), await below('closed'), { layout: 'inner' }),
    ],
    ["a layout's async exception", async () => (await closed('Throwing'), { layout: 'closed' })],
    ["a layout's crash", async () => (await closed('Crashing'), { layout: 'closed' })],
    [
      'a master that code switches to',
      async () => (await closed('Redirecting'), { codeBehind: 'Switching' }),
    ],
    ['a root layout that goes by the path', async () => (await attach('frame', 'ByPath'), {})],
    ['a component block', async () => (await withGate(), { main: [gate] })],
    ['a custom control in a block', () => ({ main: [markup('<App:Gate runat="server"></App:Gate>')] })],
    [
      'a custom control in a component of its layout',
      async () => {
        await t.site.component('outer', '<app:gate runat="server"></app:gate>');
        await frame('closed', {}, `${FRAME}{{component "outer"}}`);
        return { layout: 'closed' };
      },
    ],
    [
      'a component that it inherits',
      async () => {
        await withGate();
        await t.site.page('/members', 'frame', { aside: gate });
        return {};
      },
    ],
  ])('is given out nowhere if that is by %s', async (_, prepare) => {
    await publishSite(t.site, await prepare());
    await expectKeptBack(t.site);
    expect((await t.site.visit('/members/zanzibar')).status).toBeGreaterThan(300);
    expect((await t.site.visit('/MEMBERS/%7Aanzibar')).status).toBeGreaterThan(300);
    expect((await t.site.visit('/members/zanzibar', MEMBER)).text).toContain('The harbour of Zanzibar');
  });

  it('goes and comes back with code that is attached later, rolled back or put on the page, on every node', async () => {
    const other = await startApp({ databaseUrl: t.app.databaseUrl, config });
    onCleanUp(() => other.close());
    const expectOnBoth = async (check) => {
      await check(t.site);
      await eventually(() => check(t.site.with({ origin: other.origin })));
    };
    await frame('closed');
    const page = await publishSite(t.site, { layout: 'closed' });
    await expectOnBoth(expectGivenOut);
    await attach('closed', 'Redirecting');
    await expectOnBoth(expectKeptBack);
    const [release] = (await t.site.get('/api/releases?status=published')).items;
    await t.site.ok('post', `/api/releases/${release.id}/rollback`, {});
    await expectOnBoth(expectGivenOut);
    await edit(page, { codeBehind: 'RedirectingPage' });
    await expectOnBoth(expectKeptBack);
    await attach('closed', 'Redirecting');
    await edit(page, { codeBehind: null, layout: 'frame' });
    await expectOnBoth(expectGivenOut);
    await edit(page, { layout: 'closed' });
    await expectOnBoth(expectKeptBack);
  });

  it('goes by the code that a server starts with, also if a class has gone', async () => {
    await closed('Knowing');
    await publishSite(t.site, { layout: 'closed' });
    await expectGivenOut(t.site);
    for (const changed of [{ Knowing: codeBehind.Redirecting }, {}]) {
      const app = await startApp({ databaseUrl: t.app.databaseUrl, config: { codeBehind: changed } });
      onCleanUp(() => app.close());
      await expectKeptBack(t.site.with({ origin: app.origin }));
      const warned = app.log.filter(({ level, path }) => level === 'warn' && path === '/members/zanzibar');
      expect(warned).toHaveLength(changed.Knowing ? 0 : 1);
    }
  });

  it('leaves search, the sitemap and feeds as soon as its guard changes its mind, and menus once it is seen to', async () => {
    await closed('Fickle');
    await publishSite(t.site, { layout: 'closed' });
    for (const isClosed of [false, true, false]) {
      world.isClosed = isClosed;
      for (const path of ['/api/public/search?q=harbour', '/sitemap.xml', '/feed.xml', '/'])
        expect([path, SECRET.test(await t.site.html(path))]).toEqual([path, !isClosed]);
    }
    world.isClosed = true;
    await t.site.visit('/members/zanzibar');
    await eventually(async () => expect(await t.site.html('/')).not.toMatch(SECRET), 5_000);
    world.isClosed = false;
  });

  it('takes no place in a page of results, nor in a total', async () => {
    await closed('Redirecting');
    const list =
      '{{#with (listing "/n" perPage=2 order="title")}}{{total}}:{{#each items}}{{title}}{{/each}}{{/with}}';
    await t.site.page('/n', 'frame', { main: markup(list) });
    const pages = [];
    for (const title of 'abcdef')
      pages.push(await t.site.page(`/n/${title}`, 'frame', { main: 'Gull' }, { title }));
    const choices = fc.array(fc.boolean(), { minLength: 6, maxLength: 6 });
    const property = fc.asyncProperty(choices, async (areOpen) => {
      for (const [index, page] of pages.entries())
        await edit(page, { layout: areOpen[index] ? 'frame' : 'closed' });
      const open = [...'abcdef'].filter((_, index) => areOpen[index]);
      for (let offset = 0; offset < open.length; offset += 2) {
        const titles = open.slice(offset, offset + 2);
        expect(await t.site.html(`/n?page=${offset / 2 + 1}`)).toContain(
          `${open.length}:${titles.join('')}<`,
        );
        const { items, total } = await search(t.site, 'gull', `&limit=2&offset=${offset}`);
        expect([items.map(({ title }) => title), total]).toEqual([titles, open.length]);
      }
      expect((await search(t.site, 'the -heron')).total).toBe(open.length + 1);
    });
    await fc.assert(property, { seed: 3, numRuns: 3 });
  });

  it('is no translation, breadcrumb or unlabelled menu item, and keeps no other page from being one', async () => {
    await t.site.ok('patch', `/api/sites/${t.site.key}`, { locales: ['en', 'de', 'fr'] });
    await closed('Redirecting');
    const translate = async (original, locale, path, changes) =>
      edit(await t.site.ok('post', `/api/pages/${original.id}/translations`, { locale, path }), changes);
    const links = (list) => `{{#each ${list}}}[{{url}} {{label}}]{{/each}}`;
    const home = await t.site.page('/', 'closed', {}, { title: 'Zanzibar' });
    const main = markup(
      `{{seo}}${['(breadcrumbs)', '(languages)', '(menu)', '(menu "top")'].map(links).join('|')}`,
    );
    await translate(home, 'de', '/de', { layout: 'frame', title: 'Start' });
    const open = await t.site.page('/tides', 'frame', { main }, { title: 'Tides' });
    await translate(open, 'de', '/de/gezeiten', { title: 'Gezeiten' });
    await translate(open, 'fr', '/zanzibar', { layout: 'closed', title: 'Zanzibar' });
    const club = await t.site.page('/club', 'closed', {}, { title: 'Zanzibar' });
    await t.site.ok('post', '/api/menus', {
      name: 'top',
      items: [{ page: club.id }, { page: club.id, label: 'Members' }],
    });

    const german = await t.site.html('/de/gezeiten');
    expect(german).toContain(
      '[/de Start][/de/gezeiten Gezeiten]|[/tides ][/de/gezeiten ]|[/de/gezeiten Gezeiten]|[/club Members]<',
    );
    expect(german + (await t.site.html('/tides'))).not.toMatch(SECRET);
    const asJson = await json(t.site, '/api/public/page?path=/tides&locale=fr');
    expect([asJson.path, asJson.translations.map(({ locale }) => locale)]).toEqual(['/tides', ['de']]);
  });

  it('passes its content on only to pages that are guarded too', async () => {
    await closed('Redirecting');
    await frame('hiding', { codeBehind: 'Hiding' });
    for (const layout of ['closed', 'hiding']) {
      await t.site.page(`/${layout}`, layout, { aside: 'Zanzibar' });
      await t.site.page(`/${layout}/open`, 'frame');
      await t.site.page(`/${layout}/alike`, layout);
      expect(await t.site.html(`/${layout}/open`)).toContain('<aside>Default');
      expect(await t.site.html(`/api/public/page?path=/${layout}/open`)).not.toMatch(SECRET);
      await t.site.page(`/${layout}/talkative`, 'frame', {}, { codeBehind: 'ForbiddingPage' });
      for (const name of ['alike', 'talkative'])
        expect((await t.site.visit(`/${layout}/${name}`)).text).not.toMatch(SECRET);
      expect((await t.site.visit(`/${layout}/alike`, MEMBER)).text).toMatch(SECRET);
    }
  });

  it('tells its new address only to those whom it lets in, and is not exported', async () => {
    await closed('Redirecting');
    const page = await publishSite(t.site, { layout: 'closed' });
    await edit(await edit(page, { path: '/old' }), { path: '/members/zanzibar' });
    const follow = async (options) => {
      const { status, headers } = await t.site.visit('/old', options);
      return [status, headers.location, headers['cache-control']];
    };
    expect(await follow()).toEqual([302, '/sign-in', 'private, no-store']);
    expect(await follow(MEMBER)).toEqual([301, '/members/zanzibar', 'private, no-store']);
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    expect((await follow({ method: 'POST', headers }))[1]).toBe('/sign-in');
    expect((await follow({ method: 'POST', headers: { ...headers, ...MEMBER.headers } }))[0]).toBe(307);
    expect((await t.site.visit('/api/public/page?path=/old')).text).not.toMatch(SECRET);
    await t.site.ok('post', '/api/redirects', { from: '/part', to: '/members/zanzibar?a=1#part' });
    await t.site.ok('post', '/api/redirects', { from: '/noon', to: '/tides#noon' });
    expect((await t.site.visit('/api/public/page?path=/part')).text).not.toMatch(SECRET);
    expect(await json(t.site, '/api/public/page?path=/noon')).toMatchObject({ location: '/tides#noon' });

    await t.site.page('/club', 'closed');
    await t.site.page('/join', 'frame', { main: '<a href="/club">Club</a>' });
    const { files, findings } = await exported(t.site, t.app.databaseUrl);
    expect(JSON.stringify(files)).not.toMatch(SECRET);
    expect(files['/club/index.html']).toContain('url=/sign-in');
    expect(findings.guarded).toEqual(['/members/zanzibar', '/old', '/part']);
  });

  it('takes no post of its form', async () => {
    const form = await publishForm(t.site, {}, { codeBehind: 'ForbiddingPage' });
    const typed = { name: 'Ada', email: 'ada@example.com', message: 'Hello' };
    expect((await post(t.site, form, typed)).status).toBe(403);
    expect(await submissionsOf(t.site, form)).toEqual([]);
    expect((await post(t.site, form, typed, MEMBER.headers)).status).toBe(303);
  });

  it('is listed to a member only where code says so', async () => {
    await closed('Redirecting');
    await publishSite(t.site, { layout: 'closed' });
    expect((await t.site.visit('/?q=harbour', MEMBER)).text).not.toMatch(SECRET);
    await attach('frame', 'Trusting');
    const { text, headers } = await t.site.visit('/?q=harbour', MEMBER);
    expect([text, headers['cache-control']]).toEqual([
      expect.stringMatching(/listed 2[^]*found 2/),
      'private, no-store',
    ]);
    await expectKeptBack(t.site);
  });
});

describe('a page that answers a new visitor with less', () => {
  it('is found by what it shows them, and by nothing else', async () => {
    const source = `<h1>{{page.title}}</h1>{{placeholder "main"}}
      {{#if (filled "aside")}}{{#if data.member}}{{placeholder "aside"}}{{else}}Sign in{{/if}}{{/if}}
      {{#if data.member}}{{page.fields.note}}{{/if}}`;
    await frame('paywall', { codeBehind: 'Knowing' }, source);
    await publishSite(t.site, { publish: false });
    const contents = { main: '<p>A harbour for gulls</p>', aside: '<p>Zanzibar</p>' };
    await t.site.page('/story', 'paywall', contents, { title: 'Story', fields: { note: 'Zanzibar note' } });

    expect([await found(t.site, 'zanzibar'), await found(t.site, 'note')]).toEqual([[], []]);
    for (const words of ['story', 'gull', 'gull -zanzibar'])
      expect(await found(t.site, words)).toEqual(['/story']);
    expect((await search(t.site, 'gull')).items[0].snippet).toBe('A harbour for <mark>gulls</mark>');
    for (const path of ['/?q=story', '/api/public/search?q=story', '/api/public/page?path=/story']) {
      const text = await t.site.html(path);
      expect([text.includes('/story'), SECRET.test(text)]).toEqual([true, false]);
    }
  });

  it('counts as refused if nothing of it is left, not even its title', async () => {
    const source = '{{#if data.member}}<h1>{{page.title}}</h1>{{placeholder "main"}}{{else}}Sign in{{/if}}';
    await frame('prompt', { codeBehind: 'Knowing' }, source);
    await publishSite(t.site, { layout: 'prompt' });
    expect(await t.site.html('/members/zanzibar')).toBe('Sign in');
    await expectKeptBack(t.site);
  });
});

describe('harmless code', () => {
  it('in the root layout loses nothing, and runs once for each page that is listed', async () => {
    const properties = ['text', 'keyword'].map((name) => ({ name, type: 'text' }));
    await t.site.component('card', '<p title="{{upper props.text}}">{{upper props.text}}</p>', {
      properties,
    });
    const card = {
      type: 'component',
      name: 'card',
      properties: { text: 'Cranes & <winches>', keyword: 'hoist' },
    };
    await publishSite(t.site, { main: [card] });
    await attach('frame', 'Knowing');
    world.runs = 0;
    await t.site.html('/');
    await t.site.html('/');
    // Two visits, and a verdict on each of the three pages.
    expect(world.runs).toBe(2 + 3);
    await expectGivenOut(t.site);
    for (const words of ['winch', 'hoist']) expect(await found(t.site, words)).toEqual(['/members/zanzibar']);
    expect(await found(t.site, 'noon')).toEqual(['/tides']);
  });

  it('has a CDN purge all of the site when it first comes, and later the pages that list others', async () => {
    await publishSite(t.site);
    await frame('coded');
    const webhook = await addWebhook(t.site, receiver.url);
    for (const name of ['Knowing', 'Redirecting']) {
      const filedUnder = (await t.site.visit('/')).headers['surrogate-key'].split(' ');
      await attach('coded', name);
      const [{ payload }] = await deliveriesOf(t.site, webhook);
      const purged = payload.data.keys.filter((key) => filedUnder.includes(key));
      expect(purged).toEqual([expect.stringMatching(name === 'Knowing' ? /^site-/ : /^data-/)]);
    }
  });

  it('keeps a page that lists it in shared caches no longer than its verdict holds', async () => {
    await frame('coded');
    await publishSite(t.site, { layout: 'coded' });
    const sharedSeconds = async () =>
      Number(/s-maxage=(\d+)/.exec((await t.site.visit('/')).headers['cache-control'])?.[1]);
    await eventually(async () => expect(await sharedSeconds()).toBe(60));
    await attach('coded', 'Knowing');
    await eventually(async () => expect(await sharedSeconds()).toBeLessThan(20));
  });
});
