import {
  Inject,
  Injectable,
  Module,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import { setTimeout as delay } from 'node:timers/promises';
import { LocalChanges } from '../platform/database/change-feed.js';
import { ChangeListener } from '../platform/database/change-listener.js';
import { Database } from '../platform/database/database.js';
import { inMemory, onDisk } from '../platform/http/slow-clients/waiting-room.js';
import { Log } from '../platform/logging/log.js';
import { Metrics } from '../platform/monitoring/metrics.js';
import { SERVER_OPTIONS, type ServerOptions } from '../platform/settings/server-options.js';
import { NewVisitor } from './guards/new-visitor.js';
import { VerdictStore } from './guards/verdict-store.js';
import { OutputCache } from './memory/output-cache.js';
import { PublishedPages } from './memory/published-pages.js';
import { PublishedView } from './memory/published-view.js';
import { RecordStore } from './memory/record-store.js';
import { TopicClock } from './memory/topic-clock.js';
import { PageServer } from './page-server.js';
import { PageRunner } from './rendering/page-runner.js';
import { PreparedPages } from './rendering/prepared-pages.js';
import { SiteFiles } from './site-files.js';
import { FormSeal } from './visitors/form-seal.js';
import { RepeatedPostbacks } from './visitors/repeated-postbacks.js';
import { SessionStore } from './visitors/sessions.js';

const AFTER_WRITE = { patienceMs: 10_000, retryMs: 250 };

/** What a host needs to answer visitors. It keeps the view up with the change feed. */
@Injectable()
export class Delivery implements OnApplicationBootstrap, OnModuleDestroy {
  readonly #listener: ChangeListener;

  constructor(
    readonly view: PublishedView,
    readonly pages: PageServer,
    readonly runner: PageRunner,
    private readonly log: Log,
    @Inject(SERVER_OPTIONS) { siblings }: ServerOptions,
    database: Database,
    changes: LocalChanges,
    metrics: Metrics,
  ) {
    this.#listener = new ChangeListener(database, (number) => this.follow(number));
    changes.subscribe(async () => {
      await Promise.all([this.followWrite(), siblings?.catchUp()]);
    });
    metrics.gauge('change_number', 'The newest change that is being served.', 'min', () =>
      Number(view.number),
    );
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

const EXPORTED = [
  NewVisitor,
  PageRunner,
  PublishedPages,
  PublishedView,
  RecordStore,
  SiteFiles,
  VerdictStore,
];
const OWN = [Delivery, FormSeal, OutputCache, PageServer, PreparedPages, RepeatedPostbacks, SessionStore];

@Module({ providers: [...EXPORTED, ...OWN, TopicClock], exports: EXPORTED })
export class DeliveryModule {
  constructor(metrics: Metrics, pages: PublishedPages, records: RecordStore) {
    const cached = (): number => pages.bytes + records.bytes;
    const waiting = (): number => inMemory.clients + onDisk.clients;
    metrics.gauge('page_cache_bytes', 'What the pages and records in memory take up.', 'sum', cached);
    metrics.gauge('waiting_clients', 'Clients that have yet to read or send.', 'sum', waiting);
    metrics.gauge('waiting_bytes', 'The answers and bodies in memory for them.', 'sum', () => inMemory.bytes);
  }
}
