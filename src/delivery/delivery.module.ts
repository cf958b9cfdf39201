import {
  Inject,
  Injectable,
  Module,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { RequestListener, Server } from 'node:http';
import { RevisionStore } from '../catalog/revision-store.js';
import { LocalChanges } from '../database/change-feed.js';
import { ChangeListener } from '../database/change-listener.js';
import { Database } from '../database/database.js';
import { Log } from '../logging/log.js';
import { SERVER_OPTIONS, type ServerOptions } from '../settings/server-options.js';
import { PageRenderer } from './page-renderer.js';
import { PageServer } from './page-server.js';
import { PublishedView } from './published-view.js';

/** Stands the page server in front of Express, and keeps its view up with the change feed. */
@Injectable()
class Delivery implements OnApplicationBootstrap, OnModuleDestroy {
  readonly #view: PublishedView;
  readonly #listener: ChangeListener;
  #behind = false;

  constructor(
    private readonly http: HttpAdapterHost,
    private readonly log: Log,
    @Inject(SERVER_OPTIONS) private readonly options: ServerOptions,
    database: Database,
    store: RevisionStore,
    changes: LocalChanges,
  ) {
    this.#view = new PublishedView(database, store);
    this.#listener = new ChangeListener(database.url, (number) => {
      if (number === undefined || number > this.#view.number) void this.#follow();
    });
    changes.subscribe(() => this.#follow());
  }

  async onApplicationBootstrap(): Promise<void> {
    await this.#listener.start();
    await this.#view.catchUp();
    const pages = new PageServer(
      this.#view,
      new PageRenderer(this.options.outputCache),
      this.log,
      this.options,
    );
    const express = this.http.httpAdapter.getInstance<RequestListener>();
    const server = this.http.httpAdapter.getHttpServer() as Server;
    server.off('request', express).on('request', (request, response) => {
      pages.handle(request, response, express);
    });
  }

  async onModuleDestroy(): Promise<void> {
    await this.#listener.stop();
  }

  /** An outage is logged when it begins and when it ends, not at every poll. */
  async #follow(): Promise<void> {
    try {
      await this.#view.catchUp();
      if (this.#behind) this.log.write('info', 'The change feed can be read again');
      this.#behind = false;
    } catch (error) {
      if (!this.#behind)
        this.log.write('warn', 'The change feed cannot be read; serving what is in memory', { err: error });
      this.#behind = true;
    }
  }
}

@Module({ providers: [Delivery] })
export class DeliveryModule {}
