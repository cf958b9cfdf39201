// What menus, listings, search and the sitemap cost when they are not in memory, on a site and on one ten times its size.
import assert from 'node:assert/strict';
import { copyPage } from './site.js';
import { median, rounded, verdict } from './support.js';

const SIZES = [10_000, 100_000];
const ROUNDS = 5;

/** Each is an address, and something that its answer must hold. All pages but the few below /docs are in one section. */
const CASES = {
  'A menu of 5 pages': ['/docs', 'Guide'],
  'A listing of them all': ['/list', '/page-1'],
  'A search that 5 match': ['/find?q=guides', '<mark>'],
  'A search that all match': ['/find?q=ferry', '<mark>'],
  'One sitemap file': ['/sitemap-1.xml', '/page-1'],
};

export async function benchContent(lab) {
  const [small, large] = [await measure(lab, SIZES[0]), await measure(lab, SIZES[1])];
  console.log('\nThe first request after a change, in milliseconds.');
  const rows = Object.keys(CASES).map((name) => ({
    case: name,
    small: Math.round(small[name]),
    large: Math.round(large[name]),
    ratio: rounded(large[name] / small[name], 1),
  }));
  console.table(rows);
  const worst = Math.max(...rows.map(({ ratio }) => ratio));
  verdict('Ten times the pages, at most 15 times as long', `${worst} at the most`, worst <= 15);
}

async function measure(lab, pages) {
  const { url, sql } = await lab.database(`content_${pages}`);
  const { api, origin, close } = await lab.masterpage(url);
  const create = async (path, source) => {
    const { name } = await api('POST', '/api/layouts', {
      name: `for${path.slice(1)}`,
      source,
      publish: true,
    });
    return api('POST', '/api/pages', { path, title: 'Harbour', layout: name, publish: true });
  };
  const page = (path, title, main) =>
    api('POST', '/api/pages', { path, title, layout: 'for', contents: { main }, publish: true });
  await create('/', '{{placeholder "main"}}');
  await create('/docs', '{{#each (menu under="/docs")}}{{label}}{{/each}}');
  await create('/list', '{{#with (listing "/" order="title")}}{{#each items}}{{url}}{{/each}}{{/with}}');
  await create('/find', '{{#with (search)}}{{#each items}}{{highlight snippet}}{{/each}}{{/with}}');
  const guides = [];
  for (let number = 1; number <= 5; number++) guides.push(await page(`/docs/${number}`, 'Guide', 'A guide.'));
  const model = await page(
    '/model',
    'Model',
    'The ferry leaves the north pier every hour, weather permitting.',
  );
  await copyPage(sql, model.id, 1, pages);
  await sql.query(
    `INSERT INTO search_entries SELECT id, text, words FROM pages, search_entries WHERE page_id = $1 AND live_path_key LIKE '/page-%'`,
    [model.id],
  );
  await sql.query('VACUUM ANALYZE');

  const times = Object.fromEntries(Object.keys(CASES).map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { id } of [model, guides[0]])
      await api('PATCH', `/api/pages/${id}`, { description: `Round ${round}`, publish: true });
    for (const [name, [path, expected]] of Object.entries(CASES)) {
      const start = performance.now();
      const text = await (await fetch(origin + path)).text();
      times[name].push(performance.now() - start);
      assert(text.includes(expected), `${path} answered ${text.slice(0, 200)}`);
    }
  }
  await close();
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}
