import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { ADMIN_TOKEN, Client, startApp } from '../../support/app.js';
import { cms, nest } from '../../support/code.js';
import { createTestDatabase } from '../../support/database.js';
import { block, Browser, FRAME } from './support.js';

const { NestFactory } = await globalThis.loadNatively('@nestjs/core');
const { Controller, Get, Inject, Injectable, Module, Post } = nest;
const { HtmlButton, HtmlControl, mapRoute, TemplateResult, urlFor, UsesLayout } = cms;
const TICKETS = Symbol('tickets');

class Ticket extends cms.Page {
  constructor(@Inject(TICKETS) tickets) {
    super();
    this.data.ticket = tickets.next();
  }
  onPreInit() {
    this.masterName = 'frame';
  }
  fail() {}
}

@UsesLayout('frame', { placeholders: ['main'] })
class Virtual extends cms.Page {
  frameworkInitialize() {
    this.masterName = 'frame';
    this.addContentTemplate('main', (main) =>
      main.add(`${this.resolveUrl('~/a')} ${this.resolveClientUrl('~/a')}`),
    );
  }
}

@Controller()
class Shop {
  @Get('site/goods')
  @UsesLayout('frame', { placeholders: ['main', 'side'] })
  goods() {
    const said = new HtmlControl('p', { id: 'said' });
    const buy = new HtmlButton({ id: 'buy' }).on('click', () => (said.innerText = 'Bought'));
    return new TemplateResult('frame', { title: 'Goods', data: { shop: '<Quay>' } })
      .addControl('main', 'price', { amount: 1 })
      .addControl('MAIN', buy)
      .addControl('main', said)
      .addControl('side', 'price', { amount: 2 });
  }

  @Get('typo')
  typo() {
    return new TemplateResult('frame').addControl('mian', new HtmlControl());
  }

  @Post('api/orders')
  order(@nest.Body() body) {
    return body;
  }

  @Get('api/layouts')
  stolen() {
    return 'Never';
  }
}

@Controller('find')
class Finder {
  byNumber(values) {
    return { byNumber: values };
  }
  byText(values) {
    return { byText: values };
  }
}
mapRoute('/:id/:page', Finder, 'byNumber', {
  defaults: { page: 1, kind: 'any' },
  constraints: { id: Number, page: Number },
});
mapRoute('/:text', Finder, 'byText', { constraints: { text: /[^!]+/ } });
mapRoute('/old/way/:text', Finder, 'byText');

