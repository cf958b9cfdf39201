import { useSite } from '../support/app.js';

const t = useSite();
const properties = [
  { name: 'title', required: true },
  { name: 'tone', type: 'choice', options: ['plain', 'loud'], default: 'plain' },
  { name: 'links', type: 'list', fields: [{ name: 'url', type: 'url' }] },
];
const card = () => t.site.component('card', '<b class="{{props.tone}}">{{props.title}}</b>', { properties });
const block = (values) => ({ type: 'component', name: 'card', properties: values });

it('renders from layouts and from pages, and a publish shows in both', async () => {
  await card();
  await t.site.layout('site', '{{component "card" title=site.name}}{{placeholder "main"}}');
  await t.site.page('/', 'site', { main: [block({ title: '<i>{{x}}', tone: 'loud' })] });
  expect(await t.site.html('/')).toBe('<b class="plain">Harbour</b><b class="loud">&lt;i&gt;{{x}}</b>');

  await t.site.ok('patch', '/api/components/card', { source: '[{{props.tone}}]' });
  expect(await t.site.html('/')).toContain('<b');
  await t.site.ok('post', '/api/components/card/publish');
  expect(await t.site.html('/')).toBe('[plain][loud]');
});

it.each([
  [{}, { code: 'missing-property' }],
  [
    { title: 'a', titel: 'b' },
    { code: 'unknown-property', suggestion: 'title' },
  ],
  [
    { title: 'a', tone: 'lowd' },
    { code: 'invalid-property', suggestion: 'loud' },
  ],
  [
    { title: 'a', links: [{ url: 'javascript:x' }] },
    { code: 'invalid-property', detail: expect.stringContaining('item 1') },
  ],
])('refuses a block with the properties %j', async (values, problem) => {
  await card();
  await t.site.layout('site', '{{placeholder "main"}}');
  const body = { path: '/', title: '', layout: 'site', contents: { main: ['x', block(values)] } };
  expect(await t.site.refused('post', '/api/pages', body)).toMatchObject({
    ...problem,
    field: 'contents.main.1',
  });
});

it('checks the properties that a template passes and reads', async () => {
  await card();
  const use = await t.site.refused('post', '/api/layouts', {
    name: 'site',
    source: '\n {{component "card" title="a" tone="x"}}',
  });
  expect(use).toMatchObject({ code: 'invalid-property', line: 2, column: 2 });
  const read = await t.site.refused('patch', '/api/components/card', { source: '{{props.titel}}' });
  expect(read).toMatchObject({ code: 'unknown-property', suggestion: 'title' });
  for (const field of ['ulr', 'this.ulr', 'link.ulr', '#with 1}}{{../ulr}}{{/with']) {
    const source = `{{#each props.links as |link|}}{{${field}}}{{/each}}`;
    expect((await t.site.refused('patch', '/api/components/card', { source })).suggestion).toBe('url');
  }
});

it.each([
  [[{ name: 'a' }, { name: 'a' }], 'twice'],
  [[{ name: 'a', type: 'choice' }], '"options"'],
  [[{ name: 'a', type: 'number', default: 'one' }], 'a number'],
])('refuses the declarations %j', async (declared, cause) => {
  expect(
    (await t.site.refused('post', '/api/components', { name: 'c', source: '', properties: declared })).detail,
  ).toContain(cause);
});

it('lets a page keep the value of a property that was dropped, and shows it again when that returns', async () => {
  await card();
  await t.site.layout('site', '{{placeholder "main"}}');
  const page = await t.site.page('/', 'site', { main: [block({ title: 'kept' })] });
  await t.site.ok('patch', '/api/components/card', { source: '-', properties: [], publish: true });
  await t.site.ok('patch', `/api/pages/${page.id}`, {
    contents: { main: [...page.contents.main, '!'] },
    publish: true,
  });
  expect(await t.site.html('/')).toBe('-!');

  await t.site.ok('patch', '/api/components/card', { source: '{{props.title}}', properties, publish: true });
  expect(await t.site.html('/')).toBe('kept!');
});

it('refuses a cycle among the drafts, and one among what would be live', async () => {
  await t.site.component('a', 'a');
  await t.site.component('b', '{{component "a"}}');
  expect(
    await t.site.refused('patch', '/api/components/a', { source: '{{#if 0}}{{component "b"}}{{/if}}' }),
  ).toMatchObject({
    code: 'component-cycle',
    column: 10,
  });
  expect(
    (await t.site.refused('post', '/api/components', { name: 'c', source: '{{component "C"}}' })).code,
  ).toBe('component-cycle');

  await t.site.ok('patch', '/api/components/b', { source: 'b' });
  await t.site.ok('patch', '/api/components/a', { source: '{{component "b"}}' });
  expect((await t.site.refused('post', '/api/components/a/publish')).code).toBe('component-cycle');
});

it('is not deleted, renamed or unpublished while anything uses it', async () => {
  await t.site.component('logo', 'x');
  await t.site.component('header', '{{component "logo"}}');
  await t.site.layout('site', '{{component "logo"}}{{placeholder "main"}}');
  await t.site.page('/', 'site', { main: [{ type: 'template', source: '{{component "LOGO"}}' }] });

  for (const [method, path, body] of [
    ['delete', ''],
    ['patch', '', { name: 'mark' }],
    ['post', '/unpublish'],
  ]) {
    const { code, users } = await t.site.refused(method, `/api/components/logo${path}`, body);
    expect([code, ...users.map(({ name }) => name)]).toEqual(['in-use', 'site', 'header', '/']);
  }
});

it('is duplicated, renamed, listed, unpublished and deleted', async () => {
  await card();
  expect(await t.site.ok('post', '/api/components/card/duplicate')).toMatchObject({
    name: 'card-copy',
    properties,
  });
  await t.site.ok('patch', '/api/components/card-copy', { name: 'Box' });
  expect((await t.site.all('/api/components?limit=1')).map(({ name }) => name)).toEqual(['Box', 'card']);
  expect((await t.site.ok('post', '/api/components/card/unpublish')).status).toBe('draft');
  await t.site.ok('delete', '/api/components/card');
  expect((await t.site.all('/api/components?status=draft')).map(({ name }) => name)).toEqual(['Box']);
});
