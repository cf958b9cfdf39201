import { setTimeout as delay } from 'node:timers/promises';
import {
  Inject,
  Injectable,
  Module,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import { RevisionStore } from '../core/items/revision-store.js';
import type { CodeRuntime } from '../engine/index.js';
import { LocalChanges } from '../platform/database/change-feed.js';
import { ChangeListener } from '../platform/database/change-listener.js';
import { Database } from '../platform/database/database.js';
import { inMemory, onDisk } from '../platform/http/slow-clients/waiting-room.js';
import { Log } from '../platform/logging/log.js';
import { Metrics } from '../platform/monitoring/metrics.js';
import {
  DEFAULT_CACHE_MEGABYTES,
  SERVER_OPTIONS,
  type ServerOptions,
} from '../platform/settings/server-options.js';
import { Examiner } from './guards/examiner.js';
import type { PageGuards } from './guards/page-guards.js';
import { Admission } from './guards/verdict-store.js';
import { OutputCache } from './memory/output-cache.js';
import { PublishedPages } from './memory/published-pages.js';
import { PublishedView } from './memory/published-view.js';
import { RecordStore } from './memory/record-store.js';
import { TopicClock } from './memory/topic-clock.js';
import { PageServer } from './page-server.js';
import type { CodePage } from './rendering/code-pages.js';
import { PageRunner } from './rendering/page-runner.js';
import { PageRenderer } from './rendering/prepared-pages.js';
import { SiteFiles } from './site-files.js';
import { FormSeal } from './visitors/form-seal.js';
import { RepeatedPostbacks } from './visitors/repeated-postbacks.js';
import { SessionStore } from './visitors/sessions.js';

/** The rest goes to pages as they are stored, from which output is made again without a query. */
const OUTPUT_SHARE = 0.75;
/** Of that rest. */
const RECORDS_SHARE = 0.2;
const AFTER_WRITE = { patienceMs: 10_000, retryMs: 250 };

export const APPLICATION_CODE = Symbol('ApplicationCode');

/** The application's classes, as delivery needs them. */
export interface ApplicationCode extends CodeRuntime {
  /** By path key. */
  readonly pages: ReadonlyMap<string, CodePage>;
  /** Undefined if it has no guards for pages. */
  readonly guards?: PageGuards | undefined;
}

/** Holds what answers visitors, and keeps its view up with the change feed. */
@Injectable()
export class Delivery implements OnApplicationBootstrap, OnModuleDestroy {
  readonly view: PublishedView;
  readonly pages: PageServer;
  readonly records: RecordStore;
  readonly runner: PageRunner;
  readonly examiner: Examiner;
  readonly admission: Admission;
  readonly #listener: ChangeListener;

  constructor(
    private readonly log: Log,
    @Inject(SERVER_OPTIONS) options: ServerOptions,
    @Inject(APPLICATION_CODE) code: ApplicationCode,
    files: SiteFiles,
    seal: FormSeal,
    database: Database,
    store: RevisionStore,
    changes: LocalChanges,
    metrics: Metrics,
  ) {
    const {
      outputCache,
      basePath = '',
      cacheMegabytes = DEFAULT_CACHE_MEGABYTES,
      cdnSeconds = 0,
      siblings,
    } = options;
    const outputBytes = outputCache ? Math.floor(cacheMegabytes * 1_000_000 * OUTPUT_SHARE) : 0;
    const restBytes = cacheMegabytes * 1_000_000 - outputBytes;
    const clock = new TopicClock();
    const outputs = outputCache ? new OutputCache(outputBytes, clock, metrics) : undefined;
    const pages = new PublishedPages(Math.floor(restBytes * (1 - RECORDS_SHARE)), clock);
    const view = (this.view = new PublishedView({ database, store, pages, clock, metrics }));
    const reach = (change: bigint): Promise<void> => view.reach(change);
    const records = new RecordStore(Math.floor(restBytes * RECORDS_SHARE), {
      database,
      clock,
      metrics,
      reach,
      isOffline: () => view.isBehind || database.isStalled,
      admission: () => this.admission,
    });
    const sessions = new SessionStore(database);
    const repeats = new RepeatedPostbacks(database);
    this.records = records;
    const { guards } = code;
    this.runner = new PageRunner({
      code,
      guards,
      sessions,
      repeats,
      records,
      seal,
      log,
      metrics,
      basePath,
      cdnSeconds,
    });
    const examiner = (this.examiner = new Examiner(this.runner, guards, basePath));
    const guardsCoverAll = guards?.coverAll === true;
    this.admission = new Admission({ sites: view.sites, records, examiner, guardsCoverAll, log });
    const renderer = new PageRenderer(this.runner, pages, clock, outputs);
    this.pages = new PageServer({
      view,
      renderer,
      files,
      admission: this.admission,
      guards,
      codePages: code.pages,
      basePath,
      log,
    });
    this.#listener = new ChangeListener(database, (number) => this.follow(number));
    changes.subscribe(async () => {
      await Promise.all([this.followWrite(), siblings?.catchUp()]);
    });

    metrics.gauge(
      'page_cache_bytes',
      'What the pages and records in memory take up.',
      'sum',
      () => pages.bytes + records.bytes,
    );
    metrics.gauge('change_number', 'The newest change that is being served.', 'min', () =>
      Number(view.number),
    );
    metrics.gauge(
      'waiting_clients',
      'Clients that have yet to read or send.',
      'sum',
      () => inMemory.clients + onDisk.clients,
    );
    metrics.gauge('waiting_bytes', 'The answers and bodies in memory for them.', 'sum', () => inMemory.bytes);
    metrics.gauge('database_up', 'Whether the change feed can be read.', 'min', () => Number(!view.isBehind));
    metrics.gauge('notifications_up', 'Whether LISTEN works.', 'min', () =>
      Number(this.#listener.hearsNotifications),
    );
  }

  async onApplicationBootstrap(): Promise<void> {
    await this.view.catchUp();
    this.#listener.start();
  }

  onModuleDestroy(): void {
    this.#listener.stop();
    this.admission.stop();
  }

  /** Waits out a short outage that follows a commit, so that no older page is served after the write's answer. */
  async followWrite(): Promise<void> {
    const deadline = performance.now() + AFTER_WRITE.patienceMs;
    while ((await this.follow()) === undefined && performance.now() < deadline)
      await delay(AFTER_WRITE.retryMs);
  }

  /** Catches up, unless `wanted` is in view already. An outage is logged when it begins and ends, not at every poll. */
  async follow(wanted?: bigint): Promise<bigint | undefined> {
    const { view, log } = this;
    try {
      if (wanted === undefined || wanted > view.number) await view.catchUp();
      if (view.isBehind) log.write('info', 'The change feed can be read again');
      view.isBehind = false;
      return view.number;
    } catch (error) {
      if (!view.isBehind)
        log.write('warn', 'The change feed cannot be read; serving what is in memory', { err: error });
      view.isBehind = true;
      return undefined;
    }
  }
}

@Module({
  providers: [
    Delivery,
    FormSeal,
    SiteFiles,
    { provide: PageRunner, inject: [Delivery], useFactory: ({ runner }: Delivery) => runner },
    { provide: Admission, inject: [Delivery], useFactory: ({ admission }: Delivery) => admission },
    { provide: Examiner, inject: [Delivery], useFactory: ({ examiner }: Delivery) => examiner },
    { provide: RecordStore, inject: [Delivery], useFactory: ({ records }: Delivery) => records },
    { provide: PublishedView, inject: [Delivery], useFactory: ({ view }: Delivery) => view },
  ],
  exports: [Admission, Examiner, PageRunner, PublishedView, RecordStore, SiteFiles],
})
export class DeliveryModule {}
