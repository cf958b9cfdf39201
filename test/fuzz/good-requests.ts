/** A request that each operation accepts, so that a spoilt copy gets as far as its one fault allows. */
import { newUser, PASSWORD, tokenOf } from '../access/support.js';
import { post, submissionsOf } from '../content/forms/support.js';
import { slots } from '../support/app.js';
import { query } from '../support/database.js';
import { zipOf } from '../transfer/import/support.js';
import {
  blocksOf,
  FORM_FIELDS,
  freshName,
  IMAGE,
  makeRoomForWebhook,
  MAKERS,
  OLD_SITE,
  PROPERTIES,
  show,
  VALUES,
} from './world.js';

const body = (make) => async (world, item) => ({ body: await make(world, item) });
const freshPath = () => `/${freshName()}`;
const inAYear = () => new Date(Date.now() + 365 * 86_400_000).toISOString();
const MOVE = { move: { aside: 'main' } };

const layout = body(() => ({ name: freshName(), source: slots('main'), fields: PROPERTIES, publish: true }));
const component = body(() => ({
  name: freshName(),
  source: show('props'),
  properties: PROPERTIES,
  publish: true,
}));
const asset = body(() => ({ name: `${freshName()}.css`, source: 'b {}', publish: true }));
const form = body(() => ({ name: freshName(), fields: FORM_FIELDS, recipients: ['desk@example.com'] }));
const redirect = body(() => ({ from: freshPath(), to: '/' }));
const theme = body(() => ({ name: freshName(), stylesheets: ['~/dark.css', 'asset:site.css'] }));
const folder = body(() => ({ path: freshName() }));
const menu = body(({ one }) => ({
  name: freshName(),
  items: [{ page: one.pages.id, children: [{ label: 'A', url: '/a' }] }],
}));
const webhook = body(({ receiver }) => ({ url: receiver, events: ['form.submitted'] }));
const access = ({ site }) => ({ name: 'Editor', role: 'editor', siteRoles: { [site.key]: 'designer' } });
const themes = { dark: ['~/dark.css'] };
const siteFields = () => ({
  name: 'Harbour',
  hosts: [`${freshName()}.test`],
  locales: ['en', 'de'],
  settings: { phone: '555 0100' },
  fallbacks: { de: 'en' },
  themes,
});
const pageFields = (world) => ({
  title: 'Tides',
  layout: 'frame',
  contents: { main: blocksOf(world), aside: 'Fog' },
  fields: VALUES,
  options: {},
  publish: true,
});

async function pushItem({ site }) {
  return (await site.get('/api/pushes/items')).items.find(({ name }) => name === 'frame');
}

async function submission({ site, one }) {
  await post(site, one.forms, { name: 'A' }, { 'X-Forwarded-For': freshAddress() }, '/');
  return { path: { name: one.forms.name, id: (await submissionsOf(site, one.forms))[0].id } };
}

let visitors = 0;
/** What a trusted proxy would report, so that no limit for one address ends the run early. */
export const freshAddress = () => `2001:db8:${(++visitors % 0x10000).toString(16)}::1`;

async function trashedMedia({ site }, { id }) {
  await site.ok('delete', `/api/media/${id}`);
}

/** The set-up link works once, and only while there is no administrator. */
async function reopenSetup({ app }) {
  const sql = (text, values) => query(app.databaseUrl, text, values);
  app.setupLink ??= (await sql(`SELECT to_json(l) AS link FROM access_links l WHERE kind = 'setup'`))[0].link;
  await sql(`DELETE FROM users WHERE role = 'administrator'`);
  await sql(
    'INSERT INTO access_links SELECT * FROM json_populate_record(null::access_links, $1) ON CONFLICT DO NOTHING',
    [app.setupLink],
  );
  return tokenOf(app.setupPath);
}

