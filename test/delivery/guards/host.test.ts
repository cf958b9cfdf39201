import { AsyncLocalStorage } from 'node:async_hooks';
import { post, publishForm, submissionsOf } from '../../content/forms/support.js';
import { Browser } from '../../host/mount/support.js';
import { ADMIN_TOKEN, Client, startApp } from '../../support/app.js';
import { cms, nest } from '../../support/code.js';
import { createTestDatabase } from '../../support/database.js';
import { cleanUp, onCleanUp } from '../../support/process.js';
import { expectKeptBack, exported, FIELDS, found, FRAME, markup, publishSite, SECRET } from './support.js';

const { APP_GUARD, NestFactory, Reflector } = await globalThis.loadNatively('@nestjs/core');
const { default: session } = await globalThis.loadNatively('express-session');
const { of } = await globalThis.loadNatively('rxjs');
const { Catch, Controller, Get, Inject, Module, Req, SetMetadata, UseGuards } = nest;

const requestOf = (context) => context.switchToHttp().getRequest();
const current = new AsyncLocalStorage();
afterEach(cleanUp);

class MembersGuard {
  constructor(@Inject('AREA') area) {
    this.area = area;
  }
  async canActivate(context) {
    const { path, ip } = requestOf(context);
    if (path === '/office') return ip === '127.0.0.1';
    if (path.startsWith(this.area) && current.getStore().user === undefined)
      throw new nest.UnauthorizedException();
    return true;
  }
}

class RoleGuard {
  constructor(@Inject(Reflector) reflector) {
    this.reflector = reflector;
  }
  canActivate(context) {
    return of(requestOf(context).session.user === this.reflector.get('role', context.getHandler()));
  }
}

@Catch(nest.UnauthorizedException)
class ToSignIn {
  catch(_, host) {
    host.switchToHttp().getResponse().redirect('/sign-in');
  }
}

@SetMetadata('role', 'admin')
@UseGuards(RoleGuard)
class AdminPage extends cms.Page {
  static cacheSeconds = 60;
}

@SetMetadata('role', 'admin')
@UseGuards(RoleGuard)
class AdminMaster extends cms.MasterPage {}

class Report extends AdminPage {
  onPreInit() {
    this.masterName = 'frame';
  }
}

class Ambient extends cms.MasterPage {
  onLoad() {
    if (current.getStore()?.user === undefined) this.response.redirect('/sign-in');
  }
}

const presses = [];
class Bell extends cms.Page {
  ring() {
    presses.push('rung');
  }
}

@Controller()
class Accounts {
  @Get('sign-in')
  signIn(@Req() request) {
    request.session.user = request.query.as;
    return 'Welcome';
  }

  @Get('figures')
  figures() {
    return new cms.TemplateResult('admins');
  }

  @Get('lobby')
  lobby() {
    return new cms.TemplateResult('lobby');
  }
}

