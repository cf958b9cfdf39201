import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Database } from '../../platform/database/database.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import type { List } from '../../platform/http/paging.js';
import { changeAccessAs } from '../access-changes.js';
import { OwnedQuery } from '../access.fields.js';
import { createToken, listTokens, resumeToken, revokeToken } from './token.operations.js';
import { CreateToken, NewToken, TokenList, TokenResource } from './token.schemas.js';

@ApiTags('Tokens')
@Controller('api/tokens')
export class TokensController {
  constructor(private readonly database: Database) {}

  @Get()
  @Operation({
    summary: 'List API tokens, newest first',
    description: "Your own. An administrator of every site gets everybody's.",
    role: 'viewer',
    answer: TokenList,
    perSite: false,
  })
  listTokens(
    @Caller() { actor }: Call,
    @Query({ schema: OwnedQuery }) query: OwnedQuery,
  ): Promise<List<TokenResource>> {
    return this.database.snapshot((db) => listTokens(db, actor, query));
  }

  @Post()
  @Operation({
    summary: 'Create an API token',
    description: 'It needs a sign-in or MASTERPAGE_ADMIN_TOKEN: one API token cannot make another.',
    role: 'viewer',
    status: 201,
    answer: NewToken,
    perSite: false,
    problems: ['forbidden', 'site-not-found'],
  })
  createToken(
    @Caller() { actor }: Call,
    @Body({ schema: CreateToken }) body: CreateToken,
  ): Promise<NewToken> {
    return changeAccessAs(this.database, actor, (db) => createToken(db, actor, body));
  }

  @Post(':id/resume')
  @Operation({
    summary: 'Let a suspended API token work again',
    description:
      "One of your own; an administrator of every site may resume anybody's. It needs a sign-in or MASTERPAGE_ADMIN_TOKEN.",
    role: 'viewer',
    answer: TokenResource,
    perSite: false,
    problems: ['forbidden', 'not-found'],
  })
  resumeToken(@Caller() { actor }: Call, @Param('id') id: string): Promise<TokenResource> {
    return changeAccessAs(this.database, actor, (db) => resumeToken(db, actor, id));
  }

  @Delete(':id')
  @Operation({
    summary: 'Revoke an API token',
    description: "One of your own. An administrator of every site may revoke anybody's.",
    role: 'viewer',
    perSite: false,
    problems: ['not-found'],
  })
  revokeToken(@Caller() { actor }: Call, @Param('id') id: string): Promise<void> {
    return changeAccessAs(this.database, actor, (db) => revokeToken(db, actor, id));
  }
}
