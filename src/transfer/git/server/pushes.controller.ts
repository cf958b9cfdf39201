import {
  Body,
  type CallHandler,
  Controller,
  type ExecutionContext,
  Get,
  type NestInterceptor,
  Post,
  Query,
  UseInterceptors,
} from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Request } from 'express';
import type { Observable } from 'rxjs';
import { ImpactReports } from '../../../changes/impact/impact-reports.js';
import { ImpactRunner } from '../../../changes/impact/impact-runner.js';
import { Impact } from '../../../changes/impact/impact.schemas.js';
import { keepRevision } from '../../../core/items/autosaves.js';
import { findNamed } from '../../../core/items/named-items.js';
import { Workspace } from '../../../core/work/workspace.js';
import { Database } from '../../../platform/database/database.js';
import { type Call, Caller } from '../../../platform/http/call.js';
import { withoutKey } from '../../../platform/http/idempotency.js';
import { readJsonBody } from '../../../platform/http/json-body.js';
import { Operation } from '../../../platform/http/operation.js';
import { publishPush, pushDrafts, rehearsePush } from './push.operations.js';
import {
  ContentQuery,
  CreatePush,
  FoundContent,
  MOST_PUSH_BYTES,
  PushResult,
  RunQuery,
  SiteItems,
} from './push.schemas.js';
import { findContent } from './revision-content.js';
import { listSiteItems } from './site-items.js';

const role = 'designer';

/** Runs after the guard, so only a designer's body is ever read. */
const largeBody: NestInterceptor = {
  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    await readJsonBody(context.switchToHttp().getRequest<Request>(), MOST_PUSH_BYTES);
    return next.handle();
  },
};

@ApiTags('Pushes')
@Controller('api/pushes')
export class PushesController {
  constructor(
    private readonly workspace: Workspace,
    private readonly database: Database,
    private readonly runner: ImpactRunner,
    private readonly reports: ImpactReports,
  ) {}

  @Get('items')
  @Operation({
    summary: 'List layouts, components and assets, to compare a folder with',
    role,
    answer: SiteItems,
  })
  listPushItems(@Caller() call: Call): Promise<SiteItems> {
    return this.workspace.read(call, listSiteItems);
  }

  @Get('content')
  @Operation({
    summary: 'Read what a digest stands for',
    role,
    answer: FoundContent,
    problems: ['not-found'],
  })
  async readPushContent(
    @Caller() call: Call,
    @Query({ schema: ContentQuery }) query: ContentQuery,
  ): Promise<FoundContent> {
    const { item, found } = await this.workspace.read(call, async (work) => ({
      item: await findNamed(work, query.type, query.name),
      found: await findContent(work, query),
    }));
    // The folder's lock may name it from now on, as the base of a later merge.
    if (found.revision !== item.published?.number)
      await keepRevision(this.database.client, item.id, found.revision);
    return found;
  }

  @Post()
  @UseInterceptors(largeBody)
  @Operation({
    summary: 'Save layouts, components and assets, and publish them as one release',
    description: `This is \`masterpage push\`. Its body may have ${MOST_PUSH_BYTES.toLocaleString('en')} bytes.`,
    role,
    answer: PushResult,
    problems: [
      'template',
      'version-conflict',
      'name-taken',
      'in-use',
      'not-published',
      'would-break-layouts',
      'content-would-be-unplaced',
      'held-by-release',
      'invalid-move',
      'request-too-large',
    ],
  })
  async createPush(
    @Caller() call: Call,
    @Body({ schema: CreatePush }) push: CreatePush,
  ): Promise<PushResult> {
    if (push.mode !== 'dry-run')
      return this.workspace.write(call, (work) =>
        (push.mode === 'drafts' ? pushDrafts : publishPush)(work, push),
      );
    const { siteId, fingerprint, plan, moved, refusal } = await this.workspace.write(
      withoutKey(call),
      (work) => rehearsePush(work, push),
    );
    const run = await this.runner.start(siteId, fingerprint, plan);
    return { release: null, saved: [], moved, run, refusal: refusal?.toDocument() ?? null };
  }

  @Get('impact')
  @Operation({ summary: "Read a dry run's impact", role, answer: Impact, problems: ['not-found'] })
  async readPushImpact(@Caller() call: Call, @Query({ schema: RunQuery }) query: RunQuery): Promise<Impact> {
    const siteId = await this.workspace.read(call, (work) => Promise.resolve(work.site.id));
    return this.reports.follow(siteId, query.run, query, Date.now() + query.wait * 1_000);
  }
}
