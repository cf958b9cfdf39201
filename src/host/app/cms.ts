import { type DynamicModule, Logger } from '@nestjs/common';
import { DiscoveryService, NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { Express, NextFunction, Request, RequestHandler, Response } from 'express';
import helmet from 'helmet';
import 'reflect-metadata';
import { changeAccess } from '../../access/access-changes.js';
import { apiGate } from '../../access/gate/api-gate.js';
import { issueSetupLink } from '../../access/links/issue-link.js';
import { MediaIntake } from '../../content/media/intake.js';
import { Blobs } from '../../content/media/storage/blobs.js';
import type { Application } from '../../core/site/application.js';
import { Workspace } from '../../core/work/workspace.js';
import type { ApplicationCode } from '../../delivery/application-code.js';
import { Delivery } from '../../delivery/delivery.module.js';
import type { RegisteredCode } from '../../engine/index.js';
import { Database, type Db } from '../../platform/database/database.js';
import { noteGuards } from '../../platform/database/guards-in-use.js';
import { UnreachableError } from '../../platform/database/unreachable.js';
import { jsonBody } from '../../platform/http/json-body.js';
import { createDocument, serveOpenApi } from '../../platform/http/openapi.js';
import { mindSlowReaders } from '../../platform/http/slow-clients/send-body.js';
import { Log } from '../../platform/logging/log.js';
import { Metrics } from '../../platform/monitoring/metrics.js';
import { VERSION } from '../../platform/settings/package.js';
import type { ServerOptions } from '../../platform/settings/server-options.js';
import { loadStarter } from '../../transfer/starter/starter.js';
import { adminFiles } from './admin-files.js';
import { AppModule } from './app.module.js';
import { ProbesController } from './probes.controller.js';

/** The paths below /api whose body is a file, or has a limit of its own. */
const UPLOADS = [
  /^\/redirects\/import\/?$/i,
  /^\/media(?:\/[^/]+\/file)?\/?$/i,
  /^\/(?:files|imports|pushes(?:\/(?:bytes|listing))?)\/?$/i,
];

/** The running CMS. It listens on no port: whoever hosts it hands it requests. */
export interface Cms {
  /** The API, the admin and the probes. */
  readonly backOffice: Express;
  readonly delivery: Delivery;
  readonly metrics: Metrics;
  readonly health: { isDraining: boolean };
  /** While there is no administrator: the path and fragment of the one-time link that creates one. */
  readonly setupPath: string | undefined;
  close(): Promise<void>;
}

/**
 * Starts on a migrated database. It is a Nest application of its own, so that its pipes, guards and filters and
 * those of a host application never meet. If it cannot start, it leaves nothing open.
 */
export async function startCms(
  options: ServerOptions,
  application: Application & ApplicationCode,
  log: Log,
): Promise<Cms> {
  const logLoss = (err: Error): void => {
    log.write('debug', 'A database connection was lost', { err });
  };
  const database = new Database(options.databaseUrl, logLoss, options.embeddedIn);
  const restoreLogger = NestLogger.remember();
  let app: NestExpressApplication | undefined;
  const close = async (): Promise<void> => {
    await app?.close();
    await database.close();
  };
  try {
    app = await createApp(AppModule.with(options, database, log, application));
    mountMiddleware(app, options);
    await app.init();
    // The starter's pictures are kept in Postgres, so that no start depends on S3.
    if (options.starter)
      await loadStarter(app.get(Workspace), new MediaIntake(new Blobs(database, {}), options));
    await warnOfMissingCode(database.client, application, log);
    const isFirstServer = options.isTransient !== true && (options.siblings?.isFirst ?? true);
    const hasGuards = application.guards?.coverAll === true;
    if (isFirstServer && (await noteGuards(database.client, hasGuards)) && !hasGuards)
      log.write(
        'warn',
        'The last server on this database had guards before its pages, and this one has none',
      );
    const setup = isFirstServer
      ? await changeAccess(database, (db) => issueSetupLink(db, { label: 'Server' }, options.adminPath))
      : undefined;
    return {
      backOffice: app.getHttpAdapter().getInstance(),
      delivery: app.get(Delivery),
      metrics: app.get(Metrics),
      health: app.get(ProbesController),
      setupPath: setup?.url,
      close,
    };
  } catch (error) {
    await close();
    throw error;
  } finally {
    restoreLogger();
  }
}

/** The OpenAPI document, for making the admin's types. Nothing is started, and no database is reached. */
export async function describeApi(): Promise<object> {
  const options = { adminPath: '/admin', databaseUrl: '' } as ServerOptions;
  const application = {} as Application & ApplicationCode;
  const module = AppModule.with(options, new Database(''), new Log('silent'), application);
  return createDocument(await createApp(module), VERSION);
}

function createApp(module: DynamicModule): Promise<NestExpressApplication> {
  return NestFactory.create(module, { logger: false, bodyParser: false, abortOnError: false });
}

/** Nest has one logger for the process, so silencing this application's start would silence its host for good. */
class NestLogger extends Logger {
  static remember(): () => void {
    const current = Logger.staticInstanceRef;
    return () => {
      Logger.staticInstanceRef = current;
    };
  }
}

function mountMiddleware(app: NestExpressApplication, options: ServerOptions): void {
  const { adminPath, basePath, trustProxy } = options;
  app.set('trust proxy', trustProxy ?? false);
  app.use(mindSlowReaders);
  // Whether the server is reached over HTTPS is the proxy's to know, so it is not demanded here.
  app.use(
    helmet({
      strictTransportSecurity: false,
      // It must be the same for a whole origin, and a site's pages do not send it.
      originAgentCluster: false,
      contentSecurityPolicy: { directives: { upgradeInsecureRequests: null } },
    }),
  );
  // Without a word on it, a cache may keep a 404 or a 410 for as long as it likes.
  app.use(caching('no-store'));
  app.use('/api', caching('private, no-cache'));
  const database = app.get(Database);
  app.use('/api', (_request: Request, _response: Response, next: NextFunction) => {
    next(database.isStalled ? new UnreachableError() : undefined);
  });
  app.use(apiGate(app.get(DiscoveryService), database.client, options));
  app.use('/api', jsonBody(UPLOADS));
  app.use(adminPath, adminFiles(adminPath, basePath));
  serveOpenApi(app, VERSION);
}

function caching(policy: string): RequestHandler {
  return (_request, response, next) => {
    response.set('Cache-Control', policy);
    next();
  };
}

/** A deploy can take away a class that live layouts or components name. Their pages then fail, so it is said at start. */
async function warnOfMissingCode(db: Db, code: RegisteredCode, log: Log): Promise<void> {
  const live = {
    where: { published: { codeBehind: { not: null } } },
    select: { name: true, published: { select: { codeBehind: true } } },
  };
  const items = { layout: await db.layout.findMany(live), component: await db.component.findMany(live) };
  for (const [kind, ofKind] of Object.entries(items))
    for (const { name: item, published } of ofKind) {
      const name = published?.codeBehind ?? '';
      if (code.codeBehind.some((entry) => entry.kind === kind && entry.name === name)) continue;
      log.write(
        'warn',
        `The live ${kind} "${item}" names the code-behind "${name}", which is not registered`,
      );
    }
}
