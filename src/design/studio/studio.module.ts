import { Module } from '@nestjs/common';
import { AuthoringController } from './studio.controller.js';

@Module({ controllers: [AuthoringController] })
export class AuthoringModule {}
