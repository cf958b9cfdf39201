import { setTimeout as delay } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Workspace } from '../../core/work/workspace.js';
import { Database, type Db, Prisma } from '../../platform/database/database.js';
import type { Call } from '../../platform/http/call.js';
import { toList } from '../../platform/http/paging.js';
import { Problem } from '../../platform/http/problem.js';
import { insertLink, PREVIEW_LIMITS } from '../previews/link-store.js';
import { DraftRenderer } from './draft-renderer.js';
import { fingerprintOf, planImpact } from './impact-plan.js';
import { ABANDONED_AFTER_MS, ImpactRunner } from './impact-runner.js';
import type {
  Impact,
  ImpactQuery,
  PageFinding,
  PageImpact,
  PageImpactQuery,
  Rendering,
  TemplateFindings,
} from './impact.schemas.js';
import { pageUnder, proposedSteps, sceneOf } from './proposal.js';
import type { Side } from './trial-jobs.js';

const POLL_MS = 200;

interface Run {
  readonly id: string;
  readonly layouts: TemplateFindings;
  readonly total: number;
  readonly done: number;
  readonly finished: boolean;
}

@Injectable()
export class ImpactReports {
  constructor(
    private readonly workspace: Workspace,
    private readonly database: Database,
    private readonly runner: ImpactRunner,
    private readonly renderer: DraftRenderer,
  ) {}

  /** Finds or starts the run, and waits for it as long as the query allows. */
  async report(call: Call, type: string, reference: string, query: ImpactQuery): Promise<Impact> {
    const deadline = Date.now() + query.wait * 1_000;
    const { siteId, id } = await this.#findOrStart(call, type, reference, query.run);
    return this.follow(siteId, id, query, deadline);
  }

  /** Reports on a run that has been started, once it has ended or the deadline has come. */
  async follow(siteId: string, id: string, query: ImpactQuery, deadline: number): Promise<Impact> {
    for (;;) {
      const run = await findRun(this.database.client, siteId, Prisma.sql`id = ${id}::uuid`);
      if (run === undefined)
        throw Problem.of('not-found', 'This impact run is no longer kept. Ask again without "run".');
      if (run.finished || Date.now() >= deadline) return describeRun(this.database.client, run, query);
      const pause = delay(Math.min(POLL_MS, deadline - Date.now()));
      await Promise.race([pause, this.runner.ending(id) ?? pause]);
    }
  }

  async beforeAndAfter(
    call: Call,
    type: string,
    reference: string,
    pageId: string,
    { state }: PageImpactQuery,
  ): Promise<PageImpact> {
    const { siteId, scene, page } = await this.workspace.read(call, async (work) => {
      const steps = await proposedSteps(work, type, reference);
      return {
        siteId: work.site.id,
        scene: await sceneOf(work, steps),
        page: await pageUnder(work, steps, pageId, state),
      };
    });
    const show = async (side: Side): Promise<Rendering | null> => {
      if (page[side] === undefined) return null;
      const frame = { siteId, purpose: 'frame', pageId, seconds: PREVIEW_LIMITS.frameSeconds } as const;
      const link = await insertLink(this.database.client, call.actor, frame);
      const { html, error } = await this.renderer.render(link, scene, side, page[side]);
      return { html, error };
    };
    return { before: await show('before'), after: await show('after') };
  }

  async #findOrStart(
    call: Call,
    type: string,
    reference: string,
    runId?: string,
  ): Promise<{ siteId: string; id: string }> {
    const found = await this.workspace.read(call, async (work) => {
      const [siteId, steps] = [work.site.id, await proposedSteps(work, type, reference)];
      const fingerprint = await fingerprintOf(work, steps);
      const id = runId ?? (await findRun(work.db, siteId, Prisma.sql`fingerprint = ${fingerprint}`))?.id;
      return id === undefined ? { siteId, fingerprint, plan: await planImpact(work, steps) } : { siteId, id };
    });
    const { siteId } = found;
    return { siteId, id: found.id ?? (await this.runner.start(siteId, found.fingerprint, found.plan)) };
  }
}

async function findRun(db: Db, siteId: string, where: Prisma.Sql): Promise<Run | undefined> {
  const [run] = await db.$queryRaw<Run[]>`
    SELECT id, layouts, total, done, finished FROM impact_runs WHERE site_id = ${siteId}::uuid AND ${where}
      AND (finished OR updated_at >= now() - ${ABANDONED_AFTER_MS} * interval '1 millisecond')`;
  return run;
}

async function describeRun(
  db: Db,
  { id, layouts, total, done, finished }: Run,
  query: ImpactQuery,
): Promise<Impact> {
  const rows = await db.impactPage.findMany({
    where: {
      runId: id,
      position: { gt: Math.min(total, Number(query.cursor ?? 0)) },
      broken: query.only === 'broken' || undefined,
    },
    orderBy: { position: 'asc' },
    take: query.limit + 1,
  });
  const { routes } = layouts;
  const totals = finished ? await totalsOf(db, id, routes) : { brokenPages: null, unplaced: [] };
  return {
    run: id,
    status: finished ? 'done' : 'running',
    progress: { done, total },
    affectedPages: total + routes.length,
    ...totals,
    ...layouts,
    ...toList(rows, query, 'position', ({ finding }) => finding as PageFinding),
  };
}

async function totalsOf(
  db: Db,
  runId: string,
  routes: Impact['routes'],
): Promise<Pick<Impact, 'brokenPages' | 'unplaced'>> {
  const brokenRoutes = routes.filter(({ broken }) => broken).length;
  return {
    brokenPages: brokenRoutes + (await db.impactPage.count({ where: { runId, broken: true } })),
    unplaced: await db.$queryRaw`
      SELECT placeholders.name AS placeholder, "placeholderId", layouts.name AS layout, "pageCount" FROM (
        SELECT (content ->> 'placeholderId')::uuid AS "placeholderId", count(*)::int AS "pageCount"
        FROM impact_pages, jsonb_array_elements(finding -> 'unplaced') AS content
        WHERE run_id = ${runId}::uuid AND broken GROUP BY 1
      ) stranded JOIN placeholders ON placeholders.id = "placeholderId" JOIN layouts ON layouts.id = layout_id
      ORDER BY layouts.name, placeholders.key`,
  };
}
