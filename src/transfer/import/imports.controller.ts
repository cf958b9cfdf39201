import { Controller, Get, Param, Post, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Request } from 'express';
import { Workspace } from '../../core/work/workspace.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import type { List } from '../../platform/http/paging.js';
import { TakesFile } from '../../platform/http/uploads.js';
import { listImports, readImport } from './import-log.js';
import { Import, ImportList, ImportListQuery, type ImportSummary, StartImport } from './import.schemas.js';
import { Importer } from './importer.js';

@ApiTags('Imports')
@Controller('api/imports')
export class ImportsController {
  constructor(
    private readonly workspace: Workspace,
    private readonly importer: Importer,
  ) {}

  @Post()
  @TakesFile('application/zip', "A zip of the site's folder, or of a repository that holds it.")
  @Operation({
    summary: 'Import a Web Forms site, or a folder of HTML pages',
    description:
      'A strict import that is refused gives a 422 with the code of its first error, and all of its `problems`.',
    role: 'designer',
    status: 201,
    answer: Import,
    problems: ['invalid-archive', 'template', 'request-too-large', 'unsupported-media-type', 'server-busy'],
  })
  startImport(
    @Caller() call: Call,
    @Query({ schema: StartImport }) options: StartImport,
    @Req() request: Request,
  ): Promise<Import> {
    return this.importer.start(call, options, request);
  }

  @Get()
  @Operation({ summary: 'List the last imports, newest first', role: 'designer', answer: ImportList })
  listImports(
    @Caller() call: Call,
    @Query({ schema: ImportListQuery }) query: ImportListQuery,
  ): Promise<List<ImportSummary>> {
    return this.workspace.read(call, (work) => listImports(work, query));
  }

  @Get(':id')
  @Operation({
    summary: "Read an import's progress, and then its report",
    role: 'designer',
    answer: Import,
    problems: ['not-found'],
  })
  async readImport(@Caller() call: Call, @Param('id') id: string): Promise<Import> {
    const found = await this.workspace.read(call, (work) => readImport(work, id));
    // Whoever polls sees the commit at once, and may visit a page next.
    if (found.published) await this.workspace.catchUp();
    return found;
  }
}
