import { Controller, Get, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Database } from '../../platform/database/database.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import type { List } from '../../platform/http/paging.js';
import { listAuditEntries } from './audit.operations.js';
import { type AuditEntry, AuditList, AuditQuery } from './audit.schemas.js';

@ApiTags('Audit')
@Controller('api/audit')
export class AuditController {
  constructor(private readonly database: Database) {}

  @Get()
  @Operation({
    summary: 'List changes, newest first',
    description:
      'Those of the sites on which you have a role. Only administrators of every site get the entries about users, links, sign-ins and tokens.',
    role: 'viewer',
    answer: AuditList,
    perSite: false,
    problems: ['site-not-found'],
  })
  listAuditEntries(
    @Caller() { actor }: Call,
    @Query({ schema: AuditQuery }) query: AuditQuery,
  ): Promise<List<AuditEntry>> {
    return listAuditEntries(this.database.client, actor, query);
  }
}
