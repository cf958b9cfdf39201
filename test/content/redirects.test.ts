import fc from 'fast-check';
import iconv from 'iconv-lite';
import { startApp, useSite } from '../support/app.js';
import { createTestDatabase, query } from '../support/database.js';

const t = useSite();
beforeEach(() => t.site.layout('site', '{{page.title}}'));

const move = (from, to) => t.site.ok('post', '/api/pages/move', { from, to, publish: true });
const redirect = (from, to, more) => t.site.ok('post', '/api/redirects', { from, to, ...more });
const stored = async () =>
  (await t.site.all('/api/redirects')).map(
    ({ from, to, permanent }) => `${from} ${to} ${permanent ? 301 : 302}`,
  );
const upload = (bytes, query = '') =>
  t.site.call('post', `/api/redirects/import${query}`, Buffer.from(bytes), { 'Content-Type': 'text/csv' });

async function outcome(path) {
  const { status, headers, text } = await t.site.visit(path);
  return `${status} ${headers.location ?? (status === 200 ? text : '')}`.trim();
}

it('redirects the old addresses of a moved page and its descendants, in one hop and never in a loop', async () => {
  await t.site.page('/a', 'site', {}, { title: 'A' });
  const child = await t.site.page('/a/Kind Ü', 'site');
  await move('/a', '/b');
  expect([await outcome('/A?x=1'), await outcome('/a/kind%20%C3%BC/')]).toEqual([
    '301 /b?x=1',
    '301 /b/Kind%20%C3%9C',
  ]);
  expect((await t.site.visit('/a')).headers['cache-control']).toContain('must-revalidate');
  await move('/b', '/c');
  expect([await outcome('/a'), await outcome('/b')]).toEqual(['301 /c', '301 /c']);
  await move('/c', '/a');
  expect([await outcome('/a'), await outcome('/b'), await outcome('/c')]).toEqual([
    '200 A',
    '301 /a',
    '301 /a',
  ]);

  const newcomer = await t.site.page('/b', 'site', {}, { title: 'New' });
  expect(await outcome('/b')).toBe('200 New');
  expect((await t.site.get('/api/redirects?q=/b')).items[0]).toMatchObject({
    automatic: true,
    state: 'shadowed',
  });
  await t.site.ok('delete', `/api/pages/${newcomer.id}`);
  expect(await outcome('/b')).toBe('301 /a');

  await t.site.ok('post', `/api/pages/${child.id}/unpublish`);
  expect(await outcome('/b/kind%20%C3%BC')).toBe('404');
  await t.site.ok('patch', `/api/pages/${child.id}`, { path: '/back', publish: true });
  expect([await outcome('/b/kind%20%C3%BC'), await outcome('/a/kind%20%C3%BC')]).toEqual([
    '301 /back',
    '301 /back',
  ]);
});

it('sends any address to a page in at most one hop, whatever the order of moves and redirects', async () => {
  const place = fc.integer({ min: 0, max: 3 });
  const outcomes = new Set();
  let run = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.boolean(), place, place), { minLength: 5, maxLength: 8 }),
      async (steps) => {
        const paths = [0, 1, 2, 3].map((number) => `/${run}/${number}`);
        run++;
        await t.site.page(paths[0], 'site');
        let live = 0;
        for (const [isMove, from, to] of steps) {
          const body = { from: paths[from], to: paths[to], ...(isMove && { publish: true }) };
          const answer = await t.site.call('post', isMove ? '/api/pages/move' : '/api/redirects', body);
          outcomes.add(`${isMove ? 'move' : 'redirect'} ${answer.ok ? 'ok' : answer.body.code}`);
          if (isMove && from === live && from !== to) {
            expect(await outcome(paths[from])).toBe(`301 ${paths[to]}`);
            live = to;
          } else if (!isMove && answer.ok && from !== live) {
            expect((await t.site.visit(paths[from])).status).toBe(301);
          }
          expect(await outcome(paths[live])).toBe('200 Title');
          for (const path of paths) {
            const { location } = (await t.site.visit(path)).headers;
            if (location !== undefined) expect((await t.site.visit(location)).status).not.toBe(301);
          }
        }
      },
    ),
    { seed: 72, numRuns: 12 },
  );
  expect([...outcomes].sort()).toEqual([
    'move not-found',
    'move ok',
    'redirect invalid-redirect',
    'redirect ok',
    'redirect path-taken',
  ]);
});

it('keeps manual redirects, and refuses loops and what it could not honour', async () => {
  await t.site.page('/page', 'site');
  expect(await outcome('/one')).toBe('404');
  await redirect('one', '/two');
  await redirect('/two', `https://${t.site.host}/PAGE`);
  const away = await redirect('https://old.example/away', 'https://example.com/a b?k=v#top', {
    permanent: false,
  });
  await move('/page', '/moved');
  expect([await outcome('/one'), await outcome('/away?x=1')]).toEqual([
    '301 /moved',
    '302 https://example.com/a%20b?k=v#top',
  ]);

  await redirect('/ping', '/pong?x=1');
  const refusal = async (from, to) => (await t.site.refused('post', '/api/redirects', { from, to })).detail;
  expect(await refusal('/pong', '/ping')).toContain('loop: /pong > /ping > /pong');
  expect(await refusal('/self', '/Self/')).toContain('itself');
  expect(await refusal('/one', '/x')).toContain('already redirects');
  expect(await refusal('/a?id=3', '/x')).toContain('query');
  expect(await refusal('/api/x', '/x')).toContain('belong to the server');
  for (const to of ['javascript:alert(1)', '//example.com', 'www.example.com'])
    expect(await refusal('/x', to)).toContain(to);

  await t.site.ok('patch', `/api/redirects/${away.id}`, { from: '/gone', to: '/moved' });
  expect([await outcome('/away'), await outcome('/gone')]).toEqual(['404', '302 /moved']);
  await t.site.ok('delete', `/api/redirects/${away.id}`);
  expect(await outcome('/gone')).toBe('404');
});

