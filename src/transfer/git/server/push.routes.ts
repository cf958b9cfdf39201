import {
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
  UseInterceptors,
} from '@nestjs/common';
import type { Request } from 'express';
import type { Observable } from 'rxjs';
import { ImpactReports } from '../../../changes/impact/impact-reports.js';
import { ImpactRunner } from '../../../changes/impact/impact-runner.js';
import { Impact } from '../../../changes/impact/impact.schemas.js';
import { UPLOAD_PROBLEMS } from '../../../content/media/media.routes.js';
import { GIVES_BYTES, sendBlob } from '../../../content/media/send-blob.js';
import { Blobs } from '../../../content/media/storage/blobs.js';
import { keepRevision } from '../../../core/items/autosaves.js';
import { completeBeforeReading } from '../../../core/references/index-revisions.js';
import { type Context, route } from '../../../core/work/routes.js';
import { withoutKey } from '../../../platform/http/idempotency.js';
import { readJsonBody } from '../../../platform/http/json-body.js';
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

export const PUSH_ROUTES = [
  route({
    id: 'listPushItems',
    at: 'GET pushes/items',
    summary: 'List layouts, components and assets, to compare a folder with',
    role,
    answer: SiteItems,
    handle: (input) => within(input, 'read', listTemplates),
  }),
  route({
    id: 'createPushListing',
    at: 'POST pushes/listing',
    summary: 'List items of any kind: a whole design, or pages with all that they need',
    description: 'It changes nothing.',
    role,
    answer: Listing,
    problems: ['not-found', 'invalid-path', 'limit-reached'],
    body: ListingRequest,
    decorators: [UseInterceptors(largeBody)],
    async handle(input) {
      await completeBeforeReading(input.workspace, withoutKey(input.call));
      return within(input, 'read', (site) => listRequested(site, input.body));
    },
  }),
  route({
    id: 'readPushContent',
    at: 'GET pushes/content',
    summary: 'Read what a digest stands for',
    role,
    answer: FoundContent,
    problems: ['not-found'],
    query: ContentQuery,
    async handle({ query, ...context }) {
      const { type } = query;
      const { holding, state, content } = await within(context, 'read', async (site) => {
        const found = await site.findState(query);
        return { ...found, content: await site.contentOf(type, found.state) };
      });
      // The folder's lock may name it from now on, as the base of a later merge.
      if (hasSource(type) && state.revision !== holding.live?.revision)
        await keepRevision(context.database.client, holding.item.id, state.revision);
      return { revision: state.revision, content };
    },
  }),
  route({
    id: 'readPushBytes',
    at: 'GET pushes/bytes',
    summary: 'Download the file that a digest stands for',
    role,
    status: 200,
    problems: ['not-found'],
    query: ContentQuery,
    sendsItself: true,
    decorators: [GIVES_BYTES],
    async handle({ query, response, ...context }) {
      const blob = await within(context, 'read', async (site) => {
        const { blobId } = (await site.findState(query)).state;
        if (blobId === undefined)
          throw Problem.of('not-found', `The ${query.type} "${query.name}" has no bytes.`);
        return site.blob(blobId);
      });
      const headers = { etag: `"${query.digest}"`, 'content-type': BYTES };
      if (blob.size === 0) response.writeHead(200, headers).end();
      else await sendBlob({ request: response.req, response }, context.service(Blobs), blob, headers);
    },
  }),
  route({
    id: 'uploadPushBytes',
    at: 'POST pushes/bytes',
    summary: 'Upload a file for a push that follows within the hour',
    role,
    answer: Upload,
    problems: UPLOAD_PROBLEMS,
    query: UploadQuery,
    decorators: [TakesFile(BYTES, 'The file itself.')],
    async handle({ call, query, request, service, workspace }) {
      const { bytes } = PORTABLE.get(query.type) ?? {};
      if (bytes === undefined)
        throw Problem.of('invalid-request', `The type "${query.type}" has no bytes.`, { field: 'type' });
      const received = await bytes.receive(request, query.name, service);
      return { upload: await workspace.read(call, (work) => sealUpload(work, query, received)) };
    },
  }),
  route({
    id: 'createPush',
    at: 'POST pushes',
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
    body: CreatePush,
    decorators: [UseInterceptors(largeBody)],
    async handle({ body, ...context }) {
      if (body.mode !== 'dry-run') return within(context, 'write', (site) => applyPush(site, body));
      const { siteId, fingerprint, plan, refusal, ...rest } = await within(
        { ...context, call: withoutKey(context.call) },
        'write',
        (site) => rehearsePush(site, body),
      );
      const run = await context.service(ImpactRunner).start(siteId, fingerprint, plan);
      return { ...NO_RESULT, ...rest, run, refusal: refusal?.toDocument() ?? null };
    },
  }),
  route({
    id: 'readPushImpact',
    at: 'GET pushes/impact',
    summary: "Read a dry run's impact",
    role,
    answer: Impact,
    problems: ['not-found'],
    query: RunQuery,
    async handle({ call, query, workspace, service }) {
      const siteId = await workspace.read(call, (work) => Promise.resolve(work.site.id));
      return service(ImpactReports).follow(siteId, query.run, query, Date.now() + query.wait * 1_000);
    },
  }),
];

function within<Result>(
  { workspace, call, service }: Context,
  mode: 'read' | 'write',
  use: (site: Holdings) => Promise<Result>,
): Promise<Result> {
  return workspace[mode](call, async (work) => use(await Holdings.of(work, service(Blobs))));
}
