import type { Site } from '../site/site.js';
import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { z } from 'zod';
import { foldCase } from '../../engine/index.js';
import { inBatches, type Prisma } from '../../platform/database/database.js';
import type { Role } from '../../platform/http/actor.js';
import { isId, ItemState, type SaveChoices } from '../../platform/http/fields.js';
import { notFound, Problem } from '../../platform/http/problem.js';
import { checkVersion } from '../../platform/http/versions.js';
import { dropSupersededSaves } from '../items/autosaves.js';
import {
  type DataItem,
  findDataItems,
  insertDataRevisions,
  loadDataRevisions,
  movePointers,
} from '../items/data-store.js';
import { type Provenance, stateOf } from '../items/items.js';
import type { DataType, Kind, Named, Trashed } from '../items/kind.js';
import { withArticle } from '../items/named-items.js';
import { scheduleOf } from '../items/scheduled.js';
import { type Reference, storeReferences } from '../references/references.js';
import { loaded } from '../templates/design.js';
import type { Work } from '../work/work.js';
import { type DataChange, type DataRules, publishData } from './data.js';
import { leaveSchedule, mergeRevisions } from './holds.js';
import { publishRelease } from './release.js';
import type { Step } from './steps.js';
import { releaseName } from './stored-release.js';

/** What is particular to one kind of plain data. Its revisions, trash, releases, rollback and routes follow from this. */
export interface DataEntry<Content> extends DataRules<Content>, Pick<Kind, 'problems'> {
  readonly type: string;
  /** The type, if absent. */
  readonly noun?: string;
  readonly route: string;
  readonly editedBy: Role;
  /** The most that a site may have. */
  readonly most?: number;
  /** The content as the API gives it. */
  readonly schema: z.ZodObject;
  /** With this, the kind gets routes that list and read. `update` adds one that changes, and `create` two that create and delete. */
  readonly bodies?: { readonly create?: z.ZodType; readonly update?: z.ZodType };
  /** Those of these routes that the kind's own controller has instead. */
  readonly ownRoutes?: readonly ('list' | 'create' | 'delete')[];
  /** What the API says of each item besides its content, in the order of the ids. */
  readonly facts?: {
    readonly schema: z.ZodObject;
    of(work: Work, ids: readonly string[]): Promise<object[]>;
  };
  /** The fields whose new values the audit log records. */
  readonly audited?: readonly (keyof Content & string)[];
  nameOf(content: Content): string;
  /** What no two items share: the case-folded name if absent. Null lets names repeat. */
  keyOf?(content: Content): string | null;
  /** What it points at. */
  references?(content: Content): Reference[];
  /** How others point at it, besides by its id. By its type and its key, if absent. */
  knownAs?(content: Content): Reference[];
  /** Any page may show it without naming it, so an impact report tries them all. */
  readonly isSiteWide?: boolean;
  /** For what renders read from the site's own row: that row with the change made. */
  siteWith?(site: Site, change: DataChange<Content>): Site;
  /** The refusal of a key that `holder` has. */
  keyTaken?(holder: Named): Problem;
  /** Checks a body and makes content of it. If absent, the body's fields replace those of `previous`. */
  fromBody?(work: Work, body: never, previous: Content | undefined): Promise<Content>;
  /** If absent, the API gives the content as it is stored. */
  show?(work: Work, contents: readonly Content[]): Promise<object[]>;
  /** What an old revision says today, for a restore. */
  revive?(work: Work, old: Content, current: Content): Promise<Content>;
}

export interface Edit<Content> extends Provenance {
  /** Absent for a new item, which gets `id` if that is given. */
  readonly item?: DataItem<Content> | undefined;
  readonly id?: string | undefined;
  readonly content: Content;
}

export type DataResource = z.infer<typeof ItemState>;

/** A kind of item whose content is plain data. It is live on save, unless a draft is asked for. */
export class DataKind<Content extends object> implements Kind<Content> {
  readonly type: DataType;
  readonly noun: string;
  readonly route: string;
  readonly editedBy: Role;
  readonly problems: NonNullable<Kind['problems']>;
  readonly isLiveOnSave = true;
  readonly contentSchema: z.ZodObject;
  readonly resourceSchema: z.ZodObject;

  constructor(readonly entry: DataEntry<Content>) {
    this.type = entry.type as DataType;
    this.noun = entry.noun ?? entry.type;
    this.route = entry.route;
    this.editedBy = entry.editedBy;
    this.problems = entry.problems ?? [];
    this.contentSchema = entry.schema;
    this.resourceSchema = ItemState.extend({ ...entry.schema.shape, ...entry.facts?.schema.shape }).meta({
      id: schemaName(this),
    });
  }

