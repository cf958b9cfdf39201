import { Body, Controller, Get, Param, Post, Query, type Type as Class } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { withArticle } from '../../core/items/named-items.js';
import type { ItemType } from '../../core/templates/design.js';
import { Workspace } from '../../core/work/workspace.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import { type List, NumberPagedQuery, type Paging } from '../../platform/http/paging.js';
import { compareRevisions, listRevisions, readRevision, restoreRevision } from './history.operations.js';
import {
  CompareQuery,
  Comparison,
  RESTORE_BODIES,
  type RestoreRevision,
  RevisionList,
  RevisionNumber,
  RevisionSummary,
} from './history.schemas.js';
import type { Kind } from './kinds.js';

/** History works alike for every type of item, so one controller is made for each. */
export function historyController<Type extends ItemType>(kind: Kind<Type>, noun: Capitalize<Type>): Class {
  const { type } = kind;
  const item = type === 'page' ? 'id' : 'name';
  const Revision = RevisionSummary.extend(kind.contentSchema.shape).meta({ id: `${noun}Revision` });

  @ApiTags('History')
  @Controller(`api/${type}s/:${item}`)
  class HistoryController {
    constructor(private readonly workspace: Workspace) {}

    @Get('revisions')
    @Operation({
      summary: `List ${withArticle(type)}'s revisions, newest first`,
      role: 'viewer',
      answer: RevisionList,
      problems: ['not-found'],
    })
    @ApiOperation({ operationId: `list${noun}Revisions` })
    list(
      @Caller() call: Call,
      @Param(item) reference: string,
      @Query({ schema: NumberPagedQuery }) paging: Paging,
    ): Promise<List<RevisionSummary>> {
      return this.workspace.read(call, (work) => listRevisions(work, kind, reference, paging));
    }

    @Get('revisions/:number')
    @Operation({
      summary: `Read one revision of ${withArticle(type)}`,
      role: 'viewer',
      answer: Revision,
      problems: ['not-found'],
    })
    @ApiOperation({ operationId: `read${noun}Revision` })
    read(
      @Caller() call: Call,
      @Param(item) reference: string,
      @Param('number', { schema: RevisionNumber }) number: number,
    ): Promise<object> {
      return this.workspace.read(call, (work) => readRevision(work, kind, reference, number));
    }

    @Get('compare')
    @Operation({
      summary: `Compare two revisions of ${withArticle(type)}`,
      role: 'viewer',
      answer: Comparison,
      problems: ['not-found'],
    })
    @ApiOperation({ operationId: `compare${noun}Revisions` })
    compare(
      @Caller() call: Call,
      @Param(item) reference: string,
      @Query({ schema: CompareQuery }) query: CompareQuery,
    ): Promise<Comparison> {
      return this.workspace.read(call, (work) => compareRevisions(work, kind, reference, query));
    }

    @Post('revisions/:number/restore')
    @Operation({
      summary: `Make a copy of an old revision the ${type}'s draft, or discard the draft for the live one`,
      role: kind.editedBy,
      answer: kind.resourceSchema,
      ifMatch: 'optional',
      problems: [
        'wrong-state',
        'invalid-path',
        'path-taken',
        'reserved-path',
        'unknown-theme',
        'not-published',
        'would-break-layouts',
        'content-would-be-unplaced',
        'held-by-release',
        'template',
      ],
    })
    @ApiOperation({ operationId: `restore${noun}Revision` })
    restore(
      @Caller() call: Call,
      @Param(item) reference: string,
      @Param('number', { schema: RevisionNumber }) number: number,
      @Body({ schema: RESTORE_BODIES[type] }) body: RestoreRevision,
    ): Promise<object> {
      return this.workspace.write(call, (work) => restoreRevision(work, kind, reference, number, body));
    }
  }
  return HistoryController;
}
