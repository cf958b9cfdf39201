import { Body, Controller, Get, Param, Patch, Post, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Request } from 'express';
import type { DataResource } from '../../core/publishing/data-kind.js';
import { Workspace } from '../../core/work/workspace.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { SaveChoices } from '../../platform/http/fields.js';
import { Operation } from '../../platform/http/operation.js';
import { type List, listOf } from '../../platform/http/paging.js';
import { charsetOf, readBytes, TakesFile } from '../../platform/http/uploads.js';
import { importRedirects, MOST_IMPORTED_BYTES, MOST_IMPORTED_ROWS } from './import-redirects.js';
import { redirectKind } from './redirect.kind.js';
import { createRedirect, listRedirects, updateRedirect } from './redirect.operations.js';
import {
  CreateRedirect,
  ImportQuery,
  RedirectQuery,
  RedirectsImported,
  UpdateRedirect,
} from './redirect.schemas.js';
import { readRows } from './spreadsheet.js';

const answer = redirectKind.resourceSchema;
const problems = [
  'invalid-path',
  'reserved-path',
  'path-taken',
  'invalid-redirect',
  'held-by-release',
] as const;

@ApiTags('Redirects')
@Controller('api/redirects')
export class RedirectsController {
  constructor(private readonly workspace: Workspace) {}

  @Get()
  @Operation({ summary: 'List redirects by their old path', role: 'viewer', answer: listOf(answer) })
  listRedirects(
    @Caller() call: Call,
    @Query({ schema: RedirectQuery }) query: RedirectQuery,
  ): Promise<List<object>> {
    return this.workspace.read(call, (work) => listRedirects(work, query));
  }

  @Post()
  @Operation({ summary: 'Create a redirect', role: 'editor', status: 201, answer, problems })
  createRedirect(
    @Caller() call: Call,
    @Query({ schema: SaveChoices }) query: SaveChoices,
    @Body({ schema: CreateRedirect }) body: CreateRedirect,
  ): Promise<DataResource> {
    return this.workspace.write(call, (work) => createRedirect(work, body, query));
  }

  @Post('import')
  @TakesFile('text/csv', 'The old address, the new one, and optionally 301 or 302.')
  @Operation({
    summary: 'Import redirects from a CSV file',
    description: 'All rows are stored as one release, or none: `lines` in the problem lists what is wrong.',
    role: 'editor',
    answer: RedirectsImported,
    problems: ['invalid-csv', 'invalid-redirect', 'request-too-large'],
  })
  async importRedirects(
    @Caller() call: Call,
    @Query({ schema: ImportQuery }) query: ImportQuery,
    @Req() request: Request,
  ): Promise<RedirectsImported> {
    const bytes = await readBytes(request, MOST_IMPORTED_BYTES);
    const rows = readRows(bytes, query.encoding ?? charsetOf(request), MOST_IMPORTED_ROWS);
    return this.workspace.write(call, (work) => importRedirects(work, rows, query));
  }

  @Patch(':id')
  @Operation({ summary: 'Change a redirect', role: 'editor', answer, ifMatch: 'required', problems })
  updateRedirect(
    @Caller() call: Call,
    @Param('id') id: string,
    @Query({ schema: SaveChoices }) query: SaveChoices,
    @Body({ schema: UpdateRedirect }) body: UpdateRedirect,
  ): Promise<DataResource> {
    return this.workspace.write(call, (work) => updateRedirect(work, id, body, query));
  }
}
