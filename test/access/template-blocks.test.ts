import { useSite } from '../support/app.js';
import { withRole } from './support.js';

const t = useSite();
const block = { type: 'template', source: '<b>{{page.title}}</b>' };
let editor;

beforeEach(async () => {
  await t.site.layout('two', '{{placeholder "main"}}|{{placeholder "side"}}');
  editor = await withRole(t.site, 'editor');
});

it('keeps an editor from creating a page with a template block, even one that another page has', async () => {
  await t.site.page('/first', 'two', { main: [block] });

  const page = { path: '/second', title: 'Title', layout: 'two', contents: { main: [block] } };

  expect(await editor.refused('post', '/api/pages', page)).toMatchObject({
    status: 403,
    field: 'contents.main.0',
  });
  expect(await t.site.all('/api/pages')).toHaveLength(1);
});

it('keeps an editor from adding or altering one, and lets a designer', async () => {
  const url = `/api/pages/${(await t.site.page('/', 'two', { main: [block] })).id}`;
  const other = { type: 'template', source: '<script>1</script>' };

  for (const contents of [{ main: [other] }, { main: [block, other] }, { side: [other] }]) {
    expect((await editor.refused('patch', url, { contents, publish: true })).code).toBe('forbidden');
  }
  expect(await t.site.html('/')).toBe('<b>Title</b>|');

  const designer = await withRole(t.site, 'designer');
  await designer.ok('patch', url, { contents: { main: [other] }, publish: true });
  expect(await t.site.html('/')).toBe('<script>1</script>|');
});

it('lets an editor keep, move and delete one', async () => {
  const url = `/api/pages/${(await t.site.page('/', 'two', { main: [block] })).id}`;
  const save = async (contents) => {
    await editor.ok('patch', url, { contents, publish: true });
    return t.site.html('/');
  };

  expect(await save({ main: ['<p>a</p>', block] })).toBe('<p>a</p><b>Title</b>|');
  expect(await save({ main: [], side: [block] })).toBe('|<b>Title</b>');
  expect(await save({ main: [], side: [] })).toBe('|');
});

it("never runs an editor's rich text as a template", async () => {
  await editor.page('/', 'two', { main: '<p>{{page.title}}</p><script>1</script>' });

  expect(await t.site.html('/')).toBe('<p>{{page.title}}</p>|');
});

it('keeps an editor from bringing one back out of history', async () => {
  const url = `/api/pages/${(await t.site.page('/', 'two', { main: [block] })).id}`;
  await t.site.ok('patch', url, { contents: { main: [] }, publish: true });

  expect((await editor.refused('post', `${url}/revisions/1/restore`)).code).toBe('forbidden');
});

it('keeps an editor from copying a template block, or publishing one that has since been removed', async () => {
  const { id } = await t.site.page('/', 'two', { main: [block] }, { publish: false });
  expect((await editor.refused('patch', `/api/pages/${id}`, { contents: { side: [block] } })).code).toBe(
    'forbidden',
  );

  const release = await editor.ok('post', '/api/releases', { items: [{ type: 'page', id }] });
  await t.site.ok('patch', `/api/pages/${id}`, { contents: { main: 'text' } });
  expect((await editor.refused('post', `/api/releases/${release.id}/publish`)).code).toBe('forbidden');
  expect(
    (await editor.refused('patch', `/api/releases/${release.id}`, { at: '2099-01-01T00:00Z' })).code,
  ).toBe('forbidden');
});

it('keeps an editor from bringing a template block back with a rollback', async () => {
  await t.site.layout('plain', '{{placeholder "main"}}');
  const { id } = await t.site.page('/code', 'plain', {
    main: [{ type: 'template', source: '<script></script>' }],
  });
  await t.site.ok('patch', `/api/pages/${id}`, { contents: { main: 'text' }, publish: true });
  const rollback = `/api/releases/${(await t.site.get('/api/releases')).items[0].id}/rollback`;
  expect((await editor.refused('post', rollback)).code).toBe('forbidden');
  await t.site.ok('post', rollback);
  expect(await t.site.html('/code')).toBe('<script></script>');
});

it("keeps an editor from releasing a layout's draft, or taking a layout out of the trash", async () => {
  await t.site.ok('patch', '/api/layouts/two', { description: 'Not ready' });
  const deleted = await t.site.layout('deleted', 'x');
  await t.site.ok('delete', '/api/layouts/deleted');

  const release = { items: [{ type: 'layout', id: 'two' }], publish: true };
  expect((await editor.refused('post', '/api/releases', release)).code).toBe('forbidden');
  expect((await editor.refused('post', `/api/trash/${deleted.id}/restore`)).code).toBe('forbidden');
});
