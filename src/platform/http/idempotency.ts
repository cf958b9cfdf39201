/** A POST with an `Idempotency-Key` is carried out once. Its receipt is written by the transaction that it writes in. */
import type { Db } from '../database/database.js';
import { Receipt } from '../database/receipts.js';
import type { Actor, Role } from './actor.js';
import type { Call } from './call.js';
import { Problem } from './problem.js';

export const KEY_HEADER = 'Idempotency-Key';
export const REPLAYED_HEADER = 'Idempotent-Replayed';
export const LONGEST_KEY = 255;
export const KEY_HOURS = 24;

/** What is kept of the first call with a key. */
export interface FirstCall {
  /** A digest of it. */
  readonly request: string;
  /** What its caller was allowed. */
  readonly role: Role | null;
  readonly siteRoles: readonly (readonly [siteKey: string, role: Role])[];
  readonly answer?: unknown;
  readonly cookies?: readonly string[];
  /** In place of an answer: the id of work that goes on after its first transaction. */
  readonly begun?: string;
}

type Result = Pick<FirstCall, 'answer' | 'cookies' | 'begun'>;

/** Undoes the transaction of a call whose key has been used. */
export class RepeatedCall extends Error {
  override readonly name = 'RepeatedCall';
}

/** One call that has a key. */
export class KeyedCall {
  /** What this very call has put on its receipt. */
  recorded: Result | undefined;
  readonly #receipt: Receipt<FirstCall>;

  constructor(
    /** The secret that the caller proved itself with. Without it the receipt can be neither found nor read. */
    credential: string,
    key: string,
    /** Not to be asked before the body has been read. */
    private readonly describe: () => Pick<FirstCall, 'request' | 'role' | 'siteRoles'>,
  ) {
    this.#receipt = new Receipt(['call', credential, key]);
  }

  /** False if an earlier call has the key. If that one has yet to commit, this waits for it. */
  claim(db: Db): Promise<boolean> {
    return this.#receipt.claim(db, KEY_HOURS * 3_600);
  }

  async record(db: Db, result: Result): Promise<void> {
    await this.#receipt.fill(db, { ...this.describe(), ...result }, KEY_HOURS * 3_600);
    this.recorded = result;
  }

  /** Undefined if the key is new. Throws if it was used for another request. */
  async first(db: Db): Promise<FirstCall | undefined> {
    const first = await this.#receipt.read(db);
    if (first === undefined || first.request === this.describe().request) return first;
    throw Problem.of(
      'idempotency-key-reused',
      `This ${KEY_HEADER} has been used with another address, body or If-Match, so nothing was done. Give each request a key of its own.`,
    );
  }
}

/** The guard makes an actor for each request, and every operation is handed it. */
const keyedCalls = new WeakMap<Actor, KeyedCall>();

export function setKeyedCall(actor: Actor, call: KeyedCall): void {
  keyedCalls.set(actor, call);
}

/** Runs the write whose result answers the actor's call, in the transaction `db`, unless the call is a repeat. */
export async function writeOnce<T>(db: Db, actor: Actor, write: () => Promise<T>): Promise<T> {
  const call = keyedCalls.get(actor);
  if (call === undefined || call.recorded !== undefined) return write();
  if (!(await call.claim(db))) throw new RepeatedCall();
  const answer = await write();
  await call.record(db, { answer });
  return answer;
}

/** The same for work that outlasts its first transaction. `begin` gives its id, and a repeat gets the first call's. */
export async function beginOnce(
  db: Db,
  actor: Actor,
  begin: () => Promise<string>,
): Promise<{ id: string; isRepeat: boolean }> {
  const call = keyedCalls.get(actor);
  if (call === undefined || (await call.claim(db))) {
    const id = await begin();
    await call?.record(db, { begun: id });
    return { id, isRepeat: false };
  }
  const id = (await call.first(db))?.begun;
  if (id === undefined) throw new RepeatedCall();
  return { id, isRepeat: true };
}

/** For a write whose result is not the call's answer, such as a rehearsal. */
export function withoutKey(call: Call): Call {
  return { ...call, actor: { ...call.actor } };
}
