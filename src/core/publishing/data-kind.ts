import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { z } from 'zod';
import { foldCase } from '../../engine/index.js';
import type { Prisma } from '../../platform/database/database.js';
import type { Role } from '../../platform/http/actor.js';
import { isId, ItemState, type SaveChoices } from '../../platform/http/fields.js';
import { notFound, Problem } from '../../platform/http/problem.js';
import { canonical } from '../blocks/pair-up.js';
import { dropSupersededSaves } from '../items/autosaves.js';
import {
  type DataItem,
  findDataItems,
  findDataItemsByKeys,
  insertDataRevisions,
  loadDataRevisions,
  movePointers,
} from '../items/data-store.js';
import { checkCurrent, type Provenance, stateOf } from '../items/items.js';
import { type DataType, type Kind, type Named, schemaName, type Trashed } from '../items/kind.js';
import { withArticle } from '../items/named-items.js';
import { scheduleOf } from '../items/scheduled.js';
import { type Reference, storeReferences } from '../references/references.js';
import { loaded } from '../templates/design.js';
import type { Work } from '../work/work.js';
import type { DataEntry } from './data-entry.js';
import { publishData } from './data.js';
import { leaveSchedule, mergeRevisions } from './holds.js';
import { publishRelease } from './release.js';
import type { Step } from './steps.js';
import { releaseName } from './stored-release.js';

export interface Edit<Content> extends Provenance {
  /** Absent for a new item, which gets `id` if that is given. */
  readonly item?: DataItem<Content> | undefined;
  readonly id?: string | undefined;
  readonly content: Content;
}

export type DataResource = z.infer<typeof ItemState>;

type SavedStep = Step & { readonly revisionId: string };

/** A kind of item whose content is plain data. It is live on save, unless a draft is asked for. */
export class DataKind<Content extends object> implements Kind<Content> {
  readonly type: DataType;
  readonly noun: string;
  readonly route: string;
  readonly editedBy: Role;
  readonly deletedBy: Role | undefined;
  readonly problems: Kind['problems'];
  readonly isLiveOnSave = true;
  readonly contentSchema: z.ZodObject;
  readonly resourceSchema: z.ZodObject;

