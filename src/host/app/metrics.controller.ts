import { Controller, Get, Headers, Inject, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Response } from 'express';
import { bearerTokenIn, identityOfBearer } from '../../access/gate/authenticate.js';
import { isSameSecret } from '../../access/secrets.js';
import { Database } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';
import { formatMetrics, Metrics, METRICS_TYPE } from '../../platform/monitoring/metrics.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';

@ApiExcludeController()
@Controller()
export class MetricsController {
  constructor(
    private readonly metrics: Metrics,
    private readonly database: Database,
    @Inject(SERVER_OPTIONS) private readonly options: ServerOptions,
  ) {}

  @Get('metrics')
  async scrape(
    @Headers('authorization') authorization: string | undefined,
    @Res() response: Response,
  ): Promise<void> {
    await this.#checkToken(bearerTokenIn(authorization));
    const readings = (await this.options.siblings?.readMetrics()) ?? [await this.metrics.read()];
    response.set('Content-Type', METRICS_TYPE).end(await formatMetrics(readings));
  }

  /** The two tokens from the settings need no database, so they work when the figures matter most. */
  async #checkToken(token: string | undefined): Promise<void> {
    const { metricsToken, adminToken } = this.options;
    if (token === undefined || token === '')
      throw Problem.of('unauthorized', 'Send "Authorization: Bearer" with the metrics token.');
    if (metricsToken !== undefined && isSameSecret(token, metricsToken)) return;
    const { grants } = await identityOfBearer(this.database.client, token, adminToken);
    if (grants.role !== 'administrator')
      throw Problem.of(
        'forbidden',
        'This takes the metrics token, or that of an administrator of every site.',
      );
  }
}
