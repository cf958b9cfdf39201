import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { MediaIntake } from '../../content/media/intake.js';
import { MediaLibrary } from '../../content/media/media.schemas.js';
import { Workspace } from '../../core/work/workspace.js';
import { PREVIEW_FOLDER } from '../../delivery/site-files.js';
import { Database } from '../../platform/database/database.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import { FILES_FOLDER } from './addresses.js';
import { LinkSecrets } from './link-secrets.js';
import { libraryLink } from './link-store.js';

@ApiTags('Media')
@Controller('api/media-library')
export class MediaLibraryController {
  constructor(
    private readonly workspace: Workspace,
    private readonly database: Database,
    private readonly intake: MediaIntake,
    private readonly secrets: LinkSecrets,
  ) {}

  @Get()
  @Operation({
    summary: 'Read what a client needs to upload and show files',
    description: 'The paths last at least a day, and end with the sign-in or token that asked for them.',
    role: 'viewer',
    answer: MediaLibrary,
  })
  async readMediaLibrary(@Caller() call: Call): Promise<MediaLibrary> {
    const { basePath, site } = await this.workspace.read(call, (work) => Promise.resolve(work));
    const link = await libraryLink(this.database.client, call.actor, site.id);
    const folder = basePath + PREVIEW_FOLDER + this.secrets.secretOf(link, 'files');
    return {
      uploadBytes: this.intake.mostBytes,
      previewPath: `${folder}/media/`,
      filesPath: `${folder}/${FILES_FOLDER}/`,
    };
  }
}
