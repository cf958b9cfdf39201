import { Body, Controller, Delete, Get, Param, Patch, Post, Query, type Type as Class } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { z } from 'zod';
import { type Call, Caller } from '../../platform/http/call.js';
import {
  ChoicesWithoutMove,
  type CopyName,
  DeleteQuery,
  NamedQuery,
  type PublishChoices,
} from '../../platform/http/fields.js';
import { Operation } from '../../platform/http/operation.js';
import { withArticle } from '../items/named-items.js';
import type { Work } from '../work/work.js';
import { Workspace } from '../work/workspace.js';
import type { NamedOperations, Naming, UsedType } from './named-operations.js';

export interface NamedRoutes<Type extends UsedType, Content extends object, Input> {
  readonly noun: Capitalize<Type>;
  readonly operations: NamedOperations<Type, Content, object>;
  readonly create: (work: Work, input: Input) => Promise<object>;
  readonly schemas: {
    readonly create: z.ZodType<Input>;
    readonly update: z.ZodType;
    readonly copy: z.ZodType<CopyName>;
    readonly resource: z.ZodType;
    readonly list: z.ZodType;
  };
}

/** Components and assets have the same routes, so one controller is made for each. */
export function namedController<Type extends UsedType, Content extends object, Input>({
  noun,
  operations,
  create,
  schemas,
}: NamedRoutes<Type, Content, Input>): Class {
  const { type } = operations;
  const [one, answer] = [withArticle(type), schemas.resource];
  const sourceProblems = type === 'component' ? (['template'] as const) : [];
  const publishProblems = [
    'not-published',
    'would-break-layouts',
    'content-would-be-unplaced',
    'held-by-release',
    'fix-overlaps',
    'template',
  ] as const;

  @ApiTags(`${noun}s`)
  @Controller(`api/${type}s`)
  class NamedController {
    constructor(private readonly workspace: Workspace) {}

    @Get()
    @Operation({ summary: `List ${type}s by name`, role: 'viewer', answer: schemas.list })
    @ApiOperation({ operationId: `list${noun}s` })
    list(@Caller() call: Call, @Query({ schema: NamedQuery }) query: NamedQuery): Promise<object> {
      return this.workspace.read(call, (work) => operations.list(work, query));
    }

    @Post()
    @Operation({
      summary: `Create ${one}`,
      role: 'designer',
      status: 201,
      answer,
      problems: ['name-taken', 'not-published', ...sourceProblems],
    })
    @ApiOperation({ operationId: `create${noun}` })
    create(@Caller() call: Call, @Body({ schema: schemas.create }) body: Input): Promise<object> {
      return this.workspace.write(call, (work) => create(work, body));
    }

    @Get(':name')
    @Operation({
      summary: `Read ${one}'s draft, by name or id`,
      role: 'viewer',
      answer,
      problems: ['not-found'],
    })
    @ApiOperation({ operationId: `read${noun}` })
    read(@Caller() call: Call, @Param('name') name: string): Promise<object> {
      return this.workspace.read(call, (work) => operations.read(work, name));
    }

    @Patch(':name')
    @Operation({
      summary: `Save a new draft of ${one}`,
      role: 'designer',
      answer,
      ifMatch: 'required',
      problems: ['name-taken', 'in-use', ...publishProblems],
    })
    @ApiOperation({ operationId: `update${noun}` })
    update(
      @Caller() call: Call,
      @Param('name') name: string,
      @Body({ schema: schemas.update }) body: Partial<Naming> & Partial<Content>,
    ): Promise<object> {
      return this.workspace.write(call, (work) => operations.update(work, name, body));
    }

    @Delete(':name')
    @Operation({
      summary: `Delete ${one} that nothing uses`,
      role: 'designer',
      ifMatch: 'required',
      problems: ['in-use', 'held-by-release'],
    })
    @ApiOperation({ operationId: `delete${noun}` })
    delete(
      @Caller() call: Call,
      @Param('name') name: string,
      @Query({ schema: DeleteQuery }) query: DeleteQuery,
    ): Promise<void> {
      return this.workspace.write(call, (work) => operations.delete(work, name, query));
    }

    @Post(':name/duplicate')
    @Operation({
      summary: `Copy ${one}'s draft`,
      role: 'designer',
      status: 201,
      answer,
      ifMatch: 'optional',
      problems: ['name-taken', ...sourceProblems],
    })
    @ApiOperation({ operationId: `duplicate${noun}` })
    duplicate(
      @Caller() call: Call,
      @Param('name') name: string,
      @Body({ schema: schemas.copy }) body: CopyName,
    ): Promise<object> {
      return this.workspace.write(call, (work) => operations.duplicate(work, name, body.name));
    }

    @Post(':name/publish')
    @Operation({
      summary: `Publish ${one}'s draft`,
      role: 'designer',
      answer,
      ifMatch: 'optional',
      problems: publishProblems,
    })
    @ApiOperation({ operationId: `publish${noun}` })
    publish(
      @Caller() call: Call,
      @Param('name') name: string,
      @Body({ schema: ChoicesWithoutMove }) body: PublishChoices,
    ): Promise<object> {
      return this.workspace.write(call, (work) => operations.publish(work, name, body));
    }

    @Post(':name/unpublish')
    @Operation({
      summary: `Unpublish ${one} that nothing live uses`,
      role: 'designer',
      answer,
      ifMatch: 'optional',
      problems: ['in-use'],
    })
    @ApiOperation({ operationId: `unpublish${noun}` })
    unpublish(@Caller() call: Call, @Param('name') name: string): Promise<object> {
      return this.workspace.write(call, (work) => operations.unpublish(work, name));
    }
  }
  return NamedController;
}
