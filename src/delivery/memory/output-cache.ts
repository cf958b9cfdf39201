import { Inject, Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import { PAGE_PARAMETER } from '../../engine/index.js';
import { Metrics } from '../../platform/monitoring/metrics.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';
import type { Answer } from '../http/answer.js';
import { type Coding, codingsFor, compress, inCoding, onItsOwn } from '../http/compression.js';
import { memoryShares } from './memory-shares.js';
import { type Stamp, TopicClock } from './topic-clock.js';

/** Headers and bookkeeping. */
const BYTES_PER_ENTRY = 2_000;
const BYTES_PER_TOPIC = 16;
const NONE: readonly string[] = [];
const MOST_WAITING_COMPRESSIONS = 1_000;

/** An answer, with all that it was made from. */
export interface Output extends Stamp {
  readonly answer: Answer;
  /** The query's parameters that the render read, with their values. */
  readonly query: ReadonlyMap<string, string> | undefined;
}

interface Entry extends Stamp {
  readonly answer: Answer;
  /** The query's parameters that the render read and found empty. */
  readonly parameters: readonly string[];
  /** Null while one is being made, and if it came out no smaller. */
  readonly compressed: Partial<Record<Coding, Answer | null>>;
}

/**
 * Answers that all visitors share, by site and path. Of the query, only the number of a listing's page can be part of
 * the key. An entry holds until its address or a topic that its render read changes, or the clock that it read
 * moves on.
 */
@Injectable()
export class OutputCache {
  readonly isOn: boolean;
  readonly #entries: LRUCache<string, Entry>;
  /** One at a time, to leave the other cores to visitors. */
  readonly #inTurn = pLimit(1);

  constructor(
    @Inject(SERVER_OPTIONS) options: ServerOptions,
    private readonly clock: TopicClock,
    private readonly metrics: Metrics,
  ) {
    const { output } = memoryShares(options);
    this.isOn = output > 0;
    this.#entries = new LRUCache({ maxSize: Math.max(1, output), sizeCalculation: sizeOf });
    const bytes = (): number => this.#entries.calculatedSize;
    if (this.isOn) metrics.gauge('output_cache_bytes', 'What the output cache holds.', 'sum', bytes);
  }

  /** In the best coding that is ready. One that is asked for and is not gets made, for the visitors after this one. */
  get(siteId: string, pathKey: string, query: string, acceptEncoding?: string): Answer | undefined {
    let key = siteId + pathKey;
    let entry = this.#current(key, siteId, pathKey);
    if (query !== '' && entry?.parameters !== NONE) {
      const given = new URLSearchParams(query);
      const suits = ({ parameters }: Entry): boolean =>
        parameters.every((name) => (given.get(name) ?? '') === '');
      if (entry === undefined || !suits(entry)) {
        key += `?${given.get(PAGE_PARAMETER) ?? ''}`;
        entry = this.#current(key, siteId, pathKey);
        if (entry !== undefined && !suits(entry)) return undefined;
      }
    }
    if (entry === undefined) return undefined;
    this.metrics.counts.cacheHits++;
    return this.#inBestCoding(key, entry, acceptEncoding);
  }

  set(
    siteId: string,
    pathKey: string,
    { answer, query, topics, time }: Output,
    acceptEncoding?: string,
  ): Answer {
    const number = query?.get(PAGE_PARAMETER) ?? '';
    const key = siteId + pathKey + (number === '' ? '' : `?${number}`);
    const parameters = [...(query ?? [])].flatMap(([name, value]) => (value === '' ? name : []));
    const old = this.#entries.peek(key);
    // A page that shows the year comes out the same each minute, and is not compressed again for that.
    const isSame = old?.answer.body.equals(answer.body) === true;
    const entry: Entry = {
      answer: { ...answer, body: isSame ? old.answer.body : onItsOwn(answer.body) },
      ...this.clock.stamp(topics, time),
      parameters: parameters.length > 0 ? parameters : NONE,
      compressed: {},
    };
    for (const [coding, made] of Object.entries(isSame ? old.compressed : {}))
      if (made !== null)
        entry.compressed[coding as Coding] = inCoding(entry.answer, coding as Coding, made.body);
    this.#entries.set(key, entry);
    return this.#inBestCoding(key, entry, acceptEncoding);
  }

  fits({ body }: Answer): boolean {
    return BYTES_PER_ENTRY + body.length <= this.#entries.maxSize;
  }

  #current(key: string, siteId: string, pathKey: string): Entry | undefined {
    const entry = this.#entries.get(key);
    if (entry === undefined || !this.clock.holds(siteId, entry, pathKey)) return undefined;
    const { sharedUntil } = entry.answer;
    return sharedUntil === Infinity || Date.now() < sharedUntil ? entry : undefined;
  }

  #inBestCoding(key: string, entry: Entry, acceptEncoding: string | undefined): Answer {
    const { answer, compressed } = entry;
    const [best, second] = codingsFor(answer.body, acceptEncoding);
    if (best === undefined) return answer;
    if (compressed[best] === undefined && this.#inTurn.pendingCount < MOST_WAITING_COMPRESSIONS) {
      compressed[best] = null;
      // If it fails, the page goes on being sent as it is.
      this.#inTurn(() => this.#compress(key, compressed, best)).catch(() => undefined);
    }
    return compressed[best] ?? (second && compressed[second]) ?? answer;
  }

  /** The entry is looked up again, so that one which has left the cache is neither held in memory nor worked on. */
  async #compress(key: string, compressed: Entry['compressed'], coding: Coding): Promise<void> {
    const { answer, compressed: current } = this.#entries.peek(key) ?? {};
    if (answer === undefined || current !== compressed) return;
    const body = await compress(answer.body, coding);
    this.metrics.counts.compressions++;
    const entry = this.#entries.peek(key);
    if (entry?.compressed !== compressed || body.length >= answer.body.length) return;
    compressed[coding] = inCoding(answer, coding, body);
    // The cache weighs a value only when it is a new one.
    this.#entries.set(key, { ...entry });
  }
}

function sizeOf({ answer, compressed: { br, gzip }, topics }: Entry): number {
  const bodies = answer.body.length + (br?.body.length ?? 0) + (gzip?.body.length ?? 0);
  return BYTES_PER_ENTRY + BYTES_PER_TOPIC * topics.length + bodies;
}
