import { AggregatorRegistry, collectDefaultMetrics, Registry } from 'prom-client';

export const METRICS_TYPE = Registry.PROMETHEUS_CONTENT_TYPE;

/** Who answered a request. */
export type Area = 'pages' | 'back-office' | 'application';

const COUNTS = {
  cacheHits: ['output_cache_hits_total', 'Pages answered from the output cache.'],
  renders: ['renders_total', 'Pages taken through their lifecycle for a visitor.'],
  lookups: ['page_queries_total', 'Queries for pages and records that were not in memory.'],
  filtered: ['filtered_lookups_total', 'Addresses known to have no page without a query.'],
  compressions: ['compressions_total', 'Pages compressed for the output cache.'],
} as const;

const BUCKET_SECONDS = [0.0005, 0.002, 0.01, 0.05, 0.25, 1, 5, Infinity];
const DURATION = 'masterpage_request_duration_seconds';

/** In the shape in which prom-client passes figures between processes. */
interface Family {
  readonly name: string;
  readonly help: string;
  readonly type: 'counter' | 'gauge' | 'histogram';
  /** How the figures of several workers become one. */
  readonly aggregator: 'sum' | 'min';
  readonly values: readonly { value: number; labels: object; metricName?: string }[];
}

class Requests {
  readonly byStatus = new Map<number, number>();
  readonly byBucket = BUCKET_SECONDS.map(() => 0);
  seconds = 0;
}

/** Node's own figures. Their observers cannot be stopped, so a process has one set, from its first scrape. */
let ofProcess: Registry | undefined;

/** One server's figures. They are plain numbers, since prom-client's own types cost a cached page 3% of its time. */
export class Metrics {
  readonly counts = { cacheHits: 0, renders: 0, lookups: 0, filtered: 0, compressions: 0 };
  readonly #requests = { pages: new Requests(), 'back-office': new Requests(), application: new Requests() };
  readonly #gauges: (() => Family)[] = [];

  countRequest(area: Area, status: number, milliseconds: number): void {
    const requests = this.#requests[area];
    const seconds = milliseconds / 1_000;
    const bucket = BUCKET_SECONDS.findIndex((most) => seconds <= most);
    requests.byStatus.set(status, 1 + (requests.byStatus.get(status) ?? 0));
    requests.byBucket[bucket] = 1 + (requests.byBucket[bucket] ?? 0);
    requests.seconds += seconds;
  }

  gauge(name: string, help: string, aggregator: Family['aggregator'], read: () => number): void {
    this.#gauges.push(() => ({ ...familyOf('gauge', name, help, read()), aggregator }));
  }

  /** As plain data, for `formatMetrics`. */
  async read(): Promise<object[]> {
    if (ofProcess === undefined) collectDefaultMetrics({ register: (ofProcess = new Registry()) });
    const areas = Object.entries(this.#requests);
    const statuses = areas.flatMap(([area, { byStatus }]) =>
      Array.from(byStatus, ([status, value]) => ({ value, labels: { area, status } })),
    );
    const families: Family[] = [
      familyOf('counter', 'requests_total', 'Requests answered.', statuses),
      familyOf('histogram', 'request_duration_seconds', 'Time to answer.', areas.flatMap(histogramOf)),
      ...Object.entries(COUNTS).map(([key, [name, help]]) =>
        familyOf('counter', name, help, this.counts[key as keyof typeof COUNTS]),
      ),
      ...this.#gauges.map((read) => read()),
    ];
    return [...families, ...(await ofProcess.getMetricsAsJSON())];
  }
}

/** Prometheus's text format, over the readings of all of a node's workers. */
export function formatMetrics(readings: readonly object[][]): Promise<string> {
  return AggregatorRegistry.aggregate([...readings]).metrics();
}

function familyOf(type: Family['type'], name: string, help: string, read: number | Family['values']): Family {
  const values = typeof read === 'number' ? [{ value: read, labels: {} }] : read;
  return { name: `masterpage_${name}`, help, type, aggregator: 'sum', values };
}

/** Each bucket counts all that took no longer. */
function histogramOf([area, { byBucket, seconds }]: [string, Requests]): Family['values'] {
  let total = 0;
  const buckets = BUCKET_SECONDS.map((most, index) => ({
    metricName: `${DURATION}_bucket`,
    labels: { area, le: most === Infinity ? '+Inf' : most },
    value: (total += byBucket[index] ?? 0),
  }));
  return [
    ...buckets,
    { metricName: `${DURATION}_sum`, labels: { area }, value: seconds },
    { metricName: `${DURATION}_count`, labels: { area }, value: total },
  ];
}
