import type { ChangeNotice } from '../../platform/database/change-feed.js';
import { type Db, Prisma } from '../../platform/database/database.js';
import { type Actor, authorColumns, hasRole, type Role } from '../../platform/http/actor.js';
import type { Call } from '../../platform/http/call.js';
import { Problem } from '../../platform/http/problem.js';
import type { Kind } from '../items/kind.js';
import type { RevisionStore } from '../items/revision-store.js';
import type { Application } from '../site/application.js';
import { loadSites, type Site } from '../site/site.js';
import { topicsOfSite } from '../site/topics.js';
import { type Design, loadDesign } from '../templates/design.js';

export interface WorkSettings {
  readonly store: RevisionStore;
  readonly adminPath: string;
  readonly basePath: string;
  readonly application: Application;
  readonly kinds: readonly Kind[];
}

/** A change to what visitors see. */
export interface Notice extends ChangeNotice {
  /** The site now answers a host that the default site answered until then. */
  readonly tookHost?: boolean;
}

/** One actor's transaction on one site. Every operation takes one, so several can be made atomic together. */
export class Work {
  readonly actor: Actor;
  readonly store: RevisionStore;
  readonly adminPath: string;
  readonly basePath: string;
  readonly application: Application;
  readonly kinds: readonly Kind[];
  /** For the change feed, at commit. */
  readonly notices: Notice[] = [];
  #design: Design | undefined;

  constructor(
    readonly db: Db,
    readonly call: Call,
    /** As the transaction has left it so far. */
    public site: Site,
    settings: WorkSettings,
  ) {
    this.actor = call.actor;
    this.store = settings.store;
    this.adminPath = settings.adminPath;
    this.basePath = settings.basePath;
    this.application = settings.application;
    this.kinds = settings.kinds;
  }

  kind(type: string): Kind {
    const kind = this.kinds.find((candidate) => candidate.type === type);
    if (kind === undefined) throw new Error(`"${type}" is not in the table of kinds.`);
    return kind;
  }

  async design(): Promise<Design> {
    return (this.#design ??= await loadDesign(this.db, this.store, this.site.id));
  }

  /** For writing to another site in the same transaction. */
  withSite(site: Site): Work {
    return Object.assign(new Work(this.db, this.call, site, this), { notices: this.notices });
  }

  /** Call after writing to a layout or component. */
  forgetDesign(): void {
    this.#design = undefined;
  }

  /** For what depends on the body of a call. The route's own role was checked on the way in. */
  requireRole(least: Role, attempt: string): void {
    if (hasRole(this.actor, least)) return;
    throw Problem.of('forbidden', `${attempt} takes the ${least} role, and yours is ${this.actor.role}.`);
  }

  /** Notes that visitors will see something else once this commits. */
  announce(notice: Omit<Notice, 'siteId'>): void {
    this.notices.push({ siteId: this.site.id, ...notice });
  }

  /** `action` is a noun and a verb, such as "layout.create". */
  async audit(action: string, subjectId: string, details: Prisma.InputJsonObject): Promise<void> {
    await this.db.auditEntry.createMany({
      data: { siteId: this.site.id, ...authorColumns(this.actor), action, subjectId, details },
    });
  }
}

/** Runs `operation`, and returns its error if it throws. Then, or if `keep` is false, all it did is undone. */
export async function attempt(
  work: Work,
  keep: boolean,
  operation: () => Promise<void>,
): Promise<Error | undefined> {
  const [notices, site] = [work.notices.length, work.site];
  let failure: Error | undefined;
  await work.db.$executeRaw`SAVEPOINT attempt`;
  try {
    await operation();
  } catch (error) {
    failure = error as Error;
  }
  if (failure !== undefined || !keep) {
    await work.db.$executeRaw`ROLLBACK TO SAVEPOINT attempt`;
    work.notices.length = notices;
    work.site = site;
    work.forgetDesign();
  }
  await work.db.$executeRaw`RELEASE SAVEPOINT attempt`;
  return failure;
}

/**
 * Call before writing so many rows that a table may have outgrown its plans. A connection keeps the plan by which it
 * checks a foreign key, and one made for a tiny table reads all of it for each new row.
 */
export async function replanFor({ db }: Work, rows: readonly unknown[]): Promise<void> {
  if (rows.length >= 50) await db.$executeRaw`DISCARD PLANS`;
}

/** Writes to the site's own row, announces what differs, and lets the rest of the transaction see it. */
export async function updateSiteRow(work: Work, columns: Prisma.SiteUpdateManyMutationInput): Promise<void> {
  const before = work.site;
  await work.db.site.updateMany({
    where: { id: before.id },
    data: { ...columns, version: { increment: 1 } },
  });
  const [after = before] = await loadSites(work.db, Prisma.sql`id = ${before.id}::uuid`);
  work.site = after;
  const tookHost = after.hosts.some((host) => !before.hosts.includes(host));
  work.announce({ topics: topicsOfSite(before, after), tookHost });
}
