import { Controller, Get, Param, Post, Put, Query, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { Workspace } from '../../core/work/workspace.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import { TakesFile } from '../../platform/http/uploads.js';
import { MediaIntake } from './intake.js';
import { mediaKind } from './media.kind.js';
import { addMedia, findBytes, replaceMedia } from './media.operations.js';
import { DownloadQuery, Media, ReplaceQuery, UploadQuery } from './media.schemas.js';
import { GIVES_BYTES, sendAttachment } from './send-blob.js';
import { Blobs } from './storage/blobs.js';

const TAKES_BYTES = TakesFile('application/octet-stream', 'The file. Its content decides its type.');
const UPLOAD_PROBLEMS = [
  'request-too-large',
  'unsupported-media-type',
  'invalid-image',
  'invalid-recording',
  'server-busy',
] as const;

@ApiTags('Media')
@Controller('api')
export class MediaController {
  constructor(
    private readonly workspace: Workspace,
    private readonly intake: MediaIntake,
    private readonly blobs: Blobs,
  ) {}

  @Post('media')
  @TAKES_BYTES
  @Operation({
    summary: 'Upload a file',
    description: 'Anyone who has its address can then read it.',
    role: 'editor',
    status: 201,
    answer: Media,
    problems: [...UPLOAD_PROBLEMS, 'limit-reached'],
  })
  async uploadMedia(
    @Caller() call: Call,
    @Query({ schema: UploadQuery }) query: UploadQuery,
    @Req() request: Request,
  ): Promise<Media> {
    const content = await this.intake.fromRequest(request);
    return this.workspace.write(call, (work) => addMedia(work, content, query));
  }

  @Get('media/:id/file')
  @GIVES_BYTES
  @Operation({
    summary: "Download a file, an earlier version of it, or an image's original",
    role: 'editor',
    status: 200,
    problems: ['not-found'],
  })
  async downloadMedia(
    @Caller() call: Call,
    @Param('id') id: string,
    @Query({ schema: DownloadQuery }) query: DownloadQuery,
    @Res() response: Response,
  ): Promise<void> {
    const blob = await this.workspace.read(call, (work) => findBytes(work, id, query));
    await sendAttachment(response, this.blobs, blob, blob.name);
  }

  @Put('media/:id/file')
  @TAKES_BYTES
  @Operation({
    summary: 'Replace a file wherever it is used',
    description: 'The old one stays in its history.',
    role: 'editor',
    answer: Media,
    ifMatch: 'optional',
    problems: [...UPLOAD_PROBLEMS, 'wrong-state', 'held-by-release'],
  })
  async replaceMedia(
    @Caller() call: Call,
    @Param('id') id: string,
    @Query({ schema: ReplaceQuery }) query: ReplaceQuery,
    @Req() request: Request,
  ): Promise<Media> {
    // What would be refused afterwards is not received.
    await this.workspace.read(call, (work) => mediaKind.findToChange(work, id, query));
    const content = await this.intake.fromRequest(request);
    return this.workspace.write(call, (work) => replaceMedia(work, id, content, query));
  }
}
