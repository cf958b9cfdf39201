import axe from 'axe-core';
import { startServer } from '../../src/app/server.js';
import { launchBrowser } from '../support/browser.js';
import { createTestDatabase } from '../support/database.js';
import { PASSWORD } from './support.js';

let database;
let server;
let browser;

beforeAll(async () => {
  database = await createTestDatabase();
  const options = {
    host: '127.0.0.1',
    port: 0,
    databaseUrl: database.url,
    adminPath: '/desk',
    logLevel: 'silent',
  };
  server = await startServer(options);
  browser = await launchBrowser();
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
  await database?.drop();
});

async function choosePassword(tab, password, again = password) {
  await tab.getByLabel('Password', { exact: true }).fill(password);
  await tab.getByLabel('Password again').fill(again);
  await tab.getByRole('button').click();
}

async function violations(tab, colorScheme) {
  await tab.emulateMedia({ colorScheme });
  await tab.evaluate(axe.source);
  return (await tab.evaluate(() => globalThis.axe.run())).violations.map(({ id }) => id);
}

it('leads from the first start, through an invitation sent from /api/docs, to a second user', async () => {
  const origin = `http://127.0.0.1:${server.port}`;
  const tab = await browser.newPage();
  const page = await tab.goto(origin + server.setupPath);
  expect(page.headers()['content-security-policy']).toContain("default-src 'none'; script-src 'self';");

  await tab.getByLabel('Email').fill('administrator@example.com');
  await tab.getByLabel('Name').fill('Administrator');
  await choosePassword(tab, PASSWORD, 'something else');
  await tab.getByText('The two passwords differ.').waitFor();
  await choosePassword(tab, 'short');
  await tab.getByText('Use at least 12 characters.').waitFor();
  expect([await violations(tab, 'light'), await violations(tab, 'dark')]).toEqual([[], []]);
  await choosePassword(tab, PASSWORD);
  await tab.waitForURL(`${origin}/api/docs`);

  await tab.getByText('Invite a user').click();
  await tab.getByRole('button', { name: 'Try it out' }).click();
  const [answer] = await Promise.all([
    tab.waitForResponse(`${origin}/api/users`),
    tab.getByRole('button', { name: 'Execute' }).click(),
  ]);
  const { link } = await answer.json();

  const guest = await browser.newPage();
  await guest.goto(link.url);
  await guest.getByRole('heading', { name: 'Accept your invitation' }).waitFor();
  expect(await guest.getByLabel('Email').inputValue()).toBe('editor@example.com');
  await choosePassword(guest, PASSWORD);
  await guest.waitForURL(`${origin}/api/docs`);
  expect(await guest.evaluate(async () => (await (await fetch('/api/me')).json()).role)).toBe('editor');
  expect(await guest.evaluate('document.cookie')).toBe('');

  await guest.goto(link.url);
  await guest.getByRole('heading', { name: 'This link does not work' }).waitFor();
  await guest.goto(`${origin}/desk/anything-else`);
  expect(guest.url()).toBe(`${origin}/api/docs`);
});
