import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './task.js';

const PACKAGE_OF = { tsc: 'typescript', depcruise: 'dependency-cruiser' };

/** Runs an installed tool with this Node, which needs no shell on any system. Returns its exit code. */
export function runTool(name, args, options) {
  const folder = join('node_modules', PACKAGE_OF[name] ?? name);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return run(process.execPath, [join(folder, bin[name] ?? bin), ...args], options);
}

export function runNpm(args, options) {
  const cli = process.env.npm_execpath;
  return cli?.endsWith('npm-cli.js')
    ? run(process.execPath, [cli, ...args], options)
    : run('npm', args, { ...options, shell: process.platform === 'win32' });
}
