import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Workspace } from '../../core/work/workspace.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import { type List, type Paging, TextPagedQuery } from '../../platform/http/paging.js';
import { Restored, RestoreFromTrash, type TrashItem, TrashList } from './history.schemas.js';
import { listTrash, restoreFromTrash } from './trash.js';

@ApiTags('History')
@Controller('api/trash')
export class TrashController {
  constructor(private readonly workspace: Workspace) {}

  @Get()
  @Operation({ summary: 'List what was deleted, newest first', role: 'viewer', answer: TrashList })
  listTrash(
    @Caller() call: Call,
    @Query({ schema: TextPagedQuery }) paging: Paging,
  ): Promise<List<TrashItem>> {
    return this.workspace.read(call, (work) => listTrash(work, paging));
  }

  @Post(':id/restore')
  @Operation({
    summary: 'Bring a deleted item back',
    description:
      'It takes the role that edits the item. A layout, component, asset, page or file comes back as a draft.',
    role: 'editor',
    answer: Restored,
    problems: [
      'not-found',
      'name-taken',
      'invalid-path',
      'path-taken',
      'reserved-path',
      'wrong-state',
      'template',
    ],
  })
  restoreFromTrash(
    @Caller() call: Call,
    @Param('id') id: string,
    @Body({ schema: RestoreFromTrash }) body: RestoreFromTrash,
  ): Promise<Restored> {
    return this.workspace.write(call, (work) => restoreFromTrash(work, id, body));
  }
}
