// Each version leaves a folder with the same installation twice, as a dump and as a backup, and what it answered.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { startApp } from '../support/app.js';
import { createTestDatabase } from '../support/database.js';
import { archiveOf, sha256 } from '../transfer/backup/support.js';
import { dumpOf, rowsOf } from './dump.js';
import { makeSample, SAMPLE_SETTINGS, sampleClient } from './sample-site.js';

const FOLDER = new URL('recorded/data/', import.meta.url);
const fileOf = (version, name) => new URL(`${version}/${name}`, FOLDER);

export const sampleVersions = () => (existsSync(FOLDER) ? readdirSync(FOLDER) : []);

export function readSample(version) {
  return {
    dump: readFileSync(fileOf(version, 'database.sql'), 'utf8'),
    archive: readFileSync(fileOf(version, 'site.backup')),
    ...JSON.parse(readFileSync(fileOf(version, 'expected.json'), 'utf8')),
  };
}

export async function recordSample(version, receiver) {
  const { url } = await createTestDatabase();
  const { paths, reads, ...credentials } = await makeSample(url, receiver);
  const app = await startApp({ ...SAMPLE_SETTINGS, databaseUrl: url });
  const site = sampleClient(app);
  const expected = { credentials, served: await servedBy(site, paths), read: await readFrom(site, reads) };
  await app.close();

  const empty = Object.entries(await rowsOf(url)).filter(([, rows]) => rows.length === 0);
  if (empty.length > 0) throw new Error(`sample-site.ts leaves no row in: ${empty.map(([name]) => name)}.`);
  const files = {
    'database.sql': await dumpOf(url),
    'site.backup': (await archiveOf(url)).bytes,
    'expected.json': `${JSON.stringify(expected, null, 2)}\n`,
  };
  mkdirSync(fileOf(version, ''), { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(fileOf(version, name), content);
}

/** What a visitor gets, by path. */
export function servedBy(site, paths) {
  return byPath(paths, async (path) => {
    const { status, headers, text, bytes } = await site.visit(path);
    if (status >= 500) throw new Error(`${path} answered ${status}.`);
    const { 'content-type': type, location } = headers;
    return { status, type, location, body: type?.startsWith('image/') ? sha256(bytes) : text };
  });
}

/** What the API answers, by path. */
export function readFrom(site, paths) {
  return byPath(paths, (path) => site.get(path));
}

async function byPath(paths, answerOf) {
  const answers = {};
  for (const path of paths) answers[path] = await answerOf(path);
  return answers;
}
