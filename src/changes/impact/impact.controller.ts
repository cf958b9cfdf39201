import { schemaName } from '../../core/publishing/data-kind.js';
import { Controller, Get, Param, Query, type Type as Class } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { withArticle } from '../../core/items/named-items.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import { ImpactReports } from './impact-reports.js';
import { Impact, ImpactQuery, PageImpact, PageImpactQuery } from './impact.schemas.js';

/** Impact works alike for the draft of any kind of item and for a prepared release, so one controller is made for each. */
export function impactController({
  type,
  noun,
  route,
}: {
  type: string;
  noun: string;
  route: string;
}): Class {
  const [name, item] = [schemaName({ noun }), route.replace(/.*:/, '')];
  const subject = type === 'release' ? 'a prepared release' : `the draft of ${withArticle(noun)}`;
  const problems = type === 'release' ? (['not-found', 'wrong-state'] as const) : (['not-found'] as const);

  @ApiTags('Impact')
  @Controller(`api/${route}/impact`)
  class ImpactController {
    constructor(private readonly reports: ImpactReports) {}

    @Get()
    @Operation({
      summary: `See what publishing ${subject} would do, from trial renders`,
      role: 'viewer',
      answer: Impact,
      problems,
    })
    @ApiOperation({ operationId: `read${name}Impact` })
    report(
      @Caller() call: Call,
      @Param(item) reference: string,
      @Query({ schema: ImpactQuery }) query: ImpactQuery,
    ): Promise<Impact> {
      return this.reports.report(call, type, reference, query);
    }

    @Get('pages/:page')
    @Operation({
      summary: `Render one page before and after ${subject}`,
      role: 'viewer',
      answer: PageImpact,
      problems,
    })
    @ApiOperation({ operationId: `read${name}PageImpact` })
    page(
      @Caller() call: Call,
      @Param(item) reference: string,
      @Param('page') page: string,
      @Query({ schema: PageImpactQuery }) query: PageImpactQuery,
    ): Promise<PageImpact> {
      return this.reports.beforeAndAfter(call, type, reference, page, query);
    }
  }
  return ImpactController;
}
