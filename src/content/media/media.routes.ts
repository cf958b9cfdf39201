import { itemRoute } from '../../core/publishing/item-routes.js';
import { route } from '../../core/work/routes.js';
import { TakesFile } from '../../platform/http/uploads.js';
import { folderKind, moveFolder } from './folder.kind.js';
import { MediaIntake } from './intake.js';
import { mediaKind } from './media.kind.js';
import { addMedia, findBytes, purgeMedia, replaceMedia, restoreMedia } from './media.operations.js';
import {
  DownloadQuery,
  Media,
  MediaQuery,
  ReplaceQuery,
  SaveMediaFolder,
  UploadQuery,
} from './media.schemas.js';
import { listMedia } from './media.views.js';
import { GIVES_BYTES, sendAttachment } from './send-blob.js';
import { Blobs } from './storage/blobs.js';

const TAKES_BYTES = TakesFile('application/octet-stream', 'The file. Its content decides its type.');
export const UPLOAD_PROBLEMS = [
  'request-too-large',
  'unsupported-media-type',
  'invalid-image',
  'invalid-recording',
  'server-busy',
] as const;

/** Besides those that every kind has. */
export const MEDIA_ROUTES = [
  itemRoute(mediaKind, 'create', {
    id: 'uploadMedia',
    summary: 'Upload a file',
    description: 'Anyone who has its address can then read it.',
    problems: [...UPLOAD_PROBLEMS, 'limit-reached'],
    query: UploadQuery,
    decorators: [TAKES_BYTES],
    async handle({ call, query, request, service, workspace }) {
      const content = await service(MediaIntake).fromRequest(request);
      return workspace.write(call, (work) => addMedia(work, content, query));
    },
  }),
  route({
    id: 'downloadMedia',
    at: 'GET media/:id/file',
    summary: "Download a file, an earlier version of it, or an image's original",
    role: 'editor',
    status: 200,
    problems: ['not-found'],
    query: DownloadQuery,
    sendsItself: true,
    decorators: [GIVES_BYTES],
    async handle({ call, reference, query, response, workspace, service }) {
      const blob = await workspace.read(call, (work) => findBytes(work, reference, query));
      await sendAttachment(response, service(Blobs), blob, blob.name);
    },
  }),
  route({
    id: 'replaceMedia',
    at: 'PUT media/:id/file',
    summary: 'Replace a file wherever it is used',
    description: 'The old one stays in its history.',
    role: 'editor',
    answer: Media,
    ifMatch: 'optional',
    problems: [...UPLOAD_PROBLEMS, 'wrong-state', 'held-by-release'],
    query: ReplaceQuery,
    decorators: [TAKES_BYTES],
    async handle({ call, reference, query, request, workspace, service }) {
      // What would be refused afterwards is not received.
      await workspace.read(call, (work) => mediaKind.findToChange(work, reference, query));
      const content = await service(MediaIntake).fromRequest(request);
      return workspace.write(call, (work) => replaceMedia(work, reference, content, query));
    },
  }),
  itemRoute(mediaKind, 'list', {
    id: 'listMedia',
    summary: 'List files, newest first',
    query: MediaQuery,
    run: (work, { query }) => listMedia(work, query),
  }),
  route({
    id: 'restoreMedia',
    at: 'POST media/:id/restore',
    summary: 'Bring a file back from the trash',
    role: 'editor',
    answer: Media,
    ifMatch: 'optional',
    problems: ['wrong-state'],
    run: (work, { reference }) => restoreMedia(work, reference),
  }),
  route({
    id: 'purgeMedia',
    at: 'POST media/:id/purge',
    summary: 'Remove a file in the trash for good, with its originals and earlier versions',
    role: 'administrator',
    ifMatch: 'optional',
    problems: ['in-use', 'wrong-state'],
    run: (work, { reference }) => purgeMedia(work, reference),
  }),
  itemRoute(folderKind, 'update', {
    id: 'moveMediaFolder',
    description: 'It is renamed or moved at once, with all that is in it.',
    problems: ['invalid-move', 'limit-reached'],
    body: SaveMediaFolder,
    run: (work, { reference, body }) => moveFolder(work, reference, body),
  }),
];
