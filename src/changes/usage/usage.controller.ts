import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { findLayout, findNamed } from '../../core/items/named-items.js';
import { Workspace } from '../../core/work/workspace.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import { type List, type Paging, TextPagedQuery } from '../../platform/http/paging.js';
import { listUnplaced, reassignUnplaced } from './unplaced.js';
import {
  Reassign,
  Reassigned,
  type UnplacedEntry,
  UnplacedList,
  UnplacedQuery,
  type Usage,
  UsageList,
} from './usage.schemas.js';
import { usersOfPlaceholder, usersOfTemplate } from './used-by.js';

const USED_BY = { role: 'viewer', answer: UsageList, problems: ['not-found'] } as const;

@ApiTags('Usage')
@Controller('api')
export class UsageController {
  constructor(private readonly workspace: Workspace) {}

  @Get('layouts/:name/used-by')
  @Operation({ summary: 'List all that builds on a layout, at any remove', ...USED_BY })
  listLayoutUsers(
    @Caller() call: Call,
    @Param('name') name: string,
    @Query({ schema: TextPagedQuery }) paging: Paging,
  ): Promise<List<Usage>> {
    return this.workspace.read(call, async (work) =>
      usersOfTemplate(work, (await findLayout(work, name)).id, paging),
    );
  }

  @Get('components/:name/used-by')
  @Operation({ summary: 'List all that places a component, at any remove', ...USED_BY })
  listComponentUsers(
    @Caller() call: Call,
    @Param('name') name: string,
    @Query({ schema: TextPagedQuery }) paging: Paging,
  ): Promise<List<Usage>> {
    return this.workspace.read(call, async (work) =>
      usersOfTemplate(work, (await findNamed(work, 'component', name)).id, paging),
    );
  }

  @Get('assets/:name/used-by')
  @Operation({ summary: 'List all that loads an asset, at any remove', ...USED_BY })
  listAssetUsers(
    @Caller() call: Call,
    @Param('name') name: string,
    @Query({ schema: TextPagedQuery }) paging: Paging,
  ): Promise<List<Usage>> {
    return this.workspace.read(call, async (work) =>
      usersOfTemplate(work, (await findNamed(work, 'asset', name)).id, paging),
    );
  }

  @Get('layouts/:name/placeholders/:placeholder/used-by')
  @Operation({ summary: 'List all whose content comes out in a placeholder', ...USED_BY })
  listPlaceholderUsers(
    @Caller() call: Call,
    @Param('name') name: string,
    @Param('placeholder') placeholder: string,
    @Query({ schema: TextPagedQuery }) paging: Paging,
  ): Promise<List<Usage>> {
    return this.workspace.read(call, (work) => usersOfPlaceholder(work, name, placeholder, paging));
  }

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
