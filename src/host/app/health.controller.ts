import { Controller, Get, Query } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { Database, Prisma } from '../../platform/database/database.js';
import { UnreachableError } from '../../platform/database/unreachable.js';
import { diskFull } from '../../platform/http/outage.js';
import { Problem } from '../../platform/http/problem.js';

@ApiExcludeController()
@Controller()
export class HealthController {
  isDraining = false;

  constructor(private readonly database: Database) {}

  /** The process is running. */
  @Get('healthz')
  alive(): { status: string } {
    return { status: 'ok' };
  }

  /** It is not stopping, and can use its database. A balancer that should go on using it in an outage leaves that out. */
  @Get('readyz')
  async ready(@Query('database') database: unknown): Promise<{ status: string }> {
    if (this.isDraining) throw Problem.of('server-busy', 'This server is stopping.');
    if (database === 'optional') return { status: 'ok' };
    if (this.database.isDiskFull) throw diskFull();
    if (this.database.isStalled) throw new UnreachableError();
    await this.database.readQuickly(Prisma.sql`SELECT 1`);
    return { status: 'ok' };
  }
}
