import { newUser, PASSWORD } from '../../access/support.js';
import { halves } from '../../content/media/support.js';
import { slots, startApp } from '../../support/app.js';
import { createTestDatabase } from '../../support/database.js';
import { onCleanUp } from '../../support/process.js';
import { master, page, zipOf } from '../../transfer/import/support.js';
import { example } from '../example.js';
import { Terminal } from '../terminal.js';

/** Calls with curl. They name no site, so each works on a part of the default one that the others leave alone. */
export function curl(t) {
  const run = (script, files = {}) => new Terminal(t.app.origin).write(files).run(script);

  example('README.md#from-a-layout-to-a-page-with-curl', async (session) => {
    const database = await createTestDatabase();
    const start = () => startApp({ databaseUrl: database.url, starter: true });
    let app = await start();
    onCleanUp(() => app.close());
    await new Terminal(app.origin).run(session);

    const before = await app.client.html('/hello');
    await app.close();
    app = await start();
    expect(await app.client.html('/hello')).toBe(before);
  });

  example('docs/operators/access.md#signing-in', async (script) => {
    const { email } = (await newUser(t.app, 'editor')).user;
    const typed = { 'editor@example.com': email, 'YOUR PASSWORD': PASSWORD };
    const output = await new Terminal(t.app.origin).run(script, typed);
    expect(output).toContain(email);
    expect(output).not.toContain('unauthorized');
  });

  example('docs/designers/assets.md#api', async (script) => {
    await run(script);
    expect(await t.app.client.html('/_masterpage/assets/css/print.css')).toBe('nav { display: none }');
  });

  example('docs/editors/forms.md#the-api', async (script) => {
    expect(JSON.parse(await run(script))).toMatchObject({ name: 'Contact', fields: { length: 2 } });
  });

  example('docs/editors/media.md#the-api', async (script) => {
    const answer = await run(script, { 'crane.jpg': await halves().jpeg().toBuffer() });
    expect(JSON.parse(answer)).toMatchObject({ name: 'crane.jpg', folder: 'Photos/2030', alt: 'A crane' });
  });

  example('docs/editors/redirects.md#from-a-spreadsheet', async (script) => {
    const answer = await run(script, { 'redirects.csv': 'from,to\n/old,/new\n' });
    expect(JSON.parse(answer)).toMatchObject({ created: 1 });
    expect(await t.app.client.all('/api/redirects')).not.toContainEqual(
      expect.objectContaining({ from: '/old' }),
    );
  });

  example('docs/operators/sites.md#adding-a-site', async (script) => {
    expect(await run(script)).toMatch(/"hosts":\["shop.example.com"\].*\{"items":\[\],"next":null\}$/);
  });

  example('docs/developers/headless.md#a-page', async (script, answer) => {
    const site = t.app.client;
    const { title, fields, placeholders, translations } = JSON.parse(answer);
    await site.ok('patch', '/api/sites/default', { locales: ['en', 'de'] });
    await site.layout('article', slots('main'), { fields: [{ name: 'author' }] });
    const { id } = await site.page(
      '/tides',
      'article',
      { main: placeholders.main.blocks },
      { title, fields },
    );
    const german = await site.ok('post', `/api/pages/${id}/translations`, {
      ...translations[0],
      id: undefined,
    });
    await site.ok('post', `/api/pages/${german.id}/publish`);
    expect(JSON.parse(await run(script))).toMatchObject(JSON.parse(answer.replace('…', german.id)));
  });

  example('docs/designers/importing.md#importing-a-site', async (commands, script) => {
    const files = { 'Site.master': master(), 'Quay.aspx': page('From the zip') };
    const terminal = new Terminal(t.app.origin, { MASTERPAGE_URL: t.app.origin }).write({
      'MySite/Site.master': files['Site.master'],
      'MySite/Quay.aspx': page('From the folder'),
      'site.zip': await zipOf(files),
    });
    await terminal.run(commands);
    expect(await t.app.client.html('/Quay.aspx')).toContain('From the folder');
    await terminal.run(script);
    expect(await t.app.client.html('/Quay.aspx')).toContain('From the zip');
  });
}
