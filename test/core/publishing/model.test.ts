import fc from 'fast-check';
import { isDeepStrictEqual } from 'node:util';
import { useSite } from '../../support/app.js';
import { IS_THOROUGH } from '../../support/thorough.js';
import { moved, SiteModel } from './site-model.js';

const t = useSite();
const NAMES = ['a', 'b', 'c', 'd', 'e'];
const LAYOUTS = ['root', 'child'];
const STEPS = 110;
/** How often each operation ended each way, over all seeds. */
const tally = {};

const contentOf = (version) => version && [version.layout, version.contents, version.slots, version.fills];

/** Does random things to a real site and to the model, and expects the same outcome of each. */
class Walk {
  model = new SiteModel();
  ids = {};
  blocks = [];
  log = [];

  constructor(site, seed) {
    const numbers = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: 40 * STEPS });
    this.site = site;
    this.below = (bound) => numbers.pop() % bound;
  }

  pick = (list) => list[this.below(list.length)];
  url = (key) => (key.startsWith('/') ? `/api/pages/${this.ids[key]}` : `/api/layouts/${key}`);

  /** Returns the body if the call succeeded. `expected` is "ok" or the codes it may be refused with. */
  async call(operation, method, path, body, expected = 'ok') {
    const response = await this.site.call(method, path, body);
    const outcome = response.status < 300 ? 'ok' : response.body.code;
    this.log.push(`${operation} ${path} ${JSON.stringify(body)} -> ${outcome} ${response.body.detail ?? ''}`);
    expect([expected].flat()).toContain(outcome);
    tally[`${operation} ${outcome}`] = (tally[`${operation} ${outcome}`] ?? 0) + 1;
    return outcome === 'ok' ? response.body : undefined;
  }

  setDraft(key, version, { revision }) {
    const item = (this.model.items[key] ??= { history: new Map() });
    item.draft = version;
    item.history.set(revision, version);
    for (const slot of version.slots ?? []) delete this.model.slots[slot].mergedInto;
  }

  async setUp() {
    const { model, site } = this;
    for (const key of LAYOUTS) {
      const version = {
        edit: ++model.edits,
        slots: ['a', 'b'].map((name) => model.slotNamed(key, name)),
        fills: key === 'child' ? 0 : undefined,
      };
      this.setDraft(
        key,
        version,
        await site.layout(key, model.sourceOf(version), { parent: key === 'child' ? 'root' : null }),
      );
      model.items[key].live = version;
    }
    for (const [path, layout] of [
      ['/1', 'root'],
      ['/2', 'child'],
      ['/3', 'child'],
    ]) {
      const page = await site.page(path, layout, {}, { publish: false });
      this.ids[path] = page.id;
      this.setDraft(path, { edit: ++model.edits, layout, contents: {} }, page);
    }
  }

  async editLayout() {
    const { model } = this;
    const key = this.pick(LAYOUTS);
    const { draft } = model.items[key];
    const kept = draft.slots.filter(() => this.below(4) > 0);
    const slots = [...new Set([...kept, model.slotNamed(key, this.pick(NAMES))])];
    const version = {
      edit: ++model.edits,
      slots,
      fills: key === 'child' ? this.pick(model.items.root.draft.slots) : undefined,
    };
    this.setDraft(
      key,
      version,
      await this.call('edit', 'patch', this.url(key), { source: model.sourceOf(version) }),
    );
  }

  async editPage() {
    const { model } = this;
    const path = this.pick(model.paths);
    const { draft } = model.items[path];
    const slot = this.pick(model.fillable(draft.layout));
    const blocks = [...(draft.contents[slot] ?? []), `b${this.blocks.length};`];
    this.blocks.push({ path, html: blocks.at(-1) });
    const saved = await this.call('edit', 'patch', this.url(path), {
      contents: { [model.nameOf(slot)]: blocks },
    });
    this.setDraft(
      path,
      { ...draft, edit: ++model.edits, contents: { ...draft.contents, [slot]: blocks } },
      saved,
    );
  }

  async switchLayout() {
    const { model } = this;
    const path = this.pick(model.paths);
    const { draft } = model.items[path];
    const layout = draft.layout === 'root' ? 'child' : 'root';
    const held = Object.keys(draft.contents).map(Number);
    const isOnlyOne = (slot) =>
      held.filter((other) => model.nameOf(other) === model.nameOf(slot)).length === 1;
    const claimants = held.filter((slot) => model.fillable(draft.layout).includes(slot) || isOnlyOne(slot));
    const moves = claimants.flatMap((from) =>
      model
        .fillable(layout)
        .filter((to) => model.nameOf(to) === model.nameOf(from))
        .map((to) => [from, to]),
    );
    const saved = await this.call('switch', 'patch', this.url(path), { layout });
    this.setDraft(path, { ...moved(draft, moves), layout, edit: ++model.edits }, saved);
  }

  async rename() {
    const { model } = this;
    const key = this.pick(LAYOUTS);
    const { draft, live } = model.items[key];
    const slot = this.pick(model.fillable(key));
    const added = draft.slots.filter((one) => !live.slots.includes(one));
    const to = added.length > 0 && !draft.slots.includes(slot) ? model.nameOf(added[0]) : this.pick(NAMES);
    if (to === model.nameOf(slot)) return;
    const holder = model.slotNamed(key, to);
    const taken = live.slots.includes(holder) || (draft.slots.includes(holder) && draft.slots.includes(slot));
    const path = `${this.url(key)}/placeholders/${model.nameOf(slot)}/rename`;
    const before = await this.site.get(this.url(key));
    if (
      !(await this.call(
        draft.slots.includes(holder) ? 'merge' : 'rename',
        'post',
        path,
        { to },
        taken ? 'name-taken' : 'ok',
      ))
    )
      return;

    // The former holder of the name gets one that the server makes up.
    const holderId = before.placeholders.find(({ name }) => name === to)?.id;
    model.slots[holder].name = `${to}-former-${holderId?.slice(0, 8) ?? `?${holder}`}`;
    model.slots[slot].name = to;
    if (!draft.slots.includes(holder)) return;
    model.slots[holder].mergedInto = slot;
    for (const [other, item] of Object.entries(model.items)) {
      if (item.draft.layout === key) item.draft = moved(item.draft, [[holder, slot]]);
      else if (other === key || item.draft.fills === holder) item.draft = model.today(item.draft);
    }
  }

  async restore() {
    const { model } = this;
    const key = this.pick(Object.keys(model.items));
    const kept = (await this.site.all(`${this.url(key)}/revisions`)).map(({ number }) => number);
    const [number, old] = this.pick([...model.items[key].history].filter(([one]) => kept.includes(one)));
    const version = {
      ...model.today(old),
      edit: key.startsWith('/') ? ++model.edits : old.edit,
      restored: ++model.edits,
    };
    const fits = key !== 'child' || model.fillable('root').includes(version.fills);
    const saved = await this.call(
      'restore',
      'post',
      `${this.url(key)}/revisions/${number}/restore`,
      {},
      fits ? 'ok' : 'unknown-placeholder',
    );
    if (saved === undefined) return;
    this.learnNames(version, saved);
    this.setDraft(key, number === saved.publishedRevision ? model.items[key].live : version, saved);
  }

  learnNames({ slots = [] }, { placeholders }) {
    for (const [index, slot] of slots.entries()) {
      if (this.model.nameOf(slot).includes('?')) this.model.slots[slot].name = placeholders[index].name;
    }
  }

  async publish() {
    const { model } = this;
    const keys = Object.keys(model.items).filter(() => this.below(5) < 2);
    if (keys.length === 0) return;
    const [live, drafts] = [model.pointers('live'), model.pointers('draft')];
    for (const key of keys) live[key] = drafts[key];

    const copied = [];
    const items = keys.map((key) => {
      if (key.startsWith('/')) return { type: 'page', id: this.ids[key] };
      const dropped = model.items[key].live.slots.filter((slot) => !drafts[key].slots.includes(slot));
      const moves = dropped
        .filter(() => this.below(2) > 0)
        .slice(0, 1)
        .map((from) => [from, this.pick(drafts[key].slots)]);
      const copies = new Map();
      const carry = (page) =>
        page?.layout === key ? (copies.get(page) ?? copies.set(page, moved(page, moves)).get(page)) : page;
      for (const path of model.paths) [live[path], drafts[path]] = [carry(live[path]), carry(drafts[path])];
      copied.push(...copies);
      return {
        type: 'layout',
        id: key,
        move: Object.fromEntries(moves.map((pair) => pair.map((slot) => model.nameOf(slot)))),
      };
    });
    const allowUnplaced = this.below(3) === 0;
    let expected =
      allowUnplaced || model.stranded(live, drafts).length === 0 ? 'ok' : 'content-would-be-unplaced';
    if (!live.root.slots.includes(live.child.fills))
      expected = ['would-break-layouts', 'not-published', 'unknown-placeholder'];
    const release = await this.call(
      'publish',
      'post',
      '/api/releases',
      { items, allowUnplaced, publish: true },
      expected,
    );
    if (release !== undefined) model.commit(release.id, live, drafts, copied);
  }

  async rollBack() {
    const { model } = this;
    const release = this.pick(model.releases.filter(({ undone }) => !undone).slice(-3));
    if (release === undefined) return;
    const [live, drafts] = [model.pointers('live'), model.pointers('draft')];
    // A change that has been undone, by a rollback or by hand, is no obstacle.
    const saysTheSame = (a, b) => isDeepStrictEqual(contentOf(a), contentOf(b));
    const sameEdit = (a, b) => a?.edit === b?.edit && a?.restored === b?.restored;
    const changed = release.moved.filter(
      ({ key, to }) => !saysTheSame(live[key], to) && (key.startsWith('/') || !sameEdit(live[key], to)),
    );
    // The model has no revisions, so it cannot tell the earlier one from a later one that says the same.
    const mayBeBack = changed.every(
      ({ key, from }) => saysTheSame(live[key], from) || sameEdit(live[key], from),
    );
    for (const { key, from } of release.moved) live[key] = key.startsWith('/') ? from : model.today(from);
    const reversed = release.copied.map(([original, copy]) => [copy, original]);
    for (const path of model.paths) drafts[path] = new Map(reversed).get(drafts[path]) ?? drafts[path];

    // Whether the server asks about content that was out of view before the release is its own affair.
    let expected = model.stranded(live, drafts).length > 0 ? ['ok', 'content-would-be-unplaced'] : 'ok';
    if (!live.root.slots.includes(live.child.fills))
      expected = ['would-break-layouts', 'not-published', 'unknown-placeholder'];
    const undo = await this.call(
      'rollback',
      'post',
      `/api/releases/${release.id}/rollback`,
      {},
      changed.length === 0 ? expected : ['later-change', ...(mayBeBack ? [expected].flat() : [])],
    );
    if (undo === undefined) return;
    release.undone = true;
    model.commit(undo.id, live, drafts, reversed);
    for (const { key } of release.moved.filter((item) => LAYOUTS.includes(item.key))) {
      const { publishedRevision } = await this.site.get(this.url(key));
      this.learnNames(live[key], await this.site.get(`${this.url(key)}/revisions/${publishedRevision}`));
      for (const slot of live[key].slots) delete model.slots[slot].mergedInto;
    }
  }

  /** Visitors get what the model serves, and each draft holds the model's blocks, placed or not. */
  async compare() {
    const { model, site } = this;
    await Promise.all(
      model.paths.map(async (path) => {
        const [visit, page] = await Promise.all([site.visit(path), site.get(this.url(path))]);
        expect([path, visit.status === 404 ? undefined : visit.text]).toEqual([path, model.served(path)]);

        const { layout, contents } = model.items[path].draft;
        const label = (slot) =>
          model.fillable(layout).includes(Number(slot)) ? model.nameOf(slot) : 'unplaced';
        const actual = [
          ...Object.entries(page.contents),
          ...page.unplaced.map(({ blocks }) => ['unplaced', blocks]),
        ];
        expect(
          actual.map(([name, blocks]) => `${name}: ${blocks.map(({ html }) => html).join('')}`).sort(),
        ).toEqual(
          Object.entries(contents)
            .map(([slot, blocks]) => `${label(slot)}: ${blocks.join('')}`)
            .sort(),
        );
      }),
    );
  }

  /** A restore can take a block out of the draft, but never out of history. */
  async findEveryBlock() {
    for (const path of this.model.paths) {
      let history = '';
      for (const { number } of await this.site.all(`${this.url(path)}/revisions`)) {
        history += JSON.stringify(await this.site.get(`${this.url(path)}/revisions/${number}`));
      }
      expect(
        this.blocks.filter((block) => block.path === path && !history.includes(`"${block.html}"`)),
      ).toEqual([]);
    }
  }
}

