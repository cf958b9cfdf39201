import { eventually, slots } from '../support/app.js';
import { query } from '../support/database.js';
import { noteSchedules } from '../support/jobs.js';
import { button } from './page-support.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin();

const heading = (tab, name) => tab.getByRole('heading', { name, exact: true });

it('composes a release, previews, schedules and publishes it, and rolls it back past a later change', async () => {
  const { site } = admin;
  await site.layout('site', slots('main'));
  const hours = await site.page(
    '/hours',
    'site',
    { main: '<p>Open at nine</p>' },
    { title: 'Opening hours' },
  );
  const other = await site.page('/secret', 'site', {}, { title: 'Not yet', publish: false });
  await site.ok('patch', '/api/layouts/site', { source: `New ${slots('main')}` });
  const edit = (html, publish) =>
    site.ok('patch', `/api/pages/${hours.id}`, { contents: { main: html }, publish });
  await edit('<p>Open at eight</p>');

  const tab = await admin.open('designer', '/releases/new', { timezoneId: 'Europe/Oslo' });
  await tab.getByRole('checkbox', { name: 'Opening hours' }).check();
  await tab.getByRole('checkbox', { name: 'layout site' }).check();
  await tab.getByLabel('Name', { exact: true }).fill('Spring');
  await tab.getByRole('checkbox', { name: 'Not yet' }).check();
  await site.ok('post', `/api/pages/${other.id}/publish`, {});
  await edit('<p>Open at ten</p>');
  await button(tab, 'Prepare 3 items').click();
  await tab.getByText('Someone changed this meanwhile').waitFor();
  await expectAccessible(tab);
  await button(tab, 'Prepare 2 items').click();

  await tab.getByText('pages broken').waitFor();
  const address = tab.url();
  await expectAccessible(tab);
  await button(tab, 'Show changes to /hours').click();
  expect(await tab.locator('ins mark').textContent()).toBe('ten');
  await button(tab, 'Close').click();
  await button(tab, 'Preview').click();
  await tab.frameLocator('[title="Preview of /hours"]').getByText('Open at ten').waitFor();
  await expectAccessible(tab);
  await button(tab, 'Close').click();

  await button(tab, 'Schedule').click();
  await tab.getByLabel('Goes live').fill('2020-07-01T09:00');
  await button(tab.getByRole('dialog'), 'Schedule').click();
  await tab.getByText('has passed').waitFor();
  await expectAccessible(tab);
  await tab.getByLabel('Goes live').fill('2090-07-01T09:00');
  await button(tab.getByRole('dialog'), 'Schedule').click();
  await button(tab, 'Reschedule').waitFor();
  expect((await site.get('/api/releases?status=scheduled')).items).toMatchObject([
    { at: '2090-07-01T07:00:00.000Z' },
  ]);
  expect(await site.html('/hours')).toBe('[<p>Open at nine</p>]');

  await button(tab, 'Publish now').click();
  await button(tab, 'Publish').click();
  await button(tab, 'Show changes to /hours').click();
  expect(await tab.locator('del mark, ins mark').first().textContent()).toBe('nine');
  await button(tab, 'Close').click();
  expect(await site.html('/hours')).toBe('New [<p>Open at ten</p>]');

  await edit('<p>Open at noon</p>', true);
  await button(tab, 'Roll back').click();
  await button(tab.getByRole('dialog'), 'Roll back').click();
  await tab.getByText('Later changes stand in the way').waitFor();
  await expectAccessible(tab);
  await tab.getByRole('link', { name: 'Publish the page "/hours"' }).click();
  await heading(tab, 'Publish the page "/hours"').waitFor();
  await rollBack(tab);
  await tab.goto(address);
  await rollBack(tab);
  expect(await site.html('/hours')).toBe('[<p>Open at nine</p>]');

  await tab.getByRole('link', { name: 'Back to Releases' }).click();
  await tab.getByRole('link', { name: 'Roll back: Spring' }).waitFor();
  await expectAccessible(tab);
  await tab.getByRole('radiogroup').getByText('Rolled back').click();
  await eventually(async () =>
    expect(await tab.getByRole('table').getByRole('link').allTextContents()).toEqual([
      'Publish the page "/hours"',
      'Spring',
    ]),
  );
});

async function rollBack(tab) {
  await button(tab, 'Roll back').click();
  await button(tab.getByRole('dialog'), 'Roll back').click();
  await tab.getByRole('link', { name: 'The release that this undid' }).waitFor();
}

