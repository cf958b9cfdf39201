import { isDeepStrictEqual } from 'node:util';
import type { z } from 'zod';
import { dropSupersededSaves } from '../core/items/autosaves.js';
import type { ContentOf } from '../core/items/contents.js';
import {
  checkChoicesUsed,
  checkCurrent,
  type Provenance,
  stateOf,
  statusOf,
  updateNamed,
} from '../core/items/items.js';
import { type Kind, type Named, RESTORED_FROM_TRASH, type Trashed } from '../core/items/kind.js';
import { loadRevision, loadRevisions, type RevisionOf } from '../core/items/load-revisions.js';
import {
  checkNewName,
  findNamed,
  freeCopyName,
  insertNamed,
  itemsOf,
  matchesSearch,
  renameItem,
  undeleteNamed,
} from '../core/items/named-items.js';
import { declaredBy } from '../core/items/revisions.js';
import { scheduleOf } from '../core/items/scheduled.js';
import { deleteItem, publishItem } from '../core/publishing/single.js';
import { checkNoRouteNames, checkUnused } from '../core/references/dependants.js';
import { checkDeclarations } from '../core/templates/declarations.js';
import { type Design, loaded, type NamedItem, type NamedType } from '../core/templates/design.js';
import { checkNewCodeBehind } from '../core/templates/named-code.js';
import type { Work } from '../core/work/work.js';
import { foldCase } from '../engine/index.js';
import type { CopyName, DeleteQuery, NamedQuery, PublishChoices } from '../platform/http/fields.js';
import { type List, pageInMemory } from '../platform/http/paging.js';
import type { Versioned } from '../platform/http/versions.js';

const PROBLEMS = [
  'name-taken',
  'not-published',
  'would-break-layouts',
  'content-would-be-unplaced',
  'invalid-move',
  'template',
] as const;

/** The body of a save. */
export type Edit<Changes> = Changes & PublishChoices & { readonly name?: string; readonly publish?: boolean };

type Template = ContentOf['layout' | 'component'];
type ListQuery = NamedQuery & { readonly parent?: string | undefined };

/** All that layouts, components and assets differ in. `Changes` is what a save may say of the content. */
export interface DesignEntry<Type extends NamedType, Changes> {
  readonly type: Type;
  readonly schemas: {
    readonly resource: z.ZodObject;
    readonly content: z.ZodObject;
    readonly list: z.ZodType;
    readonly create: z.ZodType<Edit<Changes> & { readonly name: string }>;
    readonly update: z.ZodType<Edit<Changes>>;
    readonly query?: z.ZodType<ListQuery>;
    readonly copy?: z.ZodType<CopyName>;
  };
  /** What a new one starts from. */
  readonly blank: ContentOf[Type];
  contentOf(work: Work, revision: RevisionOf[Type]): ContentOf[Type] | Promise<ContentOf[Type]>;
  /** The content as the API gives it, if that differs. */
  show?(revision: RevisionOf[Type], design: Design): object;
  /** What a list shows beside the name and the state. */
  detailsOf(item: NamedItem<RevisionOf[Type]>, design: Design, work: Work): object;
  /** If absent, the changes replace the fields of their names. */
  change?(work: Work, item: Named, current: ContentOf[Type], changes: Changes): Promise<ContentOf[Type]>;
  readonly addRevision: Kind<ContentOf[Type]>['addRevision'];
  /** Checks one whose draft has just been saved against the rest of the design. */
  checkDraft?(work: Work, id: string, design: Design): Promise<void> | void;
  /** What an old revision says with the names that have changed since. */
  revive?(work: Work, id: string, revision: RevisionOf[Type]): Promise<ContentOf[Type]>;
  /** Checks one that has come out of the trash, and says whether the revived content needs a revision. */
  checkUndeleted?(item: Named, revived: ContentOf[Type], design: Design): boolean;
  afterRename?(work: Work, from: string, to: string): Promise<void>;
  afterCopy?(work: Work, originalId: string, copyId: string): Promise<void>;
}

