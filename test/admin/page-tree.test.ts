import pg from 'pg';
import { copyPage } from '../../bench/site.js';
import { eventually } from '../support/app.js';
import { button, choose, createArticleLayout, submit } from './page-support.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin();

beforeEach(() => createArticleLayout(admin.site));

const expectRows = (tab, names) =>
  eventually(async () => expect(await tab.locator('[data-name]').allInnerTexts()).toEqual(names));

it('browses, searches, moves, duplicates and deletes', async () => {
  const { site } = admin;
  for (const [path, title] of [
    ['/', 'Home'],
    ['/about', 'About'],
    ['/news/2030/crane', 'Crane'],
    ['/news/fog', 'Fog'],
  ])
    await site.page(path, 'article', { main: title }, { title, publish: title !== 'Fog' });
  const tab = await admin.open('editor', '/pages');

  await expectRows(tab, ['Home', 'About', 'news']);
  await tab.getByRole('link', { name: 'About' }).press('ArrowDown');
  await tab.keyboard.press('ArrowRight');
  await button(tab, 'Pages below /news/2030').click();
  await tab.getByRole('link', { name: 'Crane' }).waitFor();
  await tab.reload();
  await expectRows(tab, ['Home', 'About', 'news', '2030', 'Crane', 'Fog']);
  await expectAccessible(tab);

  await choose(tab, 'Actions for /news', 'Move');
  await tab.getByLabel('New path').fill('/api');
  await button(tab, 'Move').click();
  await tab.getByRole('alert').getByText('belong to the server').waitFor();
  await expectAccessible(tab);
  await tab.getByLabel('New path').fill('/about/press');
  await tab.getByLabel('Move the live addresses now').check();
  await submit(tab, 'Move');
  await expectRows(tab, ['Home', 'About', 'press']);
  expect(await site.html('/about/press/2030/crane')).toContain('Crane');

  await tab.getByRole('searchbox').fill('CRANE');
  await expectRows(tab, ['Crane']);
  await choose(tab, 'Actions for /about/press/2030/crane', 'Duplicate');
  await expectAccessible(tab);
  await submit(tab, 'Duplicate');
  await tab.getByRole('heading', { name: 'Crane (copy)' }).waitFor();
  await tab.getByRole('main').getByRole('link', { name: 'Pages' }).click();
  await tab.getByRole('link', { name: 'Crane (copy)' }).click();
  await choose(tab, 'More actions', 'Move');
  await tab.getByLabel('New path').fill('/second');
  await submit(tab, 'Move');
  await tab.getByText('/second', { exact: true }).waitFor();
  await choose(tab, 'More actions', 'Delete');
  await expectAccessible(tab);
  await submit(tab, 'Delete');

  await expectRows(tab, ['Home', 'About']);
  await tab.getByRole('radiogroup').getByText('Draft').click();
  await expectRows(tab, ['Fog']);
  expect(await site.all('/api/trash')).toMatchObject([{ name: '/second' }]);
});

it('draws only the rows in view of a long level, and loads the rest on the way down', async () => {
  const { id } = await admin.site.page('/', 'article');
  const sql = new pg.Client(admin.app.databaseUrl);
  await sql.connect();
  await copyPage(sql, id, 1_000, 2_500).finally(() => sql.end());
  const tab = await admin.open('viewer', '/pages');
  const list = tab.getByRole('list', { name: 'Pages' });

  await eventually(async () => {
    await list.evaluate(({ parentElement }) => parentElement.scrollTo(0, parentElement.scrollHeight));
    expect(await list.getByRole('link', { name: '/page-2500' }).count()).toBe(1);
  });

  expect(await list.getByRole('listitem').count()).toBeLessThan(60);
  expect(await button(tab, 'New page').count()).toBe(0);
});
