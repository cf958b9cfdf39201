import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { type IncomingMessage, request } from 'node:http';
import { text } from 'node:stream/consumers';

const COMPONENTS = [
  { name: 'vacancies', codeBehind: 'Vacancies' },
  { name: 'note', properties: [{ name: 'text', required: true }] },
];

const LAYOUTS = [
  { name: 'site', codeBehind: 'SiteMaster' },
  { name: 'article', parent: 'site' },
  { name: 'counted', codeBehind: 'CountedMaster' },
  { name: 'counted-nested', codeBehind: 'NestedCountedMaster', parent: 'counted' },
];

/** Those with a `file` hold it as a template block. */
const PAGES = [
  { path: '/', title: 'Harbour', file: 'home' },
  { path: '/404', title: 'Not on the chart', file: 'not-found' },
  { path: '/controls', title: 'Server controls', file: 'controls', codeBehind: 'ControlsPage' },
  { path: '/delegates', title: 'Render delegates', file: 'delegates', codeBehind: 'DelegatesPage' },
  { path: '/basket', title: 'Chandlery', file: 'basket', codeBehind: 'BasketPage' },
  { path: '/booking', title: 'Book a berth', file: 'booking', codeBehind: 'BookingPage' },
  {
    path: '/options',
    title: 'Page options',
    file: 'options',
    codeBehind: 'OptionsPage',
    options: { encoding: 'windows-1252' },
  },
  { path: '/count', title: 'How many placeholders?', file: 'count', codeBehind: 'CountPage' },
  { path: '/count/flat', title: 'One master', layout: 'counted', codeBehind: 'CountedPage' },
  { path: '/count/nested', title: 'Two masters', layout: 'counted-nested', codeBehind: 'CountedPage' },
];

/** Puts the files of `site/` into an empty database, over the REST API. From then on they are the admin's to edit. */
export async function seed(origin: string, token: string, adminOrigin = ''): Promise<void> {
  // Once the admin has an origin, the API answers only under that name, which fetch() cannot give.
  const { host } = new URL(adminOrigin || origin);
  const headers = {
    host,
    authorization: `Bearer ${token}`,
    'content-type': 'application/json',
    'if-match': '*',
  };
  const call = async (method: string, path: string, body?: object): Promise<unknown> => {
    const sent = request(`${origin}/api/${path}`, { method, headers }).end(JSON.stringify(body));
    const [response] = (await once(sent, 'response')) as [IncomingMessage];
    const answer = await text(response);
    if (Number(response.statusCode) >= 300) throw new Error(`${method} /api/${path} was refused: ${answer}`);
    return JSON.parse(answer);
  };
  const read = (file: string): Promise<string> =>
    readFile(new URL(`../site/${file}.hbs`, import.meta.url), 'utf8');

  const { items } = (await call('GET', 'layouts')) as { items: unknown[] };
  if (items.length > 0) return;
  await call('PATCH', 'sites/default', { name: 'Harbour', themes: { night: ['~/night.css'] } });
  for (const component of COMPONENTS)
    await call('POST', 'components', {
      ...component,
      source: await read(`components/${component.name}`),
      publish: true,
    });
  for (const layout of LAYOUTS)
    await call('POST', 'layouts', { ...layout, source: await read(`layouts/${layout.name}`), publish: true });
  for (const { file, ...page } of PAGES) {
    const contents =
      file === undefined ? {} : { main: { type: 'template', source: await read(`pages/${file}`) } };
    await call('POST', 'pages', { layout: 'article', ...page, contents, publish: true });
  }
}
