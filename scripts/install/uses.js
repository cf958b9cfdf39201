// What a user does with the installed package.
import { once } from 'node:events';
import { cpSync, readFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { TaskError } from '../lib/task.js';
import { npm, succeed, withServer } from './commands.js';

const ADMIN_HOST = { host: 'masterpage-admin.localhost' };

export function checkServe(project) {
  return withServer(project, ['npx', '--no', 'masterpage', 'serve'], async (origin) => {
    await expectLinked(origin, '/', /\/_masterpage\/[^\s"]+\.css/, 'text/css');
    await expectLinked(origin, '/news/images', /\/_masterpage\/[^\s"]+\.webp/, 'image/webp');
    await expectLinked(origin, '/admin/', /(?<=src=")[^"]+\.js/, 'text/javascript', ADMIN_HOST);
    await expectAnswer(`${origin}/api/docs`, 'text/html');
  });
}

/** The example asks for the oldest Nest that the package allows, as an application that came first would. */
export async function buildExample(project) {
  for (const part of ['src', 'site', 'public', 'tsconfig.json'])
    cpSync(join('examples/harbour', part), join(project, part), { recursive: true });
  const { peerDependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const wanted = [
    ...Object.entries(peerDependencies).map(([name, range]) => `${name}@${range.replace('^', '')}`),
    ...['typescript', '@types/node'].map((name) => `${name}@${devDependencies[name]}`),
  ];
  await npm(project, 'install', '--ignore-scripts', '--save-exact', ...wanted);
  // Without this flag, a type that the package names but does not bring would silently be `any`.
  await succeed(project, 'npx', '--no', '--', 'tsc', '--skipLibCheck', 'false');
}

export function checkExample(project) {
  return withServer(project, [process.execPath, 'dist/main.js'], async (origin) => {
    for (const path of ['/', '/booking', '/boats', '/admin/']) await expectAnswer(origin + path, 'text/html');
    await expectAnswer(`${origin}/_masterpage/updates.js`, 'text/javascript');
  });
}

/** The page is served, and so is the first file in it that matches. */
async function expectLinked(origin, path, pattern, type, headers) {
  const link = pattern.exec(await expectAnswer(origin + path, 'text/html', headers))?.[0];
  if (link === undefined) throw new TaskError(`${path} links to nothing like ${pattern}.`);
  await expectAnswer(new URL(link, origin + path), type, headers);
}

/** Not `fetch`, which cannot send a `Host` of its own. */
async function expectAnswer(url, type, headers = {}) {
  const [response] = await once(get(url, { headers }), 'response');
  const [body, actual] = [await text(response), response.headers['content-type']];
  if (response.statusCode !== 200 || !actual?.startsWith(type))
    throw new TaskError(`${url} answered ${response.statusCode} with ${actual}, and not with ${type}.`);
  return body;
}
