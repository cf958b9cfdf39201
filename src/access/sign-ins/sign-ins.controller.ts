import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { ApiParam, ApiTags } from '@nestjs/swagger';
import { Database } from '../../platform/database/database.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import type { List } from '../../platform/http/paging.js';
import { changeAccessAs } from '../access-changes.js';
import { OwnedQuery } from '../access.fields.js';
import { Client, FromClient } from '../client.js';
import { welcome } from '../me/me.operations.js';
import { Me } from '../me/me.schemas.js';
import { endSignIn, listSignIns, signIn } from './sign-in.operations.js';
import { Credentials, SignInList, type SignInResource } from './sign-in.schemas.js';

@ApiTags('Sign-ins')
@Controller('api/sign-ins')
export class SignInsController {
  constructor(private readonly database: Database) {}

  @Post()
  @Operation({
    summary: 'Sign in',
    description: 'Sets the sign-in cookie.',
    role: 'anyone',
    status: 201,
    answer: Me,
    perSite: false,
    problems: ['csrf-refused', 'wrong-credentials', 'too-many-attempts', 'server-busy'],
  })
  async signIn(@FromClient() client: Client, @Body({ schema: Credentials }) body: Credentials): Promise<Me> {
    return welcome(client, await signIn(this.database, client, body));
  }

  @Get()
  @Operation({
    summary: 'List sign-ins, newest first',
    description: "Your own. An administrator of every site gets everybody's.",
    role: 'viewer',
    answer: SignInList,
    perSite: false,
  })
  listSignIns(
    @Caller() { actor }: Call,
    @Query({ schema: OwnedQuery }) query: OwnedQuery,
  ): Promise<List<SignInResource>> {
    return this.database.snapshot((db) => listSignIns(db, actor, query));
  }

  @Delete(':id')
  @ApiParam({ name: 'id', type: String, description: "A sign-in's id, or `current` to sign out." })
  @Operation({
    summary: 'Sign out, or end another sign-in',
    description: "One of your own. An administrator of every site may end anybody's.",
    role: 'viewer',
    perSite: false,
    problems: ['not-found'],
  })
  async endSignIn(
    @Caller() { actor }: Call,
    @FromClient() client: Client,
    @Param('id') reference: string,
  ): Promise<void> {
    const id = reference === 'current' ? (actor.signInId ?? reference) : reference;
    await changeAccessAs(this.database, actor, (db) => endSignIn(db, actor, id));
    if (id === actor.signInId) client.clearCookie('signIn');
  }
}
