import { readdirSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { withRole } from '../../access/support.js';
import { eventually, fill, slots, useSite } from '../../support/app.js';
import { cleanUp, cli, spawnMasterpage, temporaryFolder } from '../../support/process.js';
import { Checkout } from './support.js';

const t = useSite();
afterEach(cleanUp);

const [SITE, CHILD, CARD] = ['layouts/Site.hbs', 'layouts/child.hbs', 'components/card.hbs'];
const LINES = 'one\ntwo\nthree\nfour\nfive\n';

/** A site with a page under two layouts and a component, and a folder pulled from it. */
async function furnished(site = t.site) {
  await site.component('card', LINES);
  await site.layout('Site', `{{component "card"}}${slots('body')}`);
  await site.layout('child', fill('body', slots('main', 'aside')), { parent: 'Site' });
  await site.page('/', 'child', { main: 'M', aside: 'A' });
  return Checkout.of(site);
}

const editCard = async (from, to, publish = true, site = t.site) => {
  const { source } = await site.get('/api/components/card');
  return site.ok('patch', '/api/components/card', { source: source.replace(from, to), publish });
};
const cardDraft = async () => (await t.site.get('/api/components/card')).source;
const history = async () => [
  await t.site.all('/api/audit?limit=1000'),
  await t.site.get('/api/pushes/items'),
];
const releases = () => t.site.all('/api/releases');

describe('pull', () => {
  it('writes readable files, after which neither a push nor a pull changes anything', async () => {
    await t.site.ok('post', '/api/assets', { name: 'con/v1.tmp/a.js', source: 'a\r\nb\r', publish: true });
    await t.site.component('note', '---\r\n{{props.text}}', { properties: [{ name: 'text' }] });
    await t.site.layout('grid', undefined, { placeholderCount: 2 });
    await t.site.layout('unfinished', 'x', { publish: false });
    const folder = await furnished();
    const [files, before] = [folder.files(), await history()];

    expect(files).toMatchObject({
      'assets/%63on/v1.tmp/a.js': 'a\nb\n',
      'components/note.hbs': '---\nproperties:\n  - name: text\n    type: text\n---\n---\n{{props.text}}',
      [CHILD]: `---\nparent: Site\n---\n${fill('body', slots('main', 'aside'))}`,
      [CARD]: LINES,
    });
    expect(files).not.toHaveProperty(['layouts/unfinished.hbs']);
    expect(await folder.push()).toMatchObject({ files: [], release: null });
    expect(await folder.pull()).toMatchObject({ files: {}, drafts: [{ file: 'layouts/unfinished.hbs' }] });
    expect(folder.files()).toEqual(files);

    for (const [file, text] of Object.entries(files))
      folder.write({ [file]: Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le') });
    expect((await folder.diff()).files).toEqual([]);
    expect((await folder.push()).release).toBeNull();
    expect(await history()).toEqual(before);
  });

  it('follows no link out of the folder', async () => {
    await t.site.component('card', 'x');
    const [folder, outside] = [new Checkout(t.site), temporaryFolder()];
    symlinkSync(outside, join(folder.root, 'components'), 'junction');

    await expect(folder.pull()).rejects.toMatchObject({
      problems: [{ file: 'components', code: 'not-a-file' }],
    });
    expect(readdirSync(outside)).toEqual([]);
  });

  it("keeps the folder's edits and deletions, and takes the admin's renames and deletions", async () => {
    for (const name of ['mine', 'theirs', 'edited', 'revived']) await t.site.component(name, name);
    const folder = await furnished();
    folder.edit(CARD, 'one', 'ONE').write({ 'components/mine.hbs': null, 'components/revived.hbs': null });
    folder.write({ 'components/edited.hbs': 'new' });
    for (const name of ['theirs', 'edited']) await t.site.ok('delete', `/api/components/${name}`);
    await t.site.ok('patch', '/api/components/revived', { source: 'new', publish: true });
    await t.site.ok('patch', '/api/layouts/Site', { name: 'frame' });

    expect((await folder.refusal()).conflicts).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ file: SITE, change: 'renamed', renamedTo: 'frame', by: 'Admin token' }),
        expect.objectContaining({ file: 'components/theirs.hbs', change: 'removed', by: 'Admin token' }),
      ]),
    );
    expect((await folder.pull()).files).toEqual({
      [CARD]: 'kept',
      'components/mine.hbs': 'kept-deleted',
      'components/theirs.hbs': 'removed',
      'components/edited.hbs': 'conflict-deleted-there',
      'components/revived.hbs': 'conflict-deleted-here',
      [SITE]: 'removed',
      'layouts/frame.hbs': 'added',
      [CHILD]: 'updated',
    });
    expect((await folder.push()).files).toEqual([
      { file: CARD, action: 'update' },
      { file: 'components/edited.hbs', action: 'add' },
      { file: 'components/mine.hbs', action: 'delete' },
    ]);
  });
});

