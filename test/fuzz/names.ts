/** Uses a name that every object inherits as the name of one thing of each kind. */
import { post, submissionsOf } from '../content/forms/support.js';
import { upload } from '../content/media/support.js';
import { block } from '../host/mount/support.js';
import { importSite, master, page } from '../transfer/import/support.js';
import { IMAGE } from './world.js';

const MARK = 'Shown here';

/** Publishes a page at the name, and gives its HTML. */
async function shown(site, name, source, { layout, page: fields, contents } = {}) {
  await site.layout('frame', source, layout);
  await site.page(`/${name}`, 'frame', contents, fields);
  return site.html(`/${name}`);
}

const withSite = (site, fields) => site.ok('patch', `/api/sites/${site.key}`, fields);

/** Each gets an empty site, and gives text that must hold MARK, unless a call is refused. */
const USES = {
  async layout(site, name) {
    await site.layout(name, `${MARK}{{placeholder "main"}}`);
    return shown(site, name, '', { layout: { parent: name } });
  },
  async component(site, name) {
    await site.component(name, MARK);
    return shown(site, name, `{{component "${name}"}}`);
  },
  placeholder: (site, name) => shown(site, name, `{{placeholder "${name}"}}`, { contents: { [name]: MARK } }),
  async 'renamed placeholder'(site, name) {
    await shown(site, name, '{{placeholder "main"}}', { contents: { main: MARK } });
    await site.ok('post', '/api/layouts/frame/placeholders/main/rename', { to: name });
    const [{ id }] = await site.all('/api/pages');
    await site.ok('patch', `/api/pages/${id}`, { title: 'Other', publish: true });
    await site.get(`/api/pages/${id}/compare?from=1`);
    const { placeholders } = await site.get(`/api/public/page?path=/${name}`);
    const { contents } = await site.get(`/api/pages/${id}`);
    return Object.hasOwn(contents, name) && Object.hasOwn(placeholders, name) && site.html(`/${name}`);
  },
  async 'unfilled placeholder'(site, name) {
    await shown(site, name, `{{#placeholder "${name}"}}${MARK}{{/placeholder}}{{placeholder "main"}}`);
    await site.ok('patch', '/api/layouts/frame', { source: MARK, publish: true, move: {} });
    return site.html(`/${name}`);
  },
  async property(site, name) {
    await site.component('card', `{{props.${name}}}`, { properties: [{ name, default: MARK }] });
    return shown(site, name, '{{placeholder "main"}}', {
      contents: { main: { type: 'component', name: 'card' } },
    });
  },
  field: (site, name) =>
    shown(site, name, `{{page.fields.${name}}}`, { layout: { fields: [{ name, default: MARK }] } }),
  'filled field': (site, name) =>
    shown(site, name, `{{page.fields.${name}}}`, {
      layout: { fields: [{ name }] },
      page: { fields: { [name]: MARK } },
    }),
  async setting(site, name) {
    await withSite(site, { settings: { [name]: MARK } });
    return shown(site, name, `{{site.settings.${name}}}`);
  },
  'missing setting': (site, name) => shown(site, name, `{{default site.settings.${name} "${MARK}"}}`),
  async theme(site, name) {
    await withSite(site, { themes: { [name]: ['/a.css'] } });
    const html = await shown(site, name, '<head runat="server"></head>', {
      page: { options: { theme: name } },
    });
    return html.replace('/a.css', MARK);
  },
  async locale(site, name) {
    await withSite(site, { locales: ['en', name] });
    return shown(site, name, `{{t "${MARK}"}}{{date page.date}}{{number 1}}`, {
      page: { locale: (await site.get(`/api/sites/${site.key}`)).locales[1] },
    });
  },
  async string(site, name) {
    await site.ok('post', '/api/strings', { locale: 'en', strings: { [name]: MARK } });
    return shown(site, name, `{{t "${name}"}}`);
  },
  blank: (site, name) => shown(site, name, `{{t "{${name}}" ${name}="${MARK}"}}`),
  async menu(site, name) {
    await site.ok('post', '/api/menus', { name, items: [{ label: name, children: [{ label: MARK }] }] });
    return shown(site, name, `{{#each (menu "${name}")}}{{#each children}}{{label}}{{/each}}{{/each}}`);
  },
  async 'form field'(site, name) {
    const form = await site.ok('post', '/api/forms', { name, fields: [{ type: 'text', label: name }] });
    await shown(site, name, `{{form "${name}"}}`);
    await post(site, form, [[form.fields[0].key, MARK]], {}, `/${name}`);
    return (await submissionsOf(site, form))[0].answers[0].value;
  },
  control: (site, name) =>
    shown(site, name, '<form runat="server">{{placeholder "main"}}</form>', {
      contents: { main: block(`<input id="${name}" runat="server" ${name}="a" value="${MARK}">`) },
    }),
  async 'media file'(site, name) {
    const { id } = await upload(site, name, IMAGE, { folder: name, alt: MARK });
    return shown(site, name, `{{image "${id}"}}`);
  },
  async 'imported placeholder'(site, name) {
    const [frame, content] = [master(), page(MARK)].map((text) => text.replace('"Main"', `"${name}"`));
    await importSite(site, { 'Site.master': frame, [`${name}/${name}.aspx`]: content }, { strict: true });
    return site.html(`/${name}/${name}.aspx`);
  },
};

export const KINDS_OF_NAME = Object.keys(USES);

/** `works`, `refused`, or what went wrong. */
export async function outcomeOfName(site, kind, name) {
  try {
    const text = String(await USES[kind](site, name));
    return text.includes(MARK) && !/native code|\[object /.test(text)
      ? 'works'
      : `it gave ${text.slice(0, 300)}`;
  } catch (error) {
    return /^(?:\w+ \/api\S*|The import) answered (?:400|422)/.test(error.message)
      ? 'refused'
      : error.message;
  }
}
