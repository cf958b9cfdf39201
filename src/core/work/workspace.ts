import { appendChange, type LocalChanges } from '../../platform/database/change-feed.js';
import { type Database, type Db, Prisma } from '../../platform/database/database.js';
import { grantsOf } from '../../platform/http/actor.js';
import { type Call, requireRoleOn, siteNotFound } from '../../platform/http/call.js';
import { writeOnce } from '../../platform/http/idempotency.js';
import { DEFAULT_SITE_KEY, loadSites } from '../site/site.js';
import { Work, type WorkSettings } from './work.js';

/** Opens the transaction that an operation runs in. */
export class Workspace {
  /** The last write queued for each site. */
  readonly #queues = new Map<string, Promise<unknown>>();
  readonly #recorders: ((work: Work) => Promise<void>)[] = [];

  constructor(
    private readonly database: Database,
    private readonly changes: LocalChanges,
    private readonly settings: WorkSettings,
  ) {}

  /** Runs `recorder` last in every transaction that visitors will notice. It holds up the change feed, so be brief. */
  recordChanges(recorder: (work: Work) => Promise<void>): void {
    this.#recorders.push(recorder);
  }

  read<T>(call: Call, operation: (work: Work) => Promise<T>): Promise<T> {
    return this.database.snapshot(async (db) => operation(await this.#open(db, call)));
  }

  /**
   * Writes to one site take turns, on all nodes, so what an operation checked still holds when it commits.
   * By the time this resolves, this node serves what was written.
   */
  async write<T>(call: Call, operation: (work: Work) => Promise<T>): Promise<T> {
    const key = siteKeyOf(call);
    const { result, visible } = await this.#inTurn(key, () =>
      this.database.transaction(async (db) => {
        await db.$executeRaw`SELECT 1 FROM sites WHERE key = ${key} FOR NO KEY UPDATE`;
        const work = await this.#open(db, call);
        const result = await writeOnce(db, call.actor, () => operation(work));
        for (const siteId of new Set(work.notices.map((notice) => notice.siteId))) {
          const own = work.notices.filter((notice) => notice.siteId === siteId);
          const topics = [...new Set(own.flatMap((notice) => notice.topics))];
          await appendChange(db, { ...own.findLast(({ releaseId }) => releaseId), siteId, topics });
        }
        const visible = work.notices.length > 0;
        if (visible) for (const record of this.#recorders) await record(work);
        return { result, visible };
      }),
    );
    if (visible) await this.changes.announce();
    return result;
  }

  /** For a call that reports another's write. By the time this resolves, this node serves all that is committed. */
  catchUp(): Promise<void> {
    return this.changes.announce();
  }

  /** The role is looked up again, since an operation may open another site than the one the guard checked. */
  async #open(db: Db, call: Call): Promise<Work> {
    const key = siteKeyOf(call);
    const actor = { ...call.actor, role: requireRoleOn(grantsOf(call.actor), key) };
    const [site] = await loadSites(db, Prisma.sql`key = ${key}`);
    if (site === undefined) throw siteNotFound(key);
    return new Work(db, { ...call, actor }, site, this.settings);
  }

  /** Writers wait here rather than on the lock, where each would hold a connection that visitors need. */
  async #inTurn<T>(key: string, task: () => Promise<T>): Promise<T> {
    const turn = (this.#queues.get(key) ?? Promise.resolve()).then(task, task);
    this.#queues.set(key, turn);
    try {
      return await turn;
    } finally {
      if (this.#queues.get(key) === turn) this.#queues.delete(key);
    }
  }
}

function siteKeyOf(call: Call): string {
  return (call.siteKey ?? DEFAULT_SITE_KEY).toLowerCase();
}
