import { cpSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { eventually, useSite } from '../../support/app.js';
import { cleanUp, cli, spawnMasterpage } from '../../support/process.js';
import { Checkout } from './support.js';

const t = useSite();
afterEach(cleanUp);

const [CARD, NOTE, LOCK] = ['components/card.hbs', 'components/note.hbs', 'masterpage.lock'];

async function pulled(site = t.site) {
  await site.component('card', 'v0');
  await site.component('note', 'v0');
  return Checkout.of(site);
}

const sourceOf = async (name, site = t.site) => (await site.get(`/api/components/${name}`)).source;
const conflictsOf = async (folder, options) => (await folder.refusal(options)).conflicts;
/** As 0.1.0 wrote it, with no push named. */
const withOldLock = (folder) => folder.write({ [LOCK]: folder.read(LOCK).replace(/\.[\da-f]{8}"/g, '"') });

describe.each([
  ['without git', (folder) => folder, (folder) => folder.clone(), 'absent'],
  ['in git', (folder) => folder.commit(), (folder) => folder.gitClone(), 'lacks-commit'],
  ['that is shallow', (folder) => folder.commit().commit(), (folder) => folder.gitClone(1), 'shallow'],
])('an outdated clone %s, with the same token', (_, save, copy, git) => {
  it('undoes no edit, addition or deletion in a push, a dry run or a watch, and goes on after a pull', async () => {
    const current = save(await pulled());
    const outdated = copy(current);
    await save(current.write({ [CARD]: 'v1', [NOTE]: null, 'components/new.hbs': 'new' })).push();
    const before = await t.site.get('/api/pushes/items');
    const expected = [
      { file: CARD, change: 'pushed' },
      { file: 'components/new.hbs', change: 'pushed' },
      { file: NOTE, change: 'removed' },
    ].map((conflict) => ({ ...conflict, git: expect.stringMatching(`^(${git}|older-commit)$`) }));

    expect(await conflictsOf(outdated)).toMatchObject(expected);
    expect(await conflictsOf(outdated, { dryRun: true })).toMatchObject(expected);
    save(outdated.write({ [CARD]: 'mine' }));
    const { events, stop } = outdated.watch();
    await eventually(() => expect(events).toContainEqual({ event: 'ready' })).finally(stop);
    expect(events).toContainEqual(expect.objectContaining({ event: 'conflict', file: CARD, git }));
    expect(await t.site.get('/api/pushes/items')).toEqual(before);

    await outdated.pull();
    await outdated.write({ [CARD]: 'both', [NOTE]: 'again' }).push();
    expect([await sourceOf('card'), await sourceOf('note'), await sourceOf('new')]).toEqual([
      'both',
      'again',
      'new',
    ]);
  });

  it('does not undo a revert to the very content that its lock has', async () => {
    const current = save((await pulled()).write({ [CARD]: 'v1' }));
    const outdated = save(copy(current).write({ 'README.md': 'Another commit' }));
    await current.push();
    await save(current.write({ [CARD]: 'v0' })).push();

    expect(await conflictsOf(outdated)).toMatchObject([{ file: CARD, change: 'pushed', git }]);
  });

  it("leaves alone the draft that another clone's watch saved", async () => {
    const current = save(await pulled());
    const outdated = copy(current);
    for (const folder of [current.write({ [CARD]: 'watched' }), outdated]) {
      const { events, stop } = folder.watch();
      await eventually(() => expect(events).toContainEqual({ event: 'ready' })).finally(stop);
    }

    expect(await conflictsOf(outdated.write({ [CARD]: 'mine' }))).toMatchObject([{ change: 'draft' }]);
    expect(await sourceOf('card')).toBe('watched');
  });
});

it("gives version 0.1.0's command no means of taking a push with the same token for its own", async () => {
  await (await pulled()).write({ [CARD]: 'v1' }).push();

  const { caller, items } = await t.site.get('/api/pushes/items');

  expect(items.find(({ name }) => name === 'card').pushed.by).not.toBe(caller);
});

describe('a current clone', () => {
  it('goes on in CI with one commit of history, however long ago an item was last pushed', async () => {
    const repository = (await pulled()).commit();
    const others = Array.from({ length: 11 }, (_, index) => ({ 'README.md': `${index}` }));
    for (const files of [{ [CARD]: 'v1' }, { [NOTE]: null }, ...others, { [CARD]: 'v0', [NOTE]: 'back' }])
      await repository.write(files).commit().gitClone(1).push();

    expect([await sourceOf('card'), await sourceOf('note')]).toEqual(['v0', 'back']);
    expect((await t.site.get('/api/pushes/items')).commits).toHaveLength(10);
  });

  it('is told to fetch more when a shallow clone cannot show it, which then helps', async () => {
    const repository = (await pulled()).write({ [CARD]: 'v1' }).commit();
    await repository.gitClone(1).push();
    const clone = repository
      .write({ [CARD]: 'v2' })
      .commit()
      .write({ [CARD]: 'v3' })
      .commit()
      .gitClone(1);
    const command = cli('push', '--url', t.site.origin, '--site', t.site.key);

    expect(
      await spawnMasterpage({ MASTERPAGE_TOKEN: t.site.token }, { command, cwd: clone.root }).ended,
    ).toMatchObject({
      code: 4,
      stderr: expect.stringContaining('run "git fetch --unshallow" and push again'),
    });
    await clone.git('fetch', '--unshallow').push();
    expect(await sourceOf('card')).toBe('v3');
  });

  it('pushes a git revert of files that were pushed before they were committed', async () => {
    const folder = (await pulled()).commit();
    await folder.write({ [CARD]: 'v1', [NOTE]: null }).push();
    await folder.commit().git('revert', '--no-edit', 'HEAD').push();

    expect([await sourceOf('card'), await sourceOf('note')]).toEqual(['v0', 'v0']);
  });

  it('pushes what a build makes of each commit, unless another clone of that commit has', async () => {
    const repository = (await pulled()).write({ '.gitignore': 'built.css' });
    const build = (css) => repository.gitClone(1).write({ 'assets/built.css': css });
    for (const css of ['a {}', 'b {}']) {
      repository.commit();
      expect((await build(css).push()).files).toMatchObject([{ file: 'assets/built.css' }]);
    }

    expect(await conflictsOf(build('c {}'))).toMatchObject([{ file: 'assets/built.css' }]);
  });

  it('goes on with a lock that names no push, unless the content has been there before', async () => {
    const folder = await pulled();
    await folder.write({ [CARD]: 'v1' }).push();
    const outdated = withOldLock(folder).clone();
    await folder.write({ [CARD]: 'v2' }).push();
    await withOldLock(folder)
      .write({ [CARD]: 'v1' })
      .push();

    expect(await conflictsOf(outdated.write({ [CARD]: 'v2' }))).toMatchObject([{ file: CARD }]);
  });

  it('is still watched after git has put back the file and the lock', async () => {
    const folder = (await pulled()).commit().write({ [CARD]: 'tried' });
    const { stop } = folder.watch();
    try {
      await eventually(() => expect(folder.read(LOCK)).toContain('drafts'));
      folder.git('checkout', '.');
      await eventually(async () => expect(await sourceOf('card')).toBe('v0'));
    } finally {
      await stop();
    }
  });
});

it("takes a repository's history for nothing in a copy of the folder that lies in it", async () => {
  const repository = (await pulled()).commit();
  const old = repository.clone();
  await repository
    .write({ [CARD]: 'v1' })
    .commit()
    .push();
  const copy = new Checkout(t.site, join(repository.root, 'copy'));
  cpSync(old.root, copy.root, { recursive: true, filter: (path) => !path.endsWith('.git') });

  expect(await conflictsOf(copy)).toMatchObject([{ file: CARD, git: 'absent' }]);
});

it('refuses a commit after its own revert, though the revert had nothing to push', async () => {
  const repository = (await pulled()).commit();
  const late = repository
    .write({ [CARD]: 'v1' })
    .commit()
    .gitClone(1);
  await repository.git('revert', '--no-edit', 'HEAD').gitClone(1).push();

  expect(await conflictsOf(late)).toMatchObject([{ file: CARD, git: 'older-commit' }]);
});

it("never goes back to an earlier commit, in whatever order CI's pushes run", async () => {
  const state = fc.tuple(fc.constantFrom('v0', 'v1', 'v2'), fc.constantFrom('v0', 'v1'));
  const commits = fc.array(state, { minLength: 4, maxLength: 4 });
  const order = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 });
  const play = async (states, turns) => {
    const site = await t.app.newSite();
    const repository = (await pulled(site)).commit();
    const clones = states.map(([card, note]) =>
      repository
        .write({ [CARD]: card, [NOTE]: note })
        .commit()
        .gitClone(),
    );
    for (const [done, turn] of turns.entries()) {
      await clones[turn].push().catch((error) => expect(error.name).toBe('Conflicts'));
      const newest = Math.max(...turns.slice(0, done + 1));
      expect([await sourceOf('card', site), await sourceOf('note', site)]).toEqual(states[newest]);
    }
  };
  await fc.assert(fc.asyncProperty(commits, order, play), { seed: 14, numRuns: 5, endOnFailure: true });
});