describe('in a host application', () => {
  let app, database, site, browser;
  const logged = [];
  beforeAll(async () => {
    database = await createTestDatabase();
    let issued = 0;
    const useFactory = async () => ({
      ...{
        databaseUrl: database.url,
        adminToken: ADMIN_TOKEN,
        starter: false,
        basePath: '/site',
        logLevel: 'silent',
      },
      codeBehind: { Ticket },
      pages: { '/deep/virtual': Virtual },
    });
    @Module({
      imports: [cms.MasterpageModule.forRootAsync({ useFactory })],
      controllers: [Shop, Finder],
      providers: [{ provide: TICKETS, useValue: { next: () => ++issued } }],
    })
    class Host {
      configure(consumer) {
        consumer
          .apply((_, response, next) => (response.setHeader('x-host', 'yes'), next()))
          .forRoutes({ path: '{*all}', method: nest.RequestMethod.ALL });
      }
    }
    const note = (message) => logged.push(String(message));
    app = await NestFactory.create(Host, {
      logger: { log: note, warn: note, error: note },
      abortOnError: false,
    });
    app.setGlobalPrefix('v1', { exclude: ['site/goods', 'typo', 'api/orders', 'api/layouts'] });
    app.useGlobalGuards({
      canActivate: (context) => context.switchToHttp().getRequest().headers['x-deny'] === undefined,
    });
    app.use('/static.txt', (_, response) => response.end('Static'));
    app.use('/careless', (_, response, next) => (response.end('Done'), next()));
    await app.listen(0, '127.0.0.1');

    site = new Client(await app.getUrl());
    browser = new Browser(site);
    await site.component('price', '[{{props.amount}}]', { properties: [{ name: 'amount', type: 'number' }] });
    await site.layout(
      'frame',
      FRAME.replace('</form>', '{{placeholder "side"}}</form><a runat="server" href="~/">{{data.shop}}</a>'),
    );
    await site.page('/', 'frame', { main: 'Home' });
    await site.page('/404', 'frame', { main: 'Lost' });
  });
  afterAll(async () => {
    await app?.close();
    await database?.drop();
  });

  it('outlives middleware that answers and still passes the request on', async () => {
    for (let turn = 0; turn < 2; turn++)
      expect((await site.visit('/careless', { headers: { accept: 'text/html' } })).text).toBe('Done');
  });

  it("serves pages under the base path, beside the host's routes, middleware and 404", async () => {
    const paths = [
      '/site/',
      '/site',
      '/site/deep/virtual',
      '/static.txt',
      '/site/no/such',
      '/v1/find/7',
      '/site/_masterpage/updates.js',
    ];
    const answers = await Promise.all(paths.map((path) => browser.open(path)));
    expect(answers.map(({ status }) => status)).toEqual([200, 301, 200, 200, 404, 200, 200]);
    expect([answers[1].headers.location, answers[2].text, answers[3].text]).toEqual([
      '/site/',
      '/site/a ../a',
      'Static',
    ]);
    expect(answers[4].html).toMatch(/Lost.*href="\/site\/"/);
    expect(JSON.parse((await browser.open('/v1/nothing', { accept: 'application/json' })).html).message).toBe(
      'Cannot GET /v1/nothing',
    );
    expect(await new Client(site.origin, { host: 'masterpage-admin.localhost' }).html('/admin')).toContain(
      '<meta name="base-path" content="/site">',
    );
  });

  it("keeps its API from the host's guards and prefix, leaves it the rest of /api, and leaves its logger on", async () => {
    expect((await site.ok('get', '/api/layouts', undefined, { 'x-deny': '1' })).items).toHaveLength(1);
    expect(await site.with({ token: '' }).ok('post', '/api/orders', { a: 1 })).toEqual({ a: 1 });
    expect(logged).toEqual(
      expect.arrayContaining([
        expect.stringContaining('/admin/setup#'),
        expect.stringContaining('successfully started'),
      ]),
    );
    expect(
      (await site.refused('post', '/api/pages', { path: '/goods', title: '', layout: 'frame' })).code,
    ).toBe('reserved-path');
  });

  it('injects into code-behind, which previews and traces run too', async () => {
    await site.layout('other', '{{placeholder "main"}}');
    const { id } = await site.page(
      '/ticket',
      'other',
      { main: block('#{{data.ticket}}') },
      { codeBehind: 'Ticket' },
    );
    expect([(await browser.open('/site/ticket')).text, (await browser.open('/site/ticket')).text]).toEqual([
      'Title#1',
      'Title#2',
    ]);

    const { pathname, search } = new URL((await site.ok('post', '/api/previews', { page: id })).url);
    expect([pathname, (await browser.open(pathname + search)).text]).toEqual(['/site/ticket', 'Title#3']);
    expect((await browser.post(pathname + search, '')).text).toContain('A preview only shows');
    expect((await site.get(`/api/pages/${id}/trace`)).events.map(({ owner }) => owner)).toContain('frame');
  });

  it('refuses at save a handler or a custom control that is not registered', async () => {
    const save = (source, fields) =>
      site.refused('post', '/api/pages', {
        path: '/x',
        title: '',
        layout: 'frame',
        contents: { main: block(source) },
        ...fields,
      });
    const clicking = (name) => `\n<button runat="server" onserverclick="${name}"></button>`;
    expect(await save(clicking('fial'), { codeBehind: 'Ticket' })).toMatchObject({
      code: 'unknown-handler',
      line: 2,
      suggestion: 'fail',
    });
    for (const name of ['onPreInit', 'constructor', 'clear', 'toString'])
      expect((await save(clicking(name), { codeBehind: 'Ticket' })).code).toBe('unknown-handler');
    expect((await save('<app:stars runat="server" />')).code).toBe('unknown-server-tag');
    for (const kind of ['layouts', 'components'])
      expect((await site.refused('post', `/api/${kind}`, { name: 'x', source: clicking('fail') })).code).toBe(
        'unknown-handler',
      );

    const { id } = await site.page(
      '/x',
      'frame',
      { main: block(clicking('fail')) },
      { codeBehind: 'Ticket' },
    );
    expect(await site.refused('patch', `/api/pages/${id}`, { codeBehind: null })).toMatchObject({
      code: 'unknown-handler',
      field: 'codeBehind',
    });
  });

  it('shows a TemplateResult in the live layout, and takes its postbacks on a GET route behind its guards', async () => {
    const page = await browser.open('/site/goods');
    expect([page.text, page.headers['cache-control'], page.headers['x-host']]).toEqual([
      'Goods[1][2]<Quay>',
      'private, no-store',
      'yes',
    ]);
    expect((await page.press('buy')).text).toBe('Goods[1]Bought[2]<Quay>');
    expect((await page.press('buy', {}, { 'x-deny': '1' })).status).toBe(403);
    expect((await page.press('buy', { __VIEWSTATE: 'x' })).status).toBe(403);
    expect([(await browser.open('/typo')).status, logged.at(-1)]).toEqual([
      500,
      expect.stringContaining('Did you mean "main"?'),
    ]);
  });

  it('counts declared routes in an impact report, and goes on serving them when their placeholder is given up', async () => {
    await site.ok('patch', '/api/layouts/frame', { source: FRAME });
    const { routes } = await site.get('/api/layouts/frame/impact');
    expect(routes.map(({ name, path, broken }) => [name, path, broken])).toEqual([
      ['Shop.goods', '/site/goods', true],
      ['Virtual', '/site/deep/virtual', false],
    ]);
    await site.ok('post', '/api/layouts/frame/publish', { allowUnplaced: true });
    expect((await browser.open('/site/goods')).text).toBe('Goods[1]');
  });

  it('routes by constraints and defaults, and makes URLs that lead back to the same values', async () => {
    const valuesAt = async (path) => JSON.parse((await browser.open(path, { accept: '*/*' })).html);
    expect(await valuesAt('/v1/find/7')).toEqual({ byNumber: { id: 7, page: 1, kind: 'any' } });
    expect(await valuesAt('/v1/find/seven')).toEqual({ byText: { text: 'seven' } });
    expect(await valuesAt('/v1/find/0x10')).toEqual({ byText: { text: '0x10' } });
    expect(() => mapRoute('/:text', class Heir extends Finder {}, 'byText')).toThrow('of its own');
    expect((await valuesAt('/v1/find/7/x')).statusCode).toBe(404);
    expect([
      urlFor(Finder, 'byNumber', { id: 7, page: 1 }),
      urlFor(Finder, 'byNumber', { id: 7, page: 2 }, { q: 'a&b' }),
    ]).toEqual(['/v1/find/7', '/v1/find/7/2?q=a%26b']);
    expect(urlFor(Finder, 'byText', { text: 'a!' })).toBe('/v1/find/old/way/a!');
    expect(() => urlFor(Finder, 'byNumber', { id: 7, kind: 'other' })).toThrow('no place for this "kind"');
    expect(() => urlFor(Finder, 'byText', { text: '..' })).toThrow('"text" cannot be ".."');
    await fc.assert(
      fc.asyncProperty(
        fc.oneof(fc.string({ unit: 'grapheme' }), fc.constantFrom('/', '%2F', '?#')),
        async (any) => {
          const text = `x${any}`;
          expect(await valuesAt(urlFor(Finder, 'byText', { text }))).toEqual({ byText: { text } });
        },
      ),
      { seed: 5, numRuns: 40 },
    );
  });
});

