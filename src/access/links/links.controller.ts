import { Body, Controller, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Database } from '../../platform/database/database.js';
import { Operation } from '../../platform/http/operation.js';
import { Client, FromClient } from '../client.js';
import { welcome } from '../me/me.operations.js';
import { Me } from '../me/me.schemas.js';
import { hasAdministrator } from '../users/user.store.js';
import { acceptLink, completeSetup, inspectLink } from './link.operations.js';
import { AcceptLink, CompleteSetup, LinkResource, LinkToken, SetupState } from './link.schemas.js';

const OPEN = { role: 'anyone', perSite: false } as const;

@ApiTags('Set-up and links')
@Controller('api')
export class LinksController {
  constructor(private readonly database: Database) {}

  @Get('setup')
  @Operation({
    ...OPEN,
    summary: 'Ask whether the first administrator is still to be made',
    answer: SetupState,
  })
  async readSetup(): Promise<SetupState> {
    return { needed: !(await hasAdministrator(this.database.client)) };
  }

  @Post('setup')
  @Operation({
    ...OPEN,
    summary: 'Create the first administrator, and sign in',
    description: 'The token is in the link that the server prints when it starts.',
    status: 201,
    answer: Me,
    problems: ['csrf-refused', 'invalid-link', 'email-taken', 'server-busy'],
  })
  async completeSetup(
    @FromClient() client: Client,
    @Body({ schema: CompleteSetup }) body: CompleteSetup,
  ): Promise<Me> {
    return welcome(client, await completeSetup(this.database, client, body));
  }

  @Post('links/inspect')
  @Operation({
    ...OPEN,
    summary: 'Ask what a link is for, without using it up',
    description: 'A POST, so that the token stays out of URLs.',
    answer: LinkResource,
    problems: ['csrf-refused', 'invalid-link'],
  })
  inspectLink(@Body({ schema: LinkToken }) { token }: LinkToken): Promise<LinkResource> {
    return inspectLink(this.database.client, token);
  }

  @Post('links/accept')
  @Operation({
    ...OPEN,
    summary: 'Choose a password through an invitation or reset link, and sign in',
    description:
      "It ends the user's other sign-ins and the links that they made, and suspends their API tokens.",
    answer: Me,
    problems: ['csrf-refused', 'invalid-link', 'server-busy'],
  })
  async acceptLink(
    @FromClient() client: Client,
    @Body({ schema: AcceptLink }) body: AcceptLink,
  ): Promise<Me> {
    return welcome(client, await acceptLink(this.database, client, body));
  }
}
