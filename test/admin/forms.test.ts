import { readFile } from 'node:fs/promises';
import axe from 'axe-core';
import { button, choose, documentWith, preview, section, submit } from './page-support.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin();

it('builds a form, puts it on a page, takes a post without script, and exports and deletes it', async () => {
  const { site, app } = admin;
  await site.layout(
    'server',
    documentWith('<form runat="server"><main>{{placeholder "main"}}</main></form>'),
  );
  const page = await site.page('/contact', 'server');
  const tab = await admin.open('editor', '/forms');
  await button(tab, 'New form').click();
  await tab.getByRole('dialog').getByLabel('Name').fill('Contact');
  await button(tab, 'Create').click();
  await choose(tab, 'Add a field', 'One choice, as buttons');
  await tab.getByLabel('Label').fill('Topic');
  await button(tab, 'Save').click();
  await tab.getByText('Give at least one choice.').waitFor();
  await tab.getByLabel('Choices').fill('Berths\nFuel');
  await button(tab, 'Move Topic up').click();
  await tab.getByLabel('Mail each submission to').fill('desk@example.com');
  await section(tab, 'Preview').getByRole('radio', { name: 'Fuel' }).waitFor();
  await expectAccessible(tab);
  await site.ok('patch', '/api/forms/contact', { submitLabel: 'Theirs' });
  await button(tab, 'Save').click();
  await button(tab, 'Save mine over theirs').click();
  await tab.getByText('The form is saved.').waitFor();

  await tab.goto(`${app.origin}/admin/pages/${page.id}`);
  await section(tab, 'main').getByRole('button').first().click();
  await choose(tab, 'Add a form', 'Contact');
  await preview(tab).getByRole('radio', { name: 'Fuel' }).waitFor();
  await site.ok('post', `/api/pages/${page.id}/publish`);
  await tab.goto(`${app.origin}/admin/pages/${page.id}`);
  await button(tab, 'Form Contact').waitFor();

  // Not one of the admin's tabs, in which a 422 would count as a fault.
  const visitor = await tab.context().browser().newPage({ javaScriptEnabled: false });
  await visitor.goto(`${app.origin}/contact`);
  expect(await visitor.getByRole('textbox').count()).toBe(3);
  await visitor.getByLabel('Name').fill('=Åse');
  await visitor.getByLabel('Fuel').check();
  await visitor.getByLabel('Email').fill('ase@nowhere');
  await visitor.keyboard.press('Enter');
  await visitor.locator('[role=alert]:focus').getByRole('link', { name: 'Email' }).waitFor();
  const failed = await visitor.content();
  await visitor.getByLabel('Email').fill('ase@example.com');
  await button(visitor, 'Send').click();
  await visitor.getByRole('status').getByText('Thank you.').waitFor();
  await visitor.reload();

  await tab.goto(`${app.origin}/contact`);
  await tab.setContent(failed);
  await tab.evaluate(axe.source);
  expect((await tab.evaluate(() => globalThis.axe.run('.mp-form'))).violations).toEqual([]);

  await tab.goto(`${app.origin}/admin/forms`);
  await tab.getByText('1 mail not sent').waitFor();
  await tab.getByRole('link', { name: '1 submission' }).click();
  await tab.getByRole('button', { name: /^Read: =Åse/ }).click();
  await tab.getByText('has no MASTERPAGE_SMTP_URL').waitFor();
  await expectAccessible(tab);
  await tab.keyboard.press('Escape');
  const [download] = await Promise.all([
    tab.waitForEvent('download'),
    choose(tab, 'Export CSV', 'With commas'),
  ]);
  expect(await readFile(await download.path(), 'utf8')).toContain(`"'=Åse","ase@example.com","Fuel",\r\n`);
  await tab.getByRole('button', { name: /^Delete: =Åse/ }).click();
  await submit(tab, 'Delete');
  await tab.getByText('No submissions').waitFor();

  await tab.getByRole('link', { name: 'Edit the form' }).click();
  await choose(tab, 'More actions', 'Delete');
  await button(tab, 'Delete').click();
  await tab.getByRole('list', { name: 'Used by' }).getByText('/contact').waitFor();
});
