import { addWebhook, deliveriesOf, useReceiver } from '../content/webhooks/support.js';
import { eventually } from '../support/app.js';
import { button, createArticleLayout } from './page-support.js';
import { useAdmin } from './support.js';

const admin = useAdmin({ webhookNetworks: ['loopback'] });
const receiver = useReceiver();

/** Lets the server carry out the next POST to `path`, and loses its answer. */
function loseNextAnswer(tab, path) {
  return tab.evaluate((lost) => {
    const real = globalThis.fetch;
    globalThis.fetch = async (request) => {
      const response = await real(request);
      if (request.method !== 'POST' || !request.url.endsWith(lost)) return response;
      globalThis.fetch = real;
      throw new TypeError('Failed to fetch');
    };
  }, path);
}

it('makes one token of a double click, two Enters or a second try, and two when asked twice', async () => {
  const tab = await admin.open('editor', '/tokens');
  const create = button(tab, 'Create');
  const ways = [
    () => create.dblclick(),
    () => create.evaluate((element) => [element.click(), element.click()]),
    () => Promise.all([tab.keyboard.press('Enter'), tab.keyboard.press('Enter')]),
    async () => {
      await loseNextAnswer(tab, '/api/tokens');
      await create.click();
      await tab.getByText('cannot be reached').waitFor();
      await create.click();
    },
  ];
  for (const [made, send] of ways.entries()) {
    await button(tab, 'New token').click();
    await tab.getByRole('textbox', { name: 'Name' }).fill('Deploy');
    await send();
    const token = await tab.getByLabel('Secret').inputValue();
    expect((await admin.site.with({ token }).get('/api/me')).token.name).toBe('Deploy');
    await button(tab, 'Done').click();
    expect(await admin.site.all('/api/tokens')).toHaveLength(made + 1);
  }
});

it('makes one page of a double click, and of a second try after a lost answer', async () => {
  await createArticleLayout(admin.site);
  const tab = await admin.open('editor', '/pages');
  const create = tab.getByRole('dialog').locator('[type=submit]');
  const begin = async (title) => {
    await tab.goto(`${admin.app.adminOrigin}/admin/pages`);
    await button(tab, 'New page').first().click();
    await tab.getByRole('textbox', { name: 'Title' }).fill(title);
  };

  await begin('Tides');
  await create.dblclick();
  await tab.getByText('Draft saved').waitFor();
  await begin('Fog');
  await loseNextAnswer(tab, '/api/pages');
  await create.click();
  await tab.getByText('cannot be reached').waitFor();
  await create.click();
  await tab.getByText('Draft saved').waitFor();

  expect((await admin.site.all('/api/pages')).map(({ title }) => title).sort()).toEqual(['Fog', 'Tides']);
});

it('acts once on a double click outside a dialog, and again after a click elsewhere', async () => {
  const webhook = await addWebhook(admin.site, receiver.url);
  const tab = await admin.open('administrator', `/webhooks/${webhook.id}`);
  const send = tab.getByRole('button', { name: /test/i }).first();
  let answers = 0;
  tab.on('requestfinished', (request) => (answers += Number(request.method() === 'POST')));

  await send.evaluate((element) => [element.click(), element.click()]);
  await eventually(() => expect(answers).toBe(2));
  expect(await deliveriesOf(admin.site, webhook)).toHaveLength(1);

  await tab.getByRole('heading', { level: 1 }).click();
  await send.click();
  await eventually(async () => expect(await deliveriesOf(admin.site, webhook)).toHaveLength(2));
});
