import { useSite } from '../support/app.js';
import { bodyOf, importSite, master, page } from '../transfer/import/support.js';

const t = useSite();

const newest = async () => (await t.site.get('/api/releases?limit=1')).items[0];
const rollBack = (id, body) => t.site.ok('post', `/api/releases/${id}/rollback`, body);
const targets = (...paths) =>
  Promise.all(
    paths.map((path) => t.site.visit(path).then(({ status, headers }) => headers.location ?? status)),
  );

it('rolls back a file of redirects whole, with the chains that it shortened', async () => {
  await t.site.ok('post', '/api/redirects', { from: '/a', to: '/b' });
  await t.site.ok('post', '/api/redirects/import', '/b,/c\n/d,/e');
  expect(await targets('/a', '/b', '/d')).toEqual(['/c', '/c', '/e']);

  await rollBack((await newest()).id);
  expect(await targets('/a', '/b', '/d')).toEqual(['/b', 404, 404]);
});

it("keeps a redirect's draft from visitors, and refuses to publish it into a loop", async () => {
  const { id } = await t.site.ok('post', '/api/redirects?draft=true', { from: '/a', to: '/b' });
  await t.site.ok('post', '/api/redirects', { from: '/b', to: '/a' });

  expect((await t.site.refused('post', `/api/redirects/${id}/publish`)).detail).toContain('loop');
  expect(await targets('/a', '/b')).toEqual([404, '/a']);
});

it('turns the redirect of a move round when the move is rolled back', async () => {
  await t.site.layout('base', 'x');
  const { id } = await t.site.page('/old', 'base');
  await t.site.ok('patch', `/api/pages/${id}`, { path: '/new', publish: true });
  expect(await targets('/old', '/new')).toEqual(['/new', 200]);

  await rollBack((await newest()).id);
  expect(await targets('/old', '/new')).toEqual([200, '/old']);
  expect(await t.site.all('/api/redirects')).toMatchObject([{ from: '/new', automatic: true }]);
});

it('saves and removes strings in one release, and keeps drafts of them apart', async () => {
  const translate = (strings, query = '') =>
    t.site.ok('post', `/api/strings${query}`, { locale: 'en', strings });
  const texts = async (query = '') =>
    (await t.site.all(`/api/strings${query}`)).map((one) => one.translations.en);
  await translate({ A: 'a1', B: 'b1' });
  await translate({ A: 'a2', B: null, C: 'c2' });
  expect(await texts()).toEqual(['a2', 'c2']);

  await rollBack((await newest()).id);
  await translate({ A: 'a3' }, '?draft=true');
  expect([await texts(), await texts('?draft=true')]).toEqual([
    ['a1', 'b1'],
    ['a3', 'b1'],
  ]);
});

it("keeps a file's old bytes, its draft, and the file itself in the trash", async () => {
  const put = (text, query = '') =>
    t.site.ok('post', `/api/files?path=/a.txt&replace=true${query}`, Buffer.from(text), {
      'Content-Type': 'text/plain',
    });
  const { id } = await put('one');
  await put('two');
  await t.site.ok('post', `/api/files/${id}/revisions/1/restore`);
  await put('three', '&draft=true');
  expect(await t.site.html('/a.txt')).toBe('one');

  await t.site.ok('delete', `/api/files/${id}`);
  await t.site.ok('post', `/api/trash/${id}/restore`);
  expect(await targets('/a.txt')).toEqual([404]);
  await t.site.ok('patch', `/api/files/${id}`, { published: true });
  expect(await t.site.html('/a.txt')).toBe('three');
});

it('says that an import is published once its rollback is rolled back', async () => {
  const { id, release } = await importSite(t.site, {
    'Site.master': master(),
    'About.aspx': page('Imported'),
  });
  await rollBack(release);
  await rollBack((await t.site.get(`/api/releases/${release}`)).rolledBackBy);

  expect(await t.site.get(`/api/imports/${id}`)).toMatchObject({
    published: true,
    releaseStatus: 'published',
  });
});

it('says that an import was rolled back, and brings an edited page back with the next one', async () => {
  const files = { 'Site.master': master(), 'About.aspx': page('Imported') };
  const first = await importSite(t.site, files);
  const { id } = first.items.find(({ type }) => type === 'page');
  await t.site.ok('patch', `/api/pages/${id}`, { contents: { Main: '<p>Edited</p>' }, publish: true });
  await rollBack(first.release, { withLater: true });
  expect(await t.site.get(`/api/imports/${first.id}`)).toMatchObject({
    published: false,
    releaseStatus: 'rolled-back',
  });

  expect((await importSite(t.site, files)).published).toBe(true);
  expect(bodyOf(await t.site.html('/About.aspx'))).toBe('Imported');
  expect(JSON.stringify((await t.site.get(`/api/pages/${id}`)).contents)).toContain('Edited');
});
