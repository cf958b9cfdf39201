import { randomUUID } from 'node:crypto';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import type { BlocksTemplate } from '../../core/blocks/blocks.js';
import { PAGE_REVISION_JSON } from '../../core/items/revision-store.js';
import { TOPICS } from '../../core/site/topics.js';
import type { Choices } from '../../core/templates/library.js';
import { RecordReading, RecordStore } from '../../delivery/memory/record-store.js';
import { INHERITED_CONTENT } from '../../engine/index.js';
import { Database, Prisma } from '../../platform/database/database.js';
import { Log } from '../../platform/logging/log.js';
import { type ImpactPlan, judgeRoutes } from './impact-plan.js';
import type { PageFinding } from './impact.schemas.js';
import { forThread } from './proposal.js';
import type { InheritedBlocks, PageTrials, Scene } from './trial-jobs.js';
import { TrialThread } from './trial-thread.js';

const HEARTBEAT_MS = 3_000;
/** A run that has missed this many heartbeats has lost its node. */
export const ABANDONED_AFTER_MS = 5 * HEARTBEAT_MS;
const RUNS_KEPT_PER_SITE = 20;

interface Examined {
  readonly findings: readonly PageFinding[];
  /** How many of the batch's pages read nothing that changes. */
  readonly unaffected: number;
}

/** Carries out impact runs. Progress and findings go to Postgres, so that any node can report on them. */
@Injectable()
export class ImpactRunner implements OnModuleDestroy {
  readonly #running = new Map<string, Promise<void>>();
  #stopping = false;

  constructor(
    private readonly database: Database,
    private readonly thread: TrialThread,
    private readonly records: RecordStore,
    private readonly log: Log,
  ) {}

  /** Starts the run, unless another caller just has. Returns its id either way. */
  async start(siteId: string, fingerprint: string, plan: ImpactPlan): Promise<string> {
    const { client } = this.database;
    const scene = forThread(plan.scene);
    const errors = await this.thread.run(
      'templates',
      scene,
      plan.findings.templates.map(({ id }) => id),
    );
    const templates = plan.findings.templates.map((template) => ({
      ...template,
      error: errors[template.id] ?? null,
    }));
    const hopeless = Object.fromEntries(
      Object.entries(errors).filter(([, { code }]) => code === 'render-limit'),
    );

    await this.#prune(siteId);
    const id = randomUUID();
    const routes = judgeRoutes(plan.routes, templates);
    const layouts = { ...plan.findings, templates, routes } as Prisma.InputJsonObject;
    const { count } = await client.impactRun.createMany({
      data: { id, siteId, fingerprint, layouts, total: plan.total },
      skipDuplicates: true,
    });
    if (count === 0) return (await client.impactRun.findFirstOrThrow({ where: { siteId, fingerprint } })).id;
    const topics = templates.map((template) => TOPICS.item(template.type, template.id));
    const { batches, inherits } = plan;
    const examine = async (batch: string): Promise<Examined> => {
      const pages = JSON.parse(batch) as PageTrials[];
      const revisions = await this.#loadRevisions(pages);
      if (this.#stopping) throw new Error('The server is stopping.');
      const inherited = inherits ? await this.#loadInherited(siteId, scene, revisions) : undefined;
      const findings = await this.thread.run('pages', scene, {
        pages,
        revisions,
        hopeless,
        topics,
        inherited,
      });
      return { findings, unaffected: pages.length - findings.length };
    };
    this.#running.set(
      id,
      this.#carryOut(id, batches, examine).finally(() => this.#running.delete(id)),
    );
    return id;
  }

  /** Settles when the run ends, if it is on this node. */
  ending(id: string): Promise<void> | undefined {
    return this.#running.get(id);
  }

  async onModuleDestroy(): Promise<void> {
    this.#stopping = true;
    await this.thread.onApplicationShutdown();
    await Promise.all(this.#running.values());
  }

  async #carryOut(
    id: string,
    batches: readonly string[],
    examine: (batch: string) => Promise<Examined>,
  ): Promise<void> {
    const { impactRun } = this.database.client;
    const beat = (): Promise<unknown> =>
      this.database.client.$executeRaw`UPDATE impact_runs SET updated_at = now() WHERE id = ${id}::uuid`;
    const heartbeat = setInterval(() => void beat().catch(() => undefined), HEARTBEAT_MS);
    try {
      // Postgres reads the next batch while the thread renders this one.
      let ahead: Promise<Examined> | undefined;
      let position = 0;
      for (const [index, batch] of batches.entries()) {
        const current = ahead ?? examine(batch);
        const next = batches[index + 1];
        ahead = next === undefined ? undefined : examine(next);
        ahead?.catch(() => undefined);
        const examined = await current;
        if (!(await this.#store(id, position, examined))) return;
        position += examined.findings.length;
      }
      await impactRun.updateMany({ where: { id }, data: { finished: true } });
    } catch (error) {
      if (!this.#stopping) this.log.write('error', 'An impact run failed', { run: id, err: error });
      await impactRun.deleteMany({ where: { id } }).catch(() => undefined);
    } finally {
      clearInterval(heartbeat);
    }
  }

  async #loadRevisions(pages: readonly PageTrials[]): Promise<string> {
    const ids = pages.flatMap(({ trials }) =>
      trials.flatMap(({ before, after }) => [before ?? [], after ?? []].flat()),
    );
    const json = await this.database.readText(Prisma.sql`
      SELECT json_agg(${PAGE_REVISION_JSON})::text
      FROM page_revisions r JOIN pages p ON p.id = r.page_id WHERE r.id = ANY(${ids}::uuid[])`);
    return json ?? '[]';
  }

  /** As visitors' renders get it, whether or not the page that passes it on is guarded. */
  async #loadInherited(siteId: string, scene: Scene<Choices>, revisions: string): Promise<InheritedBlocks> {
    const keys = await this.thread.run('inheritedKeys', scene, revisions);
    const reading = new RecordReading(this.records, siteId);
    reading.includeGuardedPages();
    for (const key of keys) reading.read(INHERITED_CONTENT, key);
    await reading.loadMissing();
    return Object.fromEntries(
      keys.map((key) => [
        key,
        (reading.read(INHERITED_CONTENT, key)?.content as BlocksTemplate | undefined)?.blocks,
      ]),
    ) as InheritedBlocks;
  }

  /** False if the run has been pruned meanwhile. */
  async #store(id: string, position: number, { findings, unaffected }: Examined): Promise<boolean> {
    const stored = await this.database.client.$executeRaw`
      WITH run AS (
        UPDATE impact_runs SET done = done + ${findings.length}, total = total - ${unaffected} WHERE id = ${id}::uuid RETURNING id
      ), stored AS (
        INSERT INTO impact_pages (run_id, position, broken, finding)
        SELECT run.id, ${position} + place, (finding -> 'broken')::boolean, finding
        FROM run, jsonb_array_elements(${JSON.stringify(findings)}::jsonb) WITH ORDINALITY AS findings(finding, place)
      ) SELECT FROM run`;
    return stored > 0;
  }

  /** Heartbeats go by the database's clock, which all nodes share and Prisma cannot read. */
  async #prune(siteId: string): Promise<void> {
    await this.database.client.$executeRaw`
      DELETE FROM impact_runs WHERE site_id = ${siteId}::uuid AND (
        (NOT finished AND updated_at < now() - ${ABANDONED_AFTER_MS} * interval '1 millisecond')
        OR id IN (SELECT id FROM impact_runs WHERE site_id = ${siteId}::uuid ORDER BY updated_at DESC OFFSET ${RUNS_KEPT_PER_SITE}))`;
  }
}
