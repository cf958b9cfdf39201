// A small installation that leaves a row in every table. A feature that adds a table adds its use here.
import { Browser, invite, newUser, PASSWORD } from '../access/support.js';
import { CONTACT, formBlock, post, startMailServer, submissionsOf } from '../content/forms/support.js';
import { halves, upload } from '../content/media/support.js';
import { addWebhook, deliveriesOf } from '../content/webhooks/support.js';
import { Client, eventually, fill, startApp } from '../support/app.js';
import { importSite, master, page } from '../transfer/import/support.js';

const { Page } = await globalThis.loadNatively('../../dist/index.js');

class Visits extends Page {
  onLoad() {
    this.session.set('visits', 1);
  }
}

const HOST = 'harbour.test';
const ODD_TEXT = 'Tab\t, \\N, it\'s "ünï" 🌊';

export const SAMPLE_SETTINGS = { config: { codeBehind: { Visits } } };

/** The sample's own site, which is not the default one. */
export const sampleClient = ({ origin }, token) => new Client(origin, { key: 'harbour', host: HOST, token });

/** Fills a migrated database, and returns the ways in and what is worth asking for. */
export async function makeSample(databaseUrl, receiver) {
  const mail = await startMailServer();
  const app = await startApp({
    ...SAMPLE_SETTINGS,
    databaseUrl,
    webhookNetworks: ['loopback'],
    smtpUrl: mail.url,
    mailFrom: 'web@example.com',
  });
  try {
    const fields = { key: 'harbour', name: 'Harbour', hosts: [HOST], locales: ['en', 'de'] };
    await app.client.ok('post', '/api/sites', fields);
    const site = sampleClient(app);
    const { home, ...design } = await addPages(site);
    await addHistory(site, home);
    await addSubmission(site, design.form, receiver);
    await importSite(site, {
      'Site.master': master(),
      'Old.aspx': page('<p>Imported</p>'),
      'old.txt': 'A file',
    });

    const linked = (await site.html('/')).match(/\/_masterpage\/[^\s"]+/g);
    await site.html('/visits');
    return {
      ...(await addPeople(app)),
      paths: [
        ...['/', '/de', '/about', '/moved', '/draft', '/Old.aspx', '/old.txt', '/visits', '/robots.txt'],
        ...new Set(linked),
      ],
      reads: [
        ...['layouts', 'components', 'assets', 'pages', 'media', 'files', 'menus', 'redirects', 'releases'],
        ...['imports', 'trash', 'unplaced', `pages/${home.id}/revisions/1`, 'forms/contact/submissions'],
        'public/search?q=harbour',
      ].map((path) => `/api/${path}`),
    };
  } finally {
    await app.close();
    await mail.close();
  }
}

async function addPages(site) {
  const add = (path, body) => site.ok('post', `/api/${path}`, body);
  const folder = await add('media-folders', { path: 'Photos' });
  const photo = await upload(site, 'flag.png', await halves(40, 20).png().toBuffer(), {
    folder: folder.id,
    alt: 'A flag',
  });
  const form = await add('forms', { name: 'Contact', fields: CONTACT, recipients: ['desk@example.com'] });
  await add('assets', { name: 'site.css', source: 'body { margin: 0 }', publish: true });
  await add('strings', { locale: 'de', strings: { Welcome: 'Willkommen' } });
  await add('menus', { name: 'main', items: [{ label: 'Home', url: '/' }] });
  await add('redirects', { from: '/moved', to: '/about' });
  await site.component('note', '<aside>{{props.text}}</aside>', {
    properties: [{ name: 'text', type: 'text' }],
  });
  await site.layout(
    'site',
    `<!doctype html><html lang="{{page.locale}}"><head runat="server"><title>{{page.title}}</title>
<link rel="stylesheet" href="{{asset "site.css"}}"></head>
<body>{{#each (menu "main")}}<a href="{{url}}">{{label}}</a>{{/each}}{{t "Welcome"}}{{placeholder "body"}}
{{#placeholder "footer"}}{{component "note" text="Default footer"}}{{/placeholder}}</body></html>`,
  );
  await site.layout('columns', fill('body', '<main>{{placeholder "main"}}</main>{{placeholders}}'), {
    parent: 'site',
    placeholderCount: 2,
  });

  const home = await site.page('/', 'columns', {
    main: [
      { type: 'html', html: `<p>The harbour. ${ODD_TEXT}</p>` },
      { type: 'image', media: photo.id },
    ],
    ContentPlaceHolder1: { type: 'component', name: 'note', properties: { text: ODD_TEXT } },
    ContentPlaceHolder2: { type: 'template', source: '<h2>{{site.name}}</h2>' },
  });
  await site.page('/de', 'columns', { main: '<p>Der Hafen</p>' }, { locale: 'de', translationOf: home.id });
  await site.page('/contact', 'columns', { main: formBlock(form) });
  await site.page('/visits', 'site', { body: '<p>Counted</p>' }, { codeBehind: 'Visits' });
  await site.page('/draft', 'site', { body: '<p>Not yet</p>' }, { publish: false });
  return { home, form };
}

/** Drafts, a rename, a scheduled release, an impact report, a push and something in the trash. */
async function addHistory(site, home) {
  const about = await site.page('/about', 'columns', { main: '<p>First words</p>' });
  await site.ok('patch', `/api/pages/${about.id}`, {
    contents: { main: '<p>Second words</p>' },
    publish: true,
  });
  await site.ok('post', '/api/layouts/columns/placeholders/main/rename', { to: 'story' });
  await site.ok('patch', `/api/pages/${home.id}`, { title: 'A newer draft' });
  const at = '2999-01-01T00:00:00Z';
  await site.ok('post', '/api/releases', { name: 'Later', items: [{ type: 'page', id: home.id }], at });
  await site.ok('delete', `/api/pages/${(await site.page('/gone', 'site')).id}`);
  await site.ok('post', '/api/pushes', {
    mode: 'publish',
    folder: 'sample',
    changes: [{ type: 'layout', name: 'pushed', content: { source: '{{placeholder "main"}}' } }],
  });
  await site.ok('patch', '/api/layouts/columns', { placeholderCount: 1 });
  expect(await site.get('/api/layouts/columns/impact')).toMatchObject({ brokenPages: 1 });
}

/** Nothing is left waiting, and the webhook is left off, so a server that opens the sample calls nobody. */
async function addSubmission(site, form, receiver) {
  const webhook = await addWebhook(site, receiver.url, { events: ['form.submitted'] });
  await post(site, form, { name: 'A visitor', message: ODD_TEXT });
  await eventually(async () => {
    expect(await submissionsOf(site, form)).toMatchObject([{ mail: { status: 'sent' } }]);
    expect(await deliveriesOf(site, webhook)).toMatchObject([{ status: 'delivered' }]);
  });
  await site.ok('patch', `/api/webhooks/${webhook.id}`, { url: 'https://receiver.invalid/', enabled: false });
}

async function addPeople(app) {
  const { user } = await newUser(app, { harbour: 'editor' });
  await invite(app, 'viewer');
  await new Browser(app.origin).signIn('nobody@example.com');
  const { secret } = await app.client.ok('post', '/api/tokens', { name: 'Sample', role: 'administrator' });
  return { email: user.email, password: PASSWORD, token: secret };
}
