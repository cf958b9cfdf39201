import 'reflect-metadata';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { NextFunction, Request, Response } from 'express';
import helmet from 'helmet';
import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { changeAccess } from '../access/access-changes.js';
import { ApiGate } from '../access/gate/api-gate.js';
import { issueSetupLink } from '../access/links/issue-link.js';
import { jsonBody } from '../api/json-body.js';
import { createDocument, serveOpenApi } from '../api/openapi.js';
import { type Application, NO_APPLICATION } from '../catalog/application.js';
import { Database } from '../database/database.js';
import { Workspace } from '../editing/workspace.js';
import { Log, type LogDestination } from '../logging/log.js';
import type { RunningServer, ServerOptions } from '../settings/server-options.js';
import { VERSION } from '../settings/package.js';
import { loadStarter } from '../starter/starter.js';
import { adminFiles } from './admin-files.js';
import { AppModule } from './app.module.js';

const IDLE_SWEEP_MS = 50;

/** Starts serving from a migrated database. If it cannot, it leaves nothing open. */
export async function startServer(
  options: ServerOptions & { application?: Application },
  logDestination?: LogDestination,
): Promise<RunningServer> {
  const log = new Log(options.logLevel, logDestination);
  const database = new Database(options.databaseUrl, (error) => {
    log.write('debug', 'A database connection was lost', { err: error });
  });
  const app = await NestFactory.create<NestExpressApplication>(
    AppModule.with(options, database, log, options.application ?? NO_APPLICATION),
    {
      logger: false,
      bodyParser: false,
      abortOnError: false,
    },
  );
  const server: Server = app.getHttpServer();
  const close = async (): Promise<void> => {
    // Closing waits for every connection, and a kept-alive one stays open after its last answer.
    const sweep = setInterval(() => {
      server.closeIdleConnections();
    }, IDLE_SWEEP_MS);
    await app.close().finally(() => {
      clearInterval(sweep);
    });
    await database.close();
  };

  try {
    mountMiddleware(app, options);
    await app.init();
    if (options.starter) await loadStarter(app.get(Workspace));
    const setup = await changeAccess(database, (db) =>
      issueSetupLink(db, { label: 'Server' }, options.adminPath),
    );
    await once(server.listen(options.port, options.host), 'listening');
    return { port: (server.address() as AddressInfo).port, setupPath: setup?.url, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** The OpenAPI document, for making the admin's types. Nothing is started, and no database is reached. */
export async function describeApi(): Promise<object> {
  const options = { adminPath: '/admin', databaseUrl: '' } as ServerOptions;
  const module = AppModule.with(
    options,
    new Database('', () => undefined),
    new Log('silent'),
    NO_APPLICATION,
  );
  return createDocument(await NestFactory.create(module, { logger: false, abortOnError: false }), VERSION);
}

function mountMiddleware(app: NestExpressApplication, { adminPath, trustProxy }: ServerOptions): void {
  app.set('trust proxy', trustProxy ?? false);
  // Whether the server is reached over HTTPS is the proxy's to know, so it is not demanded here.
  app.use(
    helmet({
      strictTransportSecurity: false,
      contentSecurityPolicy: { directives: { upgradeInsecureRequests: null } },
    }),
  );
  app.use('/api', privateAnswers);
  app.use(app.get(ApiGate).middleware());
  app.use('/api', jsonBody);
  app.use(adminPath, adminFiles(adminPath));
  serveOpenApi(app, VERSION);
}

function privateAnswers(_request: Request, response: Response, next: NextFunction): void {
  response.set('Cache-Control', 'private, no-cache');
  next();
}
