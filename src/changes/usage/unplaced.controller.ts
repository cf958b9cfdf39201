import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Workspace } from '../../core/work/workspace.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import type { List } from '../../platform/http/paging.js';
import { listUnplaced, reassignUnplaced } from './unplaced.js';
import { Reassign, Reassigned, type UnplacedEntry, UnplacedList, UnplacedQuery } from './usage.schemas.js';

@ApiTags('Usage')
@Controller('api')
export class UnplacedController {
  constructor(private readonly workspace: Workspace) {}

  @Get('unplaced')
  @Operation({
    summary: "List the site's unplaced content, by path",
    role: 'viewer',
    answer: UnplacedList,
    problems: ['not-found'],
  })
  listUnplaced(
    @Caller() call: Call,
    @Query({ schema: UnplacedQuery }) query: UnplacedQuery,
  ): Promise<List<UnplacedEntry>> {
    return this.workspace.read(call, (work) => listUnplaced(work, query));
  }

  @Post('unplaced/reassign')
  @Operation({
    summary: 'Move unplaced content into a placeholder, on many pages',
    role: 'editor',
    answer: Reassigned,
    problems: ['not-found', 'invalid-move', 'content-would-be-unplaced', 'template'],
  })
  reassignUnplaced(@Caller() call: Call, @Body({ schema: Reassign }) body: Reassign): Promise<Reassigned> {
    return this.workspace.write(call, (work) => reassignUnplaced(work, body));
  }
}
