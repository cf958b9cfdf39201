import { AggregatorRegistry, collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';

export const METRICS_TYPE = Registry.PROMETHEUS_CONTENT_TYPE;

/** Who answered a request. */
export const AREAS = ['pages', 'back-office', 'application'] as const;
export type Area = (typeof AREAS)[number];

const COUNTS = {
  cacheHits: ['output_cache_hits_total', 'Pages answered from the output cache.'],
  renders: ['renders_total', 'Pages taken through their lifecycle for a visitor.'],
  lookups: ['page_queries_total', 'Queries for pages that were not in memory.'],
  filtered: ['filtered_lookups_total', 'Addresses known to have no page without a query.'],
  compressions: ['compressions_total', 'Pages compressed for the output cache.'],
} as const;

const SECONDS = [0.0005, 0.002, 0.01, 0.05, 0.25, 1, 5];

/** Node's own figures. Their observers cannot be stopped, so a process has one set, from its first scrape. */
let ofProcess: Registry | undefined;

/** One server's figures. The busy ones are plain numbers, which Prometheus's types read only when they are scraped. */
export class Metrics {
  readonly counts: Record<keyof typeof COUNTS, number> = {
    cacheHits: 0,
    renders: 0,
    lookups: 0,
    filtered: 0,
    compressions: 0,
  };
  readonly #registry = new Registry();
  readonly #statuses: Record<Area, Map<number, number>> = {
    pages: new Map(),
    'back-office': new Map(),
    application: new Map(),
  };
  readonly #durations: Record<Area, Histogram>;

  constructor() {
    const registers = [this.#registry];
    for (const [key, [name, help]] of Object.entries(COUNTS)) {
      const counter: Counter = new Counter({
        name: `masterpage_${name}`,
        help,
        registers,
        collect: () => {
          counter.reset();
          counter.inc(this.counts[key as keyof typeof COUNTS]);
        },
      });
    }
    const requests: Counter = new Counter({
      name: 'masterpage_requests_total',
      help: 'Requests answered.',
      labelNames: ['area', 'status'],
      registers,
      collect: () => {
        requests.reset();
        for (const area of AREAS)
          for (const [status, count] of this.#statuses[area]) requests.inc({ area, status }, count);
      },
    });
    const durationOf = (name: string): Histogram =>
      new Histogram({
        name: `masterpage_${name}_request_seconds`,
        help: 'Time to answer.',
        buckets: SECONDS,
        registers,
      });
    this.#durations = {
      pages: durationOf('page'),
      'back-office': durationOf('back_office'),
      application: durationOf('application'),
    };
  }

  countRequest(area: Area, status: number, milliseconds: number): void {
    const counts = this.#statuses[area];
    counts.set(status, 1 + (counts.get(status) ?? 0));
    this.#durations[area].observe(milliseconds / 1_000);
  }

  /** `aggregator` is how the figures of several workers become one. */
  gauge(name: string, help: string, aggregator: 'sum' | 'min', read: () => number): void {
    const gauge: Gauge = new Gauge({
      name: `masterpage_${name}`,
      help,
      aggregator,
      registers: [this.#registry],
      collect: () => {
        gauge.set(read());
      },
    });
  }

  /** As plain data, for `formatMetrics`. */
  async read(): Promise<object[]> {
    if (ofProcess === undefined) collectDefaultMetrics({ register: (ofProcess = new Registry()) });
    return [...(await this.#registry.getMetricsAsJSON()), ...(await ofProcess.getMetricsAsJSON())];
  }
}

/** Prometheus's text format, over the readings of all of a node's workers. */
export function formatMetrics(readings: readonly object[][]): Promise<string> {
  return AggregatorRegistry.aggregate([...readings]).metrics();
}