  constructor(readonly entry: DataEntry<Content>) {
    this.type = entry.type as DataType;
    this.noun = entry.noun ?? entry.type;
    this.route = entry.route;
    this.editedBy = entry.editedBy;
    this.deletedBy = entry.deletedBy;
    this.problems = ['name-taken', ...(entry.problems ?? [])];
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
    where: Prisma.ItemWhereInput = { key: { not: null } },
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
    const items = await findDataItemsByKeys<Content>(work, this.type, keys);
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
    return checkCurrent(work, this, await this.find(work, reference), choices);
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
      return base === undefined || canonical(content) !== canonical(base.content);
    });
    await this.#checkRoom(work, edits, deleting);
    if (choices.draft === true) return this.saveDrafts(work, edits);
    const steps = await this.#addRevisions(work, edits);
    for (const item of deleting)
      await leaveSchedule(work, { ...item, type: this.type }, choices.overtake === true);
    const all = [...steps, ...this.#unpublishing(deleting.filter(({ published }) => published))];
    if (all.length > 0)
      await publishRelease(work, { name: releaseName(name), steps: all, overtake: choices.overtake });
    // The release has left those that were not live, and those of a kind that can be unpublished.
    const left = deleting.filter(({ published }) => !published || this.entry.canBeUnpublished);
    await movePointers(
      work,
      this.type,
      left.map(({ id }) => ({ id, isDeleted: true })),
    );
    for (const [index, { item, content }] of edits.entries())
      if (item !== undefined && item.draft.id !== item.published?.id)
        await this.#carryIntoDraft(work, item, content, steps[index]?.revisionId ?? '');
    return steps;
  }

  /** With no checks. Returns the steps that would publish them. */
  async saveDrafts(work: Work, edits: readonly Edit<Content>[]): Promise<SavedStep[]> {
    const steps = await this.#addRevisions(work, edits);
    await movePointers(
      work,
      this.type,
      steps.map(({ id, revisionId }) => ({ id, draftId: revisionId })),
    );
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
  ): Promise<SavedStep[]> {
    const steps = await this.#addRevisions(work, edits.map(asSameEdit));
    await publishData(work, [...steps, ...this.#unpublishing(deleting)]);
    return steps;
  }

  /** Gives a revision to what visitors get already, with no release and as no new edit. A draft with work of its own stays. */
  async recordAsLive(work: Work, edit: Edit<Content>): Promise<DataItem<Content>> {
    const [{ id, revisionId }] = (await this.#addRevisions(work, [asSameEdit(edit)])) as [SavedStep];
    await movePointers(work, this.type, [{ id, liveId: revisionId }]);
    return this.find(work, id);
  }

  async delete(work: Work, reference: string, choices: SaveChoices): Promise<void> {
    const item = await this.findToChange(work, reference);
    await this.save(work, [], choices, `Delete the ${this.noun} "${item.name}"`, [item]);
    await work.audit(`${this.type}.delete`, item.id, { name: item.name });
  }

  async addRevision(work: Work, { id }: Named, content: Content, provenance: Provenance): Promise<string> {
    return (await this.#addRevisions(work, [{ id, content, ...provenance }]))[0]?.revisionId ?? '';
  }

  async setDraft(work: Work, id: string, draftId: string): Promise<void> {
    await movePointers(work, this.type, [{ id, draftId }]);
  }

  async restore(work: Work, id: string, revisionId: string, note: string): Promise<void> {
    const [content] = (await this.loadContents(work, [revisionId])) as [Content];
    const edits = [{ item: await this.find(work, id), content, note }];
    await this.#checkRoom(work, edits);
    await this.saveDrafts(work, edits);
  }

  /** What was live when it was deleted is live again, unless the kind can be unpublished: that comes back as a draft. */
  async undelete(work: Work, { id, draftId, name }: Trashed): Promise<void> {
    const [content] = (await this.loadContents(work, [draftId])) as [Content];
    await this.#checkRoom(work, [{ id, content }]);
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

  /** Pointers are the caller's to move. */
  async #addRevisions(work: Work, edits: readonly Edit<Content>[]): Promise<SavedStep[]> {
    const { type, entry } = this;
    const rows = edits.map(({ item, id: itemId = item?.id ?? randomUUID(), content, note, origin }) => {
      const [name, key] = [entry.nameOf(content), this.keyOf(content) ?? itemId];
      return { id: randomUUID(), itemId, name, key, content, note, origin };
    });
    await insertDataRevisions(work, rows);
    await storeReferences(
      work,
      rows.map(({ id, itemId, content }) => ({
        itemType: type,
        itemId,
        revisionId: id,
        references: this.referencesOf(content),
      })),
    );
    return rows.map(({ id, itemId }) => ({ type, id: itemId, revisionId: id }));
  }

  #unpublishing(items: readonly Named[]): Step[] {
    return items.map(({ id }) => ({ type: this.type, id, revisionId: null }));
  }

  /** Refuses a key that another item has, and more items than a site may have. */
  async #checkRoom(
    work: Work,
    edits: readonly Edit<Content>[],
    deleting: readonly Named[] = [],
  ): Promise<void> {
    const claims = new Map<string, string | undefined>();
    for (const { item, id = item?.id, content } of edits) {
      const key = this.keyOf(content);
      if (key === null || key === item?.published?.key || key === item?.draft.key) continue;
      if (item !== undefined && this.entry.renamedBy !== undefined)
        work.requireRole(this.entry.renamedBy, `Renaming ${withArticle(this.noun)}`);
      claims.set(key, id);
    }
    for (const [key, holder] of await this.findByKeys(work, [...claims.keys()]))
      if (claims.has(key) && claims.get(key) !== holder.id) throw this.keyTaken(holder);
    const [{ most }, added] = [this.entry, edits.filter(({ item }) => item === undefined).length];
    if (most === undefined || added === 0) return;
    const where = { siteId: work.site.id, type: this.type, key: { not: null } };
    if ((await work.db.item.count({ where })) + added - deleting.length > most)
      throw Problem.of('limit-reached', `A site may have ${most} ${this.noun}s. Delete one first.`);
  }

  /** Left as it was, the draft would undo the edit when it is published. Where the two clash, the draft's field stands. */
  async #carryIntoDraft(
    work: Work,
    item: DataItem<Content>,
    edited: Content,
    revisionId: string,
  ): Promise<void> {
    const { id, draft, published } = item;
    if (published === undefined) return this.setDraft(work, id, revisionId);
    const merge = await mergeRevisions(work, this.type, {
      ours: revisionId,
      base: published.id,
      theirs: draft.id,
    });
    const drafted = Object.entries(draft.content).filter(
      ([field, value]) => !isDeepStrictEqual(value, published.content[field as keyof Content]),
    );
    const content = (
      'merged' in merge ? merge.merged : { ...edited, ...Object.fromEntries(drafted) }
    ) as Content;
    if (canonical(content) === canonical(edited)) await this.setDraft(work, id, revisionId);
    else
      await this.saveDrafts(work, [
        { id, content, note: 'The draft, with a change that went live before it' },
      ]);
  }
}

function asSameEdit<Content>(edit: Edit<Content>): Edit<Content> {
  return { ...edit, origin: edit.item?.published?.origin };
}
