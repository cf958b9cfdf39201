// The steps from a fresh clone to a built one. Each runs only when it is stale.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { filesUnder, fingerprint } from './fingerprint.js';
import { withSetupLock } from './setup-lock.js';
import { TaskError } from './task.js';
import { runNpm, runScript, runTool } from './tools.js';

/** npm writes this last, so an interrupted install has none. */
const INSTALLED = 'node_modules/.package-lock.json';

/** The `masterpage` command, at the path that the manual gives. */
const COMMAND = 'dist/cli/main.js';

export const GENERATED = 'src/platform/database/generated';

export const install = {
  doing: 'Installing dependencies',
  isFresh() {
    const installed = readJson(INSTALLED)?.packages;
    const wanted = Object.entries(JSON.parse(readFileSync('package-lock.json', 'utf8')).packages);
    return (
      installed !== undefined &&
      wanted.every(([path, { version, optional }]) => {
        const present = installed[path];
        return path === '' || (present ? present.version === version && existsSync(path) : optional);
      })
    );
  },
  run() {
    const command = existsSync(INSTALLED) ? ['install', '--no-save'] : ['ci'];
    // No dependency needs its install script, and Prisma's would try to download an engine.
    const flags = [
      '--include=dev',
      '--include=optional',
      '--ignore-scripts',
      '--prefer-offline',
      '--no-audit',
      '--no-fund',
    ];
    return runNpm([...command, ...flags, '--loglevel=error'], { quiet: true });
  },
};

export const generate = derivedStep({
  doing: 'Generating the Prisma client',
  stamp: '.cache/generate.json',
  inputs: ['prisma/schema.prisma', 'prisma/models', 'prisma.config.ts', 'package-lock.json'],
  output: GENERATED,
  make: () =>
    runTool('prisma', ['generate'], {
      quiet: true,
      // Generating never runs the schema engine, but Prisma downloads one unless it is given an executable.
      env: { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' },
    }),
});

export const build = derivedStep({
  doing: 'Building',
  stamp: '.cache/build.json',
  inputs: ['src', 'tsconfig.json', 'package-lock.json'],
  output: 'dist',
  async make() {
    for (const file of filesUnder('dist')) {
      const source = file.replace(/^dist/, 'src').replace(/\.(js|js\.map|d\.ts)$/, '.ts');
      if (!existsSync(source)) rmSync(file);
    }
    // Checking types would double the wait, and is the job of `npm run check`. The package has no src/ for maps to name.
    const code = await runTool('tsc', ['--noCheck', '--inlineSources'], { quiet: true });
    mkdirSync(dirname(COMMAND), { recursive: true });
    writeFileSync(COMMAND, "#!/usr/bin/env node\nimport '../host/cli/main.js';\n");
    return code;
  },
});

const buildAdmin = derivedStep({
  doing: 'Building the admin',
  stamp: '.cache/admin.json',
  inputs: ['admin/src', 'admin/public', 'admin/index.html', 'admin/vite.config.js', 'package-lock.json'],
  output: 'admin/dist',
  make: () =>
    runTool('vite', ['build', 'admin', '--logLevel=error'], { quiet: true, env: { NODE_ENV: 'production' } }),
});

export const buildExample = derivedStep({
  doing: 'Building the example',
  stamp: '.cache/example.json',
  inputs: ['examples/harbour/src', 'examples/harbour/tsconfig.json', 'package-lock.json'],
  output: 'examples/harbour/dist',
  make: () => runTool('tsc', ['--project', 'examples/harbour', '--noCheck'], { quiet: true }),
});

export const PRODUCT = [install, generate, build, buildAdmin];

/** Only the type check needs these. */
export const describeApi = derivedStep({
  doing: "Generating the admin's API types",
  stamp: '.cache/api-types.json',
  inputs: ['dist', 'scripts/lib/api-types.js'],
  output: 'admin/generated',
  make: () => runScript('scripts/lib/api-types.js', [], { quiet: true }),
});

/** Runs, in order, those of the steps that are stale. The admin needs only the install, so it is built meanwhile. */
export async function setUp(steps = PRODUCT) {
  if (steps.every((step) => step.isFresh())) return;
  await withSetupLock(async () => {
    await runStale(steps.filter((step) => step === install));
    const lanes = await Promise.allSettled([
      runStale(steps.filter((step) => step !== install && step !== buildAdmin)),
      runStale(steps.filter((step) => step === buildAdmin)),
    ]);
    const failed = lanes.find(({ status }) => status === 'rejected');
    if (failed) throw failed.reason;
  });
}

async function runStale(steps) {
  for (const step of steps) {
    if (step.isFresh()) continue;
    console.log(`${step.doing}...`);
    if ((await step.run()) !== 0) throw new TaskError(`${step.doing} failed.`);
  }
}

/** A step that is stale when its inputs, or its output, differ from what they were when it last ran. */
function derivedStep({ doing, stamp, inputs, output, make }) {
  const ofInputs = () => fingerprint(inputs.flatMap(filesUnder));
  const ofOutput = () => fingerprint(filesUnder(output));
  return {
    doing,
    isFresh() {
      const last = readJson(stamp);
      return last?.inputs === ofInputs() && last.output === ofOutput();
    },
    async run() {
      // Taken first, so that an edit made meanwhile leaves the step stale.
      const before = ofInputs();
      const code = await make();
      if (code === 0) writeFileSync(stamp, JSON.stringify({ inputs: before, output: ofOutput() }));
      return code;
    },
  };
}

function readJson(file) {
  try {
    return JSON.parse(readFileSync(file, 'utf8'));
  } catch {
    return undefined;
  }
}
