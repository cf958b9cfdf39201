import type { Db } from './database.js';

export const CHANGE_CHANNEL = 'masterpage_changes';
const MOST_LISTED_PATHS = 500;
const MOST_LISTED_TOPICS = 2_000;

/** Stands for all of a site's topics, when too many have changed to list. */
export const EVERY_TOPIC = '*';

/** What one transaction changed of what visitors see. */
export interface ChangeNotice {
  readonly siteId: string;
  readonly releaseId?: string;
  /** The site itself, or one of its published layouts or components. */
  readonly catalog: boolean;
  readonly pathKeys: readonly string[];
  readonly topics?: readonly string[];
}

/**
 * Takes the next number and tells every node, both at commit. The counter's row stays locked until then,
 * so changes become visible in number order and a reader can never skip one. Call it last in a transaction.
 */
export async function appendChange(db: Db, notice: ChangeNotice): Promise<void> {
  const allPages = notice.pathKeys.length > MOST_LISTED_PATHS;
  const { topics = [] } = notice;
  await db.$executeRaw`
    WITH counter AS (UPDATE installation SET last_change = last_change + 1 RETURNING last_change),
    change AS (
      INSERT INTO changes (number, site_id, release_id, catalog, path_keys, all_pages, topics)
      SELECT last_change, ${notice.siteId}::uuid, ${notice.releaseId ?? null}::uuid, ${notice.catalog},
        ${allPages ? [] : notice.pathKeys}::text[], ${allPages},
        ${topics.length > MOST_LISTED_TOPICS ? [EVERY_TOPIC] : topics}::text[]
      FROM counter RETURNING number
    )
    SELECT pg_notify(${CHANGE_CHANNEL}, number::text) FROM change`;
}

/** Tells this process's own readers of a commit, so that its next request need not wait for a notification. */
export class LocalChanges {
  readonly #listeners: (() => Promise<void>)[] = [];

  /** The listener must not reject: the write has been committed by then. */
  subscribe(listener: () => Promise<void>): void {
    this.#listeners.push(listener);
  }

  async announce(): Promise<void> {
    await Promise.all(this.#listeners.map((listener) => listener()));
  }
}
