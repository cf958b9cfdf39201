import { Body, Controller, Delete, Get, Inject, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Database } from '../../platform/database/database.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import type { List } from '../../platform/http/paging.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';
import { changeAccessAs } from '../access-changes.js';
import { Client, FromClient } from '../client.js';
import { issueUserLink } from '../links/issue-link.js';
import { IssuedLink } from '../links/link.schemas.js';
import { inviteUser, listUsers, removeUser, updateUser } from './user.operations.js';
import { Invitation, InviteUser, UpdateUser, UserList, UserQuery, UserResource } from './user.schemas.js';
import { findUser, presentUser } from './user.store.js';

const ADMINISTRATORS = { role: 'administrator', perSite: false } as const;

@ApiTags('Users')
@Controller('api/users')
export class UsersController {
  constructor(
    private readonly database: Database,
    @Inject(SERVER_OPTIONS) private readonly options: ServerOptions,
  ) {}

  @Get()
  @Operation({ ...ADMINISTRATORS, summary: 'List users by email', answer: UserList })
  listUsers(@Query({ schema: UserQuery }) query: UserQuery): Promise<List<UserResource>> {
    return listUsers(this.database.client, query);
  }

  @Post()
  @Operation({
    ...ADMINISTRATORS,
    summary: 'Invite a user',
    description: 'No mail is sent: pass the link on yourself.',
    status: 201,
    answer: Invitation,
    problems: ['email-taken', 'site-not-found'],
  })
  inviteUser(
    @Caller() { actor }: Call,
    @FromClient() client: Client,
    @Body({ schema: InviteUser }) body: InviteUser,
  ): Promise<Invitation> {
    const adminUrl = client.origin + this.options.adminPath;
    return changeAccessAs(this.database, actor, (db) => inviteUser(db, actor, body, adminUrl));
  }

  @Get(':id')
  @Operation({ ...ADMINISTRATORS, summary: 'Read a user', answer: UserResource, problems: ['not-found'] })
  async readUser(@Param('id') id: string): Promise<UserResource> {
    return presentUser(await findUser(this.database.client, id));
  }

  @Patch(':id')
  @Operation({
    ...ADMINISTRATORS,
    summary: "Change a user's name or roles, or disable or enable them",
    answer: UserResource,
    ifMatch: 'required',
    problems: ['last-administrator', 'site-not-found'],
  })
  updateUser(
    @Caller() call: Call,
    @Param('id') id: string,
    @Body({ schema: UpdateUser }) body: UpdateUser,
  ): Promise<UserResource> {
    return changeAccessAs(this.database, call.actor, (db) => updateUser(db, call, id, body));
  }

  @Delete(':id')
  @Operation({
    ...ADMINISTRATORS,
    summary: 'Remove a user, with their sign-ins, tokens and links',
    ifMatch: 'required',
    problems: ['last-administrator'],
  })
  removeUser(@Caller() call: Call, @Param('id') id: string): Promise<void> {
    return changeAccessAs(this.database, call.actor, (db) => removeUser(db, call, id));
  }

  @Post(':id/links')
  @Operation({
    ...ADMINISTRATORS,
    summary: 'Make a link by which a user chooses a password',
    description:
      'A reset link, or a new invitation if they have no password yet. It replaces any earlier one.',
    status: 201,
    answer: IssuedLink,
    problems: ['not-found', 'wrong-state'],
  })
  createUserLink(
    @Caller() { actor }: Call,
    @FromClient() client: Client,
    @Param('id') id: string,
  ): Promise<IssuedLink> {
    const adminUrl = client.origin + this.options.adminPath;
    return changeAccessAs(this.database, actor, async (db) =>
      issueUserLink(db, actor, await findUser(db, id), adminUrl),
    );
  }
}
