import { setTimeout as delay } from 'node:timers/promises';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import type { Request } from 'express';
import pLimit from 'p-limit';
import { Blobs } from '../../content/media/storage/blobs.js';
import { Workspace } from '../../core/work/workspace.js';
import { Database } from '../../platform/database/database.js';
import type { Call } from '../../platform/http/call.js';
import { beginOnce, withoutKey } from '../../platform/http/idempotency.js';
import { outageOf } from '../../platform/http/outage.js';
import { Problem } from '../../platform/http/problem.js';
import { withSpooledBody } from '../../platform/http/uploads.js';
import { Log } from '../../platform/logging/log.js';
import { encodingNamed } from '../../platform/text/decode-text.js';
import { IMPORT_LIMITS } from './conversion/limits.js';
import { Report } from './conversion/report.js';
import { beginImport, endImport, INTERRUPTED, NO_FINDINGS, noteProgress, readImport } from './import-log.js';
import type { Import, Progress, StartImport } from './import.schemas.js';
import type { Job } from './job.js';
import type { SourceFolder } from './reading/source-folder.js';

/** Those that wait take only disk. */
const MOST_UNDER_WAY = 20;
const PROGRESS_MS = 400;

/** Runs this node's imports, one at a time, whether or not their callers wait. */
@Injectable()
export class Importer implements OnModuleDestroy {
  readonly #inTurn = pLimit(1);
  readonly #stopping = new AbortController();
  #underWay = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly database: Database,
    private readonly blobs: Blobs,
    private readonly log: Log,
  ) {}

  async start(call: Call, options: StartImport, request: Request): Promise<Import> {
    if (this.#underWay >= MOST_UNDER_WAY)
      throw Problem.of('server-busy', 'Too many imports are under way. Try again.', { retryAfter: 30 });
    this.#underWay++;
    let announce: (id: string) => void = () => undefined;
    const started = new Promise<string>((resolve) => (announce = resolve));
    const finished = withSpooledBody(request, IMPORT_LIMITS.bytes, (path) =>
      this.#take(call, options, path, announce),
    ).finally(() => this.#underWay--);
    // A failure after the start is in the import's record, for a caller that does not wait.
    const id = await Promise.race([started, finished]);
    if (waitsFor(options)) await finished;
    return this.workspace.read(call, (work) => readImport(work, id));
  }

  async onModuleDestroy(): Promise<void> {
    this.#stopping.abort();
    await this.#inTurn(() => undefined);
  }

  async #take(
    call: Call,
    options: StartImport,
    path: string,
    announce: (id: string) => void,
  ): Promise<string> {
    // Loaded this late so that a server which imports nothing does not hold the converters.
    const { openArchive } = await import('./reading/archive.js');
    const report = new Report();
    const archive = await openArchive(path, report, encodingNamed(options.encoding ?? ''));
    try {
      const site = await this.workspace.read(call, (work) => Promise.resolve(work.site));
      const { actor, siteKey } = call;
      const { id, isRepeat } = await this.database.transaction((db) =>
        beginOnce(db, actor, () => beginImport(db, { site, actor }, options)),
      );
      announce(id);
      if (!isRepeat)
        await this.#run({ id, call: withoutKey({ actor, siteKey }), options, report }, archive.folder);
      else if (waitsFor(options)) await followImport(this.workspace, call, id, this.#stopping.signal);
      return id;
    } finally {
      archive.close();
    }
  }

  async #run(given: Pick<Job, 'id' | 'call' | 'options' | 'report'>, folder: SourceFolder): Promise<void> {
    const { workspace, blobs, database } = this;
    let [current, isNoting]: [Progress, boolean] = [{ step: 'waiting', done: 0, total: 0 }, false];
    const timer = setInterval(() => {
      if (isNoting) return;
      isNoting = true;
      void noteProgress(database.client, given.id, current)
        .catch(() => undefined)
        .finally(() => (isNoting = false));
    }, PROGRESS_MS);
    const job: Job = {
      ...given,
      workspace,
      blobs,
      findings: structuredClone(NO_FINDINGS),
      progress: (step, done = 0, total = 0) => {
        this.#stopping.signal.throwIfAborted();
        current = { step, done, total };
      },
    };
    await this.#inTurn(async () => {
      try {
        const { runImport } = await import('./run-import.js');
        await runImport(job, folder);
      } catch (error) {
        throw await this.#recordFailure(job, error);
      } finally {
        clearInterval(timer);
      }
    });
  }

  /** Returns what a caller that waits is told. */
  async #recordFailure({ id, report, findings }: Job, error: unknown): Promise<unknown> {
    const refusal = this.#stopping.signal.aborted
      ? Problem.of('server-busy', INTERRUPTED.message, { retryAfter: 30 })
      : Problem.from(error);
    const problem = refusal ?? outageOf(error, this.database);
    if (refusal === undefined) this.log.write('error', 'An import failed', { importId: id, err: error });
    if (!report.list().some(({ code, severity }) => severity === 'error' && code === problem?.code)) {
      const message =
        problem?.message ?? `The server failed, and nothing was changed. Its log has the cause under ${id}.`;
      report.error(
        this.#stopping.signal.aborted ? INTERRUPTED.code : (problem?.code ?? 'internal-error'),
        { file: '' },
        message,
      );
    }
    const { kind, root, roots, masters } = findings;
    const problems = report.list();
    await endImport(
      this.database.client,
      id,
      'failed',
      { ...NO_FINDINGS, kind, root, roots, masters },
      problems,
    ).catch(() => undefined);
    return problem?.with({ id, problems: problems.slice(0, IMPORT_LIMITS.listedProblems) }) ?? error;
  }
}

function waitsFor({ wait, strict }: StartImport): boolean {
  return wait ?? strict === true;
}

const POLL_MS = 400;

/** Waits for an import that an earlier call began, on any node. Throws its first error if it fails. */
async function followImport(workspace: Workspace, call: Call, id: string, stop: AbortSignal): Promise<void> {
  while (!stop.aborted) {
    const { status, problems } = await workspace.read(call, (work) => readImport(work, id));
    if (status === 'done') return workspace.catchUp();
    if (status === 'failed') {
      const { code, message } = problems.find(({ severity }) => severity === 'error') ?? INTERRUPTED;
      throw Problem.inInput(code, message).with({ id, problems });
    }
    await delay(POLL_MS);
  }
  throw Problem.of('server-busy', 'This server is stopping. Send the call again.', { retryAfter: 5 });
}
