import {
  Body,
  type CallHandler,
  Controller,
  type ExecutionContext,
  Get,
  type NestInterceptor,
  Post,
  Query,
  Req,
  Res,
  UseInterceptors,
} from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { ApiResponse, ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import type { Observable } from 'rxjs';
import { ImpactReports } from '../../../changes/impact/impact-reports.js';
import { ImpactRunner } from '../../../changes/impact/impact-runner.js';
import { Impact } from '../../../changes/impact/impact.schemas.js';
import { sendBlob } from '../../../content/media/send-blob.js';
import { Blobs } from '../../../content/media/storage/blobs.js';
import { keepRevision } from '../../../core/items/autosaves.js';
import { completeBeforeReading } from '../../../core/references/index-revisions.js';
import { Workspace } from '../../../core/work/workspace.js';
import { Database } from '../../../platform/database/database.js';
import { type Call, Caller } from '../../../platform/http/call.js';
import { withoutKey } from '../../../platform/http/idempotency.js';
import { readJsonBody } from '../../../platform/http/json-body.js';
import { Operation } from '../../../platform/http/operation.js';
import { Problem } from '../../../platform/http/problem.js';
import { TakesFile } from '../../../platform/http/uploads.js';
import { hasSource, PORTABLE } from './content.js';
import { Holdings } from './holdings.js';
import { applyPush, rehearsePush } from './push.operations.js';
import {
  ContentQuery,
  CreatePush,
  FoundContent,
  Listing,
  ListingRequest,
  MOST_PUSH_BYTES,
  NO_RESULT,
  PushResult,
  RunQuery,
  SiteItems,
  Upload,
  UploadQuery,
} from './push.schemas.js';
import { listRequested, listTemplates } from './site-items.js';
import { sealUpload } from './uploads.js';

const role = 'designer';
const BYTES = 'application/octet-stream';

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
    private readonly blobs: Blobs,
    private readonly modules: ModuleRef,
  ) {}

  @Get('items')
  @Operation({
    summary: 'List layouts, components and assets, to compare a folder with',
    role,
    answer: SiteItems,
  })
  listPushItems(@Caller() call: Call): Promise<SiteItems> {
    return this.#within('read', call, listTemplates);
  }

  @Post('listing')
  @UseInterceptors(largeBody)
  @Operation({
    summary: 'List items of any kind: a whole design, or pages with all that they need',
    description: 'It changes nothing.',
    role,
    answer: Listing,
    problems: ['not-found', 'invalid-path', 'limit-reached'],
  })
  async createPushListing(
    @Caller() call: Call,
    @Body({ schema: ListingRequest }) request: ListingRequest,
  ): Promise<Listing> {
    await completeBeforeReading(this.workspace, withoutKey(call));
    return this.#within('read', call, (site) => listRequested(site, request));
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
    const { type } = query;
    const { holding, state, content } = await this.#within('read', call, async (site) => {
      const found = await site.findState(query);
      return { ...found, content: await site.contentOf(type, found.state) };
    });
    // The folder's lock may name it from now on, as the base of a later merge.
    if (hasSource(type) && state.revision !== holding.live?.revision)
      await keepRevision(this.database.client, holding.item.id, state.revision);
    return { revision: state.revision, content };
  }

  @Get('bytes')
  @ApiResponse({ status: 200, content: { [BYTES]: { schema: { type: 'string', format: 'binary' } } } })
  @Operation({
    summary: 'Download the file that a digest stands for',
    role,
    status: 200,
    problems: ['not-found'],
  })
  async readPushBytes(
    @Caller() call: Call,
    @Query({ schema: ContentQuery }) query: ContentQuery,
    @Res() response: Response,
  ): Promise<void> {
    const blob = await this.#within('read', call, async (site) => {
      const { blobId } = (await site.findState(query)).state;
      if (blobId === undefined)
        throw Problem.of('not-found', `The ${query.type} "${query.name}" has no bytes.`);
      return site.blob(blobId);
    });
    const headers = { etag: `"${query.digest}"`, 'content-type': BYTES };
    if (blob.size === 0) response.writeHead(200, headers).end();
    else await sendBlob({ request: response.req, response }, this.blobs, blob, headers);
  }

  @Post('bytes')
  @TakesFile(BYTES, 'The file itself.')
  @Operation({
    summary: 'Upload a file for a push that follows within the hour',
    role,
    answer: Upload,
    problems: [
      'request-too-large',
      'unsupported-media-type',
      'invalid-image',
      'invalid-recording',
      'server-busy',
    ],
  })
  async uploadPushBytes(
    @Caller() call: Call,
    @Query({ schema: UploadQuery }) query: UploadQuery,
    @Req() request: Request,
  ): Promise<{ upload: string }> {
    const { bytes } = PORTABLE.get(query.type) ?? {};
    if (bytes === undefined)
      throw Problem.of('invalid-request', `The type "${query.type}" has no bytes.`, { field: 'type' });
    const received = await bytes.receive(request, query.name, (service) =>
      this.modules.get(service, { strict: false }),
    );
    return { upload: await this.workspace.read(call, (work) => sealUpload(work, query, received)) };
  }

  @Post()
  @UseInterceptors(largeBody)
  @Operation({
    summary: 'Save items of any kind, and publish them as one release',
    description: `This is \`masterpage push\` and \`masterpage copy\`. Its body may have ${MOST_PUSH_BYTES.toLocaleString('en')} bytes.`,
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
    if (push.mode !== 'dry-run') return this.#within('write', call, (site) => applyPush(site, push));
    const { siteId, fingerprint, plan, refusal, ...rest } = await this.#within(
      'write',
      withoutKey(call),
      (site) => rehearsePush(site, push),
    );
    const run = await this.runner.start(siteId, fingerprint, plan);
    return { ...NO_RESULT, ...rest, run, refusal: refusal?.toDocument() ?? null };
  }

  @Get('impact')
  @Operation({ summary: "Read a dry run's impact", role, answer: Impact, problems: ['not-found'] })
  async readPushImpact(@Caller() call: Call, @Query({ schema: RunQuery }) query: RunQuery): Promise<Impact> {
    const siteId = await this.workspace.read(call, (work) => Promise.resolve(work.site.id));
    return this.reports.follow(siteId, query.run, query, Date.now() + query.wait * 1_000);
  }

  #within<Result>(
    mode: 'read' | 'write',
    call: Call,
    use: (site: Holdings) => Promise<Result>,
  ): Promise<Result> {
    return this.workspace[mode](call, async (work) => use(await Holdings.of(work, this.blobs)));
  }
}
