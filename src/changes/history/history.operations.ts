import { keepRevision } from '../../core/items/autosaves.js';
import { checkChoicesUsed } from '../../core/items/items.js';
import { type Head, type Kind, tablesOf } from '../../core/items/kind.js';
import { publishItem } from '../../core/publishing/single.js';
import { attempt, type Work } from '../../core/work/work.js';
import { type List, type Paging, toList } from '../../platform/http/paging.js';
import { notFound, Problem } from '../../platform/http/problem.js';
import { compareContent } from './compare.js';
import type { CompareQuery, Comparison, RestoreRevision, RevisionSummary } from './history.schemas.js';

interface RevisionRow {
  id: string;
  number: number;
  note: string;
  createdAt: Date;
  createdBy: string;
  publishedAt: Date | null;
}

/** Newest first. */
export async function listRevisions(
  work: Work,
  kind: Kind,
  reference: string,
  paging: Paging,
): Promise<List<RevisionSummary>> {
  const item = await kind.find(work, reference);
  const rows = await revisionRows(
    work,
    kind.type,
    item.id,
    Number(paging.cursor ?? Number.MAX_SAFE_INTEGER),
    paging.limit + 1,
  );
  return toList(rows, paging, 'number', (row) => summarise(row, item));
}

export async function readRevision(
  work: Work,
  kind: Kind,
  reference: string,
  number: number,
): Promise<object> {
  const item = await kind.find(work, reference);
  const row = await findRevision(work, kind, item.id, number);
  return { ...summarise(row, item), ...(await kind.show(work, row.id)) };
}

export async function compareRevisions(
  work: Work,
  kind: Kind,
  reference: string,
  query: CompareQuery,
): Promise<Comparison> {
  const { id, draft, published } = await kind.find(work, reference);
  const to = query.to ?? draft.number;
  const from =
    query.from ??
    (published !== undefined && published.number !== to
      ? published.number
      : ((await revisionRows(work, kind.type, id, to, 1))[0]?.number ?? to));
  const contentOf = async (number: number): Promise<object> =>
    kind.show(work, (await findRevision(work, kind, id, number)).id);
  return { from, to, changes: compareContent(await contentOf(from), await contentOf(to)) };
}

/**
 * Adds a revision with the old one's content, so that restoring loses nothing and can itself be undone. The live
 * revision becomes the draft itself, so that the item no longer counts as changed.
 */
export async function restoreRevision(
  work: Work,
  kind: Kind,
  reference: string,
  number: number,
  input: RestoreRevision,
): Promise<object> {
  const { publish = kind.isLiveOnSave } = input;
  checkChoicesUsed({ ...input, publish });
  const { id, published } = await kind.findToChange(work, reference);
  const revision = await findRevision(work, kind, id, number);
  const isLive = revision.id === published?.id && input.path === undefined;
  // The live revision needs a copy's checks too, since other drafts may have taken its path or changed its parent.
  const refusal = await attempt(work, !isLive, () =>
    kind.restore(work, id, revision.id, `Restored from revision ${number}`, input.path),
  );
  if (refusal !== undefined) throw refusal;
  if (isLive) await kind.setDraft(work, id, revision.id);
  const item = await kind.find(work, id);
  await keepRevision(work.db, id, number);
  await work.audit(`${kind.type}.restore`, id, { name: item.name, revision: number });
  // What is live on save but has no live version stays a draft, unless it is asked to go live.
  if (input.publish === true || (publish === true && published !== undefined))
    await publishItem(work, kind.type, item, input);
  return kind.read(work, id);
}

async function findRevision(work: Work, kind: Kind, id: string, number: number): Promise<RevisionRow> {
  const [revision] = await revisionRows(work, kind.type, id, number + 1, 1);
  if (revision?.number === number) return revision;
  const [newest] = await revisionRows(work, kind.type, id, Number.MAX_SAFE_INTEGER, 1);
  if (number < 1 || number > (newest?.number ?? 0))
    throw notFound(`revision of this ${kind.noun} numbered`, String(number));
  throw Problem.of(
    'not-found',
    `Revision ${number} was not kept, since a later save by the same person took its place.`,
  );
}

function revisionRows(
  work: Work,
  type: Kind['type'],
  id: string,
  below: number,
  limit: number,
): Promise<RevisionRow[]> {
  const { revisions, owner } = tablesOf(type);
  return work.db.$queryRaw`
    SELECT id, number, note, created_at AS "createdAt", created_by AS "createdBy", (
      SELECT max(released_at) FROM release_items JOIN releases ON releases.id = release_id WHERE to_revision_id = r.id
    ) AS "publishedAt"
    FROM ${revisions} r WHERE ${owner} = ${id}::uuid AND number < ${below}::bigint ORDER BY number DESC LIMIT ${limit}`;
}

function summarise(
  { number, note, createdAt, createdBy, publishedAt }: RevisionRow,
  item: Head,
): RevisionSummary {
  return {
    number,
    note,
    createdAt: createdAt.toISOString(),
    createdBy,
    draft: number === item.draft.number,
    published: number === item.published?.number,
    publishedAt: publishedAt?.toISOString() ?? null,
  };
}
