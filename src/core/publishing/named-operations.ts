import { isDeepStrictEqual } from 'node:util';
import type { z } from 'zod';
import { foldCase } from '../../engine/index.js';
import type {
  DeleteQuery,
  ItemState,
  NamedQuery,
  PublishChoices,
  ScheduledChange,
} from '../../platform/http/fields.js';
import { type List, pageInMemory } from '../../platform/http/paging.js';
import { checkVersion } from '../../platform/http/versions.js';
import { dropSupersededSaves } from '../items/autosaves.js';
import { checkChoicesUsed, type Provenance, setDraft, stateOf, statusOf } from '../items/items.js';
import type { Kind } from '../items/kind.js';
import { loadRevision, revisionByNumber, type RevisionOf } from '../items/load-revisions.js';
import {
  checkNewName,
  findNamed,
  freeCopyName,
  insertNamed,
  itemsOf,
  matchesSearch,
  renameItem,
} from '../items/named-items.js';
import { scheduleOf } from '../items/scheduled.js';
import { checkUnused } from '../references/dependants.js';
import type { NamedItem } from '../templates/design.js';
import type { Work } from '../work/work.js';
import { deleteItem, publishItem, unpublishItem } from './single.js';

/** The items that sources refer to by name. */
export type UsedType = 'component' | 'asset';

export interface Naming extends Omit<PublishChoices, 'move'> {
  readonly name: string;
  readonly publish?: boolean | undefined;
}

type Summary<Details> = z.infer<typeof ItemState> & { name: string } & Details;

/** All that components and assets differ in. */
export interface NamedKind<Type extends UsedType, Content, Details> {
  readonly type: Type;
  /** What an author writes. */
  contentOf(work: Work, revision: RevisionOf[Type]): Promise<Content>;
  /** What a list shows beside the name and the state. */
  detailsOf(work: Work, item: NamedItem<RevisionOf[Type]>): Details;
  /** Brings a new name to the old revisions that use the item. */
  carryName?(work: Work, from: string, to: string): Promise<void>;
  /** Checks the content, stores it as a revision and makes it the draft. `previous` is what it was made from. */
  saveDraft(
    work: Work,
    item: { readonly id: string; readonly name: string },
    content: Content,
    previous: Content | undefined,
    provenance?: Provenance,
  ): Promise<void>;
}

/** The life of a component or an asset, from its first draft to the trash. */
export class NamedOperations<Type extends UsedType, Content extends object, Details extends object> {
  readonly type: Type;

  constructor(readonly kind: NamedKind<Type, Content, Details>) {
    this.type = kind.type;
  }

  /** What the two have in common in the table of kinds. */
  asKind(): Omit<Kind<Content>, 'resourceSchema' | 'contentSchema' | 'addRevision' | 'restore' | 'undelete'> {
    const { type } = this;
    const show = async (work: Work, id: string): Promise<Content> =>
      this.kind.contentOf(work, await loadRevision(work, type, id));
    return {
      type,
      noun: type,
      route: `${type}s/:name`,
      editedBy: 'designer',
      find: (work, reference) => findNamed(work, type, reference),
      findToChange: (work, reference) => this.findToChange(work, reference),
      read: (work, id) => this.read(work, id),
      show,
      async loadContents(work, ids) {
        const contents = [];
        for (const id of ids) contents.push(await show(work, id));
        return contents;
      },
      setDraft: (work, id, revisionId) => setDraft(work, type, id, revisionId),
    };
  }

  async read(work: Work, reference: string): Promise<Summary<Details> & Content> {
    const item = await findNamed(work, this.type, reference);
    const schedule = await scheduleOf(work, this.type, [item]);
    return {
      ...this.#summarise(work, item, schedule(item.id)),
      ...(await this.kind.contentOf(work, item.draft)),
    };
  }

