import { Controller, Get, Inject, Query, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Response } from 'express';
import { bearerTokenIn, identityOfBearer } from '../../access/gate/authenticate.js';
import { isSameSecret } from '../../access/secrets.js';
import { Database, Prisma } from '../../platform/database/database.js';
import { UnreachableError } from '../../platform/database/unreachable.js';
import { diskFull } from '../../platform/http/outage.js';
import { Problem } from '../../platform/http/problem.js';
import { formatMetrics, Metrics, METRICS_TYPE } from '../../platform/monitoring/metrics.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';

/** What balancers and monitors ask. */
@ApiExcludeController()
@Controller()
export class ProbesController {
  isDraining = false;

  constructor(
    private readonly metrics: Metrics,
    private readonly database: Database,
    @Inject(SERVER_OPTIONS) private readonly options: ServerOptions,
  ) {}

  /** The process is running. */
  @Get('healthz')
  alive(): { status: string } {
    return { status: 'ok' };
  }

  /** It is not stopping, and can use its database. A balancer that should go on using it in an outage leaves that out. */
  @Get('readyz')
  async ready(@Query('database') database: unknown): Promise<{ status: string }> {
    if (this.isDraining) throw Problem.of('server-busy', 'This server is stopping.');
    if (database === 'optional') return { status: 'ok' };
    if (this.database.isDiskFull) throw diskFull();
    if (this.database.isStalled) throw new UnreachableError();
    await this.database.readQuickly(Prisma.sql`SELECT 1`);
    return { status: 'ok' };
  }

  @Get('metrics')
  async scrape(@Res() response: Response): Promise<void> {
    await this.#checkToken(bearerTokenIn(response.req.get('authorization')));
    const readings = (await this.options.siblings?.readMetrics()) ?? [await this.metrics.read()];
    response.set('Content-Type', METRICS_TYPE).end(await formatMetrics(readings));
  }

  /** The two tokens from the settings need no database, so they work when the figures matter most. */
  async #checkToken(token = ''): Promise<void> {
    const { metricsToken, adminToken } = this.options;
    if (token === '')
      throw Problem.of('unauthorized', 'Send "Authorization: Bearer" with the metrics token.');
    if (metricsToken !== undefined && isSameSecret(token, metricsToken)) return;
    const { grants } = await identityOfBearer(this.database.client, token, adminToken);
    if (grants.role === 'administrator') return;
    throw Problem.of('forbidden', 'This takes the metrics token, or that of an administrator of every site.');
  }
}