it('changes no redirect that somebody made, unless its address was a live page', async () => {
  const page = await t.site.page('/a', 'site');
  await redirect('/top', '/a#top');
  expect((await t.site.refused('post', '/api/redirects', { from: '/a', to: '/top' })).detail).toContain(
    'loop',
  );
  await t.site.ok('post', `/api/pages/${page.id}/unpublish`);
  await redirect('/a', 'https://example.com/');
  await t.site.ok('patch', `/api/pages/${page.id}`, { path: '/b', publish: true });
  await redirect('/old', '/shop');
  await redirect('/shop', '/closed', { permanent: false });
  expect(await stored()).toEqual([
    '/a https://example.com/ 301',
    '/old /shop 301',
    '/shop /closed 302',
    '/top /a#top 301',
  ]);
});

it('still finds a redirect once random addresses are ruled out without a query', async () => {
  await redirect('/early', 'https://example.com/');
  const before = await t.site.metric('filtered_lookups_total');
  for (let batch = 0; (await t.site.metric('filtered_lookups_total')) === before; batch++)
    await Promise.all(Array.from({ length: 70 }, (_, index) => t.site.visit(`/random-${batch}-${index}`)));
  await redirect('/late', 'https://example.com/');
  expect([await outcome('/early'), await outcome('/late')]).toEqual(
    Array(2).fill('301 https://example.com/'),
  );
});

it('imports the same redirects from a file however a spreadsheet saved it', async () => {
  const rows = [
    ['/a,b', '/café', '301'],
    ['/ü', 'https://example.com/', '302'],
  ];
  const table = (separator, head = [], end = '\r\n') =>
    [...head, ...rows]
      .map((row) => row.map((cell) => (cell.includes(separator) ? `"${cell}"` : cell)).join(separator) + end)
      .join('');
  const heading = [['From', 'To', 'Status']];
  expect((await upload(table(',', heading), '?dryRun=true')).body).toEqual({
    created: 2,
    changed: 0,
    unchanged: 0,
  });
  expect(await stored()).toEqual([]);
  await upload(table(',', heading));
  expect(await stored()).toEqual(['/a,b /café 301', '/ü https://example.com/ 302']);

  const files = [
    [`\ufeff${table(';', [[' OLD URL ', 'New URL', 'Type']])}`],
    [`sep=;\r\n${table(';')}`],
    [iconv.encode(table('\t', [['Alt', 'Neu', 'Art']]), 'utf-16le', { addBOM: true })],
    [table(',', [['Redirects for the launch', '', ''], ['', '', ''], ...heading], '\r')],
    [table(',').normalize('NFD')],
    ['Note;Target;Code;Source\nx;/café;permanent;/a,b\n;;;\n;https://example.com/;302;/ü'],
    [iconv.encode(table(';'), 'windows-1252'), '?encoding=windows-1252'],
  ];
  for (const [index, file] of files.entries())
    expect([index, (await upload(...file)).body]).toEqual([index, { created: 0, changed: 0, unchanged: 2 }]);
});

it('imports nothing from a file with a fault, and names each line', async () => {
  const { body } = await upload(
    'from,to,status\n/good,/x\n/bad,javascript:1\n\n/lonely\n/GOOD,/y\n/s,/x,410',
  );
  expect(body.lines.map(({ line }) => line)).toEqual([3, 5, 6, 7]);
  const detail = async (bytes) => (await upload(bytes)).body.detail;
  expect(await detail(iconv.encode('/a,/b\n/é,/c', 'windows-1252'))).toMatch(/^Line 2 .*CSV UTF-8/);
  expect(await detail('PK\x03\x04')).toContain('workbook');
  expect(await detail('/a,/b\n"/c,/d\n/e,/f')).toContain('line 2');
  expect(await detail('/a,/b\n/b,/a')).toMatch(/^Line 1: .*loop/);
  expect(await detail('')).toContain('"from" and "to"');
  expect(await detail('/a,/b\n'.repeat(50_001))).toContain('50,000 rows');
  expect(await stored()).toEqual([]);
});

it('reads a few rows for each redirect that it imports, though Postgres last saw its tables nearly empty', async () => {
  const [database, rows] = [await createTestDatabase(), 1_000];
  const app = await startApp({ databaseUrl: database.url });
  for (const table of ['items', 'item_revisions'])
    await query(database.url, `ALTER TABLE ${table} SET (autovacuum_enabled = false); ANALYZE ${table}`);
  // A connection keeps a plan that it has used five times.
  for (let from = 0; from < 20; from++)
    await app.client.ok('post', '/api/redirects', { from: `/${from}`, to: '/new' });
  for (const round of [1, 2, 3]) {
    const list = Array.from({ length: rows }, (_, row) => `/old/${round}/${row},/new/${row}\n`).join('');
    await app.client.ok('post', '/api/redirects/import', Buffer.from(list), { 'Content-Type': 'text/csv' });
  }
  // A connection reports what it has read when it ends.
  await app.close();
  const others =
    'SELECT FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()';
  while ((await query(database.url, others)).length > 0);

  const tables = await query(
    database.url,
    `SELECT n_tup_ins::int AS written, (seq_tup_read + idx_tup_fetch)::int AS read FROM pg_stat_user_tables
     WHERE relname IN ('items', 'item_revisions')`,
  );
  await database.drop();
  expect(tables.map(({ written }) => written >= 3 * rows)).toEqual([true, true]);
  for (const { written, read } of tables) expect(read).toBeLessThan(30 * written);
});
