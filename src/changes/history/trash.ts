import { savePageDraft } from '../../content/pages/page.operations.js';
import { setDraft } from '../../core/items/items.js';
import { loadRevision } from '../../core/items/load-revisions.js';
import { checkNameFree, checkNewName, withArticle } from '../../core/items/named-items.js';
import { type ItemType, type NamedType, TABLES } from '../../core/templates/design.js';
import type { Work } from '../../core/work/work.js';
import {
  buildLayoutRevision,
  checkParent,
  insertLayoutRevision,
} from '../../design/layouts/layout-revisions.js';
import { checkComponentCycle, foldCase } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { isId } from '../../platform/http/fields.js';
import { type List, type Paging, toList } from '../../platform/http/paging.js';
import { notFound, Problem } from '../../platform/http/problem.js';
import type { Restored, RestoreFromTrash, TrashItem } from './history.schemas.js';
import { componentFieldsToday, layoutFieldsToday, pageFieldsToday } from './old-revisions.js';

const NOTE = 'Restored from the trash';

interface Trashed {
  type: ItemType;
  id: string;
  name: string;
  draftId: string;
  deletedAt: Date;
  /** Sorts by time, and is unique. */
  key: string;
}

function findTrashed(work: Work, where: Prisma.Sql, limit: number): Promise<Trashed[]> {
  const columns = Prisma.sql`i.id, i.draft_revision_id AS "draftId", i.deleted_at AS "deletedAt",
    (to_char(i.deleted_at AT TIME ZONE 'UTC', 'YYYYMMDDHH24MISSMS') || i.id) COLLATE "C" AS key`;
  const inTrash = Prisma.sql`i.site_id = ${work.site.id}::uuid AND i.deleted_at IS NOT NULL`;
  return work.db.$queryRaw`
    SELECT * FROM (
      SELECT 'layout' AS type, name, ${columns} FROM layouts i WHERE ${inTrash}
      UNION ALL SELECT 'component', name, ${columns} FROM components i WHERE ${inTrash}
      UNION ALL SELECT 'asset', name, ${columns} FROM assets i WHERE ${inTrash}
      UNION ALL SELECT 'page', path, ${columns} FROM pages i JOIN page_revisions r ON r.id = i.draft_revision_id WHERE ${inTrash}
    ) trash WHERE ${where} ORDER BY key DESC LIMIT ${limit}`;
}

/** Most recently deleted first. */
export async function listTrash(work: Work, paging: Paging): Promise<List<TrashItem>> {
  const rows = await findTrashed(work, Prisma.sql`key < ${paging.cursor ?? '~'}`, paging.limit + 1);
  return toList(
    rows,
    paging,
    ({ key }) => key,
    ({ type, id, name, deletedAt }) => ({ type, id, name, deletedAt: deletedAt.toISOString() }),
  );
}

/**
 * Brings an item back as an unpublished draft, with its history. Its source is not checked against a parent or
 * components that have changed meanwhile, or it could be stuck in the trash; publishing checks that.
 */
export async function restoreFromTrash(work: Work, id: string, input: RestoreFromTrash): Promise<Restored> {
  const [item] = isId(id) ? await findTrashed(work, Prisma.sql`id = ${id}::uuid`, 1) : [];
  if (item === undefined) throw notFound('item in the trash with the id', id);
  const { type } = item;
  const unused = type === 'page' ? 'name' : 'path';
  if (input[unused] !== undefined)
    throw Problem.of('invalid-request', `${type === 'asset' ? 'An' : 'A'} ${type} has no ${unused}.`, {
      field: unused,
    });

  const name =
    type === 'page'
      ? await restorePage(work, item, input.path)
      : await restoreNamed(work, type, item, input.name);
  await work.audit(`${type}.undelete`, item.id, { name });
  return { type, id: item.id, name };
}

async function restorePage(work: Work, { id, draftId }: Trashed, path: string | undefined): Promise<string> {
  const fields = await pageFieldsToday(work, await loadRevision(work, 'page', draftId), path);
  await work.db.page.updateMany({ where: { id }, data: { deletedAt: null } });
  await savePageDraft(work, id, fields, { note: NOTE });
  return fields.path;
}

async function restoreNamed(work: Work, type: NamedType, item: Trashed, name = item.name): Promise<string> {
  const { id, draftId } = item;
  work.requireRole('designer', `Restoring ${withArticle(type)}`);
  if (name !== item.name) checkNewName(type, item.name, name);
  await checkNameFree(work, type, name);
  await work.db.$executeRaw`
    UPDATE ${TABLES[type].items} SET name = ${name}, key = ${foldCase(name)}, deleted_at = NULL,
      version = version + 1, updated_at = now()
    WHERE id = ${id}::uuid`;
  work.forgetDesign();

  const design = await work.design();
  const component = design.drafts.components.get(id);
  if (component !== undefined) {
    checkComponentCycle(component, design.drafts);
    const fields = await componentFieldsToday(work, id, component.revision);
    if (fields.source !== component.revision.source)
      await setDraft(
        work,
        type,
        id,
        await work.addRevision(work, { type: 'component', id, name }, fields, { note: NOTE }),
      );
  }
  if (type === 'layout') {
    const fields = await layoutFieldsToday(work, id, await loadRevision(work, 'layout', draftId));
    checkParent(design, { id, name }, fields.parentId);
    const revision = await buildLayoutRevision(work, { id, name }, fields, { note: NOTE });
    await insertLayoutRevision(work, id, revision);
    await setDraft(work, 'layout', id, revision.id);
  }
  return name;
}
