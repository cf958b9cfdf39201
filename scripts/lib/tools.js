import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './task.js';

const PACKAGE_OF = { tsc: 'typescript', depcruise: 'dependency-cruiser' };

/** Later versions have a cheaper optimiser, and refuse to start with some of these flags. */
const onNode20 = (...flags) => (process.version.startsWith('v20.') ? flags : []);

const FEWER_COLLECTIONS = [
  '--min-semi-space-size=32',
  '--max-semi-space-size=32',
  '--initial-old-space-size=1000',
];

/** A tool runs much code for a short time, and Node 20 spends a quarter of it optimising and collecting garbage. */
export const SHORT_RUN_FLAGS = onNode20(
  ...FEWER_COLLECTIONS,
  '--no-turbo-inlining',
  '--interrupt-budget=300000',
);

/** Over minutes inlining repays its cost, and code that has lain idle for a while is needed again. */
export const LONG_RUN_FLAGS = onNode20(
  ...FEWER_COLLECTIONS,
  '--no-flush-bytecode',
  '--interrupt-budget=300000',
);

/** Runs a script with this Node, which needs no shell on any system. Returns its exit code. */
export function runScript(file, args, { flags = SHORT_RUN_FLAGS, ...options } = {}) {
  return run(process.execPath, [...flags, file, ...args], options);
}

export function runTool(name, args, options) {
  const folder = join('node_modules', PACKAGE_OF[name] ?? name);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return runScript(join(folder, bin[name] ?? bin), args, options);
}

export function runNpm(args, options) {
  const cli = process.env.npm_execpath;
  return cli?.endsWith('npm-cli.js')
    ? run(process.execPath, [cli, ...args], options)
    : run('npm', args, { ...options, shell: process.platform === 'win32' });
}
