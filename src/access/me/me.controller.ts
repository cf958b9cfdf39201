import { Body, Controller, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Database } from '../../platform/database/database.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import { Client, FromClient } from '../client.js';
import { changePassword, readMe } from './me.operations.js';
import { ChangePassword, Me } from './me.schemas.js';

@ApiTags('Sign-ins')
@Controller('api/me')
export class MeController {
  constructor(private readonly database: Database) {}

  @Get()
  @Operation({ summary: 'Ask who you are, and in what roles', role: 'viewer', answer: Me, perSite: false })
  readMe(@Caller() { actor }: Call): Promise<Me> {
    return this.database.snapshot((db) => readMe(db, actor));
  }

  @Post('password')
  @Operation({
    summary: 'Change your password',
    description:
      'It needs a sign-in, not a token, ends your other sign-ins and the links that you made, and suspends your API tokens.',
    role: 'viewer',
    perSite: false,
    problems: ['forbidden', 'wrong-password', 'too-many-attempts', 'server-busy'],
  })
  changePassword(
    @Caller() { actor }: Call,
    @FromClient() client: Client,
    @Body({ schema: ChangePassword }) body: ChangePassword,
  ): Promise<void> {
    return changePassword(this.database, actor, client, body);
  }
}
