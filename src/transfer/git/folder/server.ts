import type { Impact } from '../../../changes/impact/impact.schemas.js';
import { messageOf } from '../../../platform/database/startup-error.js';
import type { CreatePush, FoundContent, PushResult, SiteItems } from '../server/push.schemas.js';
import { FolderError } from './errors.js';
import type { Named } from './file-names.js';

export type ProblemDocument = Readonly<Record<string, unknown>>;
export type Progress = (doing: string, done?: number, total?: number) => void;

/** One site's REST API. An error for a refusal has the document as its `problem`. */
export interface Api {
  call<Answer>(
    method: string,
    path: string,
    options?: { query?: Record<string, string | number | undefined>; json?: unknown },
  ): Promise<Answer>;
}

const TICK_MS = 500;

/** The server could not be reached, or something else answered. `cause` is the API's own error. */
export class NoAnswer extends Error {
  override readonly name = 'NoAnswer';

  constructor(
    cause: unknown,
    /** Whether it was a push, which the server may have carried out all the same. */
    readonly wasPush: boolean,
  ) {
    super(messageOf(cause), { cause });
  }
}

/** The calls that a folder needs. */
export class Server {
  constructor(
    private readonly api: Api,
    readonly progress: Progress = () => undefined,
  ) {}

  items(): Promise<SiteItems> {
    return this.#call('GET', '/pushes/items');
  }

  /** Undefined if the item has never had that content, or is gone. `before` is a revision's number. */
  async maybeContent(
    { type, name }: Named,
    digest: string,
    before?: number,
  ): Promise<FoundContent | undefined> {
    try {
      return await this.#call('GET', '/pushes/content', { query: { type, name, digest, before } });
    } catch (error) {
      if (problemIn(error)?.code === 'not-found') return undefined;
      throw error;
    }
  }

  /** For a version that the server has just listed. */
  async content(item: Named, digest: string): Promise<FoundContent> {
    const found = await this.maybeContent(item, digest);
    if (found !== undefined) return found;
    throw new FolderError(`The ${item.type} "${item.name}" was changed while it was being read. Try again.`);
  }

  async push(json: CreatePush): Promise<PushResult> {
    const doing = {
      publish: 'Files being published',
      'dry-run': 'Files being checked',
      drafts: 'Drafts being saved',
    };
    const ticks = setInterval(() => {
      this.progress(doing[json.mode], json.changes.length);
    }, TICK_MS);
    try {
      return await this.#call('POST', '/pushes', { json });
    } finally {
      clearInterval(ticks);
    }
  }

  /** Waits for the run to end. Then gives the report, a page of its findings at a time. */
  async *impact(run: string, query: { only?: 'broken'; limit: number }): AsyncGenerator<Impact> {
    for (let cursor: string | undefined; ;) {
      const report = await this.#call<Impact>('GET', '/pushes/impact', {
        query: { ...query, run, cursor, wait: 1 },
      });
      if (report.status === 'running') {
        this.progress('Pages tried', report.progress.done, report.progress.total);
        continue;
      }
      yield report;
      if (report.next === null) return;
      cursor = report.next;
    }
  }

  async #call<Answer>(...args: Parameters<Api['call']>): Promise<Answer> {
    try {
      return await this.api.call(...args);
    } catch (error) {
      throw problemIn(error) === undefined ? new NoAnswer(error, args[0] === 'POST') : error;
    }
  }
}

export function problemIn(error: unknown): ProblemDocument | undefined {
  return (error as { problem?: ProblemDocument } | undefined)?.problem;
}
