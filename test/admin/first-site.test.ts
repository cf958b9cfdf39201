import { PASSWORD } from '../access/support.js';
import { press, publishNow, submit } from './studio-support.js';
import { useAdmin } from './support.js';

const admin = useAdmin();

async function runCommand(tab, name) {
  await press(tab, 'Go to…');
  await tab.getByRole('option', { name }).click();
}

it('leads from the first run to a nested layout and a served page, with no call made by hand', async () => {
  const tab = await admin.open(null, admin.app.setupPath.slice('/admin'.length));
  await tab.getByLabel('Your name').fill('Owner');
  await tab.getByLabel('Email').fill('owner@example.com');
  await tab.getByLabel('Password', { exact: true }).fill(PASSWORD);
  await press(tab, 'Create the account');

  await tab.getByRole('link', { name: 'New layout' }).click();
  await tab.getByRole('textbox', { name: 'Name' }).fill('site');
  await tab.getByLabel('Make a sample page').uncheck();
  await submit(tab, 'Create');
  await tab.getByText('No page uses this yet').waitFor();

  await runCommand(tab, 'New layout');
  await tab.getByRole('textbox', { name: 'Name' }).fill('grid');
  await tab.getByRole('combobox', { name: 'Parent' }).selectOption('site');
  await tab.getByRole('radio', { name: 'From a number' }).click();
  await tab.getByLabel('Number of placeholders').fill('2');
  await tab.getByLabel('Make a sample page').uncheck();
  await submit(tab, 'Create');
  await press(tab, 'Publish…');
  await tab.getByText('The layout site is needed and not live yet').waitFor();
  await publishNow(tab);

  await runCommand(tab, 'New page');
  await tab.getByRole('textbox', { name: 'Title' }).fill('Welcome');
  await tab.getByRole('textbox', { name: 'Path' }).fill('/');
  await tab.getByRole('combobox', { name: 'Layout' }).selectOption('grid');
  await submit(tab, 'Create');
  await tab.getByRole('button', { name: /^ContentPlaceHolder2/ }).click();
  await press(tab, 'Add text');
  await tab.locator('[contenteditable]:focus').waitFor();
  await tab.keyboard.insertText('Hello from the quay');
  await press(tab, 'Publish…');
  await submit(tab, 'Publish now');

  const address = await tab.getByRole('link', { name: 'Live site' }).getAttribute('href');
  expect(await admin.site.html(address)).toMatch(/<title>Welcome.*<header>.*Hello from the quay.*<footer>/s);

  await runCommand(tab, 'New component');
  await tab.getByRole('dialog', { name: 'New component' }).waitFor();
});
