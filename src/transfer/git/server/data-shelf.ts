/** Any data kind, by what its entry says under `portable`. */
import { isDeepStrictEqual } from 'node:util';
import type { DataItem } from '../../../core/items/data-store.js';
import type { Portable } from '../../../core/items/portable.js';
import type { DataKind } from '../../../core/publishing/data-kind.js';
import type { Step } from '../../../core/publishing/steps.js';
import type { Work } from '../../../core/work/work.js';
import { ItemName } from '../../../platform/http/fields.js';
import { Problem } from '../../../platform/http/problem.js';
import { parseInput } from '../../../platform/http/validation.js';
import { type Content, digestOf, keyOf } from './content.js';
import type { Change } from './push.schemas.js';
import type { Holding, Saving, Shelf, State } from './shelf.js';
import type { TravellingIds } from './travelling-ids.js';

/** How many releases back the base of a merge is looked for. */
const MOST_RELEASES = 200;

type Item = DataItem<object>;

export class DataShelf implements Shelf {
  constructor(
    private readonly work: Work,
    private readonly kind: DataKind<object>,
    private readonly portable: Portable,
    private readonly ids: TravellingIds,
    private readonly hashOf: (blobId: string) => Promise<string>,
  ) {}

  async find(keys?: readonly string[]): Promise<Holding[]> {
    const holdings: Holding[] = [];
    for (const items of (await this.#files(keys)).values()) {
      const kept = items.filter(({ deletedAt }) => deletedAt === null);
      const [newest] = kept.toSorted((one, other) =>
        other.draft.createdAt.localeCompare(one.draft.createdAt),
      );
      if (newest === undefined) continue;
      const version = items.reduce((sum, item) => sum + item.version, 0);
      const published = kept.flatMap((item) => item.published ?? []);
      const drafts = kept.map((item) => item.draft);
      const live = await this.#stateOf(
        published.map(({ content }) => content),
        version,
      );
      const draft = kept.every((item) => item.draft.id === item.published?.id)
        ? undefined
        : await this.#stateOf(
            drafts.map(({ content }) => content),
            version + 1,
          );
      if (live === undefined && draft === undefined) continue;
      holdings.push({
        type: this.kind.type,
        name: this.#nameOf(newest),
        item: { id: newest.id, version },
        itemIds: items.map(({ id }) => id),
        liveRevisionIds: published.map(({ id }) => id),
        live,
        draft: draft && { ...draft, by: newest.draft.createdBy, at: newest.draft.createdAt },
        earlier: () => this.#earlier(items, version),
      });
    }
    return holdings;
  }

  /** The file is laid over what is live and over the drafts apart, so that waiting work in what it does not hold waits on. */
  async save(change: Change, saving: Saving): Promise<Step[]> {
    const { work, kind, portable } = this;
    const { type } = kind;
    work.requireRole(kind.editedBy, `Changing the ${kind.noun} "${change.name}"`);
    const key = keyOf(change);
    const load = async (): Promise<Item[]> =>
      (await this.#files([key])).get(key)?.filter(({ deletedAt }) => deletedAt === null) ?? [];
    const before = await load();
    const live = await this.#contentsOf(
      change,
      before.map((item) => kind.contentOf(item)),
      saving,
    );
    const drafts = before.every(({ draft, published = draft }) => draft.id === published.id)
      ? live
      : await this.#contentsOf(
          change,
          before.map(({ draft }) => draft.content),
          saving,
        );

    const id = portable.bytes?.namedBy === 'id' ? this.ids.toSite(key) : undefined;
    const known = this.#byKey(before);
    const edits = Array.from(drafts, ([itemKey, content]) => ({ item: known.get(itemKey), id, content }));
    const saved = await kind.save(work, edits, { draft: true });
    if (saved[0] !== undefined)
      await work.audit(`${type}.${before.length === 0 ? 'create' : 'update'}`, saved[0].id, {
        name: change.name,
      });

    const steps: Step[] = [];
    for (const [itemKey, item] of this.#byKey(await load())) {
      const content = live.get(itemKey);
      if (content === undefined) steps.push({ type, id: item.id, revisionId: null });
      if (content === undefined || isDeepStrictEqual(content, item.published?.content)) continue;
      const isDraft = isDeepStrictEqual(content, item.draft.content);
      const revisionId = isDraft ? item.draft.id : await kind.addRevision(work, item, content, {});
      steps.push({ type, id: item.id, revisionId });
      work.site = portable.foresee?.(work.site, content) ?? work.site;
    }
    return steps;
  }

  /** By the keys of their items, and as the database would give them back. */
  async #contentsOf(change: Change, previous: object[], saving: Saving): Promise<Map<string, object>> {
    const { work, kind, portable } = this;
    if (change.content === null) return new Map();
    const name = parseInput(portable.names ?? ItemName, change.name);
    const file = parseInput(portable.schema, change.content);
    const isSame = await this.#hasBytes(change, change.content, previous);
    if (change.content.sha256 !== undefined && !isSame && saving.received === undefined)
      throw Problem.of('invalid-request', `The bytes of "${name}" must be uploaded first.`, {
        field: 'upload',
      });
    const arrival = { ...saving, name, previous, received: isSame ? undefined : saving.received };
    const contents = await portable.fromFile(work, file, arrival);
    return new Map(contents.map((one) => [kind.keyOf(one) ?? '', JSON.parse(JSON.stringify(one)) as object]));
  }

  /** The same bytes are not stored twice, whether the site has them as they are or as it cleaned them at an earlier push. */
  async #hasBytes(change: Change, content: Content, previous: readonly object[]): Promise<boolean> {
    const { work, kind } = this;
    if (content.sha256 === undefined) return false;
    const held = await (await this.#stateOf(previous, 0))?.content();
    if (held === undefined || held.sha256 === content.sha256) return held !== undefined;
    const digests = { sent: digestOf(kind.type, content), digest: digestOf(kind.type, held) };
    const where = { siteId: work.site.id, type: kind.type, key: keyOf(change), ...digests };
    return (await work.db.pushedItem.count({ where })) > 0;
  }

  #byKey(items: readonly Item[]): Map<string, Item> {
    return new Map(items.map((item) => [this.kind.keyOf(this.kind.contentOf(item)) ?? '', item]));
  }

  #nameOf(item: Item): string {
    return this.portable.nameOf?.(this.kind.contentOf(item), this.ids.toFolder(item.id)) ?? item.name;
  }

  /** The items of each file, by its key. Those in the trash are among them, since they have been part of it. */
  async #files(keys?: readonly string[]): Promise<Map<string, Item[]>> {
    const { work, kind, portable } = this;
    const where = portable.bytes?.where((keys ?? []).map((key) => this.ids.toSite(key)));
    const wanted = keys && new Set(keys);
    const files = new Map<string, Item[]>();
    for (const item of await kind.findAll(work, { deletedAt: undefined, ...where })) {
      const key = keyOf({ type: kind.type, name: this.#nameOf(item) });
      if (wanted?.has(key) === false) continue;
      if (files.get(key)?.push(item) === undefined) files.set(key, [item]);
    }
    return files;
  }

  async #stateOf([first, ...rest]: readonly object[], revision: number): Promise<State | undefined> {
    const { work, portable } = this;
    if (first === undefined) return undefined;
    const file = await portable.toFile(work, [first, ...rest]);
    if (file === undefined) return undefined;
    const blobId = await portable.bytes?.blobOf(work, first);
    const content = async (): Promise<object> => ({ ...file, sha256: blobId && (await this.hashOf(blobId)) });
    return { revision, blobId, content: blobId === undefined ? () => Promise.resolve(file) : content };
  }

  /** What was live before each release. */
  async *#earlier(items: readonly Item[], version: number): AsyncGenerator<State> {
    const { work, kind } = this;
    const live = new Map(items.map(({ id, published }) => [id, published?.content]));
    const where = { itemId: { in: [...live.keys()] } };
    const releases = await work.db.release.findMany({
      where: { siteId: work.site.id, status: 'published', items: { some: where } },
      select: { items: { where } },
      orderBy: { releasedAt: 'desc' },
      take: MOST_RELEASES,
    });
    for (const [index, { items: steps }] of releases.entries()) {
      const ids = steps.flatMap(({ fromRevisionId }) => fromRevisionId ?? []);
      const contents = await kind.loadContents(work, ids);
      for (const step of steps)
        live.set(step.itemId, step.fromRevisionId === null ? undefined : contents.shift());
      const state = await this.#stateOf(
        [...live.values()].flatMap((one) => one ?? []),
        version - 1 - index,
      );
      if (state !== undefined) yield state;
    }
  }
}
