// Installs Masterpage outside the clone, from a tarball and from a git URL, and uses it as its users would.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { npm } from './install/commands.js';
import { checkContents, checkNoTools, checkOneNest } from './install/contents.js';
import { buildExample, checkExample, checkServe } from './install/uses.js';
import { fromGit, fromTarball } from './install/sources.js';
import { task, TaskError } from './lib/task.js';

/** Between them, the two cover an npm that runs install scripts and one that does not. */
const SOURCES = {
  tarball: { make: fromTarball, flags: ['--ignore-scripts'] },
  git: { make: fromGit, flags: ['--ignore-scripts=false'] },
};

await task(async () => {
  const named = process.argv.slice(2);
  if (!named.every((name) => Object.hasOwn(SOURCES, name)))
    throw new TaskError('Name "tarball" or "git", or nothing for both.');
  const folder = mkdtempSync(join(tmpdir(), 'masterpage-install-'));
  try {
    for (const name of named.length > 0 ? named : Object.keys(SOURCES))
      await checkSource(name, SOURCES[name], join(folder, name));
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
});

async function checkSource(name, { make, flags }, folder) {
  const step = async (claim, work) => {
    const detail = await work();
    console.log(`Passed (${name}): ${claim}${detail ? `: ${detail}` : ''}`);
  };
  const project = join(folder, 'project');
  mkdirSync(project, { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }\n');

  await step('it installs', async () => npm(project, 'install', ...flags, await make(folder)));
  await step('the package holds what it needs and no more', () => checkContents(project));
  await step('no development tool came with it', () => checkNoTools(project));
  await step('npx masterpage serve serves the starter site and the admin', () => checkServe(project));
  await step("the example builds against the package's types", () => buildExample(project));
  await step('it shares one Nest with the example', () => checkOneNest(project));
  await step('the example starts', () => checkExample(project));
}
