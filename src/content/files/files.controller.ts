import { Body, Controller, Delete, Get, Param, Patch, Post, Query, Req, Res } from '@nestjs/common';
import { ApiResponse, ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { posix } from 'node:path';
import { Workspace } from '../../core/work/workspace.js';
import { encodeUrlPart } from '../../engine/index.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import type { List } from '../../platform/http/paging.js';
import { Problem } from '../../platform/http/problem.js';
import { TakesFile, withSpooledBody } from '../../platform/http/uploads.js';
import { MediaIntake } from '../media/intake.js';
import { onDisk } from '../media/on-disk.js';
import { withoutPlace } from '../media/place/without-place.js';
import { sendBlob } from '../media/send-blob.js';
import { Blobs } from '../media/storage/blobs.js';
import { fingerprintOf } from './file-contents.js';
import { deleteFile, findFile, listFiles, putFile, readFile, updateFile } from './file.operations.js';
import { FileList, FileQuery, FileUploadQuery, SiteFile, UpdateFile } from './file.schemas.js';

@ApiTags('Files')
@Controller('api/files')
export class FilesController {
  constructor(
    private readonly workspace: Workspace,
    private readonly blobs: Blobs,
    private readonly intake: MediaIntake,
  ) {}

  @Get()
  @Operation({ summary: 'List the files that have paths of their own', role: 'viewer', answer: FileList })
  listFiles(@Caller() call: Call, @Query({ schema: FileQuery }) query: FileQuery): Promise<List<SiteFile>> {
    return this.workspace.read(call, (work) => listFiles(work, query));
  }

  @Post()
  @TakesFile('application/octet-stream', 'The file itself.')
  @Operation({
    summary: 'Serve a file at a path',
    description: 'A photo or a recording loses where it was made. Nothing else is changed.',
    role: 'designer',
    status: 201,
    answer: SiteFile,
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
  ): Promise<SiteFile> {
    const content = await withSpooledBody(request, this.intake.mostBytes, async (path, size) => {
      const given = onDisk(path, size);
      const blob = await withoutPlace(given, (bytes) => this.blobs.add(bytes));
      return { ...(await fingerprintOf(query.path, given)), ...blob };
    });
    return this.workspace.write(call, (work) => putFile(work, query, content));
  }

  @Get(':id')
  @Operation({ summary: "Read a file's details", role: 'viewer', answer: SiteFile, problems: ['not-found'] })
  readFile(@Caller() call: Call, @Param('id') id: string): Promise<SiteFile> {
    return this.workspace.read(call, (work) => readFile(work, id));
  }

  @Get(':id/content')
  @ApiResponse({
    status: 200,
    content: { 'application/octet-stream': { schema: { type: 'string', format: 'binary' } } },
  })
  @Operation({
    summary: 'Download a file, published or not',
    role: 'viewer',
    status: 200,
    problems: ['not-found'],
  })
  async downloadFile(
    @Caller() call: Call,
    @Param('id') id: string,
    @Res() response: Response,
  ): Promise<void> {
    const { path, content } = await this.workspace.read(call, (work) => findFile(work, id));
    if (content === null) throw Problem.of('not-found', `"${path}" is an asset. Read it under /api/assets.`);
    const headers = {
      etag: `"${content.blobId}"`,
      'content-type': 'application/octet-stream',
      'content-disposition': `attachment; filename*=UTF-8''${encodeUrlPart(posix.basename(path))}`,
    };
    if (content.blob.size === 0) response.writeHead(200, headers).end();
    else
      await sendBlob(
        { request: response.req, response },
        this.blobs,
        { ...content.blob, blobId: content.blobId },
        headers,
      );
  }

  @Patch(':id')
  @Operation({
    summary: 'Publish or unpublish a file',
    role: 'designer',
    answer: SiteFile,
    ifMatch: 'required',
  })
  updateFile(
    @Caller() call: Call,
    @Param('id') id: string,
    @Body({ schema: UpdateFile }) body: UpdateFile,
  ): Promise<SiteFile> {
    return this.workspace.write(call, (work) => updateFile(work, id, body));
  }

  @Delete(':id')
  @Operation({
    summary: 'Delete a file',
    description: 'Rolling its release back restores it.',
    role: 'designer',
    ifMatch: 'required',
  })
  deleteFile(@Caller() call: Call, @Param('id') id: string): Promise<void> {
    return this.workspace.write(call, (work) => deleteFile(work, id));
  }
}
