import { Body, Controller, Get, Param, Patch, Post, Query, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { posix } from 'node:path';
import type { DataResource } from '../../core/publishing/data-kind.js';
import { Workspace } from '../../core/work/workspace.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { ReadChoices, type SaveChoices } from '../../platform/http/fields.js';
import { Operation } from '../../platform/http/operation.js';
import { type List, listOf } from '../../platform/http/paging.js';
import { Problem } from '../../platform/http/problem.js';
import { TakesFile } from '../../platform/http/uploads.js';
import { MediaIntake } from '../media/intake.js';
import { GIVES_BYTES, sendAttachment } from '../media/send-blob.js';
import { Blobs } from '../media/storage/blobs.js';
import { receiveFile } from './file-intake.js';
import { fileKind } from './file.kind.js';
import { listFiles, putFile, updateFile } from './file.operations.js';
import { FileQuery, FileUploadQuery, UpdateFile } from './file.schemas.js';

const answer = fileKind.resourceSchema;

@ApiTags('Files')
@Controller('api/files')
export class FilesController {
  constructor(
    private readonly workspace: Workspace,
    private readonly blobs: Blobs,
    private readonly intake: MediaIntake,
  ) {}

  @Get()
  @Operation({
    summary: 'List the files that have paths of their own',
    role: 'viewer',
    answer: listOf(answer),
  })
  listFiles(@Caller() call: Call, @Query({ schema: FileQuery }) query: FileQuery): Promise<List<object>> {
    return this.workspace.read(call, (work) => listFiles(work, query));
  }

  @Post()
  @TakesFile('application/octet-stream', 'The file itself.')
  @Operation({
    summary: 'Serve a file at a path',
    description: 'A photo or a recording loses where it was made. Nothing else is changed.',
    role: 'designer',
    status: 201,
    answer,
    problems: [
      'invalid-path',
      'reserved-path',
      'path-taken',
      'request-too-large',
      'unsupported-media-type',
      'invalid-recording',
    ],
  })
  async uploadFile(
    @Caller() call: Call,
    @Query({ schema: FileUploadQuery }) query: FileUploadQuery,
    @Req() request: Request,
  ): Promise<DataResource> {
    const content = await receiveFile(request, query.path, this.blobs, this.intake.mostBytes);
    return this.workspace.write(call, (work) => putFile(work, query, content));
  }

  @Get(':id/content')
  @GIVES_BYTES
  @Operation({
    summary: 'Download a file, published or not',
    role: 'viewer',
    status: 200,
    problems: ['not-found'],
  })
  async downloadFile(
    @Caller() call: Call,
    @Param('id') id: string,
    @Query({ schema: ReadChoices }) query: SaveChoices,
    @Res() response: Response,
  ): Promise<void> {
    const { path, content } = await this.workspace.read(call, async (work) => {
      const file = fileKind.contentOf(await fileKind.find(work, id), query);
      const where = { id: file.contentId ?? { in: [] } };
      return { ...file, content: await work.db.fileContent.findFirst({ where, include: { blob: true } }) };
    });
    if (content === null) throw Problem.of('not-found', `"${path}" is an asset. Read it under /api/assets.`);
    await sendAttachment(
      response,
      this.blobs,
      { ...content.blob, blobId: content.blobId },
      posix.basename(path),
    );
  }

  @Patch(':id')
  @Operation({
    summary: 'Publish or unpublish a file',
    role: 'designer',
    answer,
    ifMatch: 'required',
  })
  updateFile(
    @Caller() call: Call,
    @Param('id') id: string,
    @Body({ schema: UpdateFile }) body: UpdateFile,
  ): Promise<DataResource> {
    return this.workspace.write(call, (work) => updateFile(work, id, body));
  }
}
