import { startServer } from '../support/app.js';
import { createTestDatabase, query } from '../support/database.js';
import { Browser, outcome, PASSWORD, tokenOf } from './support.js';

let database;
const servers = [];

beforeEach(async () => {
  database = await createTestDatabase();
});
afterEach(async () => {
  for (const server of servers.splice(0)) await server.close();
  await database.drop();
});

async function start() {
  const options = {
    host: '127.0.0.1',
    port: 0,
    databaseUrl: database.url,
    adminPath: '/desk',
    logLevel: 'silent',
  };
  const server = await startServer(options);
  servers.push(server);
  const browser = new Browser(`http://127.0.0.1:${server.port}`);
  const setUp = (fields) =>
    browser.call('post', '/api/setup', {
      token: tokenOf(server.setupPath),
      email: 'administrator@example.com',
      name: 'Administrator',
      password: PASSWORD,
      ...fields,
    });
  return { setupPath: server.setupPath, browser, setUp };
}

it('offers a link at every start until it has made an administrator', async () => {
  const [first, second] = [await start(), await start()];
  expect(second.setupPath).toMatch(/^\/desk\/setup#[\w-]{43}$/);
  expect(await first.browser.ok('get', '/api/setup')).toEqual({ needed: true });

  expect((await first.setUp()).status).toBe(201);

  expect(await first.browser.role()).toBe('administrator');
  expect(await second.browser.ok('get', '/api/setup')).toEqual({ needed: false });
  expect(outcome(await first.setUp({ email: 'again@example.com' }))).toBe('410 invalid-link');
  expect(outcome(await second.setUp({ email: 'again@example.com' }))).toBe('410 invalid-link');
  expect((await start()).setupPath).toBeUndefined();
});

it('lets in one of several people racing on nodes that started together', async () => {
  const nodes = await Promise.all([start(), start()]);

  const answers = await Promise.all(
    [0, 1, 2, 3].map((n) => nodes[n % 2].setUp({ email: `racer-${n}@example.com` })),
  );

  expect(answers.map(({ status }) => status).sort()).toEqual([201, 410, 410, 410]);
  expect(await query(database.url, 'SELECT role FROM users')).toEqual([{ role: 'administrator' }]);
});

it('refuses a made-up or expired link, and survives a refused password', async () => {
  const { setUp, browser, setupPath } = await start();

  expect(outcome(await setUp({ token: 'made-up' }))).toBe('410 invalid-link');
  expect((await setUp({ password: 'short' })).body).toMatchObject({ status: 400, field: 'password' });
  expect(await browser.ok('post', '/api/links/inspect', { token: tokenOf(setupPath) })).toMatchObject({
    kind: 'setup',
    user: null,
  });

  await query(database.url, 'UPDATE access_links SET expires_at = now()');
  expect(outcome(await setUp())).toBe('410 invalid-link');
});
