import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { PROBLEM_STATUS } from '../../src/api/problem.js';
import { ADMIN_TOKEN, startApp } from '../support/app.js';
import { createTestDatabase } from '../support/database.js';

const ROOT = new URL('../../', import.meta.url);
const read = (file) => readFileSync(new URL(file, ROOT), 'utf8');
const PAGES = [
  'README.md',
  ...readdirSync(new URL('docs', ROOT))
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];

it('has a curl session that shows what it says, and whose work survives a restart', async () => {
  const [, session] = /```sh\n(api\(\).*?)```/s.exec(read('README.md'));
  const promised = Array.from(session.matchAll(/^# shows: (.*)$/gm), ([, text]) => text);
  const database = await createTestDatabase();
  let app = await startApp({ databaseUrl: database.url, starter: true });
  try {
    const script = session
      .replaceAll('http://127.0.0.1:3000', app.origin)
      .replace(/^# shows: .*$/gm, 'echo "<cut>"');
    const env = { PATH: process.env.PATH, MASTERPAGE_ADMIN_TOKEN: ADMIN_TOKEN };
    const { stdout } = await promisify(execFile)('sh', ['-ec', script], { env });
    expect(stdout.split('<cut>').slice(0, -1)).toEqual(promised.map((text) => expect.stringContaining(text)));
    expect(promised).toHaveLength(5);

    const before = await app.client.html('/hello');
    await app.close();
    app = await startApp({ databaseUrl: database.url, starter: true });
    expect(await app.client.html('/hello')).toBe(before);
  } finally {
    await app.close();
    await database.drop();
  }
});

it.each(PAGES)('%s links only to files that exist', (page) => {
  const targets = Array.from(read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g), ([, target]) => target);
  expect(targets.filter((target) => !existsSync(new URL(target, new URL(page, ROOT))))).toEqual([]);
});

it('lists every problem code under its status', () => {
  const rows = read('docs/api.md').split('\n');
  const isListed = ([code, status]) =>
    rows.some((row) => row.startsWith(`| ${status} `) && row.includes(`\`${code}\``));
  expect(Object.entries(PROBLEM_STATUS).filter((problem) => !isListed(problem))).toEqual([]);
});
