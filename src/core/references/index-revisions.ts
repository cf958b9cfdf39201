/** Works out the references of each kind of revision: at its save, for a copy, and for those that a migration left unread. */
import { foldCase } from '../../engine/index.js';
import { inBatches, Prisma } from '../../platform/database/database.js';
import type { Call } from '../../platform/http/call.js';
import { paced } from '../../platform/threads/turns.js';
import { asWritten, blocksIn, type NewBlock, typeOf } from '../blocks/blocks.js';
import type { ContentOf } from '../items/contents.js';
import { loadDataRevisions } from '../items/data-store.js';
import { ALL_TABLES } from '../items/kind.js';
import { loadRevisions } from '../items/load-revisions.js';
import { loadAssetSource } from '../items/revision-store.js';
import type { LayoutRevision, PageRevision } from '../items/revisions.js';
import { PINNED_REVISIONS } from '../items/scheduled.js';
import { splitAddress } from '../site/paths.js';
import { type ComposedType, loaded } from '../templates/design.js';
import { readSource } from '../templates/source-jobs.js';
import type { Work } from '../work/work.js';
import type { Workspace } from '../work/workspace.js';
import {
  HAS_RELATIVE_URLS,
  placeholderReference,
  type Reference,
  referencesInValues,
  type RevisionReferences,
  storeReferences,
} from './references.js';

const BATCH = 200;

export async function referencesOfLayout({
  source,
  fields,
  parentId,
  contents,
}: Pick<LayoutRevision, 'source' | 'fields' | 'parentId' | 'contents'>): Promise<Reference[]> {
  return [
    ...(await referencesOfComponent({ source, properties: fields })),
    ...fields.map(({ name }): Reference => ({ type: 'field', key: name })),
    ...(parentId === null
      ? []
      : referencesToLayout(
          parentId,
          contents.map(({ id }) => id),
        )),
  ];
}

export async function referencesOfComponent({
  source,
  properties,
}: Pick<ContentOf['component'], 'source' | 'properties'>): Promise<Reference[]> {
  return [...(await readSource('referencesInSource', source)), ...referencesInValues(properties)];
}

export async function referencesOfPage(
  page: Pick<PageRevision, 'layoutId' | 'options' | 'details' | 'fields' | 'contents'>,
): Promise<Reference[]> {
  const { layoutId, options, details, fields, contents } = page;
  const references = [
    referencesToLayout(
      layoutId,
      contents.map(({ placeholderId }) => placeholderId),
    ),
    options.theme === undefined ? [] : [{ type: 'theme', key: options.theme } as const],
    Object.keys(fields).map((key): Reference => ({ type: 'field', key })),
    referencesInValues([details, fields]),
  ];
  for await (const block of paced(blocksIn(contents))) references.push(await referencesOfBlock(block));
  return references.flat();
}

function referencesToLayout(layoutId: string, filledIds: readonly string[]): Reference[] {
  return [{ type: 'layout', key: layoutId }, ...filledIds.map((id) => placeholderReference(layoutId, id))];
}

/** All the fields of a block are searched, so a new type of block needs nothing here. */
async function referencesOfBlock(block: NewBlock): Promise<Reference[]> {
  const [source, component] = [typeOf(block).source?.(block), typeOf(block).component?.(block)];
  if (source !== undefined) return readSource('referencesInSource', source);
  const { links = {} } = block;
  // A bound link follows its page, whatever has its written path by now.
  const isBound = ({ type, key }: Reference): boolean =>
    type === 'url' && Object.hasOwn(links, splitAddress(key).path);
  return [
    ...referencesInValues(Object.assign(asWritten(block), { contents: null })).filter((one) => !isBound(one)),
    ...Object.values(links).map(({ id }): Reference => ({ type: 'page', key: id })),
    ...(component === undefined ? [] : [{ type: 'component', key: foldCase(component.name) } as const]),
  ];
}

