import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { findLayout, findNamed } from '../../core/items/named-items.js';
import { Workspace } from '../../core/work/workspace.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import type { List } from '../../platform/http/paging.js';
import {
  Code,
  LayoutOutline,
  type UsingPage,
  UsingPageList,
  UsingPageQuery,
  Vocabulary,
} from './studio.schemas.js';
import { codeOf, outlineLayout, pagesUsing, vocabularyOf } from './studio.views.js';

const PAGES = { role: 'viewer', answer: UsingPageList, problems: ['not-found'] } as const;

@ApiTags('Authoring')
@Controller('api')
export class StudioController {
  constructor(private readonly workspace: Workspace) {}

  @Get('template-vocabulary')
  @Operation({
    summary: 'List the helpers and data that templates may use',
    role: 'viewer',
    answer: Vocabulary,
  })
  readVocabulary(@Caller() call: Call): Promise<Vocabulary> {
    return this.workspace.read(call, (work) => Promise.resolve(vocabularyOf(work)));
  }

  @Get('code')
  @Operation({
    summary: 'List the code-behind classes, custom controls and routes that the application has registered',
    role: 'viewer',
    answer: Code,
  })
  readCode(@Caller() call: Call): Promise<Code> {
    return this.workspace.read(call, (work) => Promise.resolve(codeOf(work)));
  }

  @Get('layouts/:name/outline')
  @Operation({
    summary: "Find the placeholders and content blocks in a layout's draft source",
    role: 'viewer',
    answer: LayoutOutline,
    problems: ['not-found'],
  })
  readLayoutOutline(@Caller() call: Call, @Param('name') name: string): Promise<LayoutOutline> {
    return this.workspace.read(call, (work) => outlineLayout(work, name));
  }

  @Get('layouts/:name/pages')
  @Operation({ summary: 'Search the pages whose drafts use a layout, at any remove', ...PAGES })
  listLayoutPages(
    @Caller() call: Call,
    @Param('name') name: string,
    @Query({ schema: UsingPageQuery }) query: UsingPageQuery,
  ): Promise<List<UsingPage>> {
    return this.workspace.read(call, async (work) =>
      pagesUsing(work, (await findLayout(work, name)).id, query),
    );
  }

  @Get('components/:name/pages')
  @Operation({ summary: 'Search the pages whose drafts show a component, at any remove', ...PAGES })
  listComponentPages(
    @Caller() call: Call,
    @Param('name') name: string,
    @Query({ schema: UsingPageQuery }) query: UsingPageQuery,
  ): Promise<List<UsingPage>> {
    return this.workspace.read(call, async (work) =>
      pagesUsing(work, (await findNamed(work, 'component', name)).id, query),
    );
  }

  @Get('assets/:name/pages')
  @Operation({ summary: 'Search the pages whose drafts load an asset, at any remove', ...PAGES })
  listAssetPages(
    @Caller() call: Call,
    @Param('name') name: string,
    @Query({ schema: UsingPageQuery }) query: UsingPageQuery,
  ): Promise<List<UsingPage>> {
    return this.workspace.read(call, async (work) =>
      pagesUsing(work, (await findNamed(work, 'asset', name)).id, query),
    );
  }
}