describe('guards of a host application', () => {
  let app, database, site;
  beforeAll(async () => {
    database = await createTestDatabase();
    const masterpage = cms.MasterpageModule.forRoot({
      ...{
        databaseUrl: database.url,
        adminToken: ADMIN_TOKEN,
        starter: false,
        logLevel: 'silent',
        cdnSeconds: 60,
      },
      guards: [MembersGuard],
      codeBehind: { AdminPage, AdminMaster, Ambient, Bell },
      pages: { '/report': Report },
    });
    @Module({
      imports: [masterpage],
      controllers: [Accounts],
      providers: [{ provide: 'AREA', useValue: '/members/' }],
    })
    class Host {}
    app = await NestFactory.create(Host, { logger: false, abortOnError: false });
    app.use(session({ secret: 'test', resave: false, saveUninitialized: true }));
    app.use((request, _, next) => current.run(request.session, next));
    app.use('/cellar', (_, response) => response.sendStatus(410));
    app.useGlobalFilters(new ToSignIn());
    await app.listen(0, '127.0.0.1');

    site = new Client(await app.getUrl());
    await site.layout('frame', FRAME, { fields: FIELDS });
    await site.layout('admins', FRAME, { codeBehind: 'AdminMaster' });
    await publishSite(site);
    for (const [path, layout, codeBehind] of [
      ['/office', 'frame'],
      ['/cellar', 'frame'],
      ['/staff', 'frame', 'AdminPage'],
      ['/board', 'admins'],
    ])
      await site.page(path, layout, { main: 'The harbour of Zanzibar' }, { title: 'Zanzibar', codeBehind });
  });
  afterAll(async () => {
    await app?.close();
    await database?.drop();
  });

  async function signedIn(role) {
    const browser = new Browser(site);
    await browser.open(`/sign-in?as=${role}`);
    return browser;
  }

  it('see the session, stand before the cache, and keep the page from shared caches', async () => {
    const member = await signedIn('member');
    for (const path of ['/members/zanzibar', '/members/zanzibar', '/MEMBERS/%7Aanzibar']) {
      const { html, headers } = await member.open(path);
      expect([SECRET.test(html), headers['cache-control']]).toEqual([true, 'private, no-store']);
      const refused = await site.visit(path);
      expect([refused.status, refused.headers.location]).toEqual([302, '/sign-in']);
      expect(refused.headers['cache-control']).toBe('private, no-store');
    }
    expect((await site.visit('/members/zanzibar/')).headers.location).toBe('/sign-in');
    expect((await site.visit('/cellar')).status).toBe(410);
    expect((await site.visit('/members/nothing', { headers: { accept: 'text/html' } })).status).toBe(404);
  });

  it('work on the class of a page, of a layout and of a page from code', async () => {
    const [admin, member] = [await signedIn('admin'), await signedIn('member')];
    for (const path of ['/staff', '/board', '/report', '/figures']) {
      const { status, headers } = await admin.open(path);
      expect([path, status, headers['cache-control']]).toEqual([path, 200, 'private, no-store']);
      expect([path, (await member.open(path)).status, (await site.visit(path)).status]).toEqual([
        path,
        403,
        403,
      ]);
    }
  });

  it('keep what they refuse out of everything public, an export from a trusted address included', async () => {
    await expectKeptBack(site);
    expect(await site.html('/office')).toMatch(SECRET);
    const { files, findings } = await exported(site, database.url);
    expect(JSON.stringify(files)).not.toMatch(SECRET);
    expect(files['/tides/index.html']).toContain('The harbour tides');
    expect(findings.guarded).toHaveLength(5);
    await expect(exported(site, database.url, { namesGuards: false })).rejects.toThrow(
      'Give the same "guards"',
    );
  });

  it('do not let code take a new visitor for the member whose page needs the verdict', async () => {
    await site.layout('ambient', FRAME, { codeBehind: 'Ambient' });
    await site.layout('lobby', '{{#with (pageAt "/ambient")}}{{title}}{{else}}Nothing{{/with}}');
    await site.page('/ambient', 'ambient', {}, { title: 'Zanzibar' });
    expect((await (await signedIn('member')).open('/lobby')).html).toBe('Nothing');
  });

  it('stand before a file that has a path of its own', async () => {
    const bytes = Buffer.from('%PDF-1.4 Zanzibar');
    await site.ok('post', '/api/files?path=/members/Plan.pdf', bytes, {
      'content-type': 'application/octet-stream',
    });
    expect((await site.visit('/MEMBERS/plan.pdf')).headers.location).toBe('/sign-in');
    const { html, headers } = await (await signedIn('member')).open('/members/Plan.pdf');
    expect([html, headers['cache-control']]).toEqual([bytes.toString(), 'private, no-store']);
  });

  it('stand before postbacks and form posts', async () => {
    const main = markup(
      '<form runat="server"><button id="bell" runat="server" onserverclick="ring">Ring</button></form>',
    );
    await site.page('/members/bell', 'frame', { main }, { codeBehind: 'Bell' });
    const member = await signedIn('member');
    const page = await member.open('/members/bell');
    expect((await page.press('bell')).status).toBe(200);
    const next = await member.open('/members/bell');
    member.cookies.delete('connect.sid');
    expect((await next.press('bell')).headers.location).toBe('/sign-in');
    expect(presses).toEqual(['rung']);

    const form = await publishForm(site, {}, { path: '/members/contact' });
    const typed = { name: 'Ada', email: 'ada@example.com', message: 'Hello' };
    expect((await post(site, form, typed, {}, '/members/contact')).headers.location).toBe('/sign-in');
    expect(await submissionsOf(site, form)).toEqual([]);
    const cookie = `connect.sid=${(await signedIn('member')).cookies.get('connect.sid')}`;
    expect((await post(site, form, typed, { cookie }, '/members/contact')).status).toBe(303);
    expect(await submissionsOf(site, form)).toHaveLength(1);
  });

  it.each([
    ['a page', '/staff/bell', 'frame', 'AdminPage'],
    ['a layout', '/board/bell', 'admins', 'Bell'],
  ])('on %s stand before the answer to a repeated postback', async (_, path, layout, codeBehind) => {
    const main = markup('<form runat="server"><button id="go" runat="server">Go</button></form>Zanzibar');
    await site.page(path, layout, { main }, { codeBehind });
    const browser = await signedIn('admin');
    const page = await browser.open(path);
    const first = await page.press('go');
    expect([first.status, (await page.press('go')).html]).toEqual([200, first.html]);
    await browser.open('/sign-in?as=member');
    expect(await page.press('go')).toMatchObject({ status: 403, html: expect.not.stringMatching(SECRET) });
  });

  it("send a page's cookies beside the application's, and guard the 404 page", async () => {
    await site.page('/form', 'frame', {
      main: markup('<form runat="server"><button runat="server">Go</button></form>'),
    });
    const cookies = (await site.visit('/form')).headers['set-cookie'];
    expect(cookies.map((line) => line.split('=')[0]).sort()).toEqual(['connect.sid', 'masterpage-form']);
    await site.page('/404', 'frame', { main: 'Lost' });
    const browser = new Browser(site);
    expect((await browser.open('/nothing')).html).toContain('Lost');
    expect((await browser.open('/members/nothing')).headers.location).toBe('/sign-in');
  });
});

