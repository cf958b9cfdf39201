import { slots, useSite } from '../support/app.js';

const t = useSite();
const use = (name) => [{ type: 'component', name }];
const impactOf = (name) => t.site.get(`/api/components/${name}/impact`);
const pathsIn = ({ items }) => items.map(({ path }) => path);

beforeEach(async () => {
  await t.site.component('logo', 'L');
  await t.site.component('banner', 'B{{component "logo"}}');
  await t.site.layout('section', `${slots('main')}[{{placeholder "aside" inherit=true}}]`);
  await t.site.layout('plain', slots('main', 'aside'));
  await t.site.page('/news', 'section', { aside: use('banner') });
  await t.site.page('/news/heir', 'section');
  await t.site.page('/news/no-page/deep', 'section', {}, { title: 'No date' });
  await t.site.page('/news/draft', 'section', {}, { publish: false });
  await t.site.page('/news/own', 'section', { aside: 'own' });
  await t.site.page('/news/own/heir', 'section');
  await t.site.page('/news/plain', 'plain');
  await t.site.page('/newsletter', 'section');
});

it('counts the pages that inherit a component, and they are those that change once it is published', async () => {
  const live = [
    '/news',
    '/news/heir',
    '/news/no-page/deep',
    '/news/own',
    '/news/own/heir',
    '/news/plain',
    '/newsletter',
  ];
  const served = () => Promise.all(live.map((path) => t.site.html(path)));
  const before = await served();
  await t.site.ok('patch', '/api/components/logo', { source: 'new' });

  const report = await impactOf('logo');

  expect(report).toMatchObject({ affectedPages: 4, brokenPages: 0, progress: { done: 4, total: 4 } });
  expect(pathsIn(report)).toEqual(['/news', '/news/draft', '/news/heir', '/news/no-page/deep']);
  await t.site.ok('post', '/api/components/logo/publish');
  const after = await served();
  expect(live.filter((_, index) => before[index] !== after[index])).toEqual(
    pathsIn(report).filter((path) => live.includes(path)),
  );
});

it('finds a fault that shows only on a page which inherits the component', async () => {
  const source = '{{#if (eq page.path "/news/no-page/deep")}}{{date page.title}}{{/if}}';
  await t.site.ok('patch', '/api/components/banner', { source });

  const report = await impactOf('banner');

  expect(report.brokenPages).toBe(1);
  expect(report.items.filter(({ broken }) => broken)).toMatchObject([
    { path: '/news/no-page/deep', errors: [{ state: 'published', existing: false }] },
  ]);
});

it('goes on past a whole batch of pages that inherit nothing that changes', async () => {
  await t.site.page('/news/a', 'section', { aside: 'own' });
  for (let index = 0; index < 200; index += 20) {
    const paths = Array.from({ length: 20 }, (_, more) => `/news/a/${index + more}`);
    await Promise.all(paths.map((path) => t.site.page(path, 'section', {}, { publish: false })));
  }

  expect(await impactOf('logo')).toMatchObject({ status: 'done', affectedPages: 4 });
});
