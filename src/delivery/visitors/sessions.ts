import { Injectable } from '@nestjs/common';
import { hashSecret, newSecret } from '../../access/secrets.js';
import { type Json, LifecycleError, type PageOptions, type Session } from '../../engine/index.js';
import { Database } from '../../platform/database/database.js';
import { UnreachableError } from '../../platform/database/unreachable.js';
import { ifReachable } from './if-reachable.js';
import { VISIT_LIMITS } from './visit-limits.js';

const LIFETIME_MS = VISIT_LIMITS.sessionMinutes * 60_000;
/** A session that is only read has its end put off no more often than this. */
const RENEW_AFTER_MS = 60_000;

/** Keys and values are each stored as their JSON text, since jsonb refuses some strings that JavaScript has. */
type Entries = Record<string, string>;

export interface StoredSession {
  readonly secretHash: string;
  readonly entries: Entries;
}

/** A page that never touches an unreadable session is served all the same. */
export type LoadedSession = StoredSession | 'unreachable' | undefined;

/** One request's view of a session. It notes what changed, so that requests side by side lose none of each other's keys. */
export class VisitorSession implements Session {
  #stored: StoredSession | undefined;
  readonly #isUnreachable: boolean;
  #values: Map<string, Json> | undefined;
  #wantsNewCookie = false;
  #abandoned: StoredSession | undefined;

  constructor(
    private readonly mode: PageOptions['session'],
    loaded: LoadedSession,
    /** Called when the visitor becomes someone else. */
    private readonly onNewIdentity: () => void = () => undefined,
  ) {
    this.#isUnreachable = loaded === 'unreachable';
    this.#stored = loaded === 'unreachable' ? undefined : loaded;
  }

  get(key: string): Json | undefined {
    return this.#open('read').get(key);
  }

  set(key: string, value: unknown): void {
    this.#open('write').set(key, value as Json);
  }

  delete(key: string): void {
    this.#open('write').delete(key);
  }

  regenerate(): void {
    this.#open('write');
    this.#wantsNewCookie = true;
    this.onNewIdentity();
  }

  abandon(): void {
    this.#open('write').clear();
    this.#abandoned ??= this.#stored;
    this.#stored = undefined;
    this.onNewIdentity();
  }

  /** Undefined if there is nothing to store. A list or object that was changed in place counts too. */
  changes(): SessionChanges | undefined {
    if (this.#values === undefined || this.mode !== 'read-write') return undefined;
    const before = this.#stored?.entries ?? {};
    const now = new Map<string, string | undefined>(
      Array.from(this.#values, ([key, value]) => [JSON.stringify(key), JSON.stringify(value)]),
    );
    const set = Object.fromEntries(
      [...now].filter(([key, text]) => text !== undefined && before[key] !== text),
    );
    const deleted = Object.keys(before).filter((key) => now.get(key) === undefined);
    if ([...now].flat().join('').length > VISIT_LIMITS.sessionCharacters) {
      const most = VISIT_LIMITS.sessionCharacters.toLocaleString('en');
      throw new RangeError(
        `A session may hold ${most} characters of JSON. Keep larger things in a table of their own.`,
      );
    }
    const [stored, abandoned, regenerate] = [this.#stored, this.#abandoned, this.#wantsNewCookie];
    const isChanged = Object.keys(set).length + deleted.length > 0 || abandoned !== undefined || regenerate;
    return isChanged ? { stored, abandoned, regenerate, set: set as Entries, deleted } : undefined;
  }

  #open(use: 'read' | 'write'): Map<string, Json> {
    if (this.mode === 'none' || (use === 'write' && this.mode === 'read-only')) {
      const needed = use === 'read' ? '"read-only" or "read-write"' : '"read-write"';
      throw new LifecycleError(
        `This page's session option is "${this.mode}". To ${use} the session, set it to ${needed}.`,
      );
    }
    if (this.#isUnreachable) throw new UnreachableError();
    return (this.#values ??= new Map(
      Object.entries(this.#stored?.entries ?? {}).map(([key, text]) => [
        JSON.parse(key) as string,
        JSON.parse(text) as Json,
      ]),
    ));
  }
}

interface SessionChanges {
  readonly stored: StoredSession | undefined;
  readonly abandoned: StoredSession | undefined;
  readonly regenerate: boolean;
  readonly set: Entries;
  readonly deleted: readonly string[];
}

/** Sessions by the hash of their cookie. A cookie that the server did not issue is never taken up. */
@Injectable()
export class SessionStore {
  constructor(private readonly database: Database) {}

  load(siteId: string, secret: string): Promise<LoadedSession> {
    return ifReachable(this.database, () => this.#read(siteId, secret));
  }

  async #read(siteId: string, secret: string): Promise<StoredSession | undefined> {
    const { visitorSession } = this.database.client;
    const where = { secretHash: hashSecret(secret), siteId };
    const row = await visitorSession.findFirst({ where: { ...where, expiresAt: { gt: new Date() } } });
    if (row === null) return undefined;
    if (row.expiresAt.getTime() < Date.now() + LIFETIME_MS - RENEW_AFTER_MS)
      await visitorSession.updateMany({ where, data: { expiresAt: newEnd() } });
    return { secretHash: row.secretHash, entries: row.data as Entries };
  }

  /** Returns the cookie's new value: empty to remove it, and undefined to leave it. */
  async save(
    siteId: string,
    { stored, abandoned, regenerate, set, deleted }: SessionChanges,
  ): Promise<string | undefined> {
    const db = this.database.client;
    if (abandoned !== undefined)
      await db.visitorSession.deleteMany({ where: { secretHash: abandoned.secretHash } });
    const { secret, secretHash } = newSecret();
    if (stored === undefined) {
      if (Object.keys(set).length === 0) return abandoned && '';
      await db.visitorSession.createMany({ data: { secretHash, siteId, data: set, expiresAt: newEnd() } });
      return secret;
    }
    await db.$executeRaw`
      UPDATE visitor_sessions SET data = (data - ${deleted}::text[]) || ${JSON.stringify(set)}::jsonb,
        secret_hash = ${regenerate ? secretHash : stored.secretHash}
      WHERE secret_hash = ${stored.secretHash}`;
    return regenerate ? secret : undefined;
  }
}

function newEnd(): Date {
  return new Date(Date.now() + LIFETIME_MS);
}
