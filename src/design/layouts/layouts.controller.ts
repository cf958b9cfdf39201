import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Workspace } from '../../core/work/workspace.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { CopyName, DeleteQuery, PublishChoices } from '../../platform/http/fields.js';
import { Operation } from '../../platform/http/operation.js';
import type { List } from '../../platform/http/paging.js';
import { RenameProperty } from '../../platform/http/properties.js';
import {
  createLayout,
  deleteLayout,
  duplicateLayout,
  publishLayout,
  renameLayoutField,
  renameLayoutPlaceholder,
  unpublishLayout,
  updateLayout,
} from './layout.operations.js';
import {
  CreateLayout,
  Layout,
  LayoutList,
  type LayoutNode,
  LayoutQuery,
  LayoutTree,
  RenamePlaceholder,
  UpdateLayout,
} from './layout.schemas.js';
import { layoutTree, listLayouts, readLayout } from './layout.views.js';

const PUBLISH_PROBLEMS = [
  'not-published',
  'would-break-layouts',
  'content-would-be-unplaced',
  'held-by-release',
  'fix-overlaps',
  'invalid-move',
  'template',
] as const;

@ApiTags('Layouts')
@Controller('api')
export class LayoutsController {
  constructor(private readonly workspace: Workspace) {}

  @Get('layouts')
  @Operation({ summary: 'List layouts by name', role: 'viewer', answer: LayoutList, problems: ['not-found'] })
  listLayouts(
    @Caller() call: Call,
    @Query({ schema: LayoutQuery }) query: LayoutQuery,
  ): Promise<List<Omit<Layout, 'source'>>> {
    return this.workspace.read(call, (work) => listLayouts(work, query));
  }

  @Get('layout-tree')
  @Operation({ summary: 'Read the inheritance tree, with page counts', role: 'viewer', answer: LayoutTree })
  readLayoutTree(@Caller() call: Call): Promise<List<LayoutNode>> {
    return this.workspace.read(call, layoutTree);
  }

  @Post('layouts')
  @Operation({
    summary: 'Create a layout',
    role: 'designer',
    status: 201,
    answer: Layout,
    problems: ['name-taken', 'not-published', 'template'],
  })
  createLayout(@Caller() call: Call, @Body({ schema: CreateLayout }) body: CreateLayout): Promise<Layout> {
    return this.workspace.write(call, (work) => createLayout(work, body));
  }

  @Get('layouts/:name')
  @Operation({
    summary: "Read a layout's draft, by name or id",
    role: 'viewer',
    answer: Layout,
    problems: ['not-found'],
  })
  readLayout(@Caller() call: Call, @Param('name') name: string): Promise<Layout> {
    return this.workspace.read(call, (work) => readLayout(work, name));
  }

  @Patch('layouts/:name')
  @Operation({
    summary: 'Save a new draft of a layout',
    role: 'designer',
    answer: Layout,
    ifMatch: 'required',
    problems: ['name-taken', 'in-use', ...PUBLISH_PROBLEMS],
  })
  updateLayout(
    @Caller() call: Call,
    @Param('name') name: string,
    @Body({ schema: UpdateLayout }) body: UpdateLayout,
  ): Promise<Layout> {
    return this.workspace.write(call, (work) => updateLayout(work, name, body));
  }

  @Delete('layouts/:name')
  @Operation({
    summary: 'Delete a layout that nothing uses',
    role: 'designer',
    ifMatch: 'required',
    problems: ['in-use', 'held-by-release'],
  })
  deleteLayout(
    @Caller() call: Call,
    @Param('name') name: string,
    @Query({ schema: DeleteQuery }) query: DeleteQuery,
  ): Promise<void> {
    return this.workspace.write(call, (work) => deleteLayout(work, name, query));
  }

  @Post('layouts/:name/duplicate')
  @Operation({
    summary: "Copy a layout's draft",
    role: 'designer',
    status: 201,
    answer: Layout,
    ifMatch: 'optional',
    problems: ['name-taken', 'template'],
  })
  duplicateLayout(
    @Caller() call: Call,
    @Param('name') name: string,
    @Body({ schema: CopyName }) body: CopyName,
  ): Promise<Layout> {
    return this.workspace.write(call, (work) => duplicateLayout(work, name, body));
  }

  @Post('layouts/:name/publish')
  @Operation({
    summary: "Publish a layout's draft",
    role: 'designer',
    answer: Layout,
    ifMatch: 'optional',
    problems: PUBLISH_PROBLEMS,
  })
  publishLayout(
    @Caller() call: Call,
    @Param('name') name: string,
    @Body({ schema: PublishChoices }) body: PublishChoices,
  ): Promise<Layout> {
    return this.workspace.write(call, (work) => publishLayout(work, name, body));
  }

  @Post('layouts/:name/unpublish')
  @Operation({
    summary: 'Unpublish a layout that nothing live uses',
    role: 'designer',
    answer: Layout,
    ifMatch: 'optional',
    problems: ['in-use'],
  })
  unpublishLayout(@Caller() call: Call, @Param('name') name: string): Promise<Layout> {
    return this.workspace.write(call, (work) => unpublishLayout(work, name));
  }

  @Post('layouts/:name/placeholders/:placeholder/rename')
  @Operation({
    summary: 'Rename a placeholder everywhere',
    description:
      'Changes the layout and its children, drafts and live versions alike. No draft is published, and pages serve the same HTML.',
    role: 'designer',
    answer: Layout,
    ifMatch: 'optional',
    problems: ['name-taken', 'in-use', 'invalid-rename', 'template'],
  })
  renamePlaceholder(
    @Caller() call: Call,
    @Param('name') name: string,
    @Param('placeholder') placeholder: string,
    @Body({ schema: RenamePlaceholder }) body: RenamePlaceholder,
  ): Promise<Layout> {
    return this.workspace.write(call, (work) => renameLayoutPlaceholder(work, name, placeholder, body.to));
  }

  @Post('layouts/:name/fields/:field/rename')
  @Operation({
    summary: 'Rename a field, or one of its options, everywhere',
    description:
      'Pages keep their values and templates follow, drafts and live versions alike. No draft is published.',
    role: 'designer',
    answer: Layout,
    ifMatch: 'optional',
    problems: ['name-taken', 'in-use', 'template'],
  })
  renameField(
    @Caller() call: Call,
    @Param('name') name: string,
    @Param('field') field: string,
    @Body({ schema: RenameProperty }) body: RenameProperty,
  ): Promise<Layout> {
    return this.workspace.write(call, (work) => renameLayoutField(work, name, field, body));
  }
}
