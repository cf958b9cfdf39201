import {
  Inject,
  Injectable,
  Module,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import { RevisionStore } from '../catalog/revision-store.js';
import { LocalChanges } from '../database/change-feed.js';
import { ChangeListener } from '../database/change-listener.js';
import { Database } from '../database/database.js';
import type { CodeRuntime } from '../engine/index.js';
import { Log } from '../logging/log.js';
import { SERVER_OPTIONS, type ServerOptions } from '../settings/server-options.js';
import type { CodePage } from './code-pages.js';
import { FormSeal } from './form-seal.js';
import { PageRenderer } from './page-renderer.js';
import { PageRunner } from './page-runner.js';
import { PageServer } from './page-server.js';
import { PublishedView } from './published-view.js';
import { SessionStore } from './sessions.js';

export const APPLICATION_CODE = Symbol('ApplicationCode');

/** The application's classes, as delivery needs them. */
export interface ApplicationCode extends CodeRuntime {
  /** By path key. */
  readonly pages: ReadonlyMap<string, CodePage>;
}

/** Holds what answers visitors, and keeps its view up with the change feed. */
@Injectable()
export class Delivery implements OnApplicationBootstrap, OnModuleDestroy {
  readonly view: PublishedView;
  readonly pages: PageServer;
  readonly #listener: ChangeListener;
  #behind = false;

  constructor(
    private readonly log: Log,
    @Inject(SERVER_OPTIONS) { outputCache, basePath = '' }: ServerOptions,
    @Inject(APPLICATION_CODE) code: ApplicationCode,
    readonly runner: PageRunner,
    database: Database,
    store: RevisionStore,
    changes: LocalChanges,
  ) {
    const view = (this.view = new PublishedView(database, store));
    const renderer = new PageRenderer(runner, outputCache);
    this.pages = new PageServer({ view, renderer, codePages: code.pages, basePath, log });
    this.#listener = new ChangeListener(database.url, (number) => {
      if (number === undefined || number > view.number) void this.#follow();
    });
    changes.subscribe(() => this.#follow());
  }

  async onApplicationBootstrap(): Promise<void> {
    await this.#listener.start();
    await this.view.catchUp();
  }

  async onModuleDestroy(): Promise<void> {
    await this.#listener.stop();
  }

  /** An outage is logged when it begins and when it ends, not at every poll. */
  async #follow(): Promise<void> {
    try {
      await this.view.catchUp();
      if (this.#behind) this.log.write('info', 'The change feed can be read again');
      this.#behind = false;
    } catch (error) {
      if (!this.#behind)
        this.log.write('warn', 'The change feed cannot be read; serving what is in memory', { err: error });
      this.#behind = true;
    }
  }
}

@Module({
  providers: [
    Delivery,
    FormSeal,
    {
      provide: PageRunner,
      inject: [APPLICATION_CODE, Database, FormSeal, Log, SERVER_OPTIONS],
      useFactory: (
        code: CodeRuntime,
        database: Database,
        seal: FormSeal,
        log: Log,
        { basePath = '' }: ServerOptions,
      ) => new PageRunner({ code, sessions: new SessionStore(database), seal, log, basePath }),
    },
  ],
  exports: [PageRunner],
})
export class DeliveryModule {}
