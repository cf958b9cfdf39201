import fc from 'fast-check';
import { renameReads } from '../../../src/engine/index.js';
import { fill, slots, startApp, useSite } from '../../support/app.js';
import { OTHER_PATHS, PATHS } from '../../transfer/starter/site.js';
import { inHours, letGoLive } from './schedule.js';

const t = useSite();
const pages = (site, paths) => Promise.all(paths.map((path) => site.html(path)));
const newestRelease = async (site) => (await site.get('/api/releases?limit=1')).items[0];
const rollBack = async (site, release) =>
  site.ok('post', `/api/releases/${(release ?? (await newestRelease(site))).id}/rollback`);
const card = (properties) => ({ type: 'component', name: 'Card', properties });

describe('inherited content', () => {
  const rename = (site, layout, from, to) =>
    site.ok('post', `/api/layouts/${layout}/placeholders/${from}/rename`, { to });
  const inheriting = (name) => `[{{placeholder "${name}" inherit=true}}]`;

  it('stays on every page of the starter through renames at either end', async () => {
    const app = await startApp({ starter: true });
    try {
      const [site, paths] = [app.client, [...PATHS, ...OTHER_PATHS, '/sitemap.xml']];
      // A form's sealed state differs in each answer.
      const served = async () =>
        (await pages(site, paths)).map((html) => html.replace(/ value="[^"]{40,}"/g, ''));
      const before = await served();
      await rename(site, 'starter-article', 'margin', 'side');
      expect(await served()).toEqual(before);
      await rename(site, 'starter-story', 'margin', 'notes');
      expect(await served()).toEqual(before);
      await rollBack(site);
      expect(await served()).toEqual(before);
      await site.ok('post', '/api/layouts/starter-story/fields/topic/rename', { to: 'subject' });
      expect(await served()).toEqual(before);
    } finally {
      await app.close();
    }
  });

  it('does not begin because a rename makes two names match, and reaches layouts that are made later', async () => {
    await t.site.layout('section', slots('side'));
    await t.site.layout('story', inheriting('margin'));
    await t.site.page('/a', 'section', { side: 'S' });
    await t.site.page('/a/b', 'story');
    await rename(t.site, 'section', 'side', 'margin');
    expect(await t.site.html('/a/b')).toBe('[]');

    await rename(t.site, 'section', 'margin', 'rail');
    await t.site.layout('later', inheriting('rail'));
    await rename(t.site, 'later', 'rail', 'edge');
    await t.site.ok('post', '/api/layouts/later/duplicate', { name: 'copy' });
    await t.site.ok('post', '/api/layouts/copy/publish');
    await t.site.page('/a/c', 'later');
    await t.site.page('/a/d', 'copy');
    expect(await pages(t.site, ['/a/b', '/a/c', '/a/d'])).toEqual(['[]', '[S]', '[S]']);
  });

  it('stays when one release gives both ends a new name, and reaches a layout that comes with it', async () => {
    await t.site.layout('section', slots('margin'));
    await t.site.layout('story', inheriting('margin'));
    await t.site.page('/a', 'section', { margin: 'S' });
    await t.site.page('/a/b', 'story');
    await t.site.ok('patch', '/api/layouts/story', { source: inheriting('side') });
    await t.site.ok('patch', '/api/layouts/section', { source: slots('side') });
    await t.site.layout('note', inheriting('side'), { publish: false });
    const items = [{ id: 'story' }, { id: 'note' }, { id: 'section', move: { margin: 'side' } }];
    await t.site.ok('post', '/api/releases', {
      items: items.map((item) => ({ type: 'layout', ...item })),
      publish: true,
    });
    await t.site.page('/a/c', 'note');
    expect(await pages(t.site, ['/a', '/a/b', '/a/c'])).toEqual(['[S]', '[S]', '[S]']);
  });

  it('stays when the name is changed in the source, with or without a move', async () => {
    await t.site.layout('section', slots('margin'));
    await t.site.layout('story', inheriting('margin'));
    await t.site.page('/a', 'section', { margin: 'S' });
    await t.site.page('/a/b', 'story');
    await t.site.ok('patch', '/api/layouts/section', {
      source: slots('side'),
      move: { margin: 'side' },
      publish: true,
    });
    expect(await t.site.html('/a/b')).toBe('[S]');
    await t.site.ok('patch', '/api/layouts/story', { source: inheriting('notes'), publish: true });
    expect(await t.site.html('/a/b')).toBe('[S]');
    await rollBack(t.site);
    expect(await t.site.html('/a/b')).toBe('[S]');
  });
});

describe('a property', () => {
  const rename = (name, body) => ['post', `/api/components/card/properties/${name}/rename`, body];
  let page;
  beforeEach(async () => {
    await t.site.component('card', '({{props.title}} {{#if (eq props.tone "calm")}}~{{/if}})', {
      properties: [{ name: 'title' }, { name: 'tone', type: 'choice', options: ['loud', 'calm'] }],
    });
    await t.site.layout('site', `{{component "card" title="L" tone="calm"}}${slots('main')}`);
    page = await t.site.page('/', 'site', { main: card({ title: 'one', tone: 'calm' }) });
  });
  const write = (properties, more) =>
    t.site.ok('patch', `/api/pages/${page.id}`, { contents: { main: card(properties) }, ...more });

  it('takes its values along in drafts, scheduled releases, the trash, history and rollbacks', async () => {
    const trashed = await t.site.page('/old', 'site', { main: card({ title: 'gone' }) });
    await t.site.ok('delete', `/api/pages/${trashed.id}`);
    await write({ title: 'two' }, { publish: true });
    const second = await newestRelease(t.site);
    await write({ title: 'three' });
    const scheduled = await t.site.ok('post', '/api/releases', {
      items: [{ type: 'page', id: page.id }],
      at: inHours(1),
    });
    await write({ title: 'four' });

    await t.site.ok(...rename('title', { to: 'heading' }));
    await t.site.ok(...rename('heading', { to: 'name' }));
    expect(await t.site.html('/')).toBe('(L ~)[(two )]');
    expect((await t.site.get(`/api/pages/${page.id}`)).contents.main).toEqual([
      { id: expect.any(String), ...card({ name: 'four' }) },
    ]);
    await rollBack(t.site, second);
    expect(await t.site.html('/')).toBe('(L ~)[(one ~)]');
    await letGoLive(t, scheduled);
    expect(await t.site.html('/')).toBe('(L ~)[(three )]');
    for (const item of [`pages/${page.id}`, 'components/card', 'layouts/site'])
      await t.site.ok('post', `/api/${item}/revisions/1/restore`, { publish: true });
    expect(await t.site.html('/')).toBe('(L ~)[(one ~)]');
    await t.site.ok('post', `/api/trash/${trashed.id}/restore`);
    await t.site.ok('post', `/api/pages/${trashed.id}/publish`);
    expect(await t.site.html('/old')).toBe('(L ~)[(gone )]');
  });

  it.each([
    [
      'name',
      { source: '({{props.heading}} )', name: 'heading', options: ['loud', 'calm'] },
      { from: 'title', to: 'heading' },
    ],
    [
      'option',
      { source: '({{props.title}} )', name: 'title', options: ['loud', 'soft'] },
      { from: 'tone', option: 'calm', to: 'soft' },
    ],
  ])(
    'is not published with its %s merely edited, until the rename is made',
    async (_, { source, name, options }, suggestion) => {
      await t.site.ok('patch', '/api/layouts/site', { source: slots('main'), publish: true });
      const properties = [{ name }, { name: 'tone', type: 'choice', options }];
      const draft = await t.site.ok('patch', '/api/components/card', { source, properties });
      expect(draft.suggestedPropertyRenames).toEqual([suggestion]);
      expect(await t.site.refused('post', '/api/components/card/publish')).toMatchObject({
        code: 'content-would-be-unplaced',
        hidden: [{ name: 'card', ...suggestion, pageCount: 1 }],
      });
      const { from, ...body } = suggestion;
      await t.site.ok(...rename(from, body));
      expect(await t.site.html('/')).toBe('[(one ~)]');
      await t.site.ok('post', '/api/components/card/publish');
      expect(await t.site.html('/')).toBe('[(one )]');
    },
  );

  it('keeps out of view what a dropped property of the new name left behind', async () => {
    await t.site.ok('patch', '/api/layouts/site', { source: slots('main'), publish: true });
    await write({ tone: 'calm' }, { publish: true });
    await t.site.ok('patch', '/api/components/card', {
      source: '({{props.title}})',
      properties: [{ name: 'title' }],
      publish: true,
    });
    await t.site.ok(...rename('title', { to: 'tone' }));
    expect(await t.site.html('/')).toBe('[()]');
  });

  it.each([
    ['title', { to: 'tone' }, 'name-taken'],
    ['title', { to: 'two words' }, 'invalid-request'],
    ['title', { to: 'controlId' }, 'invalid-rename'],
    ['titel', { to: 'other' }, 'not-found'],
    ['tone', { option: 'calm', to: 'loud' }, 'name-taken'],
  ])('refuses to rename %s with %j', async (name, body, code) => {
    expect((await t.site.refused(...rename(name, body))).code).toBe(code);
  });

  it('is refused for the field of a list that a template fills from elsewhere', async () => {
    const properties = [{ name: 'links', type: 'list', fields: [{ name: 'label' }] }];
    await t.site.component('bar', '{{#each props.links}}{{label}}{{/each}}', { properties });
    await t.site.layout('menu', '{{component "bar" links=(menu)}}');
    expect(
      await t.site.refused('post', '/api/components/bar/properties/links.label/rename', { to: 'text' }),
    ).toMatchObject({
      code: 'in-use',
      users: [{ name: 'menu' }],
    });
  });
});

describe('a field that another layout has too', () => {
  const fields = [{ name: 'topic' }];
  const declared = async (layout) => (await t.site.get(`/api/layouts/${layout}`)).fields[0].name;
  beforeEach(async () => {
    for (const name of ['news', 'event']) {
      await t.site.layout(name, '{{page.fields.topic}}', { fields });
      await t.site.page(`/all/${name}`, name, {}, { fields: { topic: `${name}-topic` } });
    }
  });

  it('is renamed alone', async () => {
    await t.site.ok('post', '/api/layouts/news/fields/topic/rename', { to: 'theme' });
    expect([await declared('news'), await declared('event')]).toEqual(['theme', 'topic']);
    expect(await pages(t.site, ['/all/news', '/all/event'])).toEqual(['news-topic', 'event-topic']);
  });

  it('is renamed in both if one listing shows both', async () => {
    await t.site.layout(
      'index',
      '{{#each (lookup (listing order="position") "items")}}{{fields.topic}};{{/each}}',
    );
    await t.site.page('/all', 'index');
    await t.site.ok('post', '/api/layouts/news/fields/topic/rename', { to: 'theme' });
    expect([await declared('news'), await declared('event')]).toEqual(['theme', 'theme']);
    expect(await t.site.html('/all')).toBe('event-topic;news-topic;');
  });

  it('is not published with its name merely edited, unless its values may go out of view', async () => {
    const edit = { source: '{{page.fields.theme}}', fields: [{ name: 'theme' }], publish: true };
    expect((await t.site.refused('patch', '/api/layouts/news', edit)).hidden).toMatchObject([
      { from: 'topic', to: 'theme', pageCount: 1 },
    ]);
    await t.site.ok('patch', '/api/layouts/news', { ...edit, allowUnplaced: true });
    expect(await t.site.html('/all/news')).toBe('');

    await t.site.ok('post', '/api/layouts/news/fields/topic/rename', { to: 'theme' });
    expect(await t.site.html('/all/news')).toBe('news-topic');
    expect((await t.site.get('/api/public/search?q=news')).items).toMatchObject([{ path: '/all/news' }]);
  });
});

it('makes templates follow a menu and a setting', async () => {
  const settings = (values) => ['patch', `/api/sites/${t.site.key}`, { settings: values }];
  await t.site.ok(...settings({ phone: '555' }));
  await t.site.ok('post', '/api/menus', { name: 'Main', items: [{ label: 'Home', url: '/' }] });
  await t.site.layout('site', `{{#each (menu "main")}}{{label}}{{/each}} {{site.settings.phone}}`);
  await t.site.page('/', 'site');
  await t.site.ok('patch', '/api/menus/main', { name: 'Top bar' });
  await t.site.ok(...settings({ tel: '555' }));
  expect((await t.site.refused(...settings({ call: '556' }))).code).toBe('in-use');
  await t.site.ok('post', '/api/layouts/site/revisions/1/restore', { publish: true });
  expect(await t.site.html('/')).toBe('Home 555');
});

it('keeps the translations of what is reworded in a form or a menu', async () => {
  await t.site.ok('patch', `/api/sites/${t.site.key}`, { locales: ['en', 'de'] });
  const strings = {
    Nme: 'Vorname',
    Hlp: 'Hilfe',
    Go: 'Los',
    Tides: 'Gezeiten',
    Sea: 'Meer',
    Town: 'Ort',
    City: 'Stadt',
  };
  await t.site.ok('post', '/api/strings', { locale: 'de', strings });
  const form = (name, help, town, submitLabel) => ({
    submitLabel,
    fields: [
      { key: 'a', type: 'text', label: name, help },
      { key: 'b', type: 'text', label: town },
    ],
  });
  const menu = (heading, label) => ({ items: [{ label: heading, children: [{ label, url: '/tides' }] }] });
  await t.site.ok('post', '/api/forms', { name: 'Ask', ...form('Nme', 'Hlp', 'Town', 'Go') });
  await t.site.ok('post', '/api/menus', { name: 'Main', ...menu('Sea', 'Tides') });
  await t.site.layout(
    'site',
    '{{#each (menu "main")}}{{label}} {{#each children}}{{label}}{{/each}}{{/each}}{{form "Ask"}}',
  );
  await t.site.page('/de', 'site', {}, { locale: 'de' });
  expect(await t.site.html('/de')).toMatch(/Meer Gezeiten.*Vorname.*Hilfe.*Ort.*Los/s);

  await t.site.ok('patch', '/api/forms/Ask', form('Name', 'Help', 'City', 'Go on'));
  await t.site.ok('patch', '/api/menus/main', menu('At sea', 'Tide table'));
  expect(await t.site.html('/de')).toMatch(/Meer Gezeiten.*Vorname.*Hilfe.*Stadt.*Los/s);
});

it('gives a component and a form their new names in a page that comes back from the trash', async () => {
  await t.site.component('card', '({{props.title}})', { properties: [{ name: 'title' }] });
  await t.site.ok('post', '/api/forms', { name: 'ask', fields: [{ type: 'text', label: 'Question' }] });
  await t.site.layout('site', slots('main'));
  const blocks = [
    card({ title: 'one' }),
    { type: 'template', source: '{{component "card" title="two"}}{{form "ask"}}' },
  ];
  const { id } = await t.site.page('/', 'site', { main: blocks });
  await t.site.ok('delete', `/api/pages/${id}`);
  await t.site.ok('patch', '/api/components/card', { name: 'tile' });
  await t.site.ok('post', '/api/components/tile/properties/title/rename', { to: 'text' });
  await t.site.ok('patch', '/api/forms/ask', { name: 'contact' });
  await t.site.ok('post', `/api/trash/${id}/restore`);
  await t.site.ok('post', `/api/pages/${id}/publish`);
  expect(await t.site.html('/')).toMatch(/\(one\)\(two\).*Question/s);
});

it('refuses to rename what only a scheduled revision uses', async () => {
  await t.site.component('card', 'card');
  await t.site.layout('site', 'plain');
  await t.site.ok('patch', '/api/layouts/site', { source: '{{component "card"}}' });
  await t.site.ok('post', '/api/releases', { items: [{ type: 'layout', id: 'site' }], at: inHours(1) });
  await t.site.ok('post', '/api/layouts/site/revisions/1/restore');
  expect((await t.site.refused('patch', '/api/components/card', { name: 'tile' })).users).toMatchObject([
    { name: 'site' },
  ]);
});

it.each([
  [
    'a {{props.a}} {{"a"}} {{! props.a }} \\{{props.a}} {{data.a}}',
    ['a'],
    'a {{props.b}} {{"a"}} {{! props.a }} \\{{props.a}} {{data.a}}',
  ],
  [
    "{{#with props}}{{a}}{{/with}}{{lookup props 'a'}}{{@root.props.[a]}}",
    ['a'],
    "{{#with props}}{{b}}{{/with}}{{lookup props 'b'}}{{@root.props.b}}",
  ],
  ['{{#if props.if}}{{/if}}', ['if'], '{{#if props.b}}{{/if}}'],
  [
    '{{#each props.l key="a" as |i|}}{{a}}{{#each (menu)}}{{a}}{{../a}}{{i.a}}{{/each}}{{/each}}{{props.l.[0].a}}{{props.a}}',
    ['l', 'a'],
    '{{#each props.l key="b" as |i|}}{{b}}{{#each (menu)}}{{a}}{{../b}}{{i.b}}{{/each}}{{/each}}{{props.l.[0].b}}{{props.a}}',
  ],
])('changes only the reads of a name in %s', (source, path, expected) => {
  expect(renameReads(source, { kind: 'property', component: 'card', path, to: 'b' }, true).source).toBe(
    expected,
  );
});

it('serves the same pages after any renames and rollbacks of them', async () => {
  const list = { name: 'c', type: 'list', fields: [{ name: 'a' }, { name: 'b' }] };
  const loop = (holder) => `{{#each ${holder}.c}}<i>{{a}}/{{this.b}}</i>{{/each}}`;
  const rows = (text) => [{ a: `${text}a`, b: `${text}b` }];
  const paths = ['/', '/x', '/x/y', '/x/y/z', '/w'];
  async function furnish(site) {
    await site.component('card', `{{props.a}}|{{props.b}}|${loop('props')}|{{page.fields.a}}`, {
      properties: [{ name: 'a' }, { name: 'b', default: 'usual' }, list],
    });
    const passing = '{{component "card" a=page.fields.a c=(list (object a="1" b="2"))}}';
    await site.layout('root', `${passing}{{placeholder "a" inherit=true}}${slots('b')}`, {
      fields: [{ name: 'a' }],
    });
    const inside = `{{placeholder "a" inherit=true}}{{placeholder "c" inherit=true}}${loop('page.fields')}{{page.fields.b}}`;
    await site.layout('child', fill('b', inside), { parent: 'root', fields: [{ name: 'b' }, list] });
    const others = '{{#with (pageAt "/x/y")}}{{fields.b}}{{/with}}';
    await site.layout('other', `${slots('a', 'b')}{{page.fields.b}}${others}`, { fields: [{ name: 'b' }] });
    const blocks = [
      card({ a: 'A', c: rows('block') }),
      { type: 'template', source: '{{component "card" b=page.fields.a}}' },
    ];
    await site.page('/', 'root', { a: blocks, b: 'home' }, { fields: { a: 'home-a' } });
    await site.page('/x', 'other', { a: 'x-a', b: 'x-b' }, { fields: { b: 'x-field' } });
    await site.page(
      '/x/y',
      'child',
      { c: card({ b: 'B' }) },
      { fields: { a: 'y-a', b: 'y-b', c: rows('y') } },
    );
    await site.page('/x/y/z', 'child');
    await site.page('/w', 'root');
  }
  async function renamable(site) {
    const names = (declared) =>
      declared.flatMap(({ name, fields = [] }) => [name, ...fields.map((one) => `${name}.${one.name}`)]);
    const layouts = (await site.get('/api/layouts')).items.flatMap(({ name, fields, placeholders }) => [
      ...names(fields).map((field) => `layouts/${name}/fields/${field}`),
      ...names(placeholders).map((placeholder) => `layouts/${name}/placeholders/${placeholder}`),
    ]);
    const { properties } = await site.get('/api/components/card');
    return [...layouts, ...names(properties).map((name) => `components/card/properties/${name}`)];
  }

  let renames = 0;
  const step = fc.tuple(fc.nat(99), fc.constantFrom('a', 'b', 'c', 'd', 'page', 'each'), fc.boolean());
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 12, maxLength: 12 }), async (steps) => {
      const site = await t.app.newSite();
      await furnish(site);
      const before = await pages(site, paths);
      for (const [pick, to, isUndone] of steps) {
        const [all, newest] = [await renamable(site), await newestRelease(site)];
        const { status } = await site.call('post', `/api/${all[pick % all.length]}/rename`, { to });
        expect([200, 409]).toContain(status);
        expect(await pages(site, paths)).toEqual(before);
        if ((await newestRelease(site)).id === newest.id) continue;
        renames++;
        if (isUndone) await rollBack(site);
        expect(await pages(site, paths)).toEqual(before);
      }
    }),
    { seed: 10, numRuns: Math.max(3, Number(process.env.MODEL_SEEDS ?? 0)), endOnFailure: true },
  );
  expect(renames).toBeGreaterThan(12);
});
