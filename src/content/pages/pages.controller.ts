import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Workspace } from '../../core/work/workspace.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { DeleteQuery, PublishChoices, SaveChoices } from '../../platform/http/fields.js';
import { Operation } from '../../platform/http/operation.js';
import type { List } from '../../platform/http/paging.js';
import { movePages } from './move-pages.js';
import { orderPages } from './page-order.js';
import { PageTrace, TraceQuery } from './page-trace.schemas.js';
import { PageTraces } from './page-traces.js';
import { listChildren } from './page-tree.js';
import {
  createPage,
  deletePage,
  duplicatePage,
  publishPage,
  unpublishPage,
  updatePage,
} from './page.operations.js';
import {
  CopyPage,
  CreatePage,
  MovePages,
  OrderPages,
  Page,
  PageList,
  type PageNode,
  PageNodeList,
  PageQuery,
  PagesMoved,
  type PageSummary,
  TreeQuery,
  UpdatePage,
} from './page.schemas.js';
import { listPages, readPage } from './page.views.js';

const PATH_PROBLEMS = ['invalid-path', 'reserved-path', 'path-taken'] as const;
const PUBLISH_PROBLEMS = [
  'not-published',
  'content-would-be-unplaced',
  'path-taken',
  'unknown-theme',
  'template',
] as const;
const HOLD_PROBLEMS = ['held-by-release', 'fix-overlaps'] as const;
const SAVE_PROBLEMS = [
  ...PATH_PROBLEMS,
  ...PUBLISH_PROBLEMS,
  'image-not-found',
  'form-not-found',
  'unknown-locale',
  'locale-taken',
  'invalid-html',
  'request-too-large',
] as const;

@ApiTags('Pages')
@Controller('api/pages')
export class PagesController {
  constructor(
    private readonly workspace: Workspace,
    private readonly traces: PageTraces,
  ) {}

  @Get()
  @Operation({
    summary: 'List pages by path',
    role: 'viewer',
    answer: PageList,
    problems: ['not-found', 'invalid-path'],
  })
  listPages(
    @Caller() call: Call,
    @Query({ schema: PageQuery }) query: PageQuery,
  ): Promise<List<PageSummary>> {
    return this.workspace.read(call, (work) => listPages(work, query));
  }

  @Post()
  @Operation({ summary: 'Create a page', role: 'editor', status: 201, answer: Page, problems: SAVE_PROBLEMS })
  createPage(@Caller() call: Call, @Body({ schema: CreatePage }) body: CreatePage): Promise<Page> {
    return this.workspace.write(call, (work) => createPage(work, body));
  }

  @Get('tree')
  @Operation({
    summary: 'List one level of the tree of paths',
    role: 'viewer',
    answer: PageNodeList,
    problems: ['invalid-path'],
  })
  listPageChildren(
    @Caller() call: Call,
    @Query({ schema: TreeQuery }) query: TreeQuery,
  ): Promise<List<PageNode>> {
    return this.workspace.read(call, (work) => listChildren(work, query));
  }

  @Post('move')
  @Operation({
    summary: 'Move a page or a folder, with the pages below it',
    description: 'All of them move, or none. If-Match is held against the page at `from`.',
    role: 'editor',
    answer: PagesMoved,
    ifMatch: 'optional',
    problems: [...PATH_PROBLEMS, 'held-by-release', 'template'],
  })
  movePages(@Caller() call: Call, @Body({ schema: MovePages }) body: MovePages): Promise<PagesMoved> {
    return this.workspace.write(call, (work) => movePages(work, body));
  }

  @Post('order')
  @Operation({
    summary: 'Put sibling pages in order',
    description: 'Menus show the new order at once, unless you ask for a draft.',
    role: 'editor',
    problems: ['invalid-path', 'invalid-move'],
  })
  orderPages(
    @Caller() call: Call,
    @Body({ schema: OrderPages }) body: OrderPages,
    @Query({ schema: SaveChoices }) query: SaveChoices,
  ): Promise<void> {
    return this.workspace.write(call, (work) => orderPages(work, body, query));
  }

  @Get(':id')
  @Operation({ summary: "Read a page's draft", role: 'viewer', answer: Page, problems: ['not-found'] })
  readPage(@Caller() call: Call, @Param('id') id: string): Promise<Page> {
    return this.workspace.read(call, (work) => readPage(work, id));
  }

  @Patch(':id')
  @Operation({
    summary: 'Save a new draft of a page',
    role: 'editor',
    answer: Page,
    ifMatch: 'required',
    problems: [...SAVE_PROBLEMS, ...HOLD_PROBLEMS, 'invalid-move'],
  })
  updatePage(
    @Caller() call: Call,
    @Param('id') id: string,
    @Body({ schema: UpdatePage }) body: UpdatePage,
  ): Promise<Page> {
    return this.workspace.write(call, (work) => updatePage(work, id, body));
  }

  @Delete(':id')
  @Operation({
    summary: 'Unpublish and delete a page',
    role: 'editor',
    ifMatch: 'required',
    problems: ['held-by-release'],
  })
  deletePage(
    @Caller() call: Call,
    @Param('id') id: string,
    @Query({ schema: DeleteQuery }) query: DeleteQuery,
  ): Promise<void> {
    return this.workspace.write(call, (work) => deletePage(work, id, query));
  }

  @Post(':id/duplicate')
  @Operation({
    summary: "Copy a page's draft",
    description: 'A page with code-behind, or with options other than a theme, takes the designer role.',
    role: 'editor',
    status: 201,
    answer: Page,
    ifMatch: 'optional',
    problems: PATH_PROBLEMS,
  })
  duplicatePage(
    @Caller() call: Call,
    @Param('id') id: string,
    @Body({ schema: CopyPage }) body: CopyPage,
  ): Promise<Page> {
    return this.workspace.write(call, (work) => duplicatePage(work, id, body));
  }

  @Post(':id/publish')
  @Operation({
    summary: "Publish a page's draft",
    role: 'editor',
    answer: Page,
    ifMatch: 'optional',
    problems: [...PUBLISH_PROBLEMS, ...HOLD_PROBLEMS, 'invalid-move'],
  })
  publishPage(
    @Caller() call: Call,
    @Param('id') id: string,
    @Body({ schema: PublishChoices }) body: PublishChoices,
  ): Promise<Page> {
    return this.workspace.write(call, (work) => publishPage(work, id, body));
  }

  @Post(':id/unpublish')
  @Operation({ summary: 'Take a page off the site', role: 'editor', answer: Page, ifMatch: 'optional' })
  unpublishPage(@Caller() call: Call, @Param('id') id: string): Promise<Page> {
    return this.workspace.write(call, (work) => unpublishPage(work, id));
  }

  @Get(':id/trace')
  @Operation({
    summary: "Record a real render's lifecycle",
    role: 'viewer',
    answer: PageTrace,
    problems: ['not-found', 'not-published'],
  })
  tracePage(
    @Caller() call: Call,
    @Param('id') id: string,
    @Query({ schema: TraceQuery }) query: TraceQuery,
  ): Promise<PageTrace> {
    return this.traces.record(call, id, query);
  }
}