/** The life of a layout, a component or an asset, from its first draft to the trash. */
export class DesignKind<Type extends NamedType, Changes> implements Kind<ContentOf[Type]> {
  readonly type: Type;
  readonly noun: string;
  readonly route: string;
  readonly editedBy = 'designer';
  readonly problems = PROBLEMS;
  readonly resourceSchema: z.ZodObject;
  readonly contentSchema: z.ZodObject;
  readonly addRevision: Kind<ContentOf[Type]>['addRevision'];

  constructor(readonly entry: DesignEntry<Type, Changes>) {
    this.type = entry.type;
    this.noun = entry.type;
    this.route = `${entry.type}s/:name`;
    this.resourceSchema = entry.schemas.resource;
    this.contentSchema = entry.schemas.content;
    this.addRevision = entry.addRevision;
  }

  find(work: Work, reference: string): Promise<NamedItem<RevisionOf[Type]>> {
    return findNamed(work, this.type, reference);
  }

  async findToChange(work: Work, reference: string): Promise<NamedItem<RevisionOf[Type]>> {
    return checkCurrent(work, this, await this.find(work, reference));
  }

  async read(work: Work, reference: string): Promise<Versioned> {
    const item = await this.find(work, reference);
    const summarise = await this.#summariser(work, [item]);
    return { ...summarise(item), ...(await this.show(work, item.draft.id)) };
  }