describe('push', () => {
  it('publishes changes that need each other, with additions, deletions and a rename, as one release', async () => {
    const folder = await furnished();
    const before = await releases();
    folder.write({
      [CARD]: null,
      [CHILD]: null,
      'layouts/article.hbs': `---\nparent: Site\n---\n${fill('middle', slots('main', 'side'))}`,
      [SITE]: `{{component "a"}}${slots('middle')}`,
      'components/a.hbs': '{{component "b" text="T"}}',
      'components/b.hbs': '---\nproperties: [{ name: text }]\n---\n{{props.text}} {{asset "css/a.css"}}',
      'assets/css/a.css': 'a {}',
      'layouts/grid.hbs': '---\nplaceholderCount: 2\n---\n\n',
    });
    expect((await folder.refusal()).problems).toMatchObject([
      { file: CHILD, message: expect.stringContaining('"renames"') },
    ]);
    folder.edit(
      'masterpage.json',
      '{',
      '{ "renames": { "child": "article" }, "moves": { "article": { "aside": "side" } },',
    );

    const { release, files } = await folder.push();

    expect(files).toContainEqual({ file: 'layouts/article.hbs', action: 'rename', from: CHILD });
    expect(await t.site.html('/')).toMatch(/^T \S+a\.\w+\.css\[\[M]\[A]]$/);
    expect((await releases()).map(({ id }) => id)).toEqual([release.id, ...before.map(({ id }) => id)]);
    expect(await t.site.all('/api/trash')).toMatchObject([{ name: 'card' }]);
    expect((await folder.diff()).files).toEqual([]);
    // The rename and the move are still in the manifest.
    await folder.edit('layouts/article.hbs', '[', '![').push();
    expect(await t.site.html('/')).toContain('[![M][A]]');
  });

  it('takes a moved file for a rename, and lets a parent and its child change places', async () => {
    const folder = await furnished();
    await folder
      .write({ 'layouts/b.hbs': slots('x'), 'layouts/a.hbs': `---\nparent: b\n---\n${fill('x', '')}` })
      .push();
    renameSync(join(folder.root, CHILD), join(folder.root, 'layouts/article.hbs'));
    await folder
      .write({ 'layouts/a.hbs': slots('y'), 'layouts/b.hbs': `---\nparent: a\n---\n${fill('y', '')}` })
      .push();

    expect(await t.site.all('/api/pages')).toMatchObject([{ layout: 'article' }]);
    expect(await t.site.get('/api/layouts/b')).toMatchObject({ parent: 'a', status: 'published' });
  });

  it('saves nothing if a file has an error, and names each by its place on disk', async () => {
    const folder = await furnished();
    const before = await history();
    folder.edit(CARD, 'one', 'ONE').write({
      'components/bad.hbs': '---\r\ndescription: Bad\r\n---\r\n\r\n  {{nope 1}}',
      'components/user.hbs': '{{component "bad"}}',
      'layouts/lost.hbs': '---\ndescription: Lost\nparent: Sight\n---\n',
      'layouts/x.hbs': '---\nparent: y\n---\n',
      'layouts/y.hbs': '---\nparent: x\n---\n',
    });

    expect((await folder.refusal()).problems).toMatchObject([
      { file: 'layouts/y.hbs', line: 2, code: 'master-cycle' },
      {
        file: 'components/bad.hbs',
        line: 5,
        column: 3,
        code: 'unknown-helper',
        message: expect.not.stringContaining('line'),
      },
      { file: 'layouts/lost.hbs', line: 3, column: 1, code: 'master-not-found' },
    ]);
    expect(await history()).toEqual(before);
  });

  it('points at the unchanged child that a parent would break', async () => {
    const folder = (await furnished()).edit(SITE, 'body', 'middle');
    expect((await folder.refusal()).problems).toMatchObject([
      { file: CHILD, line: 4, code: 'unknown-placeholder' },
    ]);
  });

  it('takes more than one request of the rest of the API may hold', async () => {
    const folder = await Checkout.of(t.site);
    for (const name of 'abc') folder.write({ [`assets/${name}.css`]: name.repeat(1_900_000) });
    await folder.push();
    expect(await t.site.all('/api/assets')).toMatchObject(
      Array(3).fill({ size: 1_900_000, status: 'published' }),
    );
  });

  it('is refused when the admin saves between its listing and its write', async () => {
    const folder = (await furnished()).edit(CARD, 'one', 'ONE');
    const send = folder.server.push.bind(folder.server);
    folder.server.push = async (body) => (await editCard('five', 'FIVE', false), send(body));

    expect((await folder.refusal()).conflicts).toMatchObject([
      { file: CARD, change: 'draft', by: 'Admin token' },
    ]);
    expect(await cardDraft()).toBe(LINES.replace('five', 'FIVE'));
  });

  it('is safe to repeat after an interruption, even while the first is still under way', async () => {
    const folder = (await furnished()).edit(CARD, 'one', 'ONE');
    const [call, interrupted] = [folder.remote.call.bind(folder.remote), []];
    folder.remote.call = async (...args) => {
      if (args[1] !== '/pushes') return call(...args);
      if (interrupted.push(args) === 1) throw new Error('Interrupted');
      await call(...interrupted[0]);
      return call(...args);
    };

    await expect(folder.push()).rejects.toMatchObject({ wasPush: true });
    expect(await folder.push()).toMatchObject({ files: [], release: null });
    expect(await t.site.html('/')).toMatch(/^ONE/);
  });
});

