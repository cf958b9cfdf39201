import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { run, stop, TaskError } from '../lib/task.js';

const PATIENCE_MS = 180_000;

/** As in a user's shell: without Masterpage's settings, and without the clone's tools on the PATH. */
const USER_ENV = {
  ...Object.fromEntries(
    Object.keys(process.env)
      .filter((name) => /^(HOST$|DATABASE_URL$|MASTERPAGE_|npm_lifecycle_|npm_package_)/.test(name))
      .map((name) => [name, undefined]),
  ),
  PATH: process.env.PATH.replaceAll(`${new URL('../../node_modules/.bin', import.meta.url).pathname}:`, ''),
  PORT: '0',
};

export async function succeed(cwd, command, ...args) {
  if ((await run(command, args, { cwd, env: USER_ENV, quiet: true })) !== 0)
    throw new TaskError(`"${command} ${args.join(' ')}" failed.`);
}

export function npm(cwd, ...args) {
  return succeed(cwd, 'npm', ...args, '--prefer-offline', '--no-audit', '--no-fund');
}

/** Runs a server until `use` is done with the first address that it prints, then ends it as Ctrl-C does. */
export async function withServer(cwd, [command, ...args], use) {
  const env = { ...process.env, ...USER_ENV };
  const child = spawn(command, args, { cwd, env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  let hasEnded = false;
  const ended = once(child, 'close').finally(() => (hasEnded = true));
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  try {
    for (const deadline = Date.now() + PATIENCE_MS; !hasEnded && Date.now() < deadline;) {
      const origin = /(http:\/\/127\.0\.0\.1:\d+)\//.exec(output)?.[1];
      if (origin !== undefined) return await use(origin);
      await delay(100, undefined, { signal: stop });
    }
    throw new TaskError(`"${command} ${args.join(' ')}" did not start.`);
  } catch (error) {
    process.stderr.write(output);
    throw error;
  } finally {
    if (!hasEnded) process.kill(-child.pid, 'SIGINT');
    await ended;
  }
}