  async list(work: Work, query: ListQuery): Promise<List<object>> {
    const parent = query.parent === undefined ? undefined : await this.find(work, query.parent);
    const matches = (await itemsOf(work, this.type)).filter(
      (item) =>
        matchesSearch(item, query.q) &&
        (query.status === undefined || statusOf(item) === query.status) &&
        (parent === undefined || ('parentId' in item.draft && item.draft.parentId === parent.id)),
    );
    return pageInMemory(matches, query, ({ name }) => foldCase(name), await this.#summariser(work, matches));
  }

  async show(work: Work, revisionId: string): Promise<object> {
    const revision = await loadRevision(work, this.type, revisionId);
    return this.entry.show?.(revision, await work.design()) ?? this.entry.contentOf(work, revision);
  }

  async loadContents(work: Work, ids: readonly string[]): Promise<ContentOf[Type][]> {
    const revisions = await loadRevisions(work, this.type, ids);
    const contents: ContentOf[Type][] = [];
    for (const id of ids) contents.push(await this.entry.contentOf(work, loaded(revisions, id)));
    return contents;
  }

  setDraft(work: Work, id: string, revisionId: string): Promise<void> {
    return updateNamed(work, this.type, id, { draftRevisionId: revisionId });
  }

  /** Checks the content, stores it as a revision and makes it the draft. `previous` is what it was made from. */
  async saveDraft(
    work: Work,
    item: Named,
    content: ContentOf[Type],
    provenance: Provenance,
    previous?: ContentOf[Type],
  ): Promise<void> {
    const { type } = this;
    if (type !== 'asset') {
      const [template, earlier] = [content, previous] as [Template, Template | undefined];
      checkNewCodeBehind(work, type, template, earlier);
      checkDeclarations(declaredBy(template), type === 'layout' ? 'fields' : 'properties');
    }
    await this.setDraft(work, item.id, await this.addRevision(work, item, content, provenance));
    await this.entry.checkDraft?.(work, item.id, await work.design());
  }

  async create(work: Work, input: Edit<Changes> & { readonly name: string }): Promise<object> {
    const [{ type, entry }, { name }] = [this, input];
    const item = { id: await insertNamed(work, type, name), name };
    await this.saveDraft(work, item, await this.#change(work, item, entry.blank, input), {});
    await work.audit(`${type}.create`, item.id, { name });
    if (input.publish === true) await publishItem(work, type, await this.find(work, item.id));
    return this.read(work, item.id);
  }

  async update(work: Work, reference: string, input: Edit<Changes>): Promise<object> {
    const { type, entry } = this;
    checkChoicesUsed(input);
    const item = await this.findToChange(work, reference);
    const [{ id }, { name = item.name }] = [item, input];
    await this.rename(work, item, name);

    const before = await entry.contentOf(work, item.draft);
    const after = await this.#change(work, { id, name }, before, input);
    if (!isDeepStrictEqual(after, before)) {
      await this.saveDraft(work, { id, name }, after, {}, before);
      await dropSupersededSaves(work, type, item, { before, after });
      await work.audit(`${type}.update`, id, { name });
    }
    if (input.publish === true) await publishItem(work, type, await this.find(work, id), input);
    return this.read(work, id);
  }

  /** Only code knows a layout by its name. Sources and blocks know the other two by theirs. */
  async rename(work: Work, item: NamedItem<unknown>, name: string): Promise<void> {
    const { type } = this;
    if (foldCase(name) !== foldCase(item.name)) {
      if (type === 'layout') await checkNoRouteNames(work, { type, ...item }, 'renamed');
      else await checkUnused(work, { type, ...item }, 'any', 'renamed');
    }
    if (name !== item.name) await renameItem(work, type, item, name);
    await this.entry.afterRename?.(work, item.name, name);
  }

  /** The copy is an unpublished draft. */
  async duplicate(work: Work, reference: string, chosenName?: string): Promise<object> {
    const { type, entry } = this;
    const original = await this.findToChange(work, reference);
    const name = chosenName ?? (await freeCopyName(work, type, original.name));
    checkNewName(type, original.name, name);
    const id = await insertNamed(work, type, name);
    const content = await entry.contentOf(work, original.draft);
    await this.saveDraft(work, { id, name }, content, { note: `Copied from "${original.name}"` }, content);
    await entry.afterCopy?.(work, original.id, id);
    await work.audit(`${type}.duplicate`, id, { name, from: original.name });
    return this.read(work, id);
  }

  async delete(work: Work, reference: string, choices: DeleteQuery): Promise<void> {
    await deleteItem(work, this.type, await this.findToChange(work, reference), choices);
  }

  async restore(work: Work, id: string, revisionId: string, note: string): Promise<void> {
    const item = await this.find(work, id);
    const previous = await this.entry.contentOf(work, item.draft);
    await this.saveDraft(work, item, await this.#revive(work, id, revisionId), { note }, previous);
  }

  /** Its source is not checked against a design that has changed, or it could be stuck in the trash. A publish checks that. */
  async undelete(work: Work, trashed: Trashed, name?: string): Promise<void> {
    const item = await undeleteNamed(work, this.type, trashed, name);
    const content = await this.#revive(work, item.id, trashed.draftId);
    if (this.entry.checkUndeleted?.(item, content, await work.design()) !== true) return;
    await this.setDraft(
      work,
      item.id,
      await this.addRevision(work, item, content, { note: RESTORED_FROM_TRASH }),
    );
  }

  async #revive(work: Work, id: string, revisionId: string): Promise<ContentOf[Type]> {
    const revision = await loadRevision(work, this.type, revisionId);
    return this.entry.revive?.(work, id, revision) ?? this.entry.contentOf(work, revision);
  }

  async #change(
    work: Work,
    item: Named,
    current: ContentOf[Type],
    input: Edit<Changes>,
  ): Promise<ContentOf[Type]> {
    const changes = Object.entries(input).filter(([field]) => field in current);
    return this.entry.change?.(work, item, current, input) ?? { ...current, ...Object.fromEntries(changes) };
  }

  async #summariser(
    work: Work,
    items: readonly Named[],
  ): Promise<(item: NamedItem<RevisionOf[Type]>) => Versioned> {
    const [design, schedule] = [await work.design(), await scheduleOf(work, this.type, items)];
    return (item) => ({
      ...stateOf(item),
      scheduled: schedule(item.id),
      name: item.name,
      ...this.entry.detailsOf(item, design, work),
    });
  }
}