describe('a dry run', () => {
  it('reports stranded content and what settles it, and changes nothing on either side', async () => {
    const folder = (await furnished()).edit(CHILD, 'aside', 'sidebar').write({ 'layouts/new.hbs': 'new' });
    const before = [await history(), folder.files()];
    const impactWith = async (options) => (await folder.push({ dryRun: true, ...options })).impact;
    const moves = [{ from: 'aside', to: 'sidebar' }];

    expect(await impactWith()).toMatchObject({
      affected: ['/'],
      brokenPages: 1,
      broken: [{ path: '/', causes: [{ code: 'content-would-be-unplaced' }] }],
      problems: [{ file: CHILD, message: expect.stringContaining('--move child:aside=sidebar') }],
    });
    expect(await impactWith({ moves })).toMatchObject({ affectedPages: 1, brokenPages: 0, problems: [] });
    expect(await impactWith({ allowUnplaced: true })).toMatchObject({
      brokenPages: 0,
      toleratedPages: 1,
      problems: [],
    });
    expect([await history(), folder.files()]).toEqual(before);

    expect(
      await folder.push({ moves: [...moves, { layout: 'chlid', from: 'aside', to: 'main' }] }),
    ).toMatchObject({
      moved: [{ layout: 'child', from: 'aside', to: 'sidebar' }],
      warnings: [expect.stringMatching(/^These moves do nothing.*: "chlid:aside=main"\.$/)],
    });
    expect(await t.site.html('/')).toContain('[[M][A]]');
  });

  it('finds a page that only its own content would break', async () => {
    await t.site.component('note', '{{props.text}}', { properties: [{ name: 'text' }] });
    const folder = await furnished();
    await t.site.page('/note', 'child', {
      main: [{ type: 'component', name: 'note', properties: { text: 'x' } }],
    });

    const { impact } = await folder.write({ 'components/note.hbs': 'plain' }).push({ dryRun: true });

    expect(impact).toMatchObject({ broken: [{ path: '/note', causes: [{ code: 'unknown-property' }] }] });
  });
});

