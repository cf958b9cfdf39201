/** The record of imports, which any node can read while one of them does the work. */
import { randomUUID } from 'node:crypto';
import type { Work } from '../../core/work/work.js';
import { type Db, Prisma } from '../../platform/database/database.js';
import { isId } from '../../platform/http/fields.js';
import { type List, type Paging, toList } from '../../platform/http/paging.js';
import { notFound } from '../../platform/http/problem.js';
import { IMPORT_LIMITS } from './conversion/limits.js';
import type { ImportProblem } from './conversion/report.js';
import type { Import, ImportSummary, Progress, StartImport } from './import.schemas.js';

const KEPT_IMPORTS = 50;
/** A running import is heard from every few seconds. */
const SILENCE_SECONDS = 60;

export type Findings = Pick<Import, 'kind' | 'root' | 'roots' | 'masters' | 'release' | 'counts' | 'items'>;

export const NO_FINDINGS: Findings = {
  kind: null,
  root: null,
  roots: [],
  masters: [],
  release: null,
  counts: [],
  items: [],
};

export const INTERRUPTED: ImportProblem = {
  code: 'interrupted',
  severity: 'error',
  file: '',
  line: null,
  message:
    'The server or its database stopped before the import was done. Nothing was changed: import again.',
};

interface Row extends Pick<
  Import,
  'id' | 'status' | 'progress' | 'createdBy' | 'problems' | 'items' | 'releaseStatus'
> {
  readonly number: bigint;
  readonly createdAt: Date;
  readonly options: StartImport;
  readonly summary: Partial<Findings & Pick<Import, 'problemCounts'>>;
  readonly isSilent: boolean;
}

export async function beginImport(
  db: Db,
  { site, actor }: Pick<Work, 'site' | 'actor'>,
  options: StartImport,
): Promise<string> {
  const id = randomUUID();
  const progress: Progress = { step: 'waiting', done: 0, total: 0 };
  await db.import.createMany({
    data: { id, siteId: site.id, status: 'running', options, progress, createdBy: actor.label },
  });
  await db.$executeRaw`
    DELETE FROM imports WHERE id IN (SELECT id FROM imports WHERE site_id = ${site.id}::uuid ORDER BY number DESC OFFSET ${KEPT_IMPORTS})
      AND updated_at < now() - interval '1 hour'`;
  return id;
}

export async function noteProgress(db: Db, id: string, progress: Progress): Promise<void> {
  await db.$executeRaw`
    UPDATE imports SET progress = ${JSON.stringify(progress)}::jsonb, updated_at = now() WHERE id = ${id}::uuid AND status = 'running'`;
}

export async function endImport(
  db: Db,
  id: string,
  status: 'done' | 'failed',
  { items, ...findings }: Findings,
  problems: readonly ImportProblem[],
): Promise<void> {
  const problemCounts = { error: 0, warning: 0, info: 0 };
  for (const { severity } of problems) problemCounts[severity]++;
  const progress: Progress = { step: 'finished', done: 0, total: 0 };
  await db.$executeRaw`
    UPDATE imports SET status = ${status}, progress = ${JSON.stringify(progress)}::jsonb, updated_at = now(),
      summary = ${JSON.stringify({ ...findings, problemCounts })}::jsonb, items = ${JSON.stringify(items)}::jsonb,
      problems = ${JSON.stringify(problems.slice(0, IMPORT_LIMITS.listedProblems))}::jsonb
    WHERE id = ${id}::uuid`;
}

export async function readImport(work: Work, id: string): Promise<Import> {
  const [row] = isId(id)
    ? await findImports(work, Prisma.sql`id = ${id}::uuid`, Prisma.sql`problems, items,`, 1)
    : [];
  if (row === undefined) throw notFound('import with the id', id);
  const { masters, roots } = { ...NO_FINDINGS, ...row.summary };
  return {
    ...summarise(row),
    problems: row.isSilent ? [INTERRUPTED] : row.problems,
    items: row.items,
    masters,
    roots,
  };
}

/** Newest first. */
export async function listImports(work: Work, query: Paging): Promise<List<ImportSummary>> {
  const before = query.cursor === undefined ? Prisma.sql`true` : Prisma.sql`number < ${query.cursor}::bigint`;
  return toList(await findImports(work, before, Prisma.empty, query.limit + 1), query, 'number', summarise);
}

function findImports(
  { db, site }: Work,
  where: Prisma.Sql,
  lists: Prisma.Sql,
  limit: number,
): Promise<Row[]> {
  return db.$queryRaw`
    SELECT id, number, status, options, progress, summary, ${lists} created_by AS "createdBy", created_at AS "createdAt",
      status = 'running' AND updated_at < now() - make_interval(secs => ${SILENCE_SECONDS}) AS "isSilent", (
        -- Each rollback in the chain undoes the one before it.
        WITH RECURSIVE chain AS (
          SELECT id, status, undone_with_id FROM releases WHERE id = (summary ->> 'release')::uuid UNION ALL
          SELECT r.id, r.status, r.undone_with_id FROM chain JOIN releases r ON r.rollback_of_id = chain.id OR r.id = chain.undone_with_id)
        SELECT CASE WHEN count(*) % 2 = 0 AND count(*) > 0 THEN 'rolled-back' ELSE min(chain.status::text) END FROM chain) AS "releaseStatus"
    FROM imports WHERE site_id = ${site.id}::uuid AND ${where} ORDER BY number DESC LIMIT ${limit}`;
}

function summarise(row: Row): ImportSummary {
  const { id, status, options, progress, summary, createdBy, createdAt, isSilent, releaseStatus } = row;
  const { kind, root, release, counts } = { ...NO_FINDINGS, ...summary };
  return {
    id,
    name: options.name ?? 'Import',
    status: isSilent ? 'failed' : status,
    progress,
    dryRun: options.dryRun === true,
    ...{ kind, root, release, releaseStatus, counts },
    published: releaseStatus === 'published',
    problemCounts: summary.problemCounts ?? { error: Number(isSilent), warning: 0, info: 0 },
    createdBy,
    createdAt: createdAt.toISOString(),
  };
}
