import { Body, Controller, Get, Inject, Patch, Post, Query } from '@nestjs/common';
import { ApiParam, ApiTags } from '@nestjs/swagger';
import type { Site } from '../../core/site/site.js';
import { Workspace } from '../../core/work/workspace.js';
import { Database } from '../../platform/database/database.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import type { List } from '../../platform/http/paging.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';
import { checkNotAdminHost, createSite, listSites, updateSite } from './site.operations.js';
import { CreateSite, SiteList, SiteQuery, SiteResource, UpdateSite, UpdateThemes } from './site.schemas.js';

/** The guard reads it, and it reaches each operation as the site of the call. */
const KeyInPath = ApiParam({ name: 'key', type: String, description: "A site's key." });

@ApiTags('Sites')
@Controller('api/sites')
export class SitesController {
  constructor(
    private readonly workspace: Workspace,
    private readonly database: Database,
    @Inject(SERVER_OPTIONS) private readonly options: ServerOptions,
  ) {}

  @Get()
  @Operation({
    summary: 'List the sites on which you have a role, by key',
    role: 'viewer',
    answer: SiteList,
    perSite: false,
  })
  listSites(@Caller() { actor }: Call, @Query({ schema: SiteQuery }) query: SiteQuery): Promise<List<Site>> {
    return listSites(this.database.client, actor, query);
  }

  @Post()
  @Operation({
    summary: 'Create a site',
    description: 'The role must be held on every site.',
    role: 'administrator',
    status: 201,
    answer: SiteResource,
    perSite: false,
    problems: ['name-taken', 'host-taken', 'unknown-locale'],
  })
  createSite(@Caller() { actor }: Call, @Body({ schema: CreateSite }) body: CreateSite): Promise<Site> {
    checkNotAdminHost(body, this.options);
    return this.workspace.write({ actor }, (work) => createSite(work, body));
  }

  @Get(':key')
  @KeyInPath
  @Operation({
    summary: 'Read a site',
    role: 'viewer',
    answer: SiteResource,
    perSite: false,
    problems: ['site-not-found'],
  })
  readSite(@Caller() call: Call): Promise<Site> {
    return this.workspace.read(call, (work) => Promise.resolve(work.site));
  }

  @Patch(':key')
  @KeyInPath
  @Operation({
    summary: 'Change a site, live at once',
    description: 'Changing `hosts` takes the administrator role on every site.',
    role: 'administrator',
    answer: SiteResource,
    perSite: false,
    ifMatch: 'required',
    problems: ['site-not-found', 'host-taken', 'unknown-locale', 'in-use', 'template'],
  })
  updateSite(@Caller() call: Call, @Body({ schema: UpdateSite }) body: UpdateSite): Promise<Site> {
    checkNotAdminHost(body, this.options);
    return this.workspace.write(call, (work) => updateSite(work, body));
  }

  @Patch(':key/themes')
  @KeyInPath
  @Operation({
    summary: "Replace a site's themes, live at once",
    role: 'designer',
    answer: SiteResource,
    perSite: false,
    ifMatch: 'required',
    problems: ['site-not-found', 'in-use', 'template'],
  })
  updateThemes(@Caller() call: Call, @Body({ schema: UpdateThemes }) body: UpdateThemes): Promise<Site> {
    return this.workspace.write(call, (work) => updateSite(work, body));
  }
}
