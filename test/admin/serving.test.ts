import { PASSWORD } from '../access/support.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin({ adminPath: '/studio' });

it('is served under its path at any depth, with a strict policy', async () => {
  const { status, headers, text } = await admin.app.atAdmin.visit('/studio/pages/any/thing');
  const nonce = /name="style-nonce" content="([^"]+)"/.exec(text)[1];
  expect([status, text.includes('<base href="/studio/">')]).toEqual([200, true]);
  expect(headers['content-security-policy']).toContain(
    `default-src 'none'; script-src 'self'; style-src 'self' 'nonce-${nonce}'`,
  );
  for (const file of ['missing.js', '..%2Findex.html'])
    expect((await admin.app.atAdmin.visit(`/studio/assets/${file}`)).status).toBe(404);
});

it('needs under 250 KB of compressed script for its first screen', async () => {
  const tab = await admin.open('administrator');
  await tab.getByRole('heading', { level: 1 }).waitFor();
  await tab.waitForLoadState('networkidle');
  const sizes = await tab.evaluate(() =>
    performance
      .getEntriesByType('resource')
      .flatMap(({ name, encodedBodySize }) => (name.endsWith('.js') ? encodedBodySize : [])),
  );
  const total = sizes.reduce((sum, size) => sum + size, 0);
  expect(total).toBeGreaterThan(50_000);
  expect(total).toBeLessThan(250_000);
});

it('asks for a sign-in, and then opens the address that was asked for', async () => {
  const { user } = await admin.open('editor');
  const tab = await admin.open(null, '/layouts');
  await tab.getByLabel('Email').fill(user.email);
  await tab.getByLabel('Password', { exact: true }).fill(PASSWORD);
  await expectAccessible(tab);
  await tab.keyboard.press('Enter');

  await tab.getByText('This takes the designer role').waitFor();
  expect(await tab.getByRole('link', { name: /Layouts|Components|Users/ }).count()).toBe(0);
  await expectAccessible(tab);
});
