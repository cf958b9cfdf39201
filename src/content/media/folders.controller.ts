import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Workspace } from '../../core/work/workspace.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import { type List, type Paging, TextPagedQuery } from '../../platform/http/paging.js';
import { createFolder, deleteFolder, listFolders, moveFolder, readFolder } from './folder.operations.js';
import { MediaFolder, MediaFolderList, SaveMediaFolder } from './media.schemas.js';

@ApiTags('Media')
@Controller('api/media-folders')
export class FoldersController {
  constructor(private readonly workspace: Workspace) {}

  @Get()
  @Operation({ summary: 'List the folders by path', role: 'viewer', answer: MediaFolderList })
  listMediaFolders(
    @Caller() call: Call,
    @Query({ schema: TextPagedQuery }) paging: Paging,
  ): Promise<List<MediaFolder>> {
    return this.workspace.read(call, (work) => listFolders(work, paging));
  }

  @Post()
  @Operation({
    summary: 'Create a folder',
    role: 'editor',
    status: 201,
    answer: MediaFolder,
    problems: ['name-taken', 'limit-reached'],
  })
  createMediaFolder(
    @Caller() call: Call,
    @Body({ schema: SaveMediaFolder }) body: SaveMediaFolder,
  ): Promise<MediaFolder> {
    return this.workspace.write(call, (work) => createFolder(work, body));
  }

  @Get(':id')
  @Operation({ summary: 'Read a folder', role: 'viewer', answer: MediaFolder, problems: ['not-found'] })
  readMediaFolder(@Caller() call: Call, @Param('id') id: string): Promise<MediaFolder> {
    return this.workspace.read(call, (work) => readFolder(work, id));
  }

  @Patch(':id')
  @Operation({
    summary: 'Rename or move a folder, with all that is in it',
    role: 'editor',
    answer: MediaFolder,
    ifMatch: 'required',
    problems: ['name-taken', 'invalid-move', 'limit-reached'],
  })
  moveMediaFolder(
    @Caller() call: Call,
    @Param('id') id: string,
    @Body({ schema: SaveMediaFolder }) body: SaveMediaFolder,
  ): Promise<MediaFolder> {
    return this.workspace.write(call, (work) => moveFolder(work, id, body));
  }

  @Delete(':id')
  @Operation({ summary: 'Delete an empty folder', role: 'editor', ifMatch: 'required', problems: ['in-use'] })
  deleteMediaFolder(@Caller() call: Call, @Param('id') id: string): Promise<void> {
    return this.workspace.write(call, (work) => deleteFolder(work, id));
  }
}