const OPERATIONS = Object.entries({
  editLayout: 3,
  editPage: 4,
  switchLayout: 1,
  rename: 3,
  restore: 2,
  publish: 5,
  rollBack: 3,
}).flatMap(([name, weight]) => Array(weight).fill(name));
/** One walk is too short to meet every outcome, so a setting can only add to these three. */
const SEED_COUNT = Math.max(IS_THOROUGH ? 9 : 3, Number(process.env.MODEL_SEEDS ?? 0));
const SEEDS = Array.from({ length: SEED_COUNT }, (_, index) => index + 1);

it.each(SEEDS)(
  'loses no block and serves only what the model would, with seed %i',
  async (seed) => {
    const walk = new Walk(t.site, seed);
    await walk.setUp();
    try {
      for (let step = 0; step < STEPS; step++) {
        await walk[walk.pick(OPERATIONS)]();
        await walk.compare();
      }
    } catch (error) {
      error.message += `\n\nThe last steps:\n${walk.log.slice(-12).join('\n')}`;
      throw error;
    }
    await walk.findEveryBlock();
  },
  180_000,
);

it('has met every outcome in those walks', () => {
  const wanted = [
    'switch ok',
    'rename ok',
    'merge ok',
    'restore ok',
    'publish ok',
    'publish content-would-be-unplaced',
    'publish would-break-layouts',
    'rollback ok',
    'rollback later-change',
  ];
  expect(wanted.filter((outcome) => !(outcome in tally))).toEqual([]);
});
