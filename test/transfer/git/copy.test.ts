import { eventually, slots } from '../../support/app.js';
import { cleanUp, cli, spawnMasterpage } from '../../support/process.js';
import { configure, furnish, useTwoServers } from './staging.js';
import { Checkout, load } from './support.js';

const { copyPages } = await load('transfer/git/copy');
const { staging, production } = useTwoServers();
afterEach(cleanUp);

const copy = (paths, options, target = production.site) =>
  copyPages(new Checkout(staging.site).server, new Checkout(target).server, paths, options);
const actions = ({ files }) => Object.fromEntries(files.map(({ file, action }) => [file, action]));
const audit = (site = production.site) => site.all('/api/audit?limit=1000');
const pageAt = async (site, path) => (await site.get(`/api/pages?path=${path}`)).items[0];
const edit = async (site, path, main, publish = true) =>
  site.ok('patch', `/api/pages/${(await pageAt(site, path)).id}`, { contents: { main }, publish });

async function onePage() {
  await staging.site.layout('site', slots('main'));
  await staging.site.page('/a', 'site', { main: 'one' });
  return copy(['/a']);
}

it.each([
  ['another server', () => production.site],
  ['another site of the same server', () => staging.app.newSite()],
])(
  'copies pages to %s with all that they need, once, as a release that a rollback undoes',
  async (_, targetOf) => {
    const { logo } = await furnish(staging.site);
    const [target, paths] = [await targetOf(), ['/about', '/thanks']];
    const [empty, releases] = [await audit(target), await target.all('/api/releases')];

    const rehearsed = await copy(paths, { dryRun: true }, target);
    expect([rehearsed.impact.problems, await audit(target)]).toEqual([[], empty]);
    const copied = await copy(paths, {}, target);

    expect(rehearsed.files).toEqual(copied.files);
    expect(copied.files.map(({ file }) => file)).toEqual([
      ...[
        '/about',
        '/thanks',
        'assets/dark.css',
        'components/brand.hbs',
        'files/fonts/text.woff2',
        'forms/contact.yaml',
      ],
      ...[
        'layouts/site.hbs',
        `media/logo.${logo.id}.jpg`,
        'menus/main.yaml',
        'settings/site.yaml',
        'strings/fr.yaml',
        'themes/dark.yaml',
      ],
    ]);
    expect(await target.all('/api/releases')).toHaveLength(releases.length + 1);
    expect(await target.html('/about')).toMatch(
      /dark.*Our logo.*By the seaBienvenue<a href="\/about">About.*<form.*<figure>/s,
    );
    expect(await target.get('/api/forms/contact')).toMatchObject({ successPage: '/thanks', recipients: [] });

    const done = await audit(target);
    expect(await copy(paths, {}, target)).toMatchObject({ files: [], release: null });
    expect(await audit(target)).toEqual(done);

    await target.ok('post', `/api/releases/${copied.release.id}/rollback`, {});
    await eventually(async () => expect((await target.visit('/about')).status).toBe(404));
    expect(await target.all('/api/forms')).toEqual([]);

    await copy(paths, {}, target);
    await target.ok('post', '/api/pages/move', { from: '/thanks', to: '/merci', publish: true });
    await eventually(async () =>
      expect(await target.html('/about')).toMatch(/<a href="\/merci">On<\/a>.*<figure>/s),
    );
  },
);

it('can leave the release waiting, and makes no second one', async () => {
  await furnish(staging.site);

  const { release } = await copy(['/about'], { draft: true });

  expect((await production.site.visit('/about')).status).toBe(404);
  expect((await production.site.get(`/api/sites/${production.site.key}`)).locales).toEqual(['en']);
  const waiting = await audit();
  expect((await copy(['/about'], { draft: true })).release).toEqual(release);
  expect(await audit()).toEqual(waiting);
  await production.site.ok('post', `/api/releases/${release.id}/publish`, {});
  await eventually(async () =>
    expect(await production.site.html('/about')).toMatch(/Bienvenue.*<form.*<figure>/s),
  );
  expect(await copy(['/about'])).toMatchObject({ release: null });
});

it("updates its own earlier copy, but replaces the target's edits only when asked", async () => {
  await onePage();
  await edit(staging.site, '/a', 'two');
  await edit(staging.site, '/a', 'not live', false);
  expect(actions(await copy(['/a']))).toEqual({ '/a': 'update' });
  expect(await production.site.html('/a')).toBe('[two]');

  await edit(staging.site, '/a', 'three');
  for (const [publish, change] of [
    [false, 'draft'],
    [true, 'published'],
  ]) {
    await edit(production.site, '/a', 'theirs', publish);
    await expect(copy(['/a'])).rejects.toMatchObject({ conflicts: [{ file: '/a', change }] });
  }
  await copy(['/a'], { overwrite: true });
  expect(await production.site.html('/a')).toBe('[three]');

  await production.site.ok('delete', `/api/pages/${(await pageAt(production.site, '/a')).id}`);
  await expect(copy(['/a'])).rejects.toMatchObject({ conflicts: [{ change: 'removed' }] });
});

