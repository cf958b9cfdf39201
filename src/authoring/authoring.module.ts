import { Module } from '@nestjs/common';
import { AuthoringController } from './authoring.controller.js';

@Module({ controllers: [AuthoringController] })
export class AuthoringModule {}