  keyOf(content: Content): string | null {
    const { entry } = this;
    return entry.keyOf === undefined ? foldCase(entry.nameOf(content)) : entry.keyOf(content);
  }

  referencesOf(content: Content): Reference[] {
    return this.entry.references?.(content) ?? [];
  }

  knownAs(content: Content): Reference[] {
    return this.entry.knownAs?.(content) ?? [{ type: this.type, key: this.keyOf(content) ?? '' }];
  }

  findAll(
    work: Work,
    where: Prisma.ItemWhereInput = {},
    query?: Pick<Prisma.ItemFindManyArgs, 'orderBy' | 'take'>,
  ): Promise<DataItem<Content>[]> {
    return findDataItems(work, this.type, where, query);
  }

  /** The item that has each key live, or else in its draft. With `live`, the draft of a live item does not count. */
  async findByKeys(
    work: Work,
    keys: readonly string[],
    by?: 'live',
  ): Promise<Map<string, DataItem<Content>>> {
    const items: DataItem<Content>[] = [];
    for (const [...some] of inBatches(keys, 2_000))
      items.push(...(await this.findAll(work, { OR: [{ key: { in: some } }, { liveKey: { in: some } }] })));
    return new Map([
      ...items.flatMap((item) => (by && item.published ? [] : [[item.draft.key, item] as const])),
      ...items.flatMap((item) => (item.published ? [[item.published.key, item] as const] : [])),
    ]);
  }

  async find(work: Work, reference: string): Promise<DataItem<Content>> {
    const key = foldCase(reference);
    const byKey = isId(reference) ? undefined : await this.findByKeys(work, [reference, key]);
    const item = byKey
      ? (byKey.get(reference) ?? byKey.get(key))
      : (await this.findAll(work, { id: key }))[0];
    if (item === undefined) throw notFound(this.noun, reference);
    return item;
  }

  async findToChange(work: Work, reference: string, choices: SaveChoices = {}): Promise<DataItem<Content>> {
    const item = await this.find(work, reference);
    await checkVersion(work.call, item, { current: () => this.read(work, item.id, choices) });
    return item;
  }

  /** What a read gives and a save goes on from: the live content, or the draft's if it is asked for or nothing is live. */
  contentOf({ draft, published }: DataItem<Content>, choices: SaveChoices = {}): Content {
    return (choices.draft === true ? draft : (published ?? draft)).content;
  }

  async read(work: Work, reference: string, choices?: SaveChoices): Promise<DataResource> {
    const [resource] = await this.present(work, [await this.find(work, reference)], choices);
    return resource as DataResource;
  }

  /** The items as the API gives them. */
  async present(
    work: Work,
    items: readonly DataItem<Content>[],
    choices?: SaveChoices,
  ): Promise<DataResource[]> {
    const contents = items.map((item) => this.contentOf(item, choices));
    const shown = (await this.entry.show?.(work, contents)) ?? contents;
    const facts = await this.entry.facts?.of(
      work,
      items.map(({ id }) => id),
    );
    const schedule = await scheduleOf(work, this.type, items);
    return items.map((item, index) => ({
      ...stateOf(item),
      scheduled: schedule(item.id),
      ...shown[index],
      ...facts?.[index],
    }));
  }

  async show(work: Work, revisionId: string): Promise<object> {
    const contents = await this.loadContents(work, [revisionId]);
    return ((await this.entry.show?.(work, contents)) ?? contents)[0] ?? {};
  }

  async loadContents(work: Work, revisionIds: readonly string[]): Promise<Content[]> {
    const revisions = await loadDataRevisions<Content>(work.db, revisionIds);
    return revisionIds.map((id) => loaded(revisions, id).content);
  }

  /** Saves what a request's body says, as a new item or over `item`. Returns the id. */
  async saveBody(
    work: Work,
    body: object,
    choices: SaveChoices = {},
    item?: DataItem<Content>,
  ): Promise<string> {
    const previous = item && this.contentOf(item, choices);
    const content = (await this.entry.fromBody?.(work, body as never, previous)) ?? { ...previous, ...body };
    return this.saveOne(work, { item, content: content as Content }, choices);
  }

