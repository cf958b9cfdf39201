import { readFileSync } from 'node:fs';
import { newUser } from '../../access/support.js';
import { ADMIN_TOKEN, Client, fill, slots, startApp } from '../../support/app.js';
import { createEmptyDatabase } from '../../support/database.js';
import { onCleanUp, startMasterpage } from '../../support/process.js';
import { Checkout } from '../../transfer/git/support.js';
import { master, page } from '../../transfer/import/support.js';
import { example } from '../example.js';
import { Terminal } from '../terminal.js';

/** A server of the test's own with one page, and a terminal that has its settings. */
async function installation() {
  const app = await startApp();
  onCleanUp(() => app.close());
  await app.client.layout('site', slots('body'));
  await app.client.page('/', 'site', { body: 'Home' });
  return { app, terminal: new Terminal(app.origin, { DATABASE_URL: app.databaseUrl }) };
}

/** The `masterpage` command, and the files that it reads. */
export function commands(t) {
  example(['docs/designers/git.md#layouts-in-git', 'docs/designers/git.md#in-ci'], async (session, ci) => {
    const { app, terminal } = await installation();
    const typed = { 'https://www.example.com': app.origin, '…': ADMIN_TOKEN };
    const edit = (text) => `echo ${text} >> design/layouts/site.hbs`;
    const edited = session.replace('masterpage diff', `${edit('Edited')}\n$&`);

    expect(await terminal.run([edited, edit('Merged'), ci].join('\n'), typed)).toMatch(/^\+.*Edited/m);
    expect(await app.client.html('/')).toBe('[Home]Edited\nMerged\n');
  });

  example('docs/designers/copying.md#copying-pages', async (session) => {
    const [{ app: staging }, { app, terminal }] = [await installation(), await installation()];
    for (const path of ['/about', '/news/first']) await staging.client.page(path, 'site', { body: path });
    const origins = { 'https://www.example.com': app.origin, 'https://staging.example.com': staging.origin };

    await terminal.run(session.replaceAll('…', ADMIN_TOKEN), origins);
    expect(await app.client.html('/news/first')).toBe('[/news/first]');
  });

  example('docs/designers/git.md#the-folder', async (file) => {
    await t.site.layout('site', slots('body'));
    await (await Checkout.of(t.site)).write({ 'layouts/three.hbs': file }).push();
    await t.site.page('/', 'three', { ContentPlaceHolder3: 'Third' }, { fields: { subtitle: 'Tides' } });
    expect(await t.site.html('/')).toBe('[<h2>Tides</h2>Third]');
  });

  example('docs/designers/git.md#renaming', async (manifest) => {
    await t.site.layout('site', slots('body'));
    await t.site.layout('two-columns', fill('body', slots('aside')), { parent: 'site' });
    const { id } = await t.site.page('/', 'two-columns', { aside: 'Tides' });
    const checkout = await Checkout.of(t.site);
    const renamed = checkout.read('layouts/two-columns.hbs').replace('aside', 'sidebar');

    await checkout
      .write({ 'masterpage.json': manifest, 'layouts/two-columns.hbs': null, 'layouts/article.hbs': renamed })
      .push();
    expect(await t.site.get(`/api/pages/${id}`)).toMatchObject({
      layout: 'article',
      contents: { sidebar: [{ html: 'Tides' }] },
    });
  });

  example('README.md#bring-a-site-in-and-take-it-out', async (script) => {
    const terminal = new Terminal(undefined).write({
      'MyWebFormsSite/Site.master': master(),
      'MyWebFormsSite/Default.aspx': page('Imported'),
    });
    await terminal.run(script);
    expect(readFileSync(terminal.path('design/layouts/Site.hbs'), 'utf8')).toContain('{{placeholder');
    expect(readFileSync(terminal.path('public/index.html'), 'utf8')).toContain('Imported');
  });

  example(
    ['docs/operators/backup.md#backup-and-static-export', 'docs/operators/backup.md#moving'],
    async (script, move) => {
      const terminal = new Terminal(undefined);
      const serve = (env) => startMasterpage({ ...terminal.env, ...env }, { cwd: terminal.folder });
      const server = await serve();
      const home = await new Client(server.url).html('/');
      await terminal.run(script);
      await server.stop();
      const external = await createEmptyDatabase();
      await terminal.run(move, { 'postgresql://me@db.example.com/site': external.url });

      expect(readFileSync(terminal.path('public/index.html'), 'utf8')).toContain('<h1');
      for (const env of [{ MASTERPAGE_DATA: 'new' }, { DATABASE_URL: external.url }])
        expect(await new Client((await serve(env)).url).html('/')).toBe(home);
    },
  );

  example('docs/operators/README.md#back-it-up', async (script) => {
    const { terminal } = await installation();
    await terminal.write({ 'site.backup': 'From yesterday' }).run(script);
    expect(readFileSync(terminal.path('site.backup'), 'latin1')).toMatch(/^MASTERPAGE BACKUP/);
  });

  example('docs/operators/access.md#regaining-access', async (script) => {
    const { app, terminal } = await installation();
    const { email } = (await newUser(app, 'editor')).user;
    expect(await terminal.run(script, { 'editor@example.com': email })).toMatch(/setup#.*reset#/s);
  });
}
