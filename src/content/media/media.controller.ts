import { Body, Controller, Delete, Get, Param, Patch, Post, Put, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Request } from 'express';
import { Workspace } from '../../core/work/workspace.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import { type List, type Paging, TextPagedQuery } from '../../platform/http/paging.js';
import { TakesFile } from '../../platform/http/uploads.js';
import { MediaIntake } from './intake.js';
import {
  addMedia,
  deleteMedia,
  mediaToChange,
  purgeMedia,
  replaceMedia,
  restoreMedia,
  updateMedia,
} from './media.operations.js';
import { Media, MediaList, MediaQuery, ReplaceQuery, UpdateMedia, UploadQuery } from './media.schemas.js';
import { listMedia, readMedia } from './media.views.js';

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
  ) {}

  @Get('media')
  @Operation({ summary: 'List files, newest first', role: 'viewer', answer: MediaList })
  listMedia(@Caller() call: Call, @Query({ schema: MediaQuery }) query: MediaQuery): Promise<List<Media>> {
    return this.workspace.read(call, (work) => listMedia(work, query));
  }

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

  @Get('media/:id')
  @Operation({ summary: "Read a file's details", role: 'viewer', answer: Media, problems: ['not-found'] })
  readMedia(@Caller() call: Call, @Param('id') id: string): Promise<Media> {
    return this.workspace.read(call, (work) => readMedia(work, id));
  }

  @Patch('media/:id')
  @Operation({
    summary: "Change a file's name, folder, alt text or focal point",
    role: 'editor',
    answer: Media,
    ifMatch: 'required',
    problems: ['wrong-state', 'limit-reached'],
  })
  updateMedia(
    @Caller() call: Call,
    @Param('id') id: string,
    @Body({ schema: UpdateMedia }) body: UpdateMedia,
  ): Promise<Media> {
    return this.workspace.write(call, (work) => updateMedia(work, id, body));
  }

  @Put('media/:id/file')
  @TAKES_BYTES
  @Operation({
    summary: 'Replace a file wherever it is used',
    description: 'The old one is not kept.',
    role: 'editor',
    answer: Media,
    ifMatch: 'optional',
    problems: [...UPLOAD_PROBLEMS, 'wrong-state'],
  })
  async replaceMedia(
    @Caller() call: Call,
    @Param('id') id: string,
    @Query({ schema: ReplaceQuery }) { name }: ReplaceQuery,
    @Req() request: Request,
  ): Promise<Media> {
    // What would be refused afterwards is not received.
    await this.workspace.read(call, (work) => mediaToChange(work, id));
    const content = await this.intake.fromRequest(request);
    return this.workspace.write(call, (work) => replaceMedia(work, id, content, name));
  }

  @Delete('media/:id')
  @Operation({
    summary: 'Move a file to the trash',
    description: 'One that is in use is refused, and `users` in the problem lists by what.',
    role: 'editor',
    ifMatch: 'required',
    problems: ['in-use', 'wrong-state'],
  })
  deleteMedia(@Caller() call: Call, @Param('id') id: string): Promise<void> {
    return this.workspace.write(call, (work) => deleteMedia(work, id));
  }

  @Post('media/:id/restore')
  @Operation({
    summary: 'Bring a file back from the trash',
    role: 'editor',
    answer: Media,
    ifMatch: 'optional',
    problems: ['wrong-state'],
  })
  restoreMedia(@Caller() call: Call, @Param('id') id: string): Promise<Media> {
    return this.workspace.write(call, (work) => restoreMedia(work, id));
  }

  @Post('media/:id/purge')
  @Operation({
    summary: 'Remove a file in the trash for good',
    role: 'administrator',
    ifMatch: 'optional',
    problems: ['wrong-state'],
  })
  purgeMedia(@Caller() call: Call, @Param('id') id: string): Promise<void> {
    return this.workspace.write(call, (work) => purgeMedia(work, id));
  }
}