it('copies again after a copy was rolled back, unless that brought back work of the target', async () => {
  const rollBack = ({ release }) => production.site.ok('post', `/api/releases/${release.id}/rollback`, {});
  await onePage();
  await edit(staging.site, '/a', 'two');
  await rollBack(await copy(['/a']));
  await rollBack(await copy(['/a']));
  expect(await production.site.html('/a')).toBe('[one]');

  await edit(staging.site, '/a', 'three');
  expect(actions(await copy(['/a']))).toEqual({ '/a': 'update' });
  expect(await production.site.html('/a')).toBe('[three]');

  await edit(production.site, '/a', 'theirs');
  await rollBack(await copy(['/a'], { overwrite: true }));
  await expect(copy(['/a'])).rejects.toMatchObject({ conflicts: [{ file: '/a', change: 'published' }] });
});

it("keeps the target's design, strings and settings, and fills only their gaps", async () => {
  await furnish(staging.site);
  const { site } = production;
  await site.component('brand', 'Ours');
  await configure(site, { locales: ['de', 'fr'], defaultLocale: 'de', settings: { tagline: 'Ours' } });
  await site.ok('post', '/api/strings', { locale: 'fr', strings: { Welcome: 'Coucou' } });

  expect(actions(await copy(['/about', '/thanks']))).toMatchObject({
    'components/brand.hbs': 'keep',
    'strings/fr.yaml': 'update',
  });

  expect(await site.html('/about')).toContain('OursCoucou');
  expect(await site.get(`/api/sites/${site.key}`)).toMatchObject({
    locales: ['de', 'fr', 'en'],
    defaultLocale: 'de',
  });
  expect(actions(await copy(['/about'], { overwriteDesign: true }))).toEqual({
    'components/brand.hbs': 'update',
  });
  expect(await site.html('/about')).toMatch(/Our logo.*OursCoucou/);
});

it("copies nothing if a page does not fit the target's layout", async () => {
  await staging.site.layout('site', slots('main'));
  await staging.site.page('/a', 'site', { main: 'one' });
  await production.site.layout('site', slots('other'));

  await expect(copy(['/a'])).rejects.toMatchObject({
    problems: [{ file: '/a', code: 'unknown-placeholder' }],
  });
  expect(await production.site.all('/api/pages')).toEqual([]);
});

it('reports in a dry run only the other pages that the design reaches', async () => {
  await onePage();
  await production.site.page('/theirs', 'site', {});
  await staging.site.ok('patch', '/api/layouts/site', {
    source: slots('body'),
    publish: true,
    move: { main: 'body' },
  });
  await staging.site.page('/new', 'site', { body: 'new' });
  const options = { overwriteDesign: true };

  const { impact } = await copy(['/a', '/new'], { ...options, dryRun: true });

  expect(impact).toMatchObject({ affected: ['/theirs'], affectedPages: 1, brokenPages: 0, problems: [] });
  await copy(['/a', '/new'], options);
  expect(await production.site.html('/a')).toBe('[one]');
});

it('keeps translations together', async () => {
  await configure(staging.site, { locales: ['en', 'fr'] });
  await onePage();
  await staging.site.page(
    '/fr/a',
    'site',
    {},
    { locale: 'fr', translationOf: (await pageAt(staging.site, '/a')).id },
  );

  await copy(['/fr'], { below: true });

  const { id } = await pageAt(production.site, '/a');
  expect(JSON.stringify(await production.site.get(`/api/pages/${id}/translations`))).toContain('/fr/a');
});

it('is a command, which gives each server only its own token', async () => {
  await onePage();
  await edit(staging.site, '/a', 'two');
  await edit(production.site, '/a', 'theirs');
  const { secret: token } = await staging.site.ok('post', '/api/tokens', { name: 'Copy', role: 'designer' });
  const run = (env, ...args) => {
    const from = ['--from', staging.site.origin, '--from-site', staging.site.key];
    const to = ['--url', production.site.origin, '--site', production.site.key];
    const command = cli('copy', ...args, ...from, ...to);
    return spawnMasterpage({ MASTERPAGE_TOKEN: production.site.token, ...env }, { command }).ended;
  };
  const env = { MASTERPAGE_FROM_TOKEN: token };

  expect(await run({}, '/a')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('MASTERPAGE_FROM_TOKEN'),
  });
  expect(await run(env, '/a')).toMatchObject({
    code: 4,
    stderr: expect.stringMatching(/\/a: published by.*--overwrite/s),
  });
  expect(await run(env, '/a', '--overwrite', '--dry-run')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^update +\/a\s+This was a dry run/),
  });
  expect(await run(env, '/a', '--overwrite')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^update {2}\/a\nPublished 1 change/),
  });
});