  /** Saves one item and audits that. The edits `along` with it join its release, if it has one.
   * An item that is not live stays a draft until it is published. */
  async saveOne(
    work: Work,
    { along = [], ...edit }: Edit<Content> & { readonly along?: readonly Edit<Content>[] },
    choices: SaveChoices = {},
    verb?: string,
  ): Promise<string> {
    const { item, content, id = item?.id ?? randomUUID() } = edit;
    const draft = choices.draft === true || (item !== undefined && item.published === undefined);
    const name = this.entry.nameOf(content);
    const release = `${item === undefined ? 'Add' : 'Change'} the ${this.noun} "${name}"`;
    const edits = [{ ...edit, id }, ...(draft ? [] : along)];
    if ((await this.save(work, edits, { ...choices, draft }, release)).length === 0) return id;
    if (item !== undefined && draft)
      await dropSupersededSaves(work, this.type, item, { before: item.draft.content, after: content });
    const previous = item && this.contentOf(item, choices);
    const audited = this.entry.audited?.filter(
      (field) => previous && !isDeepStrictEqual(content[field], previous[field]),
    );
    const details = { name, ...Object.fromEntries(audited?.map((field) => [field, content[field]]) ?? []) };
    await work.audit(`${this.type}.${verb ?? (item === undefined ? 'create' : 'update')}`, id, {
      ...details,
      ...(draft && { draft }),
    });
    return id;
  }

  /**
   * Stores the edits that change anything, and returns the steps that publish them. Unless they are drafts, it takes
   * those steps as a release called `name`: work that waits in a draft stays out of that, and gets the edit too.
   * The same release moves `deleting` to the trash.
   */
  async save(
    work: Work,
    given: readonly Edit<Content>[],
    choices: SaveChoices,
    name = '',
    deleting: readonly DataItem<Content>[] = [],
  ): Promise<Step[]> {
    const edits = given.filter(({ item, content }) => {
      const base = choices.draft === true ? item?.draft : item?.published;
      return base === undefined || !isDeepStrictEqual(JSON.parse(JSON.stringify(content)), base.content);
    });
    const steps = await this.addRevisions(work, edits, true, deleting);
    if (choices.draft === true) {
      await movePointers(
        work,
        steps.map(({ id, revisionId }) => ({ id, draftId: revisionId })),
      );
    } else {
      for (const item of deleting)
        await leaveSchedule(work, { ...item, type: this.type }, choices.overtake === true);
      const leaving = deleting.flatMap(({ id, published }) =>
        published ? { type: this.type, id, revisionId: null } : [],
      );
      const all = [...steps, ...leaving];
      if (all.length > 0)
        await publishRelease(work, { name: releaseName(name), steps: all, overtake: choices.overtake });
      await movePointers(
        work,
        deleting.map(({ id }) => ({ id, isDeleted: true })),
      );
      for (const [index, step] of steps.entries()) await this.#carryIntoDraft(work, edits[index]?.item, step);
    }
    return steps;
  }

  /**
   * Makes live what follows from other work, such as the redirect that a move leaves. It is in each item's history but
   * in no release, since undoing that work has consequences of its own. Each stands for the same edit as what was live.
   */
  async saveAlong(
    work: Work,
    edits: readonly Edit<Content>[],
    deleting: readonly Named[] = [],
  ): Promise<(Step & { readonly revisionId: string })[]> {
    const steps = await this.addRevisions(
      work,
      edits.map((edit) => ({ ...edit, origin: edit.item?.published?.origin })),
    );
    await publishData(work, [
      ...steps,
      ...deleting.map(({ id }) => ({ type: this.type, id, revisionId: null })),
    ]);
    return steps;
  }

  /** Gives a revision to what visitors get already, with no release and as no new edit. A draft with work of its own stays. */
  async recordAsLive(work: Work, edit: Edit<Content>): Promise<DataItem<Content>> {
    const origin = edit.item?.published?.origin;
    const [{ id, revisionId: liveId }] = (await this.addRevisions(work, [{ ...edit, origin }])) as [
      Step & { revisionId: string },
    ];
    const hasDraft = edit.item?.draft.id !== edit.item?.published?.id;
    await movePointers(work, [{ id, liveId, draftId: hasDraft ? undefined : liveId }]);
    return this.find(work, id);
  }

  async deleteOne(work: Work, reference: string, choices: SaveChoices): Promise<void> {
    const item = await this.findToChange(work, reference);
    await this.save(work, [], choices, `Delete the ${this.noun} "${item.name}"`, [item]);
    await work.audit(`${this.type}.delete`, item.id, { name: item.name });
  }

  /** Returns the steps that would publish them. Pointers are the caller's to move. */
  async addRevisions(
    work: Work,
    edits: readonly Edit<Content>[],
    needsFreeKeys = false,
    deleting: readonly Named[] = [],
  ): Promise<(Step & { readonly revisionId: string })[]> {
    const { type, entry } = this;
    const rows = edits.map(({ item, id: itemId = item?.id ?? randomUUID(), content, note, origin }) => {
      return {
        itemId,
        name: entry.nameOf(content),
        key: this.keyOf(content) ?? itemId,
        content,
        note,
        origin,
      };
    });
    if (needsFreeKeys) await this.#checkRoom(work, rows, deleting);
    const ids = await insertDataRevisions(work, type, rows);
    const steps = rows.map(({ itemId: id }, index) => ({ type, id, revisionId: ids[index] ?? '' }));
    await storeReferences(
      work,
      steps.map(({ id: itemId, revisionId }, index) => ({
        itemType: type,
        itemId,
        revisionId,
        references: this.referencesOf(rows[index]?.content as Content),
      })),
    );
    return steps;
  }

