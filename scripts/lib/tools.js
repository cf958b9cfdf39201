import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './task.js';

const PACKAGE_OF = { tsc: 'typescript', depcruise: 'dependency-cruiser' };

/**
 * A tool runs much code for a short time, and Node 20 spends a quarter of that time optimising it and collecting
 * garbage. Later versions have a cheaper optimiser, and refuse to start with some of these flags.
 */
export const SHORT_RUN_FLAGS = process.version.startsWith('v20.')
  ? [
      '--min-semi-space-size=32',
      '--max-semi-space-size=32',
      '--initial-old-space-size=1000',
      '--no-turbo-inlining',
      '--interrupt-budget=300000',
    ]
  : [];

/** Runs a script with this Node, which needs no shell on any system. Returns its exit code. */
export function runScript(file, args, options) {
  return run(process.execPath, [...SHORT_RUN_FLAGS, file, ...args], options);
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
