import { MediaIntake } from '../../content/media/intake.js';
import { MediaLibrary } from '../../content/media/media.schemas.js';
import { route } from '../../core/work/routes.js';
import { PREVIEW_FOLDER } from '../../delivery/site-files.js';
import { FILES_FOLDER } from './addresses.js';
import { LinkSecrets } from './link-secrets.js';
import { libraryLink } from './link-store.js';

export const MEDIA_LIBRARY_ROUTES = [
  route({
    id: 'readMediaLibrary',
    at: 'GET media-library',
    summary: 'Read what a client needs to upload and show files',
    description: 'The paths last at least a day, and end with the sign-in or token that asked for them.',
    role: 'viewer',
    answer: MediaLibrary,
    async handle({ call, workspace, database, service }) {
      const { basePath, site } = await workspace.read(call, (work) => Promise.resolve(work));
      const link = await libraryLink(database.client, call.actor, site.id);
      const folder = basePath + PREVIEW_FOLDER + service(LinkSecrets).secretOf(link, 'files');
      return {
        uploadBytes: service(MediaIntake).mostBytes,
        previewPath: `${folder}/media/`,
        filesPath: `${folder}/${FILES_FOLDER}/`,
      };
    },
  }),
];
