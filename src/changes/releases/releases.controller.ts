import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Workspace } from '../../core/work/workspace.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import { type List, type Paging, TextPagedQuery } from '../../platform/http/paging.js';
import {
  cancelRelease,
  createRelease,
  publishPrepared,
  rollBackRelease,
  updateRelease,
} from './release.operations.js';
import {
  CreateRelease,
  Release,
  ReleaseChoices,
  type ReleaseItem,
  ReleaseItemList,
  ReleaseList,
  ReleaseQuery,
  type ReleaseSummary,
  RollbackChoices,
  UpdateRelease,
} from './release.schemas.js';
import { listReleaseItems, listReleases, readRelease } from './release.views.js';

const CHECKS = [
  'not-published',
  'would-break-layouts',
  'content-would-be-unplaced',
  'in-use',
  'path-taken',
  'wrong-state',
  'later-change',
  'held-by-release',
  'unknown-theme',
  'template',
] as const;
const ITEM_PROBLEMS = ['not-found', 'version-conflict', 'invalid-move'] as const;
const description = 'It takes the role that edits each of its items.';

@ApiTags('Releases')
@Controller('api/releases')
export class ReleasesController {
  constructor(private readonly workspace: Workspace) {}

  @Get()
  @Operation({ summary: 'List releases, newest first', role: 'viewer', answer: ReleaseList })
  listReleases(
    @Caller() call: Call,
    @Query({ schema: ReleaseQuery }) query: ReleaseQuery,
  ): Promise<List<ReleaseSummary>> {
    return this.workspace.read(call, (work) => listReleases(work, query));
  }

  @Post()
  @Operation({
    summary: 'Publish several items together: now, at a set time, or later',
    description,
    role: 'editor',
    status: 201,
    answer: Release,
    problems: [...ITEM_PROBLEMS, ...CHECKS],
  })
  createRelease(
    @Caller() call: Call,
    @Body({ schema: CreateRelease }) body: CreateRelease,
  ): Promise<Release> {
    return this.workspace.write(call, (work) => createRelease(work, body));
  }

  @Get(':id')
  @Operation({ summary: 'Read a release', role: 'viewer', answer: Release, problems: ['not-found'] })
  readRelease(@Caller() call: Call, @Param('id') id: string): Promise<Release> {
    return this.workspace.read(call, (work) => readRelease(work, id));
  }

  @Get(':id/items')
  @Operation({
    summary: "List a release's items",
    role: 'viewer',
    answer: ReleaseItemList,
    problems: ['not-found'],
  })
  listReleaseItems(
    @Caller() call: Call,
    @Param('id') id: string,
    @Query({ schema: TextPagedQuery }) paging: Paging,
  ): Promise<List<ReleaseItem>> {
    return this.workspace.read(call, (work) => listReleaseItems(work, id, paging));
  }

  @Patch(':id')
  @Operation({
    summary: 'Change or reschedule a release that is not live yet',
    description,
    role: 'editor',
    answer: Release,
    ifMatch: 'required',
    problems: [...ITEM_PROBLEMS, ...CHECKS],
  })
  updateRelease(
    @Caller() call: Call,
    @Param('id') id: string,
    @Body({ schema: UpdateRelease }) body: UpdateRelease,
  ): Promise<Release> {
    return this.workspace.write(call, (work) => updateRelease(work, id, body));
  }

  @Delete(':id')
  @Operation({
    summary: 'Cancel a release that is not live yet',
    description,
    role: 'editor',
    ifMatch: 'required',
    problems: ['wrong-state'],
  })
  cancelRelease(@Caller() call: Call, @Param('id') id: string): Promise<void> {
    return this.workspace.write(call, (work) => cancelRelease(work, id));
  }

  @Post(':id/publish')
  @Operation({
    summary: 'Make a prepared release live now',
    description,
    role: 'editor',
    answer: Release,
    ifMatch: 'optional',
    problems: CHECKS,
  })
  publishRelease(
    @Caller() call: Call,
    @Param('id') id: string,
    @Body({ schema: ReleaseChoices }) body: ReleaseChoices,
  ): Promise<Release> {
    return this.workspace.write(call, (work) => publishPrepared(work, id, body));
  }

  @Post(':id/rollback')
  @Operation({
    summary: 'Undo a release, with a new one',
    description,
    role: 'editor',
    answer: Release,
    ifMatch: 'optional',
    problems: ['name-taken', ...CHECKS],
  })
  rollBackRelease(
    @Caller() call: Call,
    @Param('id') id: string,
    @Body({ schema: RollbackChoices }) body: RollbackChoices,
  ): Promise<Release> {
    return this.workspace.write(call, (work) => rollBackRelease(work, id, body));
  }
}
