import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Workspace } from '../../core/work/workspace.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import { type List, type Paging, TextPagedQuery } from '../../platform/http/paging.js';
import { createMenu, deleteMenu, listMenus, readMenu, updateMenu } from './menu.operations.js';
import { CreateMenu, Menu, MenuList, UpdateMenu } from './menu.schemas.js';

@ApiTags('Menus')
@Controller('api/menus')
export class MenusController {
  constructor(private readonly workspace: Workspace) {}

  @Get()
  @Operation({ summary: 'List menus by name', role: 'viewer', answer: MenuList })
  listMenus(@Caller() call: Call, @Query({ schema: TextPagedQuery }) query: Paging): Promise<List<Menu>> {
    return this.workspace.read(call, (work) => listMenus(work, query));
  }

  @Post()
  @Operation({
    summary: 'Create a menu',
    role: 'editor',
    status: 201,
    answer: Menu,
    problems: ['name-taken', 'limit-reached'],
  })
  createMenu(@Caller() call: Call, @Body({ schema: CreateMenu }) body: CreateMenu): Promise<Menu> {
    return this.workspace.write(call, (work) => createMenu(work, body));
  }

  @Get(':name')
  @Operation({ summary: 'Read a menu', role: 'viewer', answer: Menu, problems: ['not-found'] })
  readMenu(@Caller() call: Call, @Param('name') name: string): Promise<Menu> {
    return this.workspace.read(call, (work) => readMenu(work, name));
  }

  @Patch(':name')
  @Operation({
    summary: 'Change a menu',
    description:
      'Visitors see the change at once. Renaming takes the designer role, since templates go by the name.',
    role: 'editor',
    answer: Menu,
    ifMatch: 'required',
    problems: ['name-taken'],
  })
  updateMenu(
    @Caller() call: Call,
    @Param('name') name: string,
    @Body({ schema: UpdateMenu }) body: UpdateMenu,
  ): Promise<Menu> {
    return this.workspace.write(call, (work) => updateMenu(work, name, body));
  }

  @Delete(':name')
  @Operation({
    summary: 'Delete a menu',
    description: 'Its items stay in the audit log.',
    role: 'designer',
    ifMatch: 'required',
  })
  deleteMenu(@Caller() call: Call, @Param('name') name: string): Promise<void> {
    return this.workspace.write(call, (work) => deleteMenu(work, name));
  }
}
