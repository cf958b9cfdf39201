import { declaredFields } from '../../core/pages/page-details.js';
import { Controller, Get, Param, Query, type Type as Class } from '@nestjs/common';
import { ApiOperation, ApiParam, ApiTags } from '@nestjs/swagger';
import { fileKind } from '../../content/files/file.kind.js';
import { formKind, formSubject } from '../../content/forms/form.kind.js';
import { mediaSubject } from '../../content/media/media.operations.js';
import { readMedia } from '../../content/media/media.views.js';
import { menuKind } from '../../content/navigation/menu.kind.js';
import { redirectKind } from '../../content/redirects/redirect.kind.js';
import { findLayout, findNamed } from '../../core/items/named-items.js';
import { findPage } from '../../core/pages/page-store.js';
import { redirectsTo } from '../../core/publishing/old-addresses.js';
import type { Subject, Usage } from '../../core/references/dependants.js';
import { completeBeforeReading } from '../../core/references/index-revisions.js';
import type { Reference } from '../../core/references/references.js';
import { pathKeyOf } from '../../core/site/paths.js';
import type { Work } from '../../core/work/work.js';
import { Workspace } from '../../core/work/workspace.js';
import { ANY_NAME, foldCase } from '../../engine/index.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import { type List, type Paging, TextPagedQuery } from '../../platform/http/paging.js';
import { notFound } from '../../platform/http/problem.js';
import { UsageList } from './usage.schemas.js';
import { directUsers, usersOfPlaceholder, usersOfTemplate } from './used-by.js';

type Params = Readonly<Record<'id' | 'name' | 'placeholder' | 'field', string>>;
type ListUsers = (work: Work, params: Params, paging: Paging) => Promise<List<Usage>>;

const pathReference = (path: string): Reference => ({ type: 'path', key: pathKeyOf(path) });

function atAnyRemove(type: 'component' | 'asset'): ListUsers {
  return async (work, { name }, paging) =>
    usersOfTemplate(work, (await findNamed(work, type, name)).id, paging);
}

/** A link leads to a page by its id, by either of its paths, or by way of a redirect. */
async function pageSubject(work: Work, id: string): Promise<Subject> {
  const { id: pageId, draft, published = draft } = await findPage(work, id);
  const keys = await redirectsTo(work, 'pageId', [pageId]);
  // A redirect rests while a live page has its path.
  const taken = await work.db.page.findMany({ where: { siteId: work.site.id, livePathKey: { in: keys } } });
  const paths = [
    draft.path,
    published.path,
    ...keys.filter((key) => !taken.some(({ livePathKey }) => livePathKey === key)),
  ];
  return { id: pageId, references: [{ type: 'page', key: pageId }, ...paths.map(pathReference)] };
}

/** A template that takes all the settings or fields as one value may read any of them. */
function namedValue(type: 'setting' | 'field', name: string, exists: boolean): Subject {
  if (!exists) throw notFound(type, name);
  return { references: [name, ANY_NAME].map((key) => ({ type, key })) };
}

export const USED_BY_CONTROLLERS = [
  usedBy(
    'Layout',
    'layouts/:name',
    'all that builds on a layout, at any remove',
    async (work, { name }, paging) => usersOfTemplate(work, (await findLayout(work, name)).id, paging),
  ),
  usedBy(
    'Component',
    'components/:name',
    'all that places a component, at any remove',
    atAnyRemove('component'),
  ),
  usedBy('Asset', 'assets/:name', 'all that loads an asset, at any remove', atAnyRemove('asset')),
  usedBy(
    'Placeholder',
    'layouts/:name/placeholders/:placeholder',
    'all whose content comes out in a placeholder',
    (work, { name, placeholder }, paging) => usersOfPlaceholder(work, name, placeholder, paging),
  ),
  directlyUsedBy('Page', 'pages/:id', (work, { id }) => pageSubject(work, id)),
  directlyUsedBy('Media', 'media/:id', async (work, { id }) => mediaSubject(await readMedia(work, id))),
  directlyUsedBy('File', 'files/:id', async (work, { id }) => ({
    references: [pathReference((await fileKind.find(work, id)).name)],
  })),
  directlyUsedBy('Redirect', 'redirects/:id', async (work, { id }) => ({
    references: [pathReference((await redirectKind.find(work, id)).name)],
  })),
  directlyUsedBy('Form', 'forms/:name', async (work, { name }) => {
    const form = await formKind.find(work, name);
    return formSubject(form.name, form.id);
  }),
  directlyUsedBy('Menu', 'menus/:name', async (work, { name }) => ({
    references: [{ type: 'menu', key: foldCase((await menuKind.find(work, name)).name) }],
  })),
  directlyUsedBy('Theme', 'themes/:name', ({ site }, { name }) => {
    if (!Object.hasOwn(site.themes, name)) throw notFound('theme', name);
    return { references: [{ type: 'theme', key: name }] };
  }),
  directlyUsedBy('Setting', 'settings/site/values/:name', ({ site }, { name }) =>
    namedValue('setting', name, Object.hasOwn(site.settings, name)),
  ),
  directlyUsedBy('Field', 'layouts/:name/fields/:field', async (work, { name, field }) => {
    const [{ id }, { drafts, live }] = [await findLayout(work, name), await work.design()];
    const declared = [drafts, live].flatMap((library) => declaredFields(library, id));
    return namedValue(
      'field',
      field,
      declared.some((one) => one.name === field),
    );
  }),
];

function directlyUsedBy(
  noun: string,
  route: string,
  subjectOf: (work: Work, params: Params) => Subject | Promise<Subject>,
): Class {
  return usedBy(
    noun,
    route,
    `what points at ${noun === 'Media' ? 'a media file' : `a ${noun.toLowerCase()}`}`,
    async (work, params, paging) => directUsers(work, await subjectOf(work, params), paging),
  );
}

function usedBy(noun: string, route: string, listed: string, list: ListUsers): Class {
  @ApiTags('Usage')
  @Controller(`api/${route}/used-by`)
  class UsedByController {
    constructor(private readonly workspace: Workspace) {}

    @Get()
    @Operation({ summary: `List ${listed}`, role: 'viewer', answer: UsageList, problems: ['not-found'] })
    @ApiOperation({ operationId: `list${noun}Users` })
    async list(
      @Caller() call: Call,
      @Param() params: Params,
      @Query({ schema: TextPagedQuery }) paging: Paging,
    ): Promise<List<Usage>> {
      await completeBeforeReading(this.workspace, call);
      return this.workspace.read(call, (work) => list(work, params, paging));
    }
  }
  for (const name of route.match(/(?<=:)\w+/g) ?? []) ApiParam({ name, type: String })(UsedByController);
  return UsedByController;
}
