import { Readable } from 'node:stream';
import type { Impact } from '../../../changes/impact/impact.schemas.js';
import { messageOf } from '../../../platform/database/startup-error.js';
import { inParallel } from '../../../platform/threads/in-parallel.js';
import type { Named } from '../server/content.js';
import type {
  Change,
  CreatePush,
  FoundContent,
  Listing,
  ListingRequest,
  PushResult,
  SiteItems,
} from '../server/push.schemas.js';
import { FolderError } from './errors.js';

export type ProblemDocument = Readonly<Record<string, unknown>>;
export type Progress = (doing: string, done?: number, total?: number) => void;

/** One site's REST API. An error for a refusal has the document as its `problem`. */
export interface Api {
  call<Answer>(
    method: string,
    path: string,
    options?: {
      query?: Record<string, string | number | undefined>;
      json?: unknown;
      file?: { type: string; body: Readable };
    },
  ): Promise<Answer>;
}

const TICK_MS = 500;
const CALLS_AT_ONCE = 4;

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

  templates(): Promise<SiteItems> {
    return this.#call('GET', '/pushes/items');
  }

  list({ names = [], ...rest }: Partial<ListingRequest>): Promise<Listing> {
    const json = { ...rest, names: names.map(({ type, name }) => ({ type, name })) };
    return this.#call('POST', '/pushes/listing', { json });
  }

  /** Maps with a few calls under way at once, and starts no more after one has failed. */
  async forEach<Item, Result>(
    items: readonly Item[],
    use: (item: Item) => Promise<Result>,
  ): Promise<Result[]> {
    let done = 0;
    return inParallel(items, CALLS_AT_ONCE, async (item) => {
      const result = await use(item);
      this.progress('Files handled', ++done, items.length);
      return result;
    });
  }

  bytes({ type, name }: Named, digest: string): Promise<Buffer> {
    return this.#call('GET', '/pushes/bytes', { query: { type, name, digest } });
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

  /** Uploads the bytes of the changes that have any, and then pushes. */
  async push(
    push: CreatePush,
    bytesOf: (change: Change) => Promise<Buffer | undefined>,
  ): Promise<PushResult> {
    const changes = await this.forEach(push.changes, async (change) => {
      const { type, name, content } = change;
      const bytes = content?.sha256 === undefined ? undefined : await bytesOf(change);
      if (bytes === undefined) return change;
      const file = { type: 'application/octet-stream', body: Readable.from([bytes]) };
      try {
        const answer = await this.#call<object>('POST', '/pushes/bytes', { query: { type, name }, file });
        return { ...change, ...answer };
      } catch (error) {
        const problem = problemIn(error);
        throw Object.assign(error as Error, problem && { problem: { ...problem, item: { type, name } } });
      }
    });
    const json = { ...push, changes };
    const doing = {
      publish: 'Files being published',
      'dry-run': 'Files being checked',
      drafts: 'Drafts being saved',
      prepare: 'Drafts being saved',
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
      throw problemIn(error) === undefined ? new NoAnswer(error, args[1] === '/pushes') : error;
    }
  }
}

export function problemIn(error: unknown): ProblemDocument | undefined {
  return (error as { problem?: ProblemDocument } | undefined)?.problem;
}