it('asks before a rollback strands content, and then gives that content a new place', async () => {
  const { site } = admin;
  await site.layout('site', slots('main'));
  await site.ok('patch', '/api/layouts/site', { source: slots('main', 'aside'), publish: true });
  const [release] = (await site.get('/api/releases')).items;
  for (const name of ['a', 'b', 'c'])
    await site.page(`/${name}`, 'site', { main: 'Main', aside: `Aside ${name}` });

  const tab = await admin.open('designer', `/releases/${release.id}`);
  await button(tab, 'Roll back').click();
  await button(tab.getByRole('dialog'), 'Roll back').click();
  await tab
    .getByRole('alert')
    .filter({ hasText: 'would lose its placeholder' })
    .getByRole('link', { name: '/b' })
    .waitFor();
  await tab.getByLabel('Go ahead').check();
  await expectAccessible(tab);
  await button(tab.getByRole('dialog'), 'Roll back').click();
  await tab.getByRole('link', { name: 'The release that this undid' }).waitFor();
  expect(await site.html('/a')).toBe('[Main]');
  // A page's draft has a place for it while the layout's draft does.
  await site.ok('post', '/api/layouts/site/revisions/1/restore', {});

  const editor = await admin.open('editor', `/releases/${release.id}`);
  await editor.getByRole('link', { name: 'Unplaced' }).click();
  await editor.getByLabel('Choose /b').check();
  await expectAccessible(editor);
  await button(editor, 'Move on 1 page…').click();
  await editor.getByLabel('Move it to').selectOption('main');
  await editor.getByLabel('Move it on the live pages too').check();
  await expectAccessible(editor);
  await button(editor, 'Move').click();
  await editor.getByText('On 2 pages with the layout site').waitFor();
  expect([await site.html('/a'), await site.html('/b')]).toEqual(['[Main]', '[MainAside b]']);

  await button(editor, 'Move on all pages…').click();
  await editor.getByLabel('Move it to').selectOption('main');
  await button(editor, 'Move').click();
  await editor.getByRole('cell', { name: 'The live page', exact: true }).nth(1).waitFor();
  expect(await site.html('/a')).toBe('[Main]');
  expect((await site.get('/api/pages?status=changed')).items.map(({ path }) => path)).toEqual(['/a', '/c']);

  await button(editor, 'Move on all pages…').click();
  await editor.getByLabel('Move it to').selectOption('main');
  await button(editor, 'Move').click();
  await editor.getByText('All content has a place').waitFor();
  expect(await site.html('/a')).toBe('[MainAside a]');
});

it('shows why a scheduled release failed, and restores from the trash under a new path', async () => {
  const { site } = admin;
  await site.layout('site', slots('main'));
  await site.ok('delete', `/api/components/${(await site.component('old', 'Old')).id}`);
  const page = await site.page('/sale', 'site', { main: 'Sale' }, { publish: false });
  const news = await site.page('/news', 'site', {}, { publish: false });
  const items = [page, news].map(({ id }) => ({ type: 'page', id }));
  const { id } = await site.ok('post', '/api/releases', { name: 'Sale', items });
  await site.ok('delete', `/api/pages/${page.id}`);
  await site.page('/sale', 'site');
  await query(
    admin.app.databaseUrl,
    `UPDATE releases SET status = 'scheduled', scheduled_at = now() WHERE id = $1`,
    [id],
  );
  await noteSchedules(admin.app.databaseUrl);
  await eventually(async () => expect((await site.get(`/api/releases/${id}`)).status).toBe('failed'));

  const tab = await admin.open('editor');
  await tab.getByRole('region', { name: 'Coming up' }).getByRole('link', { name: 'Sale' }).click();
  await tab.getByRole('alert').filter({ hasText: 'has been deleted' }).waitFor();
  await expectAccessible(tab);
  await button(tab, 'Edit the release').click();
  await tab.getByLabel('The page /sale').uncheck();
  await expectAccessible(tab);
  await button(tab, 'Save').click();
  await heading(tab, '1 item').waitFor();
  await button(tab, 'Cancel release').click();
  await button(tab, 'Cancel the release').click();
  await tab.getByText('Cancelled', { exact: true }).waitFor();
  expect((await site.get(`/api/releases/${id}`)).items).toMatchObject([{ name: '/news' }]);

  await tab.getByRole('link', { name: 'Trash' }).click();
  await tab.getByText('A designer can restore it').waitFor();
  await button(tab, 'Restore /sale').click();
  await tab.getByLabel('New path').fill('/api');
  await button(tab, 'Restore').click();
  await tab.locator('[aria-invalid="true"]').waitFor();
  await expectAccessible(tab);
  await tab.getByLabel('New path').fill('/old-sale');
  await button(tab, 'Restore').click();
  await tab.getByRole('link', { name: '/old-sale' }).waitFor();
  await expectAccessible(tab);
  expect(await site.get(`/api/pages/${page.id}`)).toMatchObject({ path: '/old-sale', status: 'draft' });
});
