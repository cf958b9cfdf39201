import { Body, Controller, Param, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Workspace } from '../../core/work/workspace.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import { RenameProperty } from '../../platform/http/properties.js';
import { renameComponentProperty } from './component.operations.js';
import { Component } from './component.schemas.js';

@ApiTags('Components')
@Controller('api/components/:name/properties')
export class PropertiesController {
  constructor(private readonly workspace: Workspace) {}

  @Post(':property/rename')
  @Operation({
    summary: 'Rename a property, or one of its options, everywhere',
    description:
      'Blocks keep their values and templates follow, drafts and live versions alike. No draft is published.',
    role: 'designer',
    answer: Component,
    ifMatch: 'optional',
    problems: ['name-taken', 'in-use', 'invalid-rename', 'template'],
  })
  renameProperty(
    @Caller() call: Call,
    @Param('name') name: string,
    @Param('property') property: string,
    @Body({ schema: RenameProperty }) body: RenameProperty,
  ): Promise<Component> {
    return this.workspace.write(call, (work) => renameComponentProperty(work, name, property, body));
  }
}
