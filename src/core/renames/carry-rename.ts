import { isDeepStrictEqual } from 'node:util';
import { ANY_NAME, foldCase, type Reach } from '../../engine/index.js';
import { inBatches, Prisma } from '../../platform/database/database.js';
import { paced } from '../../platform/threads/turns.js';
import { type ContentOf, loadContents, pageFieldsOf } from '../items/contents.js';
import { tablesOf } from '../items/kind.js';
import { PINNED_REVISIONS } from '../items/scheduled.js';
import { insertPageRevisions } from '../pages/page-store.js';
import { repin, replaceDrafts } from '../publishing/moves.js';
import { publishRelease } from '../publishing/release.js';
import { indexRevisions } from '../publishing/search-index.js';
import type { Step } from '../publishing/steps.js';
import { type CarriedRename, releaseName } from '../publishing/stored-release.js';
import { inUse, type User } from '../references/dependants.js';
import { completeReferences } from '../references/index-revisions.js';
import { type Reference, targetOf } from '../references/references.js';
import type { Site } from '../site/site.js';
import type { Work } from '../work/work.js';
import { type Change, type Observer, RENAMED_TYPES, type RenamedType, REWRITERS } from './rename-content.js';

export interface Reader extends Omit<Current, 'content'> {
  readonly reaches: readonly Reach[];
  readonly isEntangled: boolean;
}

interface Carrying {
  /** Such as `the menu "main"`. */
  readonly subject: string;
  /** For a rename that a rollback can undo. */
  readonly record?: CarriedRename;
  readonly rollbackOfId?: string | undefined;
}

/**
 * Gives every current revision that holds the name a copy with the new one, and publishes the copies of those that are
 * live as one release. No draft goes live. Older revisions get the new name from `withLaterRenames`.
 */
export async function carryRename(
  work: Work,
  change: Change,
  { subject, record = {}, rollbackOfId }: Carrying,
): Promise<void> {
  await remember(work, change);
  const name = releaseName(`Rename ${subject} to "${change.to}"`);
  const steps: Step[] = [];
  for await (const batch of revisionsNaming(work, change)) {
    const changed: Current[] = [];
    for (const current of batch) {
      const content = await rewrite(current, change);
      if (!isDeepStrictEqual(content, current.content)) changed.push({ ...current, content });
    }
    steps.push(...(await replaceRevisions(work, changed, name)));
  }
  if (steps.length > 0 || rollbackOfId !== undefined)
    await publishRelease(work, { name, steps, options: { rename: record }, isCarried: true, rollbackOfId });
  // Only where the new name was in use already can values come into view.
  if (change.joins === true)
    await indexRevisions(
      work,
      steps.flatMap(({ type, revisionId }) => (type === 'page' ? (revisionId ?? []) : [])),
    );
}

/** For something that sources and blocks name in any letter case. */
export async function carryName(
  work: Work,
  kind: 'menu' | 'form' | 'component',
  from: string,
  to: string,
): Promise<void> {
  if (foldCase(from) !== foldCase(to))
    await carryRename(work, { kind, path: [from], to }, { subject: `the ${kind} "${from}"` });
}

/** The current revisions whose sources read or pass the name. */
export async function findReaders(work: Work, change: Change): Promise<Reader[]> {
  const readers: Reader[] = [];
  for await (const batch of revisionsNaming(work, change)) {
    for (const current of batch) {
      await rewrite(current, change, ({ reaches, isEntangled }) => {
        if (reaches.length > 0) readers.push({ ...current, reaches, isEntangled });
      });
    }
  }
  return readers;
}

export function refuseFor(readers: readonly Reader[], refusal: string, remedy: string): void {
  const users = [
    ...new Map(readers.map(({ type, id, name }): [string, User] => [id, { type, id, name }])).values(),
  ];
  if (users.length > 0) throw inUse(refusal, users, users.length, remedy);
}

/** What an old revision says, with the names that have been changed since it was written. */
export async function withLaterRenames<Type extends RenamedType>(
  work: Work,
  { type, id, number }: { readonly type: Type; readonly id: string; readonly number: number },
  content: ContentOf[Type],
): Promise<ContentOf[Type]> {
  const renames = await work.db.rename.findMany({
    where: { items: { some: { itemId: id, lastRevision: { gte: number } } } },
    orderBy: { number: 'asc' },
  });
  let renamed = content;
  for (const { change } of renames) renamed = await REWRITERS[type](renamed, id, change as unknown as Change);
  return renamed;
}

function rewrite<Type extends RenamedType>(
  { type, id, content }: Current<Type>,
  change: Change,
  observe?: Observer,
): Promise<ContentOf[Type]> {
  return REWRITERS[type](content, id, change, observe);
}

async function remember(work: Work, change: Change): Promise<void> {
  const { number } = await work.db.rename.create({
    data: { siteId: work.site.id, change: change as unknown as Prisma.InputJsonObject },
  });
  for (const type of RENAMED_TYPES) {
    const { items, revisions, owner } = tablesOf(type);
    // One statement, since it has a row for every page of the site.
    await work.db.$executeRaw`
      INSERT INTO renamed_items (item_id, rename_number, last_revision)
      SELECT i.id, ${number}, max(r.number) FROM ${items} i JOIN ${revisions} r ON r.${owner} = i.id
      WHERE i.site_id = ${work.site.id}::uuid
      GROUP BY i.id`;
  }
}