/** By operation id: what it needs besides the item that its path names. Most need nothing. */
const EXTRAS = {
  createLayout: layout,
  updateLayout: layout,
  async publishLayout({ site }, { id }) {
    await site.page(freshPath(), id, { main: 'Tides', aside: 'Fog' });
    await site.ok('patch', `/api/layouts/${id}`, { source: slots('main') });
    return { body: MOVE };
  },
  renamePlaceholder: body(() => ({ to: 'other' })),
  renameProperty: () => ({ path: { property: 'rows.tone' }, body: { to: 'other' } }),
  async renameField({ site }, { id }) {
    await site.ok('patch', `/api/layouts/${id}`, { fields: [{ name: 'topic' }] });
    return { path: { field: 'topic' }, body: { to: 'other' } };
  },
  listFieldUsers: () => ({ path: { field: 'text' } }),
  listSettingUsers: () => ({ path: { name: 'phone' } }),
  createTheme: theme,
  updateTheme: theme,
  updateSiteSettings: body(() => ({ ...siteFields(), hosts: undefined, themes: undefined })),
  createComponent: component,
  updateComponent: component,
  createAsset: asset,
  updateAsset: asset,
  createPage: body(pageFields),
  updatePage: body((world) => ({ ...pageFields(world), move: {}, discard: [] })),
  movePages: body(async (world) => ({
    from: (await MAKERS.pages(world)).path,
    to: freshPath(),
    publish: true,
  })),
  orderPages: body(async (world) => ({ under: '/', pages: [(await MAKERS.pages(world)).id] })),
  translatePage: body(() => ({ locale: 'de' })),
  translateStrings: body(() => ({ locale: 'de', strings: { Hello: 'Hallo' } })),
  readReleasePageImpact: (_, { page }) => ({ path: { page } }),
  createPreview: body(({ one }) => ({ page: one.pages.id, drafts: [{ type: 'layout', id: 'frame' }] })),
  async reassignUnplaced(world) {
    const { site } = world;
    const { name } = await MAKERS.layouts(world);
    const { id } = await site.page(freshPath(), name, { aside: 'Fog' });
    await site.ok('patch', `/api/layouts/${name}`, {
      source: slots('main'),
      publish: true,
      allowUnplaced: true,
    });
    return { body: { layout: name, ...MOVE, pages: [id], publish: true } };
  },
  createRelease: body(async (world) => ({
    items: [{ type: 'page', id: (await MAKERS.pages(world)).id, action: 'unpublish' }],
    at: inAYear(),
  })),
  updateRelease: body((_, { page }) => ({ items: [{ type: 'page', id: page, move: {} }], at: inAYear() })),
  rollBackRelease: async ({ site }, { id }) => void (await site.ok('post', `/api/releases/${id}/publish`)),

  uploadFile: () => ({ query: { path: `${freshPath()}.txt` }, body: Buffer.from('Text') }),
  updateFile: body(() => ({ published: false })),
  uploadMedia: () => ({ query: { name: `${freshName()}.png` }, body: IMAGE }),
  replaceMedia: body(() =>
    Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><g/></svg>`),
  ),
  updateMedia: body(() => ({ focalPoint: { x: 1, y: 1 } })),
  restoreMedia: trashedMedia,
  purgeMedia: trashedMedia,
  createMediaFolder: folder,
  moveMediaFolder: folder,
  // A site of its own, since one that has the files already would skip them. A fixed date gives the same bytes.
  startImport: async ({ app }) => ({
    query: { site: (await app.newSite()).key, wait: true, publish: true },
    body: await zipOf(OLD_SITE, () => ({ mtime: new Date(2030, 0) })),
  }),

  readPushContent: async (world) => ({
    query: { type: 'layout', name: 'frame', digest: (await pushItem(world)).live.digest },
  }),
  async readPushBytes({ site }) {
    const { path } = await site.ok('post', `/api/files?path=${freshPath()}.txt`, Buffer.from('Text'), {
      'Content-Type': 'application/octet-stream',
    });
    const query = { type: 'file', name: path.slice(1) };
    const { items } = await site.ok('post', '/api/pushes/listing', { names: [query] });
    return { query: { ...query, digest: items[0].live.digest } };
  },
  uploadPushBytes: () => ({ query: { type: 'file', name: 'a.txt' }, body: Buffer.from('Text') }),
  createPushListing: body(() => ({ design: true, names: [{ type: 'menu', name: 'main' }] })),
  readPushImpact: async ({ site }) => ({ query: { run: (await site.get('/api/layouts/frame/impact')).run } }),
  async createPush(world) {
    const { id, version, name } = await MAKERS.layouts(world);
    const changes = [
      { type: 'layout', name, item: { id, version }, content: { source: slots('main') }, ...MOVE },
      { type: 'component', name: freshName(), content: { source: 'a', properties: [{ name: 'text' }] } },
      { type: 'asset', name: `${freshName()}.css`, content: { source: 'a {}' } },
    ];
    const matches = [{ type: 'layout', name: 'frame', digest: (await pushItem(world)).live.digest }];
    return { body: { mode: 'publish', folder: 'site', changes, matches } };
  },

  createSite: body(() => ({ key: freshName(), ...siteFields() })),
  updateSite: body(siteFields),
  updateThemes: body(() => ({ themes })),
  createMenu: menu,
  updateMenu: menu,
  createRedirect: redirect,
  updateRedirect: redirect,
  importRedirects: body(() =>
    Buffer.from(`from,to,status\r\n${freshPath()},/,301\r\n"${freshPath()}",/a?b#c,302\r\n`),
  ),
  createForm: form,
  updateForm: form,
  previewForm: body(() => ({ fields: FORM_FIELDS })),
  deleteFormSubmission: submission,
  resendFormSubmission: submission,
  readPublicPage: () => ({ query: { path: '/' } }),
  searchPublicPages: () => ({ query: { q: 'tides' } }),
  createWebhook: (world) => makeRoomForWebhook(world).then(() => webhook(world)),
  updateWebhook: webhook,
  resendWebhookDelivery: async ({ site }, { id }) => ({
    path: { delivery: (await site.ok('post', `/api/webhooks/${id}/test`)).id },
  }),

  signIn: async ({ app }) => ({
    header: { 'X-Forwarded-For': freshAddress() },
    body: { email: (await newUser(app, 'editor')).user.email, password: PASSWORD },
  }),
  async changePassword({ app }) {
    const cookie = Array.from((await newUser(app, 'editor')).cookies, (pair) => pair.join('=')).join('; ');
    return {
      header: {
        Authorization: undefined,
        Cookie: cookie,
        'X-Masterpage-CSRF': '1',
        'X-Forwarded-For': freshAddress(),
      },
      body: { currentPassword: PASSWORD, password: `${PASSWORD} too` },
    };
  },
  completeSetup: body(async (world) => ({
    token: await reopenSetup(world),
    email: `${freshName()}@example.com`,
    name: 'Owner',
    password: PASSWORD,
  })),
  inspectLink: body(({ one }) => ({ token: tokenOf(one.users.link.url) })),
  acceptLink: body(async (world) => ({
    token: tokenOf((await MAKERS.users(world)).link.url),
    password: PASSWORD,
  })),
  inviteUser: body((world) => ({ email: `${freshName()}@example.com`, ...access(world) })),
  updateUser: body(access),
  createToken: body(() => ({ name: 'Deploy', role: 'viewer' })),
};

