import { ADMIN_TOKEN, Client } from '../../support/app.js';
import { launchBrowser } from '../../support/browser.js';
import { createTestDatabase } from '../../support/database.js';

const { startHarbour } = await globalThis.loadNatively('../../examples/harbour/dist/harbour.js');
let app, database, browser, origin, tab, problems;

beforeAll(async () => {
  [database, browser] = await Promise.all([createTestDatabase(), launchBrowser()]);
  app = await startHarbour(
    0,
    { databaseUrl: database.url, adminToken: ADMIN_TOKEN, logLevel: 'warn' },
    { logger: false },
  );
  origin = await app.getUrl();
});
afterEach(async () => {
  await tab.context().close();
  expect(problems).toEqual([]);
});
afterAll(async () => {
  await browser?.close();
  await app?.close();
  await database?.drop();
});

async function open(path, { script = true } = {}) {
  tab = await (
    await browser.newContext({ javaScriptEnabled: script, viewport: { width: 1100, height: 640 } })
  ).newPage();
  problems = [];
  tab.on('pageerror', (error) => problems.push(error.message));
  tab.on(
    'response',
    (response) =>
      response.status() >= 404 &&
      response.request().method() === 'GET' &&
      !/favicon|nowhere/.test(response.url()) &&
      problems.push(response.url()),
  );
  await tab.goto(origin + path);
}

const sees = (text) => tab.getByText(text).first().waitFor({ timeout: 10_000 });
const press = (name) => tab.getByRole('button', { name }).click();

it.each([
  ['One', 3, 'section > p'],
  ['Two, nested', 5, 'section > .inner > p'],
])(
  'gives the next page (%s) as many placeholders as the visitor typed, without script',
  async (masters, count, selector) => {
    await open('/count', { script: false });
    await tab.getByLabel('Masters').selectOption(masters);
    await tab.getByLabel('Placeholders', { exact: true }).fill('0');
    await press('Show the page');
    await sees('from 1 to 100');
    await tab.getByLabel('Placeholders', { exact: true }).fill(String(count));
    await press('Show the page');
    await sees(`${count} placeholders`);
    expect(await tab.locator(selector).allTextContents()).toEqual(
      Array.from({ length: count }, (_, index) => `Content ${index + 1}, from the page`),
    );
    expect(await (await fetch(tab.url())).text()).toContain('0 placeholders');
  },
);

it('shows server controls and a custom one', async () => {
  await open('/controls');
  await sees('Ropes & chains <sold here>');
  expect(await tab.locator('#facts li').allTextContents()).toEqual([
    'This page is /controls',
    'The site speaks en',
    expect.stringContaining('body_main_sign'),
  ]);
  expect([await tab.getByText('Code hides this').count(), await tab.getByLabel('4').isChecked()]).toEqual([
    0,
    true,
  ]);
  await sees('9 berths');
});

it('shows render delegates', async () => {
  await open('/delegates');
  expect([await tab.locator('details li').count(), await tab.locator('img').count()]).toEqual([2, 0]);
  expect(await (await fetch(tab.url())).text()).toMatch(/own delegate added this\. -->$/);
});

it.each([true, false])('updates the basket, keeping typed remarks (script: %s)', async (script) => {
  await open('/basket', { script });
  let loads = 0;
  tab.on('load', () => loads++);
  await tab.getByLabel('Remark on Anchor lamp').fill('Brass');
  await tab.getByLabel('Remark on Rope').fill('Too thin');
  await press('One more: Fender');
  await sees('€93.00');
  if (script) expect(await tab.locator(':focus').getAttribute('aria-label')).toBe('One more: Fender');
  await press('Take out: Rope');
  await sees('remark “Too thin”');
  expect([await tab.getByLabel('Remark on Anchor lamp').inputValue(), loads > 0]).toEqual(['Brass', !script]);

  await tab.getByLabel('Remark on Fender').fill('<b>');
  await press('One more: Fender');
  await sees('looks like HTML');
  expect(await tab.getByLabel('Remark on Fender').inputValue()).toBe('<b>');
});

