import { Module } from '@nestjs/common';
import { APP_GUARD, DiscoveryModule } from '@nestjs/core';
import { AuditController } from './audit/audit.controller.js';
import { ApiGate } from './gate/api-gate.js';
import { RoleGuard } from './gate/role.guard.js';
import { LinksController } from './links/links.controller.js';
import { MeController } from './me/me.controller.js';
import { Pruning } from './pruning.js';
import { SignInsController } from './sign-ins/sign-ins.controller.js';
import { TokensController } from './tokens/tokens.controller.js';
import { UsersController } from './users/users.controller.js';

@Module({
  imports: [DiscoveryModule],
  controllers: [
    SignInsController,
    MeController,
    LinksController,
    UsersController,
    TokensController,
    AuditController,
  ],
  providers: [ApiGate, Pruning, { provide: APP_GUARD, useClass: RoleGuard }],
})
export class AccessModule {}
