// What an install has put into a project's node_modules.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { filesUnder } from '../lib/fingerprint.js';
import { TaskError } from '../lib/task.js';

const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));
const MANIFEST = readJson(new URL('../../package.json', import.meta.url));

const EXPECTED =
  /^(dist|admin\/dist|client|prisma\/migrations|starter)\/|^(package\.json|README\.md|LICENSE)$/;
const MOST_MEGABYTES = 15;

/** We use these in development, and a run-time dependency has them as its own. They are types and a helper. */
const ALSO_AT_RUN_TIME = /^@types\/|^@prisma\/driver-adapter-utils$/;

export function checkContents(project) {
  const root = join(project, 'node_modules', MANIFEST.name);
  const files = filesUnder(root).filter((file) => !relative(root, file).startsWith('node_modules'));
  refuse(
    'The package has files that it should not',
    files.filter((file) => !EXPECTED.test(relative(root, file))),
  );
  refuse('These files have no source map with their source in it', files.filter(hasBrokenMap));
  const megabytes = files.reduce((sum, file) => sum + statSync(file).size, 0) / 1e6;
  if (megabytes > MOST_MEGABYTES) throw new TaskError(`The package has grown to ${megabytes.toFixed(1)} MB.`);
  return `${files.length} files, ${megabytes.toFixed(1)} MB`;
}

export function checkNoTools(project) {
  const names = installedIn(project);
  refuse(
    'These development tools were installed',
    names.filter((name) => name in MANIFEST.devDependencies && !ALSO_AT_RUN_TIME.test(name)),
  );
  return `${names.length} packages`;
}

/** Nest tells its classes apart by identity, so a second copy would not know the first one's. */
export function checkOneNest(project) {
  const names = installedIn(project);
  refuse(
    'There is not exactly one copy of',
    Object.keys(MANIFEST.peerDependencies).filter(
      (peer) => names.filter((name) => name === peer).length !== 1,
    ),
  );
}

/** A name for each copy. */
function installedIn(project) {
  const { packages } = readJson(join(project, 'node_modules/.package-lock.json'));
  return Object.keys(packages).map((path) => path.split('node_modules/').at(-1));
}

function hasBrokenMap(file) {
  const name = /^\/[/*]# sourceMappingURL=(\S+)/m.exec(readFileSync(file, 'latin1'))?.[1];
  if (name === undefined) return false;
  const map = join(dirname(file), name);
  return !existsSync(map) || readJson(map).sourcesContent === undefined;
}

function refuse(fault, culprits) {
  if (culprits.length > 0) throw new TaskError(`${fault}: ${culprits.slice(0, 10).join(', ')}.`);
}
