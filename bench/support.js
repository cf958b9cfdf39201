// What the benchmarks share: a real server process on loopback, and a site of many pages.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';

const PLACEHOLDERS = 12;
const SENTENCE = 'Ferries leave the north pier every hour, weather and tide permitting. ';

/** Runs `use` against a built server with an empty database of its own, and removes both afterwards. */
export async function withServer(stop, use) {
  const { openDatabase } = await import('../dist/database/open-database.js');
  const folder = mkdtempSync(join(tmpdir(), 'masterpage-bench-'));
  const database = await openDatabase({ dataFolder: folder }, stop);
  const token = randomBytes(24).toString('hex');
  const settings = {
    PORT: '0',
    DATABASE_URL: database.url,
    MASTERPAGE_ADMIN_TOKEN: token,
    MASTERPAGE_STARTER: 'off',
  };
  const server = spawn(process.execPath, [join(process.cwd(), 'dist/cli/main.js'), 'serve'], {
    cwd: folder,
    env: settings,
    stdio: ['ignore', 'pipe', 'inherit'],
    signal: stop,
  });
  const ended = once(server, 'close').catch(() => {});
  const sql = new pg.Client(database.url);
  try {
    const origin = await addressOf(server);
    await sql.connect();
    return await use({ origin, sql, api: (...request) => call(origin, token, ...request) });
  } finally {
    await sql.end();
    server.kill();
    await ended;
    await database.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}

function addressOf(server) {
  return new Promise((resolve, reject) => {
    let printed = '';
    server.stdout.on('data', (text) => {
      const address = /Site +(http:\S+)\//.exec((printed += text))?.[1];
      if (address) resolve(address);
    });
    server.once('close', () => reject(new Error(`The server ended before it was ready.\n${printed}`)));
  });
}

async function call(origin, token, method, path, body) {
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json', 'if-match': '*' };
  const response = await fetch(origin + path, { method, headers, body: body && JSON.stringify(body) });
  const text = await response.text();
  if (!response.ok) throw new Error(`${method} ${path} answered ${response.status}: ${text}`);
  return JSON.parse(text);
}

export const ROOT_SOURCE = `<!doctype html>
<html lang="{{page.locale}}">
<head runat="server"><title>{{page.title}} · {{site.name}}</title><style>${'.rule{margin:0 auto}'.repeat(250)}</style></head>
<body>{{component "menu" label="Main"}}{{placeholder "body"}}{{component "menu" label="Footer"}}</body>
</html>`;

/** Three layouts, a component, and one page of about 20 KB with twelve filled placeholders. Returns the page. */
export async function createSite(api) {
  const publish = true;
  const links = '{{#each (list "news" "tides" "berths" "contact")}}<a href="/{{this}}">{{this}}</a>{{/each}}';
  await api('POST', '/api/components', {
    name: 'menu',
    source: `<nav aria-label="{{props.label}}">${links}</nav>`,
    properties: [{ name: 'label' }],
    publish,
  });
  await api('POST', '/api/layouts', { name: 'root', source: ROOT_SOURCE, publish });
  const section = '{{#content "body"}}<main><h1>{{page.title}}</h1>{{placeholder "main"}}</main>{{/content}}';
  await api('POST', '/api/layouts', { name: 'section', parent: 'root', source: section, publish });
  const leaf = await api('POST', '/api/layouts', {
    name: 'leaf',
    parent: 'section',
    placeholderCount: PLACEHOLDERS,
    publish,
  });
  const contents = Object.fromEntries(
    leaf.placeholders.map(({ name }) => [name, `<p>${SENTENCE.repeat(16)}</p>`]),
  );
  return api('POST', '/api/pages', { path: '/', title: 'Harbour', layout: 'leaf', contents, publish });
}

/** Copies a published page in SQL, as /page-FROM to /page-TO: the API would take minutes. */
export async function copyPage(sql, pageId, from, to) {
  await sql.query('BEGIN');
  await sql.query(
    `CREATE TEMPORARY TABLE copy ON COMMIT DROP AS
     SELECT gen_random_uuid() AS page_id, gen_random_uuid() AS id, '/page-' || n AS path, published_revision_id AS original, site_id
     FROM generate_series($2::int, $3::int) AS n, pages WHERE pages.id = $1`,
    [pageId, from, to],
  );
  await sql.query(`
    INSERT INTO pages (id, site_id, draft_path_key, live_path_key) SELECT page_id, site_id, path, path FROM copy;
    INSERT INTO page_revisions (id, page_id, number, origin, note, path, title, description, locale, layout_id, created_by)
      SELECT copy.id, copy.page_id, 1, 1, '', copy.path, copy.path, '', locale, layout_id, created_by
      FROM copy JOIN page_revisions r ON r.id = original;
    INSERT INTO page_contents SELECT id, placeholder_id, blocks FROM copy JOIN page_contents ON revision_id = original;
    UPDATE pages SET draft_revision_id = copy.id, published_revision_id = copy.id FROM copy WHERE pages.id = copy.page_id;
    COMMIT`);
  await sql.query('VACUUM ANALYZE');
}

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
}