describe('a server does not start', () => {
  class Needy extends cms.Page {
    static inject = ['clock'];
  }
  class Vague extends cms.Page {
    constructor(clock) {
      super();
      this.clock = clock;
    }
  }
  @Injectable({ scope: nest.Scope.REQUEST })
  class Scoped {}

  it.each([
    [{ codeBehind: { Needy } }, 'No module provides clock, which is parameter 1 of Needy'],
    [{ codeBehind: { Needy }, providers: [{ provide: 'clock', useClass: Scoped }] }, 'request-scoped'],
    [{ codeBehind: { Vague } }, 'list them in "static inject"'],
    [{ codeBehind: { Scoped } }, 'extends Page, MasterPage or UserControl'],
    [{ controls: { 'a b': cms.CompositeControl } }, 'cannot name a control'],
    [{ pages: { '/api/x': cms.Page } }, "/api is the server's own"],
    [
      {
        pages: {
          '/a': class extends cms.Page {
            static options = { session: 'readwrite' };
          },
        },
      },
      '"session" is one of',
    ],
    [{ codebehind: {} }, 'Did you mean "codeBehind"?'],
  ])('with the mistake %#', async (config, message) => {
    await expect(startApp({ config, databaseUrl: '' })).rejects.toThrow(message);
  });
});

it('has every export in the manual', () => {
  const read = (page) =>
    readFileSync(new URL(`../../../docs/developers/${page}.md`, import.meta.url), 'utf8');
  const manual = ['extending', 'controls', 'postbacks'].map(read).join();
  expect(Object.keys(cms).filter((name) => !new RegExp(`\\b${name}\\b`).test(manual))).toEqual([]);
});
