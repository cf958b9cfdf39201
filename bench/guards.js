// What it costs to ask code which pages a new visitor may see, when the root layout has code.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { copyPage, createSite } from './site.js';

const SIZES = [1_000, 10_000];

/** It refuses a tenth of the pages, by their path. */
const CONFIG = `import { MasterPage } from '${pathToFileURL(resolve('dist/index.js')).href}';
  class Root extends MasterPage {
    onLoad() { if (this.request.path.endsWith('7')) this.response.redirect('/sign-in'); }
  }
  export default { codeBehind: { Root } };`;

/** Each is an address, and something that its answer must hold. */
const CASES = {
  'A search that one page matches': ['/api/public/search?q=lighthouse', '/list'],
  'A search that all match': ['/api/public/search?q=ferries', '<mark>'],
  'A listing of them all': ['/list', '/page-1'],
  'The sitemap': ['/sitemap.xml', '/page-1'],
  'A feed of them all': ['/feed.xml', '/page-1'],
};

export async function benchGuards(lab) {
  writeFileSync(join(lab.folder, 'guards.config.mjs'), CONFIG);
  for (const pages of SIZES) {
    const rows = await measure(lab, pages);
    console.log(
      `\n${pages} pages of 20 KB, in milliseconds. The wait is the longest of a visitor beside the first request.`,
    );
    console.table(rows);
  }
}

async function measure(lab, pages) {
  const { url, sql } = await lab.database(`guards_${pages}`);
  const start = () => lab.masterpage(url, { MASTERPAGE_CONFIG: 'guards.config.mjs' });
  const { api, close } = await start();
  const home = await createSite(api);
  await copyPage(sql, home.id, 1, pages);
  await sql.query(
    `INSERT INTO search_entries SELECT id, text, words FROM pages, search_entries WHERE page_id = $1 AND id <> $1`,
    [home.id],
  );
  const source = '{{#with (listing "/" order="title")}}{{#each items}}{{url}}{{/each}}{{/with}}';
  const contents = { main: { type: 'template', source } };
  await api('POST', '/api/pages', {
    path: '/list',
    title: 'Lighthouse',
    layout: 'section',
    contents,
    publish: true,
  });
  await api('PATCH', '/api/layouts/root', { codeBehind: 'Root', publish: true });
  await sql.query('VACUUM ANALYZE');
  await close();

  const rows = [];
  for (const [name, [path, expected]] of Object.entries(CASES)) {
    const { origin, close } = await start();
    const time = async (address, wanted) => {
      const began = performance.now();
      const text = await (await fetch(origin + address)).text();
      assert(text.includes(wanted) && !/page-17\b/.test(text), `${address} answered ${text.slice(0, 200)}`);
      return Math.round(performance.now() - began);
    };
    await time('/', 'Harbour');
    const row = { case: name, first: undefined, next: 0, wait: 0 };
    const beside = async () => {
      while (row.first === undefined) row.wait = Math.max(row.wait, await time('/', 'Harbour'));
    };
    await Promise.all([time(path, expected).then((took) => (row.first = took)), beside()]);
    row.next = await time(path, expected);
    rows.push(row);
    await close();
  }
  return rows;
}
