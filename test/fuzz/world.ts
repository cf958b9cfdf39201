/** A site with one of everything, and the means to make another of each. */
import { newUser } from '../access/support.js';
import { post } from '../content/forms/support.js';
import { BYTES, halves, upload } from '../content/media/support.js';
import { slots } from '../support/app.js';
import { importSite, master, page } from '../transfer/import/support.js';

let made = 0;
export const freshName = () => `item${++made}`;

export const IMAGE = await halves(16, 8).png().toBuffer();
export const OLD_SITE = {
  'Site.master': master('<asp:SiteMapPath runat="server" /><a href="old.txt"></a>'),
  'Old.aspx': page(
    '<uc:Card runat="server" Tone="a" /><%$ Resources:Words, Hello %><%= x %>',
    'Title="Old" Culture="de"',
  ),
  'Card.ascx': '<%@ Control %><%= Tone %>',
  'web.config': `<configuration><system.web><pages theme="Dark"><controls><add tagPrefix="uc" tagName="Card" src="~/Card.ascx" />
    </controls></pages><urlMappings><add url="~/a.aspx" mappedUrl="~/Old.aspx" /></urlMappings></system.web></configuration>`,
  'Web.sitemap': '<siteMap><siteMapNode title="Home" url="~/Old.aspx" description="First" /></siteMap>',
  'App_GlobalResources/Words.resx': '<root><data name="Hello"><value>Hello</value></data></root>',
  'App_GlobalResources/Words.de.resx': '<root><data name="Hello"><value>Hallo</value></data></root>',
  'App_Themes/Dark/old.css': 'a { background: url("../../old.txt") }',
  'old.txt': 'Text',
};

export const PROPERTIES = [
  { name: 'text', label: 'Text', default: 'a' },
  { name: 'count', type: 'number', default: 1 },
  { name: 'day', type: 'date' },
  { name: 'link', type: 'url' },
  { name: 'rows', type: 'list', fields: [{ name: 'tone', type: 'choice', options: ['a'], default: 'a' }] },
];
export const VALUES = { text: 'b', count: 2, day: '2030-01-31', link: '/a', rows: [{ tone: 'a' }] };
export const show = (from) =>
  `{{${from}.text}} {{number ${from}.count}} {{date ${from}.day}} <a href="{{${from}.link}}"></a>` +
  `{{#each ${from}.rows}}{{tone}}{{/each}}`;

export const FORM_FIELDS = [
  { type: 'text', label: 'Name', maxLength: 2_000 },
  { type: 'number', label: 'Size', min: 0, max: 9 },
  { type: 'checkboxes', label: 'Kind', options: ['a', 'b'] },
  { type: 'email', label: 'Email' },
  { type: 'date', label: 'Day' },
];

const FRAME = `<!doctype html><html lang="{{page.locale}}"><head runat="server">{{seo feed="/"}}
<link rel="stylesheet" href="{{asset "site.css"}}"></head><body>{{#each (menu "main")}}<a href="{{url}}">{{label}}</a>{{/each}}
{{#each (breadcrumbs)}}{{label}}{{/each}}{{#each (languages)}}{{url}}{{/each}}
{{t "Hello"}} {{date page.date}} {{site.settings.phone}} ${show('page.fields')} ${slots('main', 'aside')}</body></html>`;

/** A site may have only ten. */
export async function makeRoomForWebhook({ site, one }) {
  for (const { id } of await site.all('/api/webhooks'))
    if (id !== one.webhooks?.id) await site.ok('delete', `/api/webhooks/${id}`);
}