describe('a change in the admin', () => {
  it('stops a push, shows in a diff by its side, and is merged by a pull', async () => {
    const folder = (await furnished()).edit(CARD, 'one', 'ONE').edit(CHILD, '[', '![');
    const designer = await withRole(t.site, 'designer');
    const { updatedBy: by } = await editCard('five', 'FIVE', true, designer);
    await t.site.component('other', 'x');

    expect((await folder.refusal()).conflicts).toMatchObject([{ file: CARD, change: 'published', by }]);
    expect((await folder.diff()).files).toMatchObject([
      { file: CARD, changedIn: 'both', patch: expect.stringMatching(/^-one\n\+ONE$/m) },
      { file: 'components/other.hbs', changedIn: 'server', onlyIn: 'server' },
      { file: CHILD, changedIn: 'folder' },
    ]);
    expect((await folder.pull()).files).toMatchObject({ [CARD]: 'merged', [CHILD]: 'kept' });
    await folder.push();
    expect(await t.site.html('/')).toBe('ONE\ntwo\nthree\nfour\nFIVE\n[![M][A]]');
  });

  it('to the same line leaves markers, which no push takes', async () => {
    const folder = (await furnished()).edit(CARD, 'two', 'mine');
    await editCard('two', 'theirs');

    expect((await folder.pull()).files).toEqual({ [CARD]: 'conflict' });
    expect(folder.read(CARD)).toBe(
      LINES.replace('two', '<<<<<<< folder\nmine\n=======\ntheirs\n>>>>>>> server'),
    );
    expect((await folder.refusal()).problems).toMatchObject([
      { file: CARD, line: 2, code: 'conflict-markers' },
    ]);
    await folder.write({ [CARD]: 'both' }).push();
    expect(await cardDraft()).toBe('both');
  });

  it('that is only a draft is neither published nor overwritten, until it is pulled', async () => {
    const folder = await furnished();
    await editCard('five', 'FIVE', false);
    await folder.edit(CHILD, '[', '![').push();
    expect(await t.site.html('/')).toBe(`${LINES}[![M][A]]`);

    await folder.edit(CARD, 'one', 'ONE').pull();
    expect((await folder.refusal()).conflicts).toMatchObject([{ file: CARD, change: 'draft' }]);
    await t.site.ok('patch', '/api/layouts/Site', { description: 'Other unpublished work' });
    expect(await folder.pull({ drafts: [CARD] })).toMatchObject({
      files: { [CARD]: 'merged' },
      drafts: [{ file: SITE }],
    });
    await folder.push();
    expect(await t.site.html('/')).toMatch(/^ONE[^]*FIVE/);
    expect((await t.site.get('/api/layouts/Site')).status).toBe('changed');
  });
});

describe('in CI, whose lock is never committed', () => {
  it('pushes edits, reverts, additions and deletions to two sites, and leaves alone what it never had', async () => {
    const [repository, production] = [await furnished(), await t.app.newSite()];
    await production.component('other', 'x');
    for (const files of [
      { [CARD]: 'first', 'components/new.hbs': 'new' },
      { [CARD]: 'second', 'components/new.hbs': null },
      { [CARD]: LINES, 'components/new.hbs': 'again' },
    ]) {
      repository.write(files).commit();
      for (const site of [t.site, production]) {
        await repository.clone(site).push();
        const live = (await site.all('/api/components')).filter(({ name }) => name !== 'other');
        expect(live).toHaveLength(files['components/new.hbs'] === null ? 1 : 2);
        expect(await site.get('/api/components/card')).toMatchObject({
          source: files[CARD],
          status: 'published',
        });
      }
    }
    expect((await production.get('/api/components/other')).status).toBe('published');
  });

  it('still stops at a rollback, a deletion or an edit in the admin, until someone pulls', async () => {
    const repository = (await furnished()).write({ 'components/new.hbs': 'new' }).commit();
    await repository.clone().push();
    const { release } = await repository.edit(CARD, 'one', 'ONE').commit().clone().push();
    await t.site.ok('post', `/api/releases/${release.id}/rollback`);
    await t.site.ok('delete', '/api/components/new');

    expect((await repository.clone().refusal()).conflicts).toMatchObject([
      { file: CARD, change: 'published' },
      { file: 'components/new.hbs', change: 'removed' },
    ]);
    expect((await repository.pull()).files).toEqual({ [CARD]: 'updated', 'components/new.hbs': 'removed' });
    await repository
      .write({ [CARD]: 'fixed', 'components/new.hbs': 'back' })
      .commit()
      .clone()
      .push();
    await editCard('fixed', 'hotfix');
    expect((await repository.clone().refusal()).conflicts).toMatchObject([{ file: CARD }]);

    // The same fix, made by hand in git.
    await repository
      .write({ [CARD]: 'hotfix' })
      .commit()
      .clone()
      .push();
    await repository
      .write({ [CARD]: 'later' })
      .commit()
      .clone()
      .push();
    expect(await cardDraft()).toBe('later');
  });

  it("takes another's push for a change, unless git shows that the folder builds on it", async () => {
    const repository = (await furnished()).commit();
    const colleague = await withRole(t.site, 'designer');
    const [behind, stranger] = [repository.clone(colleague), await Checkout.of(t.site)];
    const { release } = await repository.edit(CARD, 'one', 'ONE').commit().clone().push();
    expect(release.name).toMatch(/^Push from commit [\da-f]{7}: "card"$/);

    for (const folder of [behind, stranger])
      expect((await folder.refusal()).conflicts).toMatchObject([{ file: CARD, change: 'pushed' }]);
    const current = repository.edit(CARD, 'ONE', 'Uno').to(colleague);
    expect((await current.diff()).files).toMatchObject([{ changedIn: 'folder' }]);
    await editCard('five', 'FIVE');
    expect((await current.pull()).files).toEqual({ [CARD]: 'merged' });
    expect(current.read(CARD)).toBe('Uno\ntwo\nthree\nfour\nFIVE\n');
  });
});