/** For page revisions that were copied in SQL, to another path or with content in other placeholders. */
export async function copyPageReferences(
  work: Work,
  originalIds: readonly string[],
  copyIds: readonly string[],
): Promise<void> {
  await work.db.$executeRaw`
    INSERT INTO revision_references (revision_id, site_id, item_type, item_id, targets, is_complete)
    SELECT copy.id, site_id, item_type, item_id, ARRAY(
        SELECT target FROM unnest(targets) AS target WHERE target NOT LIKE 'placeholder:%' UNION ALL
        SELECT 'placeholder:' || copy.layout_id || '/' || placeholder_id FROM page_contents WHERE revision_id = copy.id),
      is_complete AND (copy.path = original.path OR ${HAS_RELATIVE_URLS} <> ALL(targets))
    FROM unnest(${originalIds}::uuid[], ${copyIds}::uuid[]) AS pair(original_id, copy_id)
    JOIN revision_references ON revision_id = original_id
    JOIN page_revisions original ON original.id = original_id JOIN page_revisions copy ON copy.id = copy_id`;
}

type Unread = Pick<RevisionReferences, 'itemId' | 'revisionId'> & { readonly itemType: string };

/** The drafts, the live revisions and those of open releases whose references are not all known yet. */
function findUnread(work: Work): Promise<Unread[]> {
  const isCurrent = ALL_TABLES.map(
    ({ items }) =>
      Prisma.sql`EXISTS (SELECT FROM ${items} WHERE id = item_id AND revision_id IN (draft_revision_id, published_revision_id))`,
  );
  return work.db.$queryRaw`
    SELECT item_type AS "itemType", item_id AS "itemId", revision_id AS "revisionId" FROM revision_references
    WHERE site_id = ${work.site.id}::uuid AND NOT is_complete
      AND (revision_id IN (${PINNED_REVISIONS}) OR ${Prisma.join(isCurrent, ' OR ')})`;
}

/** Call in a write, before anything is concluded from the absence of a reference. Nearly always there is nothing to do. */
export async function completeReferences(work: Work): Promise<void> {
  for (const batch of inBatches(await findUnread(work), BATCH)) await readRevisions(work, batch);
}

/** The same, before a read, which cannot store what it finds. */
export async function completeBeforeReading(workspace: Workspace, call: Call): Promise<void> {
  if ((await workspace.read(call, findUnread)).length > 0) await workspace.write(call, completeReferences);
}

/** Reads a few of all the unread revisions, old ones too. Returns whether there were any. */
export async function completeSomeReferences(work: Work): Promise<boolean> {
  const where = { siteId: work.site.id, isComplete: false };
  const batch = await work.db.revisionReferences.findMany({ where, take: BATCH });
  await readRevisions(work, batch);
  return batch.length > 0;
}

async function readRevisions(work: Work, unread: readonly Unread[]): Promise<void> {
  const idsOf = (type: ComposedType): string[] =>
    unread.flatMap((one) => (one.itemType === type ? one.revisionId : []));
  const layouts = await loadRevisions(work, 'layout', idsOf('layout'));
  const components = await loadRevisions(work, 'component', idsOf('component'));
  const pages = await loadRevisions(work, 'page', idsOf('page'));
  const data = await loadDataRevisions<object>(
    work.db,
    unread.map(({ revisionId }) => revisionId),
  );
  const read = async ({ itemType, revisionId }: Unread): Promise<Reference[]> => {
    if (data.has(revisionId))
      return work.kind(itemType).referencesOf?.(loaded(data, revisionId).content) ?? [];
    if (itemType === 'layout') return referencesOfLayout(loaded(layouts, revisionId));
    if (itemType === 'component') return referencesOfComponent(loaded(components, revisionId));
    if (itemType === 'page') return referencesOfPage(loaded(pages, revisionId));
    return readSource('referencesInText', await loadAssetSource(work.db, revisionId));
  };
  const rows: RevisionReferences[] = [];
  for await (const one of paced(unread))
    rows.push({ ...one, references: await read(one), path: pages.get(one.revisionId)?.path });
  await storeReferences(work, rows);
}