/** By the part of a route that follows /api. Each makes one that nothing else uses. */
export const MAKERS = {
  layouts: ({ site }, name = freshName()) => site.layout(name, slots('main', 'aside')),
  components: ({ site }, name = freshName()) =>
    site.component(name, show('props'), { properties: PROPERTIES }),
  assets: ({ site }, name = `${freshName()}.css`) =>
    site.ok('post', '/api/assets', { name, source: 'a {}', publish: true }),
  pages: ({ site }) => site.page(`/${freshName()}`, 'frame', { main: 'Tides', aside: 'Fog' }),
  previews: async (world) => world.site.ok('post', '/api/previews', { page: (await MAKERS.pages(world)).id }),
  files: ({ site }) => site.ok('post', `/api/files?path=/${freshName()}.txt`, Buffer.from('Text'), BYTES),
  media: ({ site }) => upload(site, `${freshName()}.png`, IMAGE),
  'media-folders': ({ site }) => site.ok('post', '/api/media-folders', { path: freshName() }),
  menus: ({ site }, name = freshName()) =>
    site.ok('post', '/api/menus', { name, items: [{ label: 'Hello', url: '/' }] }),
  redirects: ({ site }) => site.ok('post', '/api/redirects', { from: `/${freshName()}`, to: '/' }),
  themes: ({ site }) => site.ok('post', '/api/themes', { name: freshName(), stylesheets: ['~/dark.css'] }),
  'site-settings': async ({ site }) => ({ ...(await site.get('/api/site-settings/site')), name: 'site' }),
  async strings({ site }) {
    const text = freshName();
    await site.ok('post', '/api/strings', { locale: 'de', strings: { [text]: 'Hallo' } });
    return (await site.all('/api/strings')).find(({ source }) => source === text).items.de;
  },
  async 'page-orders'({ site }) {
    const under = `/${freshName()}`;
    const { id } = await site.page(`${under}/first`, 'frame');
    await site.ok('post', '/api/pages/order', { under, pages: [id] });
    return (await site.all('/api/page-orders')).find((order) => order.under === under);
  },
  forms: ({ site }) =>
    site.ok('post', '/api/forms', {
      name: freshName(),
      fields: FORM_FIELDS,
      recipients: ['desk@example.com'],
    }),
  async webhooks(world) {
    await makeRoomForWebhook(world);
    return world.site.ok('post', '/api/webhooks', { url: world.receiver, events: ['form.submitted'] });
  },
  imports: ({ site }) => importSite(site, OLD_SITE, { publish: false }),
  sites: ({ site }) => site.ok('post', '/api/sites', { key: freshName(), name: 'Harbour' }),
  tokens: ({ site }) => site.ok('post', '/api/tokens', { name: 'Deploy', role: 'viewer' }),
  async users({ site }) {
    const { user, link } = await site.ok('post', '/api/users', {
      email: `${freshName()}@example.com`,
      role: 'editor',
    });
    return { ...user, link };
  },
  async 'sign-ins'({ app }) {
    return (await (await newUser(app, 'editor')).ok('get', '/api/me')).signIn;
  },
  async releases({ site }) {
    const { id } = await site.page(`/${freshName()}`, 'frame', {}, { publish: false });
    return { ...(await site.ok('post', '/api/releases', { items: [{ type: 'page', id }] })), page: id };
  },
  async trash(world) {
    const item = await MAKERS.pages(world);
    await world.site.ok('delete', `/api/pages/${item.id}`);
    return item;
  },
};

export const blocksOf = ({ one }) => [
  { type: 'html', html: '<p>Tides <a href="/">and fog</a></p>' },
  { type: 'component', name: 'card', properties: VALUES },
  { type: 'image', media: one.media.id },
  { type: 'form', form: one.forms.id },
  { type: 'template', source: '{{page.title}}' },
];

/** `receiver` is the URL for webhooks. `one` holds the item that reads are about, under the names of MAKERS. */
export async function makeWorld(app, receiver) {
  const site = await app.newSite({ locales: ['en', 'de'], settings: { phone: '555 0100' } });
  const one = { sites: { key: site.key } };
  const world = { app, site, receiver, one };
  one.assets = await MAKERS.assets(world, 'site.css');
  one.components = await MAKERS.components(world, 'card');
  one.menus = await MAKERS.menus(world, 'main');
  one.layouts = await site.layout('frame', FRAME, { fields: PROPERTIES });
  for (const kind of Object.keys(MAKERS).filter((name) => name !== 'pages'))
    one[kind] ??= await MAKERS[kind](world);
  one.pages = await site.page('/', 'frame', { main: blocksOf(world) }, { fields: VALUES });
  await post(site, one.forms, { name: 'A' }, {}, '/');
  return world;
}
