import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type LoggerService, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import 'reflect-metadata';
import { messageOf, StartupError } from '../../platform/database/startup-error.js';
import { Log, type LogDestination } from '../../platform/logging/log.js';
import type { RunningServer, ServerOptions } from '../../platform/settings/server-options.js';
import type { Cms } from '../app/cms.js';
import { MasterpageModule } from './masterpage.module.js';
import { Mount, STANDALONE } from './mount.js';
import { checkKeys, CODE_KEYS, type MasterpageConfig } from './options.js';

const IDLE_SWEEP_MS = 50;
/** Longer than the minute that proxies keep an idle connection, lest they reuse one just as it closes. */
const KEEP_ALIVE_MS = 75_000;

@Module({})
class ConfigModule {}

/** Starts a server of its own, on a migrated database. If it cannot, it leaves nothing open. */
export async function startServer(
  options: ServerOptions & { readonly config?: MasterpageConfig | undefined },
  logDestination?: LogDestination,
): Promise<RunningServer & { readonly cms: Cms }> {
  const log = new Log(options.logLevel, logDestination);
  const app = await createHost(options, options.config ?? {}, log);
  app.useLogger(warningsTo(log));
  const server: Server = app.getHttpServer();
  server.keepAliveTimeout = KEEP_ALIVE_MS;
  const close = async (): Promise<void> => {
    // Closing waits for every connection, and a kept-alive one stays open after its last answer.
    const sweep = setInterval(server.closeIdleConnections.bind(server), IDLE_SWEEP_MS);
    await app.close().finally(() => {
      clearInterval(sweep);
    });
  };

  try {
    app.set('trust proxy', options.trustProxy ?? false);
    app.disable('x-powered-by');
    await app.init();
    await once(server.listen(options.port, options.host), 'listening');
    const { cms } = app.get(Mount);
    const drain = (): void => {
      cms.health.isDraining = true;
    };
    return { port: (server.address() as AddressInfo).port, setupPath: cms.setupPath, cms, drain, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** The application that holds what the config file brings. */
async function createHost(
  options: ServerOptions,
  config: MasterpageConfig,
  log: Log,
): Promise<NestExpressApplication> {
  checkKeys(config, [...CODE_KEYS, 'imports', 'providers', 'controllers'], 'The config file');
  const { imports = [], providers, controllers, ...code } = config;
  const masterpage = MasterpageModule.forRoot(code);
  masterpage.providers?.push({ provide: STANDALONE, useValue: { options, log } });
  const root = { module: ConfigModule, imports: [...imports, masterpage], providers, controllers };
  return NestFactory.create<NestExpressApplication>(root, { logger: false, abortOnError: false }).catch(
    (cause: unknown) => {
      throw new StartupError(`The config file's modules cannot be started: ${messageOf(cause)}`, { cause });
    },
  );
}

/** Nest reports a failed route through its logger. Its account of its own start is left out. */
function warningsTo(log: Log): LoggerService {
  const as = (level: 'debug' | 'warn' | 'error') => (message: unknown) => {
    log.write(level, messageOf(message), message instanceof Error ? { err: message } : {});
  };
  return { log: as('debug'), warn: as('warn'), error: as('error'), fatal: as('error') };
}
