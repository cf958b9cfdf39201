// How long everyday changes take through the API, and the largest that one call can make.
import sharp from 'sharp';
import { median, rounded } from './support.js';

let made = 0;
const post = (path, body) => (api) => api('POST', path, body(++made));
const range = (length, make) => Array.from({ length }, (_, index) => make(index));
const list = (rows) => Buffer.from(range(rows, (row) => `/old/${made}/${row},/new/${row}\n`).join(''));
const paragraphs = (count) => range(count, (line) => `<p>Ferry ${made} leaves at ${line}.</p>`);
const image = await sharp({ create: { width: 400, height: 300, channels: 3, background: 'navy' } })
  .jpeg()
  .toBuffer();

/** Each has its number of rounds, and a call. They run in this order on one site. */
export const CASES = {
  'Publish a new page': [
    100,
    post('/api/pages', (n) => ({
      ...{ path: `/p${n}`, title: 'Ferries', layout: 'plain', publish: true },
      contents: { ContentPlaceHolder1: paragraphs(20) },
    })),
  ],
  'Save a page': [
    100,
    (api, page) =>
      api('PATCH', page, { title: `${++made}`, contents: { ContentPlaceHolder1: paragraphs(20) } }),
  ],
  'Save a page of 10,000 blocks': [
    5,
    (api, page) =>
      api('PATCH', page, { title: `${++made}`, contents: { ContentPlaceHolder1: paragraphs(10_000) } }),
  ],
  'Publish a layout': [
    50,
    (api) => api('PATCH', '/api/layouts/plain', { description: `${++made}`, publish: true }),
  ],
  'Change a menu': [
    100,
    (api) =>
      api('PATCH', '/api/menus/main', { items: range(8, (n) => ({ label: `${++made}`, url: `/p${n}` })) }),
  ],
  'Add a redirect': [100, post('/api/redirects', (n) => ({ from: `/r${n}`, to: '/home' }))],
  'Upload a small image': [30, (api) => api('POST', `/api/media?name=${++made}.jpg`, image)],
  'Import 1,000 redirects': [5, post('/api/redirects/import', () => list(1_000))],
  'Import 50,000 redirects': [1, post('/api/redirects/import', () => list(50_000))],
  'Search those redirects': [9, (api) => api('GET', '/api/redirects?q=none')],
};

/** Makes what the cases change, and returns the address of the page. */
export async function prepare(api) {
  await api('POST', '/api/layouts', { name: 'plain', placeholderCount: 1, publish: true });
  await api('POST', '/api/menus', { name: 'main', items: [] });
  const { id } = await api('POST', '/api/pages', {
    path: '/home',
    title: '',
    layout: 'plain',
    publish: true,
  });
  return `/api/pages/${id}`;
}

export async function benchWrites(lab) {
  const { api, close } = await lab.masterpage((await lab.database('writes')).url);
  const [page, rows] = [await prepare(api), []];
  for (const [what, [rounds, call]] of Object.entries(CASES)) {
    const times = [];
    for (let round = 0; round < rounds; round++) {
      const start = performance.now();
      await call(api, page);
      times.push(performance.now() - start);
    }
    rows.push({ what, rounds, ms: rounded(median(times), 1) });
  }
  await close();
  console.log('\nChanges through the API, as the median of the rounds.');
  console.table(rows);
}
