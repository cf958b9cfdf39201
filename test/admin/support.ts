import { readFileSync } from 'node:fs';
import { newUser } from '../access/support.js';
import { startApp } from '../support/app.js';
import { launchBrowser } from '../support/browser.js';

const AXE = readFileSync(new URL('../../node_modules/axe-core/axe.min.js', import.meta.url), 'utf8');
const WCAG_22_AA = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'];
/** All that a colour scheme can change. */
const COLOUR_RULES = ['color-contrast', 'link-in-text-block'];
const AUDITS = { dark: { runOnly: COLOUR_RULES }, light: { runOnly: WCAG_22_AA } };
/** Chromium itself logs every refused call and dropped connection; a missing script or font is still caught. */
const isNetworkNotice = (message) =>
  message.text().startsWith('Failed to load resource') &&
  /\/api\/|masterpage-preview=/.test(message.location().url);

/**
 * A browser for the file, and for each test a new application, since the admin works on the default site.
 * A test fails if any of its tabs logs an error or asks another host for anything.
 */
export function useAdmin(options = {}) {
  let browser;
  let contexts;
  let faults;
  const isOwn = (url) =>
    [admin.app.origin, admin.app.adminOrigin, admin.app.origin.replace('127.0.0.1', 'localhost')].includes(
      new URL(url).origin,
    );
  const admin = {
    /** A tab in a new profile at `path` of the admin, signed in as a new user of this role, or with null not at all. */
    async open(role, path = '/', contextOptions = {}) {
      const context = await browser.newContext({
        viewport: { width: 1360, height: 860 },
        reducedMotion: 'reduce',
        ...contextOptions,
      });
      contexts.push(context);
      context.setDefaultTimeout(20_000);
      context.on(
        'console',
        (message) =>
          message.type() === 'error' &&
          !isNetworkNotice(message) &&
          faults.push(`${message.text()} (${message.location().url})`),
      );
      context.on('weberror', (failure) => faults.push(failure.error().stack));
      context.on(
        'request',
        (request) => /^https?:/.test(request.url()) && !isOwn(request.url()) && faults.push(request.url()),
      );
      const person = role === null ? undefined : await newUser(admin.app, role);
      await context.addCookies(
        Array.from(person?.cookies ?? [], ([name, value]) => ({ name, value, url: admin.app.adminOrigin })),
      );
      const tab = await context.newPage();
      await tab.goto(`${admin.app.adminOrigin}${options.adminPath ?? '/admin'}${path}`);
      return Object.assign(tab, { user: person?.user });
    },
  };
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  beforeEach(async () => {
    [contexts, faults] = [[], []];
    admin.app = await startApp(options);
    admin.site = admin.app.client;
  });
  afterEach(async () => {
    for (const context of contexts) await context.close();
    await admin.app.close();
    expect(faults).toEqual([]);
  });
  afterAll(() => browser?.close());
  return admin;
}

/** As `route.fetch()`, which runs in Node and so cannot resolve the admin's host. */
export async function fetchRouted(route) {
  const url = new URL(route.request().url());
  const headers = { ...(await route.request().allHeaders()), host: url.host };
  return route.fetch({ url: Object.assign(url, { hostname: '127.0.0.1' }).href, headers });
}

/** Expects no WCAG 2.2 AA violation in what the tab shows now. A preview is not the admin's. */
export async function expectAccessible(tab) {
  if (!(await tab.evaluate(() => 'axe' in globalThis))) await tab.evaluate(AXE);
  for (const [colorScheme, audit] of Object.entries(AUDITS)) {
    await tab.emulateMedia({ colorScheme });
    await tab.waitForSelector(`html[data-mantine-color-scheme="${colorScheme}"]`);
    const violations = await tab.evaluate(async (options) => {
      await new Promise(requestAnimationFrame);
      const finite = globalThis.document
        .getAnimations()
        .filter((animation) => animation.effect.getTiming().iterations < Infinity);
      await Promise.allSettled(finite.map(({ finished }) => finished));
      const result = await globalThis.axe.run({ ...options, iframes: false, resultTypes: ['violations'] });
      return result.violations.flatMap(({ id, nodes }) =>
        nodes.map((node) => `${id}: ${node.html.slice(0, 160)} ${node.failureSummary}`),
      );
    }, audit);
    expect({ colorScheme, violations }).toEqual({ colorScheme, violations: [] });
  }
}