  async list(work: Work, query: NamedQuery): Promise<List<Summary<Details>>> {
    const matches = (await itemsOf(work, this.type)).filter(
      (item) =>
        matchesSearch(item, query.q) && (query.status === undefined || statusOf(item) === query.status),
    );
    const schedule = await scheduleOf(work, this.type, matches);
    return pageInMemory(
      matches,
      query,
      ({ name }) => foldCase(name),
      (item) => this.#summarise(work, item, schedule(item.id)),
    );
  }

  async create(work: Work, { name, publish }: Naming, content: Content): Promise<Summary<Details> & Content> {
    const { type } = this;
    const id = await insertNamed(work, type, name);
    await this.kind.saveDraft(work, { id, name }, content, undefined);
    await work.audit(`${type}.create`, id, { name });
    if (publish === true) await publishItem(work, type, await findNamed(work, type, id));
    return this.read(work, id);
  }

  async update(
    work: Work,
    reference: string,
    input: Partial<Naming> & Partial<Content>,
  ): Promise<Summary<Details> & Content> {
    const { type } = this;
    checkChoicesUsed(input);
    const item = await this.findToChange(work, reference);
    const { id } = item;
    const { name = item.name, publish, allowUnplaced, overtake, liveOnly, ...changes } = input;
    await this.rename(work, item, name);

    const current = await this.kind.contentOf(work, item.draft);
    const content = { ...current, ...changes };
    if (!isDeepStrictEqual(content, current)) {
      await this.kind.saveDraft(work, { id, name }, content, current);
      await dropSupersededSaves(work, type, item, { before: current, after: content });
      await work.audit(`${type}.update`, id, { name });
    }
    if (publish === true)
      await publishItem(work, type, await findNamed(work, type, id), { allowUnplaced, overtake, liveOnly });
    return this.read(work, id);
  }

  async rename(work: Work, item: NamedItem<unknown>, name: string): Promise<void> {
    const { type } = this;
    if (foldCase(name) !== foldCase(item.name)) await checkUnused(work, { type, ...item }, 'any', 'renamed');
    if (name !== item.name) await renameItem(work, type, item, name);
    await this.kind.carryName?.(work, item.name, name);
  }

  async duplicate(work: Work, reference: string, chosenName?: string): Promise<Summary<Details> & Content> {
    const { type } = this;
    const original = await this.findToChange(work, reference);
    const name = chosenName ?? (await freeCopyName(work, type, original.name));
    checkNewName(type, original.name, name);
    const id = await insertNamed(work, type, name);
    const content = await this.kind.contentOf(work, original.draft);
    await this.kind.saveDraft(work, { id, name }, content, content, {
      note: `Copied from "${original.name}"`,
    });
    await work.audit(`${type}.duplicate`, id, { name, from: original.name });
    return this.read(work, id);
  }

  async publish(work: Work, reference: string, choices: PublishChoices): Promise<Summary<Details> & Content> {
    await publishItem(work, this.type, await this.findToChange(work, reference), choices);
    return this.read(work, reference);
  }

  async unpublish(work: Work, reference: string): Promise<Summary<Details> & Content> {
    await unpublishItem(work, this.type, await this.findToChange(work, reference));
    return this.read(work, reference);
  }

  async delete(work: Work, reference: string, choices: DeleteQuery): Promise<void> {
    await deleteItem(work, this.type, await this.findToChange(work, reference), choices);
  }

  /** Finds the item, and refuses a call that was made against an older version of it. */
  async findToChange(work: Work, reference: string): Promise<NamedItem<RevisionOf[Type]>> {
    const item = await findNamed(work, this.type, reference);
    await checkVersion(work.call, stateOf(item), {
      current: () => this.read(work, item.id),
      base: async (number) => {
        const revision = await revisionByNumber(work, this.type, item.id, number);
        return revision && this.kind.contentOf(work, revision);
      },
    });
    return item;
  }

  #summarise(work: Work, item: NamedItem<RevisionOf[Type]>, scheduled: ScheduledChange[]): Summary<Details> {
    return { ...stateOf(item), scheduled, name: item.name, ...this.kind.detailsOf(work, item) };
  }
}
