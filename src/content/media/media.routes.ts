import { route } from '../../core/work/routes.js';
import { folderKind, moveFolder } from './folder.kind.js';
import { purgeMedia, restoreMedia } from './media.operations.js';
import { Media, MediaList, MediaQuery, SaveMediaFolder } from './media.schemas.js';
import { listMedia } from './media.views.js';

/** Besides those that every kind has. Those that send or take bytes are in `MediaController`. */
export const MEDIA_ROUTES = [
  route({
    id: 'listMedia',
    at: 'GET media',
    summary: 'List files, newest first',
    role: 'viewer',
    answer: MediaList,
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
  route({
    id: 'moveMediaFolder',
    at: 'PATCH media-folders/:id',
    summary: 'Rename or move a folder, with all that is in it',
    role: 'editor',
    answer: folderKind.resourceSchema,
    ifMatch: 'required',
    problems: ['name-taken', 'invalid-move', 'limit-reached', 'held-by-release'],
    body: SaveMediaFolder,
    run: (work, { reference, body }) => moveFolder(work, reference, body),
  }),
];