it("presses no row's button for Enter, and keeps a press that comes while another is under way", async () => {
  await open('/basket');
  const pressed = tab.waitForFunction(() => globalThis.hasPressed);
  await tab.route('**/basket', (route) => pressed.then(() => route.continue()));
  await tab.getByLabel('Remark on Anchor lamp').press('Enter');
  for (const name of ['One more: Fender', 'One more: Anchor lamp']) await press(name);
  await tab.evaluate('window.hasPressed = true');
  await sees('€132.00');
});

it('says so in the panel when a partial post fails, and does not send it again', async () => {
  await open('/basket');
  await tab.route('**/basket', (route) => route.abort(), { times: 1 });
  await press('One more: Fender');
  await sees('That did not work');
  await press('One more: Fender');
  await sees('€93.00');
  expect(await tab.getByRole('alert').count()).toBe(0);
});

it('books a berth through validators, a change event and a layout published meanwhile', async () => {
  await open('/booking');
  await tab.getByLabel('Boat').fill('Kittiwake');
  await tab.getByLabel('Quay').selectOption('outer');
  await sees('dries out');
  await press('Book');
  await sees('not here already');

  await tab.getByLabel('Boat').fill('Curlew');
  await new Client(origin).ok('post', '/api/layouts/site/placeholders/body/rename', { to: 'frame' });
  await press('Book');
  await sees('Curlew is booked for 2 nights at the outer quay.');
  await press('Show the form');
  await sees('counted in view state: 4');
  expect(await tab.getByLabel('Boat').inputValue()).toBe('Curlew');
  await tab.getByLabel('Nights').fill('1');
  await press('Book');
  await sees('Stay from 2');
});

it('keeps a motto and a theme in the session, on a page that is not UTF-8', async () => {
  await open('/options');
  await sees('“café” but must escape “гавань”');
  await tab.getByLabel('Motto').fill('Größe 港');
  await press('Keep it');
  await sees('holds “Größe 港”');
  await press('Switch the theme');
  await tab.waitForFunction('getComputedStyle(document.documentElement).colorScheme === "dark"');
  expect([await tab.evaluate('document.characterSet'), await tab.getByLabel('Motto').inputValue()]).toEqual([
    'windows-1252',
    'Größe 港',
  ]);
});

it('serves a page made of code alone', async () => {
  await open('/status', { script: false });
  for (const rings of [1, 2]) {
    await press('Ring the bell');
    await sees(`Rings so far: ${rings}`);
  }
  expect(await tab.title()).toBe('Made of code');
});

it("leads from the home page to a controller's pages, in the same layout", async () => {
  await open('/boats/nowhere');
  await tab.getByRole('link', { name: 'Back to the harbour' }).click();
  await tab.getByRole('main').getByRole('link', { name: 'Controllers' }).click();
  await sees('From a controller');
  await tab.getByRole('link', { name: 'Salt & Rope' }).click();
  await sees('14 metres');
  await tab.getByRole('link', { name: 'log' }).click();
  await sees('Laid up');
  expect([tab.url(), await tab.title()]).toEqual([`${origin}/boats/2/log`, 'Salt & Rope · Harbour']);
});

it("starts with an origin for the admin, and gives that host's previews its stylesheet", async () => {
  const settings = { databaseUrl: database.url, adminOrigin: 'https://admin.test', logLevel: 'warn' };
  const second = await startHarbour(0, settings, { logger: false });
  try {
    const sheet = await new Client(await second.getUrl(), { host: 'admin.test' }).visit('/site.css');
    await open('/site.css');

    expect(await tab.evaluate(async () => (await fetch('/site.css')).text())).toBe(sheet.text);
  } finally {
    await second.close();
  }
});
