import { pathToFileURL } from 'node:url';
import { SHORT_RUN_FLAGS } from '../../../scripts/lib/tools.js';
import { block, Browser, FRAME } from '../../host/mount/support.js';
import { Client, slots, startApp } from '../../support/app.js';
import { cms } from '../../support/code.js';
import { createTestDatabase } from '../../support/database.js';
import { onCleanUp, PROJECT_ROOT, startMasterpage } from '../../support/process.js';
import { example } from '../example.js';
import { read } from '../manual.js';
import { Terminal } from '../terminal.js';

const NODE = [process.execPath, ...SHORT_RUN_FLAGS];
const TSC = [...NODE, `${PROJECT_ROOT}node_modules/typescript/bin/tsc`].map((word) => `'${word}'`).join(' ');
const built = (name) => `'../node_modules/masterpage-cms/dist/${name}.js'`;

/** A Nest application around the manual's pieces, with the classes that they name and do not show. */
const applicationOf = (pieces) => `
  import { Controller, Get, Injectable } from '@nestjs/common';
  import { NestFactory } from '@nestjs/core';
  import { ${Object.keys(cms)
    .filter((name) => name !== 'MasterpageModule')
    .join()} } from 'masterpage-cms';

  @Injectable()
  class Fleet { async freeBerths() { return 9; } }
  class SiteMaster extends MasterPage {}
  class BookingPage extends Page {
    lines = [{ sku: 'r', name: 'Rope' }];
    protected override onLoad() { ${pieces.setText} ${pieces.delegate} }
    protected override onDataBinding() { Object.assign(this.data, { isOpen: true, lines: this.lines }); }
    priceAgain() { this.title = 'Priced'; }
    book() { this.title += ' and booked'; }
    takeOut(button: HtmlButton) { this.lines = this.lines.filter((line) => line !== button.dataItem); }
  }
  ${pieces.rating} ${pieces.vacancies} ${pieces.status}

  @Controller()
  class ListController { ${pieces.list} }
  @Controller('boats')
  class BoatsController {
    show(values: { id: number; tab?: 'facts' | 'log' }) { return values; }
  }
  ${pieces.route.replace('urlFor(', 'const address = $&')}

  ${pieces.module}
  @Module({ imports: [AppModule], controllers: [ListController, BoatsController] })
  class Host {}
  const app = await NestFactory.create(Host, { logger: ['error'] });
  await app.enableShutdownHooks().listen(0, '127.0.0.1');
  console.log(address, 'Site', await app.getUrl() + '/');`;

/** The contributor's pieces, among the declarations of the files that they go in. */
const internalsOf = (helper, route) => `
  import { route } from ${built('core/work/routes')};
  import { readText, type ValueHelper } from ${built('engine/evaluation/host')};
  import { AddressGuard } from ${built('content/webhooks/address-guard')};
  import { updateWebhook } from ${built('content/webhooks/webhook.operations')};
  import { WebhookResource } from ${built('content/webhooks/webhook.schemas')};

  export const HELPERS: Record<string, ValueHelper> = { ${helper} };
  ${route}`;

/** Compiles one file against the built package's types, with the example application's strict settings. */
async function compile(source) {
  const terminal = new Terminal(undefined);
  await terminal
    .write({ 'tsconfig.json': read('examples/harbour/tsconfig.json'), 'src/main.ts': source })
    .run(TSC);
  return terminal;
}

/** Starts what `compile` has made, on an empty database. */
async function run({ env, folder }) {
  const settings = { ...env, DATABASE_URL: (await createTestDatabase()).url, MASTERPAGE_STARTER: 'off' };
  return startMasterpage(settings, { command: [...NODE, 'dist/main.js'], cwd: folder });
}

