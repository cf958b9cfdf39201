import { PASSWORD } from '../access/support.js';
import { query } from '../support/database.js';
import {
  button,
  caretAfter,
  choose,
  createArticleLayout,
  expectContents,
  html,
  submit,
  textBlock,
} from './page-support.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin();
const paragraph = (text) => [html(`<p>${text}</p>`)];
let id;

beforeEach(async () => {
  await createArticleLayout(admin.site);
  ({ id } = await admin.site.page('/tides', 'article', { main: '<p>High</p>', aside: '<p>Low</p>' }));
});

async function append(tab, place, text, more) {
  await caretAfter(textBlock(tab, place), text);
  await tab.keyboard.type(more);
}

it('merges two people who edit different placeholders, and asks when they edit the same block', async () => {
  const first = await admin.open('editor', `/pages/${id}?placeholder=main`);
  const second = await admin.open('editor', `/pages/${id}?placeholder=aside`);
  await textBlock(second, 'aside').waitFor();

  await append(first, 'main', 'High', ' tide');
  await expectContents(admin.site, id, { main: paragraph('High tide'), aside: paragraph('Low') });
  await admin.site.ok('post', '/api/layouts/article/placeholders/aside/rename', { to: 'margin' });
  await append(second, 'aside', 'Low', ' water');
  await expectContents(admin.site, id, { main: paragraph('High tide'), margin: paragraph('Low water') });
  await second.getByText('Your changes were merged with theirs.').waitFor();

  await button(second, 'main 1 block').click();
  await append(second, 'main', 'High tide', ' at noon');
  await expectContents(admin.site, id, {
    main: paragraph('High tide at noon'),
    margin: paragraph('Low water'),
  });
  await append(first, 'main', 'High tide', 's');
  const conflict = first.getByRole('dialog').getByRole('region', { name: 'Content of main' });
  await conflict.waitFor();
  expect(await conflict.innerText()).toMatch(/High tide at noon[^]*High tides/);
  await expectAccessible(first);
  await conflict.getByLabel('Keep both').check();
  await submit(first, 'Save this version');
  await expectContents(admin.site, id, {
    main: [...paragraph('High tide at noon'), ...paragraph('High tides')],
    margin: paragraph('Low water'),
  });
  expect(await textBlock(first, 'main', 1).innerText()).toBe('High tide at noon');
  expect(await textBlock(first, 'main', 2).innerText()).toBe('High tides');
});

it("says in the editor and the studio that the database's disk is full, and saves once it is not", async () => {
  const editor = await admin.open('editor', `/pages/${id}?placeholder=main`);
  const studio = await admin.open('designer', '/layouts/article');
  await query(
    admin.app.databaseUrl,
    `CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;
     CREATE TRIGGER fail BEFORE INSERT ON page_revisions EXECUTE FUNCTION fail();
     CREATE TRIGGER fail BEFORE INSERT ON layout_revisions EXECUTE FUNCTION fail()`,
  );

  try {
    await append(editor, 'main', 'High', ' tide');
    await studio.getByRole('textbox', { name: 'Source' }).pressSequentially('x');
    for (const tab of [editor, studio]) await tab.getByRole('alert').getByText('disk is full').waitFor();
  } finally {
    await query(admin.app.databaseUrl, 'DROP FUNCTION fail CASCADE');
  }

  for (const tab of [editor, studio]) await tab.getByText('Draft saved').waitFor();
  await expectContents(admin.site, id, { main: paragraph('High tide'), aside: paragraph('Low') });
});

it('keeps typed work through an expired sign-in, a dropped connection, a closed tab and a lost placeholder', async () => {
  const expectMain = (text) =>
    expectContents(admin.site, id, { main: paragraph(text), aside: paragraph('Low') });
  const tab = await admin.open('editor', `/pages/${id}?placeholder=main`);
  const [context, address] = [tab.context(), tab.url()];
  await textBlock(tab, 'main').waitFor();
  await tab.locator('iframe[data-shown]').waitFor();

  await query(admin.app.databaseUrl, 'DELETE FROM sign_ins');
  await append(tab, 'main', 'High', '1');
  await tab.getByRole('dialog').getByLabel('Password', { exact: true }).fill(PASSWORD);
  await submit(tab, 'Sign in');
  await expectMain('High1');

  const dropSaves = () => context.route(`**/api/pages/${id}`, (route) => route.abort());
  await dropSaves();
  await append(tab, 'main', 'High1', '2');
  await tab.getByText('Not saved yet: kept in this browser').waitFor();
  await tab.keyboard.type('3');
  await context.unrouteAll();
  await expectMain('High123');

  await dropSaves();
  await tab.keyboard.type('4');
  await tab.getByText('Not saved yet: kept in this browser').waitFor();
  await tab.close();
  await context.unrouteAll();
  const next = await context.newPage();
  await next.goto(address);
  await next.getByText('Changes that had not been saved were brought back.').waitFor();
  await expectMain('High1234');
  await next.getByText('Draft saved').waitFor();

  await admin.site.ok('patch', '/api/layouts/article', {
    source: '{{placeholder "aside"}}',
    publish: true,
    allowUnplaced: true,
  });
  await append(next, 'main', 'High1234', '5');
  await next.getByRole('region', { name: 'Unplaced content' }).getByText('High12345').waitFor();
  expect((await admin.site.get(`/api/pages/${id}`)).unplaced).toMatchObject([
    { blocks: paragraph('High12345') },
  ]);
});

it('asks before leaving unsaved work, and before a publish overtakes a schedule', async () => {
  const { site } = admin;
  await site.ok('patch', `/api/pages/${id}`, { title: 'Launch' });
  await site.ok('post', '/api/releases', {
    name: 'Spring',
    items: [{ type: 'page', id }],
    at: '2099-01-01T00:00Z',
  });
  const tab = await admin.open('editor', `/pages/${id}?placeholder=main`);
  await tab
    .context()
    .route(`**/api/pages/${id}`, (route) =>
      route.request().method() === 'PATCH' ? route.abort() : route.continue(),
    );
  await append(tab, 'main', 'High', '1');
  const asked = new Promise((resolve) =>
    tab.once('dialog', (question) => question.dismiss().then(() => resolve(question.message()))),
  );
  await tab.getByRole('link', { name: 'Overview' }).click();
  expect(await asked).toContain('not saved');
  await tab.context().unrouteAll();
  await expectContents(site, id, { main: paragraph('High1'), aside: paragraph('Low') });

  await button(tab, 'Publish…').click();
  await tab.getByRole('radio', { name: 'Publish the whole draft now' }).check();
  await button(tab, 'Continue').click();
  await submit(tab, 'Publish now');
  expect(await site.get(`/api/pages/${id}`)).toMatchObject({ status: 'published', title: 'Launch' });
  await expectAccessible(tab);
});

it('shows what links to a page that is deleted, and sends its visitors on', async () => {
  await admin.site.page('/harbour', 'article', { main: '<p><a href="/tides">Tides</a></p>' });
  const tab = await admin.open('editor', `/pages/${id}`);
  await choose(tab, 'More actions', 'Delete');
  await tab.getByRole('dialog').getByText('/harbour').waitFor();
  await tab.getByRole('dialog').getByLabel('Send its visitors to').fill('/harbour');
  await expectAccessible(tab);
  await submit(tab, 'Delete');

  expect((await admin.site.visit('/tides')).headers.location).toBe('/harbour');
});
