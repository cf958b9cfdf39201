import type { RecordKind, RecordReader } from '../../engine/index.js';
import { type HeldRecord, type RecordStore, UNSCREENED } from './record-store.js';

/** One render's records. It holds on to each, so that a render ends even if they are evicted or outdated meanwhile. */
export class RecordReading implements RecordReader {
  /** When the first of its records runs out by the clock. */
  until = Infinity;
  #includesGuarded = false;
  #held: Map<string, HeldRecord> | undefined;
  #missing: Map<string, Set<string>> | undefined;

  constructor(
    private readonly store: RecordStore,
    private readonly siteId: string,
  ) {}

  get topics(): string[] {
    return this.#held === undefined
      ? []
      : [...new Set([...this.#held.values()].flatMap(({ topics }) => topics))];
  }

  includeGuardedPages(): void {
    this.#includesGuarded = true;
  }

  read<Value>(kind: RecordKind<Value>, key: string): Value | undefined {
    const name = this.#includesGuarded && kind.isScreened === true ? kind.name + UNSCREENED : kind.name;
    const held = (this.#held ??= new Map<string, HeldRecord>());
    const id = `${name} ${key}`;
    const record = held.get(id) ?? this.store.get(this.siteId, name, key);
    if (record !== undefined) {
      held.set(id, record);
      this.until = Math.min(this.until, record.until);
    } else {
      this.#missing ??= new Map();
      this.#missing.set(name, (this.#missing.get(name) ?? new Set<string>()).add(key));
    }
    return record?.value as Value | undefined;
  }

  loadMissing(): Promise<void> | undefined {
    const missing = this.#missing;
    if (missing === undefined) return undefined;
    this.#missing = undefined;
    return Promise.all(Array.from(missing, ([kind, keys]) => this.#load(kind, [...keys]))).then(
      () => undefined,
    );
  }

  /** For code that can wait. */
  async fetch<Value>(kind: RecordKind<Value>, key: string): Promise<Value> {
    if (this.read(kind, key) === undefined) await this.loadMissing();
    return this.read(kind, key) as Value;
  }

  async #load(kind: string, keys: readonly string[]): Promise<void> {
    for (const [index, record] of (await this.store.load(this.siteId, kind, keys)).entries())
      this.#held?.set(`${kind} ${keys[index] ?? ''}`, record);
  }
}