/** A read is about the world's own item, and a write about a new one. A body starts as the document's example. */
export async function goodRequest(
  world,
  { operationId, template, method, parameters, requestBody },
  schemas,
) {
  const kind = template.split('/')[2];
  const item = !template.includes('{')
    ? {}
    : method === 'GET'
      ? (world.one[kind] ?? {})
      : await MAKERS[kind](world);
  const extra = (await EXTRAS[operationId]?.(world, item)) ?? {};
  const takes = (name) => parameters.some((parameter) => parameter.name === name);
  // A change may rename its item, and is sent again and again.
  const name = method === 'PATCH' ? item.id : item.name;
  const known = { ...item, name, page: world.one.pages.id, number: 1, placeholder: 'main', ...extra.path };
  const schema = requestBody?.content['application/json']?.schema;
  return {
    id: item.id,
    path: Object.fromEntries(Array.from(template.matchAll(/\{(\w+)\}/g), ([, name]) => [name, known[name]])),
    query: { ...(takes('site') && { site: world.site.key }), ...extra.query },
    header: {
      ...(takes('If-Match') && { 'If-Match': '*' }),
      ...(takes('X-Masterpage-CSRF') && { 'X-Masterpage-CSRF': '1' }),
      ...extra.header,
    },
    body: extra.body ?? (schema && (schemas[schema.$ref?.split('/').at(-1)]?.example ?? {})),
  };
}