describe('guards in the config file', () => {
  async function start(config) {
    const app = await startApp({ config });
    onCleanUp(() => app.close());
    return app;
  }

  it('may be objects, and may answer by themselves', async () => {
    const guard = {
      canActivate(context) {
        if (requestOf(context).path.startsWith('/members/'))
          context.switchToHttp().getResponse().redirect('/away');
        return true;
      },
    };
    const { client } = await start({ guards: [guard] });
    await client.layout('frame', FRAME, { fields: FIELDS });
    await publishSite(client);
    expect((await client.visit('/members/zanzibar')).headers.location).toBe('/away');
    await expectKeptBack(client);
  });

  it('are not the global ones, and the log says so', async () => {
    const { client, log } = await start({
      providers: [{ provide: APP_GUARD, useValue: { canActivate: () => false } }],
    });
    await client.layout('frame', FRAME, { fields: FIELDS });
    await publishSite(client);
    expect(await found(client, 'zanzibar')).toEqual(['/members/zanzibar']);
    expect(JSON.stringify(log)).toContain('Global guards do not stand before');
  });

  it('refuse the start where they could not be asked', async () => {
    const no = { canActivate: () => false };
    @UseGuards(no)
    class Card extends cms.UserControl {}
    class Shop extends cms.Page {
      @UseGuards(no)
      buy() {}
    }
    const refusals = [
      [{ codeBehind: { Card } }, '@UseGuards has no effect on Card.'],
      [{ pages: { '/shop': Shop } }, '@UseGuards has no effect on the method Shop.buy.'],
      [{ guards: [no, () => false] }, 'Item 2 of "guards" is not a guard.'],
      [{ guards: no }, '"guards" must be a list'],
      [{ guards: [MembersGuard] }, 'No module provides AREA'],
    ];
    for (const [config, message] of refusals) await expect(start(config)).rejects.toThrow(message);
  });
});
