import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Workspace } from '../../core/work/workspace.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { SaveChoices } from '../../platform/http/fields.js';
import { Operation } from '../../platform/http/operation.js';
import type { List } from '../../platform/http/paging.js';
import { Page, PageList, type PageSummary } from '../pages/page.schemas.js';
import {
  StringList,
  StringQuery,
  type TranslatedString,
  TranslatePage,
  TranslateStrings,
} from './language.schemas.js';
import { listStrings, translateStrings } from './strings.js';
import { listTranslations, translatePage } from './translations.js';

@ApiTags('Languages')
@Controller('api')
export class LanguagesController {
  constructor(private readonly workspace: Workspace) {}

  @Get('pages/:id/translations')
  @Operation({
    summary: 'List a page and its translations',
    role: 'viewer',
    answer: PageList,
    problems: ['not-found'],
  })
  listTranslations(@Caller() call: Call, @Param('id') id: string): Promise<List<PageSummary>> {
    return this.workspace.read(call, (work) => listTranslations(work, id));
  }

  @Post('pages/:id/translations')
  @Operation({
    summary: "Start a translation from a copy of a page's draft",
    role: 'editor',
    status: 201,
    answer: Page,
    ifMatch: 'optional',
    problems: ['unknown-locale', 'locale-taken', 'invalid-path', 'reserved-path', 'path-taken'],
  })
  translatePage(
    @Caller() call: Call,
    @Param('id') id: string,
    @Body({ schema: TranslatePage }) body: TranslatePage,
  ): Promise<Page> {
    return this.workspace.write(call, (work) => translatePage(work, id, body));
  }

  @Get('strings')
  @Operation({
    summary: 'List the translatable texts of templates and menus',
    role: 'viewer',
    answer: StringList,
  })
  listStrings(
    @Caller() call: Call,
    @Query({ schema: StringQuery }) query: StringQuery,
  ): Promise<List<TranslatedString>> {
    return this.workspace.read(call, (work) => listStrings(work, query));
  }

  @Post('strings')
  @Operation({
    summary: 'Translate some of those texts into one locale',
    description: 'Visitors see the changes at once, as one release, unless you ask for drafts.',
    role: 'editor',
    problems: ['unknown-locale', 'limit-reached', 'held-by-release'],
  })
  translateStrings(
    @Caller() call: Call,
    @Query({ schema: SaveChoices }) query: SaveChoices,
    @Body({ schema: TranslateStrings }) body: TranslateStrings,
  ): Promise<void> {
    return this.workspace.write(call, (work) => translateStrings(work, body, query));
  }
}
