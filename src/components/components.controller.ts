import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { type Call, Caller } from '../api/call.js';
import { CopyName } from '../api/fields.js';
import { Operation } from '../api/operation.js';
import type { List } from '../api/paging.js';
import { Workspace } from '../editing/workspace.js';
import {
  createComponent,
  deleteComponent,
  duplicateComponent,
  publishComponent,
  unpublishComponent,
  updateComponent,
} from './component.operations.js';
import {
  Component,
  ComponentList,
  ComponentQuery,
  CreateComponent,
  UpdateComponent,
} from './component.schemas.js';
import { listComponents, readComponent } from './component.views.js';

const PUBLISH_PROBLEMS = ['not-published', 'would-break-layouts', 'template'] as const;

@ApiTags('Components')
@Controller('api/components')
export class ComponentsController {
  constructor(private readonly workspace: Workspace) {}

  @Get()
  @Operation({ summary: 'List components by name', role: 'viewer', answer: ComponentList })
  listComponents(
    @Caller() call: Call,
    @Query({ schema: ComponentQuery }) query: ComponentQuery,
  ): Promise<List<Omit<Component, 'source'>>> {
    return this.workspace.read(call, (work) => listComponents(work, query));
  }

  @Post()
  @Operation({
    summary: 'Create a component',
    role: 'designer',
    status: 201,
    answer: Component,
    problems: ['name-taken', 'not-published', 'template'],
  })
  createComponent(
    @Caller() call: Call,
    @Body({ schema: CreateComponent }) body: CreateComponent,
  ): Promise<Component> {
    return this.workspace.write(call, (work) => createComponent(work, body));
  }

  @Get(':name')
  @Operation({
    summary: "Read a component's draft, by name or id",
    role: 'viewer',
    answer: Component,
    problems: ['not-found'],
  })
  readComponent(@Caller() call: Call, @Param('name') name: string): Promise<Component> {
    return this.workspace.read(call, (work) => readComponent(work, name));
  }

  @Patch(':name')
  @Operation({
    summary: 'Save a new draft of a component',
    role: 'designer',
    answer: Component,
    ifMatch: 'required',
    problems: ['name-taken', 'in-use', ...PUBLISH_PROBLEMS],
  })
  updateComponent(
    @Caller() call: Call,
    @Param('name') name: string,
    @Body({ schema: UpdateComponent }) body: UpdateComponent,
  ): Promise<Component> {
    return this.workspace.write(call, (work) => updateComponent(work, name, body));
  }

  @Delete(':name')
  @Operation({
    summary: 'Delete a component that nothing uses',
    role: 'designer',
    ifMatch: 'required',
    problems: ['in-use'],
  })
  deleteComponent(@Caller() call: Call, @Param('name') name: string): Promise<void> {
    return this.workspace.write(call, (work) => deleteComponent(work, name));
  }

  @Post(':name/duplicate')
  @Operation({
    summary: "Copy a component's draft",
    role: 'designer',
    status: 201,
    answer: Component,
    ifMatch: 'optional',
    problems: ['name-taken', 'template'],
  })
  duplicateComponent(
    @Caller() call: Call,
    @Param('name') name: string,
    @Body({ schema: CopyName }) body: CopyName,
  ): Promise<Component> {
    return this.workspace.write(call, (work) => duplicateComponent(work, name, body));
  }

  @Post(':name/publish')
  @Operation({
    summary: "Publish a component's draft",
    role: 'designer',
    answer: Component,
    ifMatch: 'optional',
    problems: PUBLISH_PROBLEMS,
  })
  publishComponent(@Caller() call: Call, @Param('name') name: string): Promise<Component> {
    return this.workspace.write(call, (work) => publishComponent(work, name));
  }

  @Post(':name/unpublish')
  @Operation({
    summary: 'Unpublish a component that nothing live uses',
    role: 'designer',
    answer: Component,
    ifMatch: 'optional',
    problems: ['in-use'],
  })
  unpublishComponent(@Caller() call: Call, @Param('name') name: string): Promise<Component> {
    return this.workspace.write(call, (work) => unpublishComponent(work, name));
  }
}