/** JavaScript and TypeScript, with the markup that needs them. */
export function code() {
  example(
    ['docs/developers/README.md#register-a-class', 'docs/developers/README.md#put-it-on-a-page'],
    async (source, session) => {
      const file = new Terminal(undefined)
        .write({ 'masterpage.config.js': source })
        .path('masterpage.config.js');
      const { default: config } = await globalThis.loadNatively(pathToFileURL(file).href);
      const app = await startApp({ config, starter: true });
      onCleanUp(() => app.close());
      expect(await new Terminal(app.origin).run(session)).toContain('Ahoy, captain.');
    },
  );

  example('docs/developers/extending.md#guarding-pages', async (guarded) => {
    const terminal = await compile(`
      import { type CanActivate, type ExecutionContext, Injectable, Module } from '@nestjs/common';
      import { NestFactory } from '@nestjs/core';
      import type { Request } from 'express';
      import { MasterpageModule } from 'masterpage-cms';
      ${guarded}
      @Module({ imports: [masterpage] })
      class Host {}
      const app = await NestFactory.create(Host, { logger: ['error'] });
      app.use((request: Request, _: unknown, next: () => void) => {
        Object.assign(request, { user: request.headers.cookie && {} });
        next();
      });
      await app.enableShutdownHooks().listen(0, '127.0.0.1');
      console.log('Site', await app.getUrl() + '/');`);
    const site = new Client((await run(terminal)).url);
    await site.layout('plain', slots('main'));
    for (const path of ['/', '/members']) await site.page(path, 'plain');
    const visits = [['/'], ['/members'], ['/members', { headers: { cookie: 'user=ada' } }]];
    const answers = await Promise.all(visits.map((visit) => site.visit(...visit)));
    expect(answers.map(({ status }) => status)).toEqual([200, 403, 200]);
  });

  example(
    [
      ...[
        'registering-code',
        'code-behind',
        'pages-from-code-alone',
        'layouts-for-any-controller',
        'typed-routes',
      ].map((anchor) => `docs/developers/extending.md#${anchor}`),
      ...['server-controls', 'render-delegates', 'data-binding', 'custom-controls'].map(
        (anchor) => `docs/developers/controls.md#${anchor}`,
      ),
      ...['postbacks', 'partial-updates'].map((anchor) => `docs/developers/postbacks.md#${anchor}`),
    ],
    async (
      module,
      vacancies,
      status,
      list,
      route,
      notice,
      setText,
      delegate,
      repeater,
      rating,
      form,
      panel,
    ) => {
      const terminal = await compile(
        applicationOf({ module, vacancies, status, list, route, setText, delegate, rating }),
      );
      const server = await run(terminal);
      const site = new Client(server.url);
      await site.ok('patch', '/api/sites/default/themes', { themes: { night: ['/night.css'] } });
      await site.component('note', '{{props.text}}', { properties: [{ name: 'text' }] });
      await site.component('vacancies', '{{data.free}} free', { codeBehind: 'Vacancies' });
      await site.layout('article', `<head runat="server"></head>{{data.kicker}}${slots('main', 'aside')}`);
      await site.layout('form', FRAME);
      const named = `${notice}<p id="tides" runat="server">{{component "vacancies"}}</p>`;
      const publish = (path, layout, source) =>
        site.page(path, layout, { main: block(named + source) }, { codeBehind: 'BookingPage' });
      await publish('/book', 'article', form);
      await publish('/basket', 'form', `${repeater}<app:rating runat="server"></app:rating>`);
      await site.layout('panel', panel);
      await site.page('/panel', 'panel');

      expect(await site.html('/status')).toMatch(/<title>Made of code<.*Ring/s);
      expect(await site.html('/boats')).toMatch(
        /night.css.*Fleet\[<p>Three are in.<\/p>\]\[A component, by name\]/s,
      );
      expect(server.stdout).toContain(`${route.split('// ').at(-1)} Site`);
      expect(JSON.parse(await site.html('/boats/2'))).toEqual({ id: 2, tab: 'facts' });
      expect(await site.html('/panel')).toMatch(/updates\.js.*id="basket"/s);

      const booking = await new Browser(site).open('/book');
      expect(booking.html).toMatch(/Closed today.*<details><p[^>]*>9 free<\/p><\/details>/s);
      expect((await booking.press('book', { nights: '1' })).html).toMatch(/<title>Priced<.*Stay two nights/s);
      expect((await booking.press('book', { nights: '2' })).text).toContain('Priced and booked');
      const basket = await new Browser(site).open('/basket');
      expect(basket.html.match(/Rope|type="radio"/g)).toHaveLength(4);
      expect((await basket.press('takeOut')).text).toContain('The basket is empty.');
    },
  );

  example(['CONTRIBUTING.md#a-template-helper', 'CONTRIBUTING.md#a-route'], (helper, route) =>
    compile(internalsOf(helper, route)),
  );
}