describe('a watch', () => {
  it("saves drafts through errors and outages, and stops at the admin's edit", async () => {
    const folder = await furnished();
    const { events, stop } = folder.watch();
    const heard = (event) =>
      eventually(() => expect(events.splice(0)).toContainEqual(expect.objectContaining(event)));
    try {
      await heard({ event: 'ready' });
      folder.write({ 'components/.card.hbs.swp': 'x', 'components/card.hbs.tmp': 'saved', [CHILD]: '{{' });
      renameSync(join(folder.root, 'components/card.hbs.tmp'), join(folder.root, CARD));
      await eventually(() => expect(events).toContainEqual({ event: 'saved', file: CARD }));
      await heard({ event: 'problem', file: CHILD, line: 1 });
      expect([await cardDraft(), await t.site.html('/')]).toEqual(['saved', `${LINES}[[M][A]]`]);

      folder.remote.call = () => Promise.reject(new Error('No answer.'));
      folder.write({ [CARD]: LINES });
      await heard({ event: 'offline' });
      delete folder.remote.call;
      await heard({ event: 'saved', file: CARD });
      expect(await cardDraft()).toBe(LINES);

      await editCard('five', 'FIVE', false);
      folder.edit(CARD, 'one', 'ONE');
      await heard({ event: 'conflict', file: CARD, change: 'draft' });
      expect(await cardDraft()).toBe(LINES.replace('five', 'FIVE'));
      await folder.pull({ drafts: true });
      await heard({ event: 'saved', file: CARD });
      expect(await cardDraft()).toMatch(/^ONE[^]*FIVE/);
    } finally {
      await stop();
    }
  });
});

it('as commands, answers in words or JSON, with the exit code that fits', async () => {
  const folder = await furnished();
  const start = (from, ...args) =>
    spawnMasterpage(
      { MASTERPAGE_TOKEN: t.site.token },
      { command: cli(...args, '--url', t.site.origin, '--site', t.site.key), cwd: from.root },
    );
  const stranding = folder.clone().edit(CHILD, 'aside', 'side');
  const watch = start(folder, 'push', '--watch');
  const [dryRun, diff] = await Promise.all([
    start(stranding, 'push', '--dry-run').ended,
    start(stranding, 'diff', '--exit-code').ended,
  ]);
  expect(dryRun).toMatchObject({
    code: 3,
    stdout: expect.stringContaining('1 page affected, 1 would break'),
  });
  expect(diff).toMatchObject({
    code: 5,
    stdout: expect.stringContaining('child.hbs: changed in the folder\n--- '),
  });
  await eventually(() => expect(watch.stdout).toContain('Watching'));
  expect((await watch.interruptGroup()).code).toBe(0);

  await editCard('one', 'ONE');
  const withoutSite = { command: cli('push', '--url', t.site.origin), cwd: folder.root };
  const [conflict, forgotten] = await Promise.all([
    start(folder, 'push', '--json').ended,
    spawnMasterpage({ MASTERPAGE_TOKEN: t.site.token }, withoutSite).ended,
  ]);
  const advice = expect.stringContaining(`masterpage pull --url ${t.site.origin} --site ${t.site.key}`);
  expect([conflict.code, JSON.parse(conflict.stdout).error]).toMatchObject([
    4,
    { conflicts: [{ file: CARD }], message: advice },
  ]);
  expect(forgotten).toMatchObject({ code: 2, stderr: expect.stringContaining(`Add --site ${t.site.key},`) });
});
