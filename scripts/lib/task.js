// What every npm script shares. Nothing under scripts/ may import a package before it is installed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

/** A failure that the message, and the output of the tool that failed, explain in full. */
export class TaskError extends Error {}

const stopping = new AbortController();

/** Aborts on Ctrl-C or SIGTERM, and when npm is killed. */
export const stop = stopping.signal;

/** Runs a script's body in the project's root, and exits with the code it returns. */
export async function task(body, { exitCodeWhenStopped = 130 } = {}) {
  process.chdir(fileURLToPath(new URL('../..', import.meta.url)));
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => stopping.abort());
  if (process.env.npm_lifecycle_event) stopWithParent();

  try {
    checkNode();
    process.exit((await body()) ?? 0);
  } catch (error) {
    if (stop.aborted) process.exit(exitCodeWhenStopped);
    report(error);
    process.exit(1);
  }
}

export function report(error) {
  const explained = error instanceof TaskError || error.name === 'StartupError' || error.syscall;
  console.error(explained ? `Error: ${error.message}` : error);
}

/** npm cannot pass on a SIGKILL, and an orphan would keep the port and the data folder. */
function stopWithParent() {
  const parent = process.ppid;
  setInterval(() => {
    if (process.ppid !== parent) stopping.abort();
  }, 100).unref();
}

/** As `engines` in package.json, of which npm only warns. These are the versions that can require an ES module. */
function checkNode() {
  if (!process.features.require_module)
    throw new TaskError(`Masterpage needs Node 20.19, or 22.12 or later, not ${process.version}.`);
}

/** Runs a command to its end, passing a stop on to it. A quiet one shows its output only if it fails. */
export async function run(command, args, { cwd, env, quiet = false, shell = false } = {}) {
  stop.throwIfAborted();
  const stdio = quiet ? ['ignore', 'pipe', 'pipe'] : 'inherit';
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env }, shell, stdio });
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', (chunk) => output.push(chunk));

  const terminate = () => child.kill();
  stop.addEventListener('abort', terminate);
  const [code] = await once(child, 'close').finally(() => stop.removeEventListener('abort', terminate));
  stop.throwIfAborted();
  if (code !== 0) process.stderr.write(Buffer.concat(output));
  return code ?? 1;
}
