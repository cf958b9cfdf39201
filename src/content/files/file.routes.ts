import { posix } from 'node:path';
import { itemRoute } from '../../core/publishing/item-routes.js';
import { route } from '../../core/work/routes.js';
import { ReadChoices } from '../../platform/http/fields.js';
import { Problem } from '../../platform/http/problem.js';
import { TakesFile } from '../../platform/http/uploads.js';
import { MediaIntake } from '../media/intake.js';
import { UPLOAD_PROBLEMS } from '../media/media.routes.js';
import { GIVES_BYTES, sendAttachment } from '../media/send-blob.js';
import { Blobs } from '../media/storage/blobs.js';
import { receiveFile } from './file-intake.js';
import { fileKind } from './file.kind.js';
import { listFiles, putFile, updateFile } from './file.operations.js';
import { FileQuery, FileUploadQuery, UpdateFile } from './file.schemas.js';

export const FILE_ROUTES = [
  itemRoute(fileKind, 'list', { query: FileQuery, run: (work, { query }) => listFiles(work, query) }),
  itemRoute(fileKind, 'create', {
    id: 'uploadFile',
    summary: 'Serve a file at a path',
    description: 'A photo or a recording loses where it was made. Nothing else is changed.',
    problems: ['invalid-path', 'reserved-path', ...UPLOAD_PROBLEMS],
    query: FileUploadQuery,
    decorators: [TakesFile('application/octet-stream', 'The file itself.')],
    async handle({ call, query, request, service, workspace }) {
      const content = await receiveFile(request, query.path, service(Blobs), service(MediaIntake).mostBytes);
      return workspace.write(call, (work) => putFile(work, query, content));
    },
  }),
  route({
    id: 'downloadFile',
    at: 'GET files/:id/content',
    summary: 'Download a file, published or not',
    role: 'viewer',
    status: 200,
    problems: ['not-found'],
    query: ReadChoices,
    sendsItself: true,
    decorators: [GIVES_BYTES],
    async handle({ call, reference, query, response, workspace, service }) {
      const { path, content } = await workspace.read(call, async (work) => {
        const file = fileKind.contentOf(await fileKind.find(work, reference), query);
        const where = { id: file.contentId ?? { in: [] } };
        return { ...file, content: await work.db.fileContent.findFirst({ where, include: { blob: true } }) };
      });
      if (content === null)
        throw Problem.of('not-found', `"${path}" is an asset. Read it under /api/assets.`);
      await sendAttachment(
        response,
        service(Blobs),
        { ...content.blob, blobId: content.blobId },
        posix.basename(path),
      );
    },
  }),
  itemRoute(fileKind, 'update', {
    description: 'It publishes or unpublishes the file.',
    body: UpdateFile,
    run: (work, { reference, body }) => updateFile(work, reference, body),
  }),
];