  async addRevision(work: Work, { id }: Named, content: Content, provenance: Provenance): Promise<string> {
    return (await this.addRevisions(work, [{ id, content, ...provenance }]))[0]?.revisionId ?? '';
  }

  setDraft(work: Work, id: string, draftId: string): Promise<void> {
    return movePointers(work, [{ id, draftId }]);
  }

  async restore(work: Work, id: string, revisionId: string, note: string): Promise<void> {
    const [old] = (await this.loadContents(work, [revisionId])) as [Content];
    const content = (await this.entry.revive?.(work, old, this.contentOf(await this.find(work, id)))) ?? old;
    for (const step of await this.addRevisions(work, [{ id, content, note }], true))
      await this.setDraft(work, id, step.revisionId);
  }

  /** What was live when it was deleted is live again, unless the kind can be unpublished: that comes back as a draft. */
  async undelete(work: Work, { id, draftId, name }: Trashed): Promise<void> {
    const { key } = loaded(await loadDataRevisions(work.db, [draftId]), draftId);
    await this.#checkRoom(work, [{ itemId: id, key }]);
    await this.setDraft(work, id, draftId);
    const last = await work.db.releaseItem.findFirst({
      where: { itemId: id, fromRevisionId: { not: null }, release: { status: 'published' } },
      orderBy: { release: { releasedAt: 'desc' } },
    });
    if (last === null || this.entry.canBeUnpublished === true) return;
    await publishRelease(work, {
      name: releaseName(`Restore the ${this.noun} "${name}"`),
      steps: [{ type: this.type, id, revisionId: last.fromRevisionId }],
    });
  }

  keyTaken(holder: Named): Problem {
    const detail = `There is already ${withArticle(this.noun)} "${holder.name}".`;
    const problem = this.entry.keyTaken?.(holder) ?? Problem.of('name-taken', detail, { field: 'name' });
    return problem.with({ holder: { type: this.type, id: holder.id, name: holder.name } });
  }

  async #checkRoom(
    work: Work,
    rows: readonly { itemId: string; key: string }[],
    deleting: readonly Named[] = [],
  ): Promise<void> {
    const holders = await this.findByKeys(
      work,
      rows.map(({ key }) => key),
    );
    for (const { itemId, key } of rows) {
      const holder = holders.get(key);
      if (holder !== undefined && holder.id !== itemId) throw this.keyTaken(holder);
    }
    const { most } = this.entry;
    if (most === undefined) return;
    const where = { siteId: work.site.id, type: this.type, deletedAt: null };
    const others = await work.db.item.count({
      where: { ...where, id: { notIn: rows.map((row) => row.itemId) } },
    });
    if (others + rows.length - deleting.length > most)
      throw Problem.of('limit-reached', `A site may have ${most} ${this.noun}s. Delete one first.`);
  }

  /** Left as it was, the draft would undo the edit when it is published. Where the two clash, the draft's field stands. */
  async #carryIntoDraft(
    work: Work,
    item: DataItem<Content> | undefined,
    step: Step & { revisionId: string },
  ): Promise<void> {
    const { id, revisionId } = step;
    if (item?.published?.id === item?.draft.id || item === undefined) return;
    const { draft, published } = item;
    if (published === undefined) return this.setDraft(work, id, revisionId);
    const merge = await mergeRevisions(work, this.type, {
      ours: revisionId,
      base: published.id,
      theirs: draft.id,
    });
    const drafted = Object.entries(draft.content).filter(
      ([field, value]) => !isDeepStrictEqual(value, published.content[field as keyof Content]),
    );
    const [saved] = await this.loadContents(work, [revisionId]);
    const content = 'merged' in merge ? merge.merged : { ...saved, ...Object.fromEntries(drafted) };
    const note = 'The draft, with a change that went live before it';
    const isSame = isDeepStrictEqual(content, saved);
    await this.setDraft(
      work,
      id,
      isSame ? revisionId : await this.addRevision(work, item, content as Content, { note }),
    );
  }
}

/** "PageOrder" for the page order. */
export function schemaName({ noun }: Pick<Kind, 'noun'>): string {
  return noun.replace(/(?:^| )(.)/g, (_, letter: string) => letter.toUpperCase());
}
