import axe from 'axe-core';
import { startApp } from '../../support/app.js';
import { launchBrowser } from '../../support/browser.js';
import { OTHER_PATHS, PATHS, STORIES } from './site.js';

const PHONE = { width: 360, height: 740 };
const TABLET = { width: 768, height: 1024 };
const DESKTOP = { width: 1280, height: 800 };
const MISSING = '/nowhere';
/** One of each kind of page beyond the tour. */
const SAMPLES = ['/news', STORIES[0], '/search?q=layouts', '/contact', '/ar'];
const CHECKED = [...PATHS, ...SAMPLES];

let app;
let browser;
let tab;

beforeAll(async () => {
  app = await startApp({ starter: true });
  browser = await launchBrowser();
  tab = await browser.newPage();
});

afterAll(async () => {
  await browser?.close();
  await app?.close();
});

const open = (path) => tab.goto(app.origin + path);
const overflow = () => tab.locator('html').evaluate((root) => root.scrollWidth - root.clientWidth);
const showLayouts = () => tab.getByRole('switch').setChecked(true, { force: true });

async function violations(colorScheme, options = {}) {
  await tab.emulateMedia({ colorScheme });
  const found = await tab.evaluate((settings) => globalThis.axe.run(settings), {
    resultTypes: ['violations'],
    ...options,
  });
  return found.violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

describe.each([...CHECKED, MISSING])('%s', (path) => {
  it('loads only its stylesheets and images, with nothing in the console', async () => {
    const [requests, messages] = [[], []];
    const onRequest = (request) => requests.push(request.url());
    const onMessage = (message) => messages.push(message.text());
    tab.on('request', onRequest).on('console', onMessage);
    const response = await open(path);
    tab.off('request', onRequest).off('console', onMessage);

    expect(response.status()).toBe(path === MISSING ? 404 : 200);
    const isOwnFile = (url) =>
      /^\/_masterpage\/(?:assets\/.*\.css|media\/.*\.avif)$/.test(url.replace(app.origin, ''));
    expect(requests.filter((url) => !isOwnFile(url))).toEqual([app.origin + path]);
    // The browser itself reports a document's 404.
    expect(messages).toEqual(path === MISSING ? [expect.stringContaining('404')] : []);
    expect(await tab.locator('script').count()).toBe(0);
    const current = await tab.locator('[aria-current=page]').evaluateAll((all) => all.map((a) => a.pathname));
    expect(current).toEqual([...PATHS, '/news', '/ar'].includes(path) ? [path] : []);
  });

  it('has no axe violations, in light or dark', async () => {
    await tab.setViewportSize(DESKTOP);
    await open(path);
    await tab.evaluate(axe.source);

    expect(await violations('light', { rules: { 'target-size': { enabled: true } } })).toEqual([]);
    // Only colours differ in the dark.
    expect(await violations('dark', { runOnly: ['color-contrast', 'link-in-text-block'] })).toEqual([]);
  });

  it('fits a phone, with and without its layouts shown', async () => {
    await tab.setViewportSize(PHONE);
    await open(path);
    expect(await overflow()).toBe(0);

    await showLayouts();
    expect(await overflow()).toBe(0);
  });
});

it('links only to pages and anchors that exist', async () => {
  const links = new Set();
  for (const path of [...PATHS, ...OTHER_PATHS, MISSING]) {
    await open(path);
    for (const href of await tab.locator('a').evaluateAll((all) => all.map((a) => a.href))) links.add(href);
  }

  expect([...links]).toEqual(expect.arrayContaining([...PATHS, '/admin'].map((path) => app.origin + path)));
  for (const link of links) {
    const { origin, pathname, hash } = new URL(link);
    expect(origin).toBe(app.origin);
    const response = await fetch(link);
    const html = await response.text();
    expect([link, response.status]).toEqual([link, pathname === MISSING ? 404 : 200]);
    if (hash) expect(html).toContain(` id="${hash.slice(1)}"`);
  }
});

it('has news with paging, a search, a form and other languages, none of which needs a script', async () => {
  const visitor = await (await browser.newContext({ javaScriptEnabled: false })).newPage();
  const follow = (name) => visitor.getByRole('link', { name, exact: true }).first().click();
  const listed = () => visitor.locator('.entries a').evaluateAll((all) => all.map((a) => a.pathname));
  await visitor.goto(`${app.origin}/tour`);
  await follow('News');
  expect(await listed()).toEqual(STORIES.slice(0, 3));
  await follow('Next');
  await follow('Move a page, keep its visitors');
  await visitor.getByRole('heading', { name: 'About this section' }).waitFor();

  await follow('Search the site');
  await visitor.getByRole('searchbox').fill('cropping');
  await visitor.keyboard.press('Enter');
  await visitor.locator('mark').first().waitFor();
  expect(await listed()).toEqual(['/news/images']);

  await follow('Contact');
  await visitor.getByLabel('Email').fill('visitor@example.com');
  await visitor.getByLabel('Message').fill('Hello');
  await visitor.getByRole('button', { name: 'Send' }).click();
  await visitor.locator('.mp-form-sent').waitFor();
  expect(await app.client.all('/api/forms/starter-contact/submissions')).toHaveLength(1);

  await follow('Deutsch');
  await follow('Aktuelles');
  expect(visitor.url()).toBe(`${app.origin}/news`);
  await visitor.context().close();
});

it('lets the keyboard skip the navigation', async () => {
  await open('/');
  for (const key of ['Tab', 'Enter', 'Tab']) await tab.keyboard.press(key);

  expect(await tab.locator(':focus').textContent()).toBe('Take the tour');
});

it('labels each placeholder with the layout that declares it, while the switch is on', async () => {
  const labels = () =>
    tab
      .locator('[data-placeholder]')
      .evaluateAll((all) => all.map((region) => globalThis.getComputedStyle(region, '::before').content));
  await open('/layouts');
  expect(new Set(await labels())).toEqual(new Set(['none']));

  await showLayouts();

  expect((await labels()).map((label) => label.replaceAll('"', ''))).toEqual([
    'starter / body',
    'starter-frame / heading',
    'starter-frame / body',
    'starter-article / text',
    'starter-article / margin',
    'starter-frame / next',
    'starter / footer',
  ]);
});

it('fills every row of the grid for any count from 1 to 12, and keeps its content meanwhile', async () => {
  for (let count = 1; count <= 12; count++) {
    const change = { placeholderCount: count, publish: true, allowUnplaced: count < 3 };
    await app.client.ok('patch', '/api/layouts/starter-tiles', change);
    await open('/the-grid');
    expect(await tab.locator('.tile').count()).toBe(count);
    expect(await tab.locator('.tile h2').count()).toBe(Math.min(count, 3));

    for (const size of [PHONE, TABLET, DESKTOP]) {
      await tab.setViewportSize(size);
      const spare = await tab.locator('.tiles').evaluate((grid) => {
        const { right } = grid.getBoundingClientRect();
        const rows = Map.groupBy(grid.children, (tile) => tile.offsetTop).values();
        return Math.max(...rows.map((row) => Math.abs(right - row.at(-1).getBoundingClientRect().right)));
      });
      expect(spare).toBeLessThan(1);
    }
  }
});
