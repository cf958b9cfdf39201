import { useReceiver } from '../content/webhooks/support.js';
import { button } from './page-support.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin({ webhookNetworks: ['loopback'] });
const receiver = useReceiver();

it('adds a webhook, tests it, sends again, replaces its secret, turns it off and deletes it', async () => {
  const tab = await admin.open('administrator', '/webhooks');
  const choose = async (name) => {
    await button(tab, 'More actions').click();
    await tab.getByRole('menuitem', { name }).click();
  };
  const takeSecret = async () => {
    const secret = await tab.getByRole('textbox', { name: 'Secret' }).inputValue();
    await button(tab, 'Done').click();
    return secret;
  };
  await button(tab, 'New webhook').click();
  await tab.getByLabel('URL').fill(receiver.url);
  await button(tab, 'Create').click();
  const secret = await takeSecret();

  receiver.answer = (response) => response.writeHead(receiver.calls.length === 1 ? 500 : 200).end();
  await button(tab, 'Send a test').click();
  await tab.getByRole('row', { name: /Failed 1 attempt HTTP 500/ }).waitFor();
  await expectAccessible(tab);
  await button(tab, 'Send again: Test').click();
  await tab.getByRole('row', { name: /Delivered 2 attempts HTTP 200/ }).waitFor();

  await choose('Replace the secret');
  await button(tab, 'Replace').click();
  expect(await takeSecret()).not.toBe(secret);
  await tab.getByText('signed with the old secret too').waitFor();
  await button(tab, 'Edit').click();
  await tab.getByLabel('Send events to it').uncheck();
  await button(tab, 'Save').click();
  await tab.getByText('Off', { exact: true }).waitFor();
  await choose('Delete');
  await button(tab, 'Delete').click();
  await tab.getByText('No webhooks yet').waitFor();
});
