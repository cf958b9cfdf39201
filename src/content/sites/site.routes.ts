import { ApiParam } from '@nestjs/swagger';
import { route } from '../../core/work/routes.js';
import { checkNotAdminHost, createSite, listSites, updateSite } from './site.operations.js';
import { CreateSite, SiteList, SiteQuery, SiteResource, UpdateSite, UpdateThemes } from './site.schemas.js';

/** The guard reads it, and it reaches each operation as the site of the call. */
const KEY_IN_PATH = ApiParam({ name: 'key', type: String, description: "A site's key." });

export const SITE_ROUTES = [
  route({
    id: 'listSites',
    at: 'GET sites',
    summary: 'List the sites on which you have a role, by key',
    role: 'viewer',
    answer: SiteList,
    perSite: false,
    query: SiteQuery,
    handle: ({ call, query, database }) => listSites(database.client, call.actor, query),
  }),
  route({
    id: 'createSite',
    at: 'POST sites',
    summary: 'Create a site',
    description: 'The role must be held on every site.',
    role: 'administrator',
    status: 201,
    answer: SiteResource,
    perSite: false,
    problems: ['name-taken', 'host-taken', 'unknown-locale'],
    body: CreateSite,
    handle({ call, body, options, workspace }) {
      checkNotAdminHost(body, options);
      return workspace.write({ actor: call.actor }, (work) => createSite(work, body));
    },
  }),
  route({
    id: 'readSite',
    at: 'GET sites/:key',
    summary: 'Read a site',
    role: 'viewer',
    answer: SiteResource,
    perSite: false,
    problems: ['site-not-found'],
    decorators: [KEY_IN_PATH],
    run: (work) => Promise.resolve(work.site),
  }),
  route({
    id: 'updateSite',
    at: 'PATCH sites/:key',
    summary: 'Change a site, live at once',
    description: 'Changing `hosts` takes the administrator role on every site.',
    role: 'administrator',
    answer: SiteResource,
    perSite: false,
    ifMatch: 'required',
    problems: ['site-not-found', 'host-taken', 'unknown-locale', 'in-use', 'template'],
    body: UpdateSite,
    decorators: [KEY_IN_PATH],
    handle({ call, body, options, workspace }) {
      checkNotAdminHost(body, options);
      return workspace.write(call, (work) => updateSite(work, body));
    },
  }),
  route({
    id: 'updateThemes',
    at: 'PATCH sites/:key/themes',
    summary: "Replace a site's themes, live at once",
    role: 'designer',
    answer: SiteResource,
    perSite: false,
    ifMatch: 'required',
    problems: ['site-not-found', 'in-use', 'template'],
    body: UpdateThemes,
    decorators: [KEY_IN_PATH],
    run: (work, { body }) => updateSite(work, body),
  }),
];
