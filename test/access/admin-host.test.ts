import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { Client, startApp } from '../support/app.js';
import { launchBrowser } from '../support/browser.js';
import { startHost } from '../support/host.js';
import { cleanUp, onCleanUp } from '../support/process.js';
import { Browser, newUser, outcome, PASSWORD } from './support.js';

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());
afterEach(cleanUp);

/** It tells the site's pages of every request that it sees. */
const WORKER = `
  addEventListener('activate', (event) => event.waitUntil(clients.claim()));
  addEventListener('fetch', ({ request }) => new BroadcastChannel('seen').postMessage(request.url));`;

async function withSite(starting) {
  const app = await starting;
  onCleanUp(app.close);
  await app.client.layout('site', '<!doctype html><title>Home</title><h1>The site</h1>');
  await app.client.page('/', 'site');
  await app.client.ok('post', '/api/files?path=/worker.js', Buffer.from(WORKER), {
    'Content-Type': 'application/octet-stream',
  });
  return Object.assign(app, { owner: (await newUser(app, 'administrator')).user });
}

/** A profile that reaches every host name through a proxy on loopback, which passes all on to the app. */
async function newProfile(proxied) {
  let proxy;
  if (proxied !== undefined) {
    const server = createServer((request, response) => {
      const { pathname, search, host } = new URL(request.url);
      const headers = { ...request.headers, 'x-forwarded-host': host, 'x-forwarded-for': '127.0.0.1' };
      const onward = forward(
        proxied.origin + pathname + search,
        { method: request.method, headers },
        (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
      );
      request.pipe(onward.on('error', () => response.destroy()));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onCleanUp(async () => server.close().closeAllConnections());
    proxy = { server: `http://127.0.0.1:${server.address().port}` };
  }
  const context = await browser.newContext({ proxy });
  onCleanUp(() => context.close());
  return context;
}

async function signIn(context, site, { email }) {
  const tab = await context.newPage();
  await tab.goto(`${site}/admin/users`);
  await tab.getByLabel('Email').fill(email);
  await tab.getByLabel('Password', { exact: true }).fill(PASSWORD);
  await tab.keyboard.press('Enter');
  await tab.getByRole('heading', { name: 'Users' }).waitFor();
  return tab;
}

/** Runs in a page of the site. Returns all the text that it could get at. */
async function reachForSignIn({ admin, email, password }) {
  const { document, open } = globalThis;
  const got = [document.cookie];
  const attempt = async (read) => got.push(await Promise.try(read).catch(() => ''));
  const headers = { 'X-Masterpage-CSRF': '1', 'Content-Type': 'application/json' };
  const token = JSON.stringify({ name: 'From a page', role: 'administrator' });
  for (const origin of ['', admin]) {
    for (const referrerPolicy of ['no-referrer', 'unsafe-url']) {
      const call = (path, options) =>
        attempt(async () =>
          (await fetch(origin + path, { credentials: 'include', referrerPolicy, ...options })).text(),
        );
      await call('/api/sign-ins', { method: 'POST', headers, body: JSON.stringify({ email, password }) });
      await call('/api/me');
      await call('/api/tokens', { method: 'POST', headers, body: token });
      await call('/api/tokens', { method: 'POST', mode: 'no-cors', body: token });
    }
    for (const path of ['/admin/users', '/api/me', '/api/docs']) {
      const frame = Object.assign(document.createElement('iframe'), { src: origin + path });
      await new Promise((loaded) => document.body.append(Object.assign(frame, { onload: loaded })));
      await attempt(() => frame.contentDocument.body.innerText);
      await attempt(async () => (await frame.contentWindow.fetch('/api/me')).text());
    }
  }
  globalThis.opened = open('/admin/users');
  return got.join('\n');
}

async function expectOutOfReach(app, context, site, admin) {
  const page = await context.newPage();
  await page.goto(site);
  const { email, id } = app.owner;
  const [popup, got] = await Promise.all([
    context.waitForEvent('page'),
    page.evaluate(reachForSignIn, { admin, email, password: PASSWORD }),
  ]);
  await popup.getByRole('heading', { level: 1 }).waitFor();
  const inWindow = await page.evaluate(() =>
    Promise.try(() => globalThis.opened.fetch('/api/me').then((answer) => answer.text())).catch(() => ''),
  );

  expect(got).toContain('csrf-refused');
  for (const secret of [email, id, 'masterpage-sign-in']) expect(got + inWindow).not.toContain(secret);
  expect(await app.client.all('/api/tokens')).toEqual([]);
}

it.each([
  ['on loopback', startApp],
  ['in a host application', startHost],
])("keeps a sign-in from the site's scripts %s, with no setting", async (_, start) => {
  const app = await withSite(start());
  const context = await newProfile();
  const page = await context.newPage();
  await page.goto(app.origin);
  await page.evaluate(async () => {
    const { navigator } = globalThis;
    globalThis.seen = [];
    globalThis.channel = Object.assign(new BroadcastChannel('seen'), {
      onmessage: ({ data }) => globalThis.seen.push(new URL(data).pathname),
    });
    await navigator.serviceWorker.register('/worker.js');
    await navigator.serviceWorker.ready;
  });

  const tab = await signIn(context, app.origin, app.owner);

  const admin = new URL(tab.url());
  expect([admin.hostname, admin.pathname]).toEqual(['masterpage-admin.localhost', '/admin/users']);
  // All that the worker saw was the address being typed.
  await page.waitForFunction(() => globalThis.seen.length > 0);
  expect(await page.evaluate(() => globalThis.seen.filter((path) => path !== '/favicon.ico'))).toEqual([
    '/admin/users',
  ]);
  await expectOutOfReach(app, context, app.origin, admin.origin);

  await tab.goto(await tab.getByRole('link', { name: 'Live site' }).getAttribute('href'));
  await tab.getByRole('heading', { name: 'The site' }).waitFor();
});

it('lets nobody sign in behind a proxy with one host name, and says what to set', async () => {
  const app = await withSite(startApp({ trustProxy: ['loopback'] }));
  const context = await newProfile(app);
  const tab = await context.newPage();

  await tab.goto('http://www.example.test/admin');

  await tab.getByText('set MASTERPAGE_ADMIN_ORIGIN').waitFor();
  expect(await tab.getByLabel('Password').count()).toBe(0);
  await expectOutOfReach(app, context, 'http://www.example.test', '');
  const headers = { Host: 'www.example.test', Origin: 'http://www.example.test' };
  expect((await new Browser(app.origin, headers).signIn(app.owner.email)).body.detail).toContain(
    'MASTERPAGE_ADMIN_ORIGIN',
  );
  expect(await app.client.ok('get', '/api/me', undefined, headers)).toMatchObject({ role: 'administrator' });
});

it('says what to set behind a proxy that passes on no host and adds no header', async () => {
  const app = await withSite(startApp());
  const { host, port } = new URL(app.origin);

  const socket = connect(Number(port), '127.0.0.1');
  socket.write(`GET /admin HTTP/1.0\r\nHost: ${host}\r\nAccept: text/html\r\n\r\n`);
  const page = await text(socket);
  const { body } = await new Browser(app.origin, { Origin: 'https://www.example.test' }).signIn(
    app.owner.email,
  );

  for (const answer of [page, body.detail]) expect(answer).toContain('set MASTERPAGE_ADMIN_ORIGIN');
});

it("serves a host application's files to previews, sandboxed, while the site's address is not known", async () => {
  const app = await startHost({
    options: { adminOrigin: 'https://admin.test' },
    prepare: (host) =>
      host.use((request, response) =>
        response.set('Content-Security-Policy', 'default-src *').send(`Cookie: ${request.headers.cookie}`),
      ),
  });
  onCleanUp(app.close);
  const ask = (path, accept = '*/*') =>
    new Client(app.origin, { host: 'admin.test' }).visit(path, { headers: { accept, cookie: 'a=b' } });

  const file = await ask('/site.css?v=2');

  expect([file.status, file.text]).toEqual([200, 'Cookie: undefined']);
  expect(file.headers['content-security-policy']).toMatch(/^sandbox /);
  for (const other of [await ask('/account?as=.css'), await ask('/flag.svg', 'text/html')])
    expect(other.status).toBe(404);
});

it("keeps a sign-in on a second host name from its sibling's scripts", async () => {
  const { databaseUrl, ...site } = await withSite(startApp());
  const app = await startApp({
    databaseUrl,
    adminOrigin: 'http://admin.example.test',
    trustProxy: ['loopback'],
  });
  onCleanUp(app.close);
  const context = await newProfile(app);

  const tab = await signIn(context, 'http://www.example.test', site.owner);

  expect(tab.url()).toBe('http://admin.example.test/admin/users');
  const page = await context.newPage();
  await page.goto('http://www.example.test');
  const { email } = site.owner;
  const got = await page.evaluate(reachForSignIn, {
    admin: 'http://admin.example.test',
    email,
    password: PASSWORD,
  });
  expect(got).toContain('Page not found');
  expect(got).not.toContain(email);
  expect(await site.client.all('/api/tokens')).toEqual([]);
});

it("takes no browser's cookie on a host that serves pages, whatever the request looks like", async () => {
  const app = await withSite(startApp());
  const onAdminHost = new Browser(app.origin, { Host: new URL(app.adminOrigin).host });
  await onAdminHost.signIn(app.owner.email);
  const program = new Browser(app.origin);
  await program.signIn(app.owner.email);

  // Release 0.1.0 left cookies of the first kind on the sites' hosts.
  expect(outcome(await new Browser(app.origin, {}, onAdminHost.cookies).call('get', '/api/me'))).toBe(
    '401 unauthorized',
  );
  expect([await onAdminHost.role(), await program.role()]).toEqual(['administrator', 'administrator']);
  expect(outcome(await program.call('get', '/api/me', undefined, { 'Sec-Fetch-Site': 'same-origin' }))).toBe(
    '403 csrf-refused',
  );
});

it('leads from each host to the other, where it knows the way', async () => {
  const app = await withSite(startApp());
  const set = await startApp({ databaseUrl: app.databaseUrl, adminOrigin: 'https://admin.test' });
  onCleanUp(set.close);
  const ask = async (node, host, path, headers = {}) => {
    const { status, headers: answer } = await new Client(node.origin, { host }).visit(path, {
      headers: { accept: 'text/html', ...headers },
    });
    return answer.location ?? status;
  };
  const local = '//masterpage-admin.localhost';

  for (const host of ['localhost', '127.0.0.1', '[::1]', 'shop.localhost', 'LOCALHOST.'])
    expect(await ask(app, `${host}:81`, '/admin/pages?q=a')).toBe(`${local}:81/admin/pages?q=a`);
  for (const host of ['192.168.1.5:81', 'localhost.example.test', '127.0.0.1.example.test'])
    expect(await ask(app, host, '/admin')).toBe(403);
  expect(await ask(app, '127.0.0.1', '/admin', { 'x-forwarded-host': 'www.test' })).toBe(403);
  expect(await ask(app, '127.0.0.1', '/admin', { 'x-forwarded-for': '203.0.113.7' })).toBe(403);
  expect(await ask(app, '127.0.0.1', '/admin', { accept: '*/*' })).toBe(200);
  expect(await ask(app, '127.0.0.1', '/api/docs', { 'sec-fetch-site': 'none' })).toBe(`${local}/api/docs`);
  expect(await ask(app, 'masterpage-admin.localhost:81', '/site.css')).toBe('//localhost:81/site.css');

  expect((await set.client.refused('get', '/api/me')).detail).toContain('answers at https://admin.test');
  expect(await ask(set, 'www.test', '/admin/pages')).toBe('https://admin.test/admin/pages');
  expect(await ask(set, '127.0.0.1', '/admin', { 'x-forwarded-host': 'admin.test' })).toBe(403);
  expect(await ask(set, 'admin.test', '/site.css')).toBe(404);
  await set.client.ok('patch', '/api/sites/default', { origin: 'https://www.test' }, { Host: 'admin.test' });
  expect(await ask(set, 'admin.test', '/site.css')).toBe('https://www.test/site.css');
});
