import type { Server } from 'node:http';
import {
  Inject,
  Injectable,
  Logger,
  type OnApplicationBootstrap,
  type OnApplicationShutdown,
  type OnModuleDestroy,
  type OnModuleInit,
  Optional,
} from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModuleRef } from '@nestjs/core';
import type { Express } from 'express';
import { parseTarget } from '../../delivery/http/request-target.js';
import { NOT_FOUND_PATH } from '../../engine/index.js';
import { migrateAndStart } from '../../platform/database/migrate.js';
import { openDatabase } from '../../platform/database/open-database.js';
import { StartupError } from '../../platform/database/startup-error.js';
import { isRead } from '../../platform/http/methods.js';
import { Log } from '../../platform/logging/log.js';
import type { ServerOptions } from '../../platform/settings/server-options.js';
import { type Cms, startCms } from '../app/cms.js';
import { CodeRegistry } from './code-registry.js';
import { controllerRoutesOf, describeRoutes } from './express-routes.js';
import { FrontDoor, type Host } from './front-door.js';
import { GuardRegistry, HostGuards } from './host-guards.js';
import { MODULE_OPTIONS_TOKEN } from './module-definition.js';
import { type MasterpageOptions, settingsOf } from './options.js';
import { activateMappedRoutes } from './typed-routes.js';

export const STANDALONE = Symbol('Standalone');

/** What `masterpage serve` has made ready, in place of a host's options. */
export interface Standalone {
  readonly options: ServerOptions;
  readonly log: Log;
}

/** Starts the CMS inside a Nest application, and puts it in front of that application's Express. */
@Injectable()
export class Mount implements OnModuleInit, OnApplicationBootstrap, OnModuleDestroy, OnApplicationShutdown {
  basePath = '';
  #cms: Cms | undefined;
  #guards: HostGuards | undefined;
  #stopDatabase: (() => Promise<void>) | undefined;

  constructor(
    @Inject(MODULE_OPTIONS_TOKEN) private readonly code: MasterpageOptions,
    private readonly http: HttpAdapterHost,
    private readonly modules: ModuleRef,
    private readonly config: ApplicationConfig,
    @Optional() @Inject(STANDALONE) private readonly standalone?: Standalone,
  ) {}

  get cms(): Cms {
    if (this.#cms === undefined) throw new Error('Masterpage has not started.');
    return this.#cms;
  }

  /** By now the routes are in place, and Nest's own 404 is not. Only browsers get the site's. */
  onModuleInit(): void {
    this.#express()?.use((request, response, next) => {
      if (this.#guards?.takeBack(request) === true) return;
      const target = parseTarget(request.originalUrl);
      const { pages } = this.cms.delivery;
      if (!isRead(request) || response.headersSent) next();
      else if (pages.serveDocument({ request, response, target })) return;
      else if (request.get('accept')?.includes('text/html') === true)
        pages.servePage({ request, response, target }, NOT_FOUND_PATH);
      else next();
    });
  }

  async onApplicationBootstrap(): Promise<void> {
    const express = this.#express();
    // A command or a worker that shares the application's modules serves nothing.
    if (express === undefined) return;
    try {
      await this.#start(express);
    } catch (error) {
      await this.onApplicationShutdown();
      throw error;
    }
  }

  /** Nest calls this before it stops listening. */
  onModuleDestroy(): void {
    if (this.#cms !== undefined) this.#cms.health.isDraining = true;
  }

  async onApplicationShutdown(): Promise<void> {
    const [cms, stopDatabase] = [this.#cms, this.#stopDatabase];
    this.#cms = this.#stopDatabase = undefined;
    await cms?.close();
    await stopDatabase?.();
  }

  async #start(express: Express): Promise<void> {
    const settings = this.standalone?.options ?? settingsOf(this.code);
    const log = this.standalone?.log ?? new Log(settings.logLevel);
    const registry = new CodeRegistry(this.code, this.modules, settings.adminPath);
    const routes = controllerRoutesOf(express);
    activateMappedRoutes(routes);
    this.basePath = settings.basePath ?? '';

    const guards = new GuardRegistry(this.code, this.modules);
    // A route can bring a page class of its own, which is not known yet.
    this.#guards = guards.isEmpty && routes.length === 0 ? undefined : new HostGuards(guards, express);
    this.#warnOfGlobalGuards(log);

    const application = Object.assign(registry, describeRoutes(routes, registry.pages, this.basePath), {
      guards: this.#guards,
    });
    const start = async (options: ServerOptions): Promise<void> => {
      this.#cms = await startCms(options, application, log);
      this.#standBefore(express, routes, options, log);
    };
    if (this.standalone !== undefined) return start(this.standalone.options);

    const database = await openDatabase(settingsOf(this.code), undefined, log);
    this.#stopDatabase = () => database.stop();
    const { url: databaseUrl, embeddedIn } = database;
    await migrateAndStart(databaseUrl, {}, () => start({ ...settings, databaseUrl, embeddedIn }));
  }

  #standBefore(express: Express, routes: Host['routes'], options: ServerOptions, log: Log): void {
    const { cms } = this;
    const host = { listener: express, routes, takesTheRest: this.standalone === undefined };
    const door = new FrontDoor(cms, host, options, log);
    const server = this.http.httpAdapter.getHttpServer() as Server;
    server.off('request', express).on('request', door.handle);
    if (this.standalone === undefined && cms.setupPath !== undefined) {
      const link = (options.adminOrigin ?? '') + cms.setupPath;
      new Logger('Masterpage').log(
        `To create the first administrator, open this one-time address within a day: ${link}`,
      );
    }
  }

  /** Many applications guard their own API that way, beside a site that is meant to be public. */
  #warnOfGlobalGuards(log: Log): void {
    const count = this.config.getGlobalGuards().length + this.config.getGlobalRequestGuards().length;
    if (count === 0 || this.code.guards !== undefined) return;
    log.write(
      'warn',
      'Global guards do not stand before the site\'s pages. List those that should under "guards", or give "guards: []"',
    );
  }

  #express(): Express | undefined {
    const adapter = this.http.httpAdapter as HttpAdapterHost['httpAdapter'] | null | undefined;
    if (adapter === null || adapter === undefined) return undefined;
    if (adapter.getType() === 'express') return adapter.getInstance<Express>();
    throw new StartupError(
      `MasterpageModule needs Nest's Express platform, and this application uses ${adapter.getType()}.`,
    );
  }
}
