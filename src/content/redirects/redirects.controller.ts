import { Body, Controller, Delete, Get, Param, Patch, Post, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Request } from 'express';
import { Workspace } from '../../core/work/workspace.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import type { List } from '../../platform/http/paging.js';
import { charsetOf, readBytes, TakesFile } from '../../platform/http/uploads.js';
import { importRedirects, MOST_IMPORTED_BYTES, MOST_IMPORTED_ROWS } from './import-redirects.js';
import { createRedirect, deleteRedirect, updateRedirect } from './redirect.operations.js';
import {
  CreateRedirect,
  ImportQuery,
  Redirect,
  RedirectList,
  RedirectQuery,
  RedirectsImported,
  UpdateRedirect,
} from './redirect.schemas.js';
import { listRedirects, readRedirect } from './redirect.views.js';
import { readRows } from './spreadsheet.js';

const problems = ['invalid-path', 'reserved-path', 'path-taken', 'invalid-redirect'] as const;

@ApiTags('Redirects')
@Controller('api/redirects')
export class RedirectsController {
  constructor(private readonly workspace: Workspace) {}

  @Get()
  @Operation({ summary: 'List redirects by their old path', role: 'viewer', answer: RedirectList })
  listRedirects(
    @Caller() call: Call,
    @Query({ schema: RedirectQuery }) query: RedirectQuery,
  ): Promise<List<Redirect>> {
    return this.workspace.read(call, (work) => listRedirects(work, query));
  }

  @Post()
  @Operation({ summary: 'Create a redirect', role: 'editor', status: 201, answer: Redirect, problems })
  createRedirect(
    @Caller() call: Call,
    @Body({ schema: CreateRedirect }) body: CreateRedirect,
  ): Promise<Redirect> {
    return this.workspace.write(call, (work) => createRedirect(work, body));
  }

  @Post('import')
  @TakesFile('text/csv', 'The old address, the new one, and optionally 301 or 302.')
  @Operation({
    summary: 'Import redirects from a CSV file',
    description: 'All rows are stored, or none: `lines` in the problem lists what is wrong.',
    role: 'editor',
    answer: RedirectsImported,
    problems: ['invalid-csv', 'invalid-redirect', 'request-too-large'],
  })
  async importRedirects(
    @Caller() call: Call,
    @Query({ schema: ImportQuery }) { dryRun = false, encoding }: ImportQuery,
    @Req() request: Request,
  ): Promise<RedirectsImported> {
    const bytes = await readBytes(request, MOST_IMPORTED_BYTES);
    const rows = readRows(bytes, encoding ?? charsetOf(request), MOST_IMPORTED_ROWS);
    return this.workspace.write(call, (work) => importRedirects(work, rows, dryRun));
  }

  @Get(':id')
  @Operation({ summary: 'Read a redirect', role: 'viewer', answer: Redirect, problems: ['not-found'] })
  readRedirect(@Caller() call: Call, @Param('id') id: string): Promise<Redirect> {
    return this.workspace.read(call, (work) => readRedirect(work, id));
  }

  @Patch(':id')
  @Operation({
    summary: 'Change a redirect',
    role: 'editor',
    answer: Redirect,
    ifMatch: 'required',
    problems,
  })
  updateRedirect(
    @Caller() call: Call,
    @Param('id') id: string,
    @Body({ schema: UpdateRedirect }) body: UpdateRedirect,
  ): Promise<Redirect> {
    return this.workspace.write(call, (work) => updateRedirect(work, id, body));
  }

  @Delete(':id')
  @Operation({ summary: 'Delete a redirect', role: 'editor', ifMatch: 'required' })
  deleteRedirect(@Caller() call: Call, @Param('id') id: string): Promise<void> {
    return this.workspace.write(call, (work) => deleteRedirect(work, id));
  }
}