/** Stores the copies, points drafts and open releases at them, and returns the steps that publish those of live revisions. */
export async function replaceRevisions(
  work: Work,
  copies: readonly Current[],
  note: string,
): Promise<Step[]> {
  if (copies.length === 0) return [];
  const [originalIds, copyIds] = [copies.map(({ revisionId }) => revisionId), [] as string[]];
  if (arePages(copies)) {
    const pages = copies.map(({ id, origin, content }) => ({
      ...pageFieldsOf(content),
      pageId: id,
      origin,
      note,
    }));
    copyIds.push(...(await insertPageRevisions(work, pages)));
    await replaceDrafts(work, originalIds, copyIds);
  } else {
    for (const copy of copies) {
      const kind = work.kind(copy.type);
      const copyId = await kind.addRevision(work, copy, copy.content, { note, origin: copy.origin });
      if (copy.isDraft) await kind.setDraft(work, copy.id, copyId);
      copyIds.push(copyId);
    }
    await repin(work, originalIds, copyIds);
  }
  return copies.flatMap(({ type, id, isLive }, index) =>
    isLive ? { type, id, revisionId: copyIds[index] ?? null } : [],
  );
}

function arePages(copies: readonly Current[]): copies is readonly Current<'page'>[] {
  return copies.every(({ type }) => type === 'page');
}

/** A setting that goes while another comes with the same value, or with a name that it once had, has been renamed. Templates follow it. */
export async function carrySettings(
  work: Work,
  before: Site['settings'],
  after: Site['settings'],
): Promise<void> {
  const added = new Set(Object.keys(after).filter((name) => !Object.hasOwn(before, name)));
  const unpaired = [];
  for (const name of Object.keys(before).filter((one) => !Object.hasOwn(after, one))) {
    const former = await namesOf(work, name);
    const to =
      [...added].find((other) => after[other] === before[name]) ??
      [...added].find((other) => former.has(other));
    if (to === undefined) unpaired.push(name);
    else await carryRename(work, { kind: 'setting', path: [name], to }, { subject: `the setting "${name}"` });
    added.delete(to ?? '');
  }
  for (const name of added.size > 0 ? unpaired : []) {
    refuseFor(
      await findReaders(work, { kind: 'setting', path: [name], to: name }),
      `The setting "${name}" cannot be replaced by one with another name and another value`,
      'To rename it, save the new name first and the new value afterwards. To remove it, save that on its own.',
    );
  }
}

/** All the names that a setting has had. */
async function namesOf({ db, site }: Work, name: string): Promise<Set<string | undefined>> {
  const where = { siteId: site.id, change: { path: ['kind'], equals: 'setting' } };
  const names = new Set<string | undefined>([name]);
  for (const { change } of await db.rename.findMany({ where, orderBy: { number: 'desc' } })) {
    const { path, to } = change as unknown as Change;
    if (names.has(to)) names.add(path[0]);
  }
  return names;
}

const BATCH = 200;

/** A draft, a live revision, or one that an open release holds. */
export interface Current<Type extends RenamedType = RenamedType> {
  readonly type: Type;
  readonly id: string;
  /** A page's is its path. */
  readonly name: string;
  readonly revisionId: string;
  readonly origin: number;
  readonly isDraft: boolean;
  readonly isLive: boolean;
  readonly content: ContentOf[Type];
}

/** In batches of one type, oldest first: those that have one of the references, and those of the given items. */
export async function* currentRevisions(
  work: Work,
  references: readonly Reference[],
  itemIds: readonly string[],
  types: readonly RenamedType[] = RENAMED_TYPES,
): AsyncGenerator<Current[]> {
  await completeReferences(work);
  for (const type of types) {
    const { items, revisions, owner, name } = tablesOf(type);
    const rows = await work.db.$queryRaw<Omit<Current, 'content'>[]>`
      SELECT ${type}::text AS type, i.id, ${name} AS name, r.id AS "revisionId", r.origin,
        r.id = i.draft_revision_id AS "isDraft", r.id IS NOT DISTINCT FROM i.published_revision_id AS "isLive"
      FROM ${items} i JOIN ${revisions} r ON r.${owner} = i.id
      WHERE i.site_id = ${work.site.id}::uuid
        AND (deleted_at IS NULL AND r.id IN (draft_revision_id, published_revision_id) OR r.id IN (${PINNED_REVISIONS}))
        AND r.id IN (SELECT revision_id FROM revision_references WHERE targets && ${references.map(targetOf)}::text[]
          UNION ALL SELECT id FROM ${revisions} WHERE ${owner} = ANY(${itemIds}::uuid[]))
      ORDER BY i.id, r.number`;
    for await (const batch of paced(inBatches(rows, BATCH))) {
      const contents = await loadContents(
        work,
        type,
        batch.map(({ revisionId }) => revisionId),
      );
      yield batch.map((row, index) => ({ ...row, content: contents[index] as Current['content'] }));
    }
  }
}

/** Every current revision that the change could alter, and perhaps a few more. */
function revisionsNaming(work: Work, change: Change): AsyncGenerator<Current[]> {
  const { kind, component = '', path, to, ownerId = '' } = change;
  const [name = ''] = path;
  if (kind === 'property') return currentRevisions(work, [{ type: 'component', key: component }], [ownerId]);
  const keys = kind === 'field' || kind === 'setting' ? [name, to, ANY_NAME] : [foldCase(name)];
  return currentRevisions(
    work,
    keys.map((key) => ({ type: kind, key })),
    [],
  );
}
