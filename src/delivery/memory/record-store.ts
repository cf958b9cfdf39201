import { Inject, Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { asIfLive, type Shown } from '../../core/items/data-store.js';
import { frozen } from '../../core/site/frozen.js';
import type { RecordKind, RecordReader } from '../../engine/index.js';
import { Database, Prisma } from '../../platform/database/database.js';
import { UnreachableError } from '../../platform/database/unreachable.js';
import { Metrics } from '../../platform/monitoring/metrics.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';
import { GuardFilter } from '../guards/guard-filter.js';
import type { VerdictStore } from '../guards/verdict-store.js';
import { memoryShares } from './memory-shares.js';
import { PublishedView } from './published-view.js';
import { type Stamp, TopicClock } from './topic-clock.js';
import pLimit from 'p-limit';

/** The largest record, a full sitemap, must fit whatever the setting. */
const LEAST_BYTES = 24_000_000;
const BYTES_PER_RECORD = 400;
/** One fewer than there are connections for records. */
const COSTLY_AT_ONCE = 2;
const MOST_WAITING = 100;

/** After a kind's name, for its records with the guarded pages left in. */
const UNFILTERED = '*';

export interface LoadedRecord<Value> {
  /** Plain data, and never undefined. */
  readonly value: Value;
  /** All that it was made from, including what would make it exist if it does not. */
  readonly topics: readonly string[];
}

export interface RecordSource {
  readonly siteId: string;
  /** Its queries go through `asIfLive`. */
  readonly showsDrafts: boolean;
  /** The rows of one SELECT, by way of JSON. */
  readonly select: <Row>(query: Prisma.Sql) => Promise<Row[]>;
  /** The same, for costly queries of which visitors can ask for many. They take turns, and are refused once too many wait. */
  readonly selectInTurn: RecordSource['select'];
  /** All that a record says of pages must pass through this. */
  readonly guardFilter: GuardFilter;
}

/** Gives one record for each key, in their order. */
type Load<Value> = (keys: readonly string[], source: RecordSource) => Promise<LoadedRecord<Value>[]>;

export interface RecordLoader<Value = unknown> {
  readonly kind: RecordKind<Value>;
  readonly load: Load<Value>;
  /** False if visitors choose the keys, and so could push everything else out. */
  readonly isKept?: boolean;
  /** True if no cached page is made from it, so that it can go by the newest verdicts. */
  readonly isFresh?: boolean;
}

export function loaderOf<Value>(kind: RecordKind<Value>, load: Load<NoInfer<Value>>): RecordLoader<Value> {
  return { kind, load };
}

/** For keys that are JSON, and that take a query each. */
export function oneByOne<Value>(
  load: (key: never, source: RecordSource) => Promise<LoadedRecord<Value>>,
): Load<Value> {
  return (keys, source) => Promise.all(keys.map((key) => load(JSON.parse(key) as never, source)));
}

interface HeldRecord extends LoadedRecord<unknown>, Stamp {
  /** When the verdicts that it went by run out. Infinity if there were none. */
  readonly until: number;
}

type RecordFinder = Pick<RecordStore, 'get' | 'load'>;

/** The records that renders have read lately, of all sites. Each feature provides the loaders for its own kinds. */
@Injectable()
export class RecordStore {
  /** It sets this itself: verdicts are made from records, and records are filtered by verdicts. */
  verdicts: VerdictStore | undefined;
  readonly #loaders = new Map<string, RecordLoader>();
  readonly #records: LRUCache<string, HeldRecord>;
  readonly #inTurn = pLimit(COSTLY_AT_ONCE);
  readonly #underWay = new Map<string, Promise<HeldRecord>>();

  constructor(
    @Inject(SERVER_OPTIONS) options: ServerOptions,
    private readonly view: PublishedView,
    private readonly clock: TopicClock,
    private readonly database: Database,
    private readonly metrics: Metrics,
  ) {
    this.#records = new LRUCache({
      maxSize: Math.max(memoryShares(options).records, LEAST_BYTES),
      sizeCalculation: (record, id) => BYTES_PER_RECORD + id.length + 2 * JSON.stringify(record).length,
    });
  }

  get bytes(): number {
    return this.#records.calculatedSize;
  }

  provide(...loaders: RecordLoader[]): void {
    for (const loader of loaders)
      this.#loaders.set(loader.kind.name, loader).set(loader.kind.name + UNFILTERED, loader);
  }

  /** Undefined if it is not in memory, or is out of date. */
  get(siteId: string, kind: string, key: string): HeldRecord | undefined {
    const record = this.#records.get(idOf(siteId, kind, key));
    if (record === undefined || !this.clock.holds(siteId, record)) return undefined;
    const isOffline = this.view.isBehind || this.database.isStalled;
    // While no other can be loaded, the pages in memory go on being served.
    if (record.until !== Infinity && record.until <= Date.now() && !isOffline) return undefined;
    return record;
  }

  /** Those who ask for the same record at the same time of the clock share one query. */
  load(siteId: string, kind: string, keys: readonly string[]): Promise<HeldRecord[]> {
    const ticketOf = (key: string): string => `${this.clock.now} ${idOf(siteId, kind, key)}`;
    const fresh = keys.filter((key) => !this.#underWay.has(ticketOf(key)));
    const batch = fresh.length === 0 ? Promise.resolve([]) : this.#fetch(siteId, kind, fresh);
    for (const [index, ticket] of fresh.map(ticketOf).entries()) {
      const record = batch
        .then((records) => records[index] as HeldRecord)
        .finally(() => this.#underWay.delete(ticket));
      this.#underWay.set(ticket, record);
    }
    return Promise.all(keys.flatMap((key) => this.#underWay.get(ticketOf(key)) ?? []));
  }

  /** For a preview: records as they would be with these revisions of data items live. They are kept for nobody. */
  withDrafts(steps: readonly Shown[]): RecordFinder {
    if (steps.length === 0) return this;
    return { get: () => undefined, load: (siteId, kind, keys) => this.#fetch(siteId, kind, keys, steps) };
  }

  async #fetch(
    siteId: string,
    kind: string,
    keys: readonly string[],
    drafts?: readonly Shown[],
  ): Promise<HeldRecord[]> {
    const loader = this.#loaders.get(kind);
    if (loader === undefined) throw new Error(`No module provides the records of the kind "${kind}".`);
    if (this.verdicts === undefined)
      throw new Error('Records cannot be loaded before their guards are known.');
    const time = this.clock.now;
    const verdicts = kind.endsWith(UNFILTERED) ? undefined : this.verdicts;
    const guardFilter = new GuardFilter(siteId, verdicts, loader.isFresh);
    const select = <Row>(query: Prisma.Sql): Promise<Row[]> =>
      this.select(drafts ? asIfLive(drafts, query) : query);
    const loaded = await loader.load(keys, {
      siteId,
      guardFilter,
      showsDrafts: drafts !== undefined,
      select,
      selectInTurn: <Row>(query: Prisma.Sql) =>
        this.#inTurn.pendingCount < MOST_WAITING
          ? this.#inTurn(() => select<Row>(query))
          : Promise.reject(new UnreachableError()),
    });
    if (guardFilter.isOvertaken) return this.#fetch(siteId, kind, keys, drafts);
    const { topics: more, until } = guardFilter;
    const records = loaded.map(({ value, topics }) => ({
      value: frozen(value),
      topics: [...topics, ...more],
      time,
      until,
    }));
    for (const [index, key] of (loader.isKept === false || drafts ? [] : keys).entries())
      this.#records.set(idOf(siteId, kind, key), records[index]);
    return records;
  }

  async select<Row>(query: Prisma.Sql): Promise<Row[]> {
    const { database, metrics, view } = this;
    if (database.isStalled) throw new UnreachableError();
    metrics.counts.lookups++;
    const [row] = await database.readForVisitor<[change: string, rows: string | null]>(
      Prisma.sql`SELECT last_change::text, (SELECT json_agg(found)::text FROM (${query}) found) FROM installation`,
    );
    // The rows may be newer than the pages in view.
    await view.reach(BigInt(row?.[0] ?? 0));
    return JSON.parse(row?.[1] ?? '[]') as Row[];
  }
}

function idOf(siteId: string, kind: string, key: string): string {
  return `${siteId}${kind} ${key}`;
}

/** One render's records. It holds on to each, so that a render ends even if they are evicted or outdated meanwhile. */
export class RecordReading implements RecordReader {
  /** When the first of its records runs out by the clock. */
  until = Infinity;
  #includesGuarded = false;
  #held: Map<string, HeldRecord> | undefined;
  #missing: Map<string, Set<string>> | undefined;

  constructor(
    private readonly store: RecordFinder,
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
    const name =
      this.#includesGuarded && kind.omitsGuardedPages === true ? kind.name + UNFILTERED : kind.name;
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
    return this.#load(missing);
  }

  /** For code that can wait. */
  async fetch<Value>(kind: RecordKind<Value>, key: string): Promise<Value> {
    if (this.read(kind, key) === undefined) await this.loadMissing();
    return this.read(kind, key) as Value;
  }

  async #load(missing: ReadonlyMap<string, ReadonlySet<string>>): Promise<void> {
    const loads = Array.from(missing, async ([kind, [...keys]]) => {
      for (const [index, record] of (await this.store.load(this.siteId, kind, keys)).entries())
        this.#held?.set(`${kind} ${keys[index] ?? ''}`, record);
    });
    await Promise.all(loads);
  }
}
