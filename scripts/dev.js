// Holds the database open, and replaces the server's process whenever the source changes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { normalize } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { filesUnder, fingerprint } from './lib/fingerprint.js';
import { GENERATED, setUp } from './lib/setup.js';
import { report, stop, task } from './lib/task.js';

const WATCHED = [
  'src',
  'admin/src',
  'admin/public',
  'admin/index.html',
  'prisma',
  'tsconfig.json',
  'package-lock.json',
  '.env',
];

// Polling sees what file events miss: editors that save by renaming, and folders shared with a container.
const POLL_MS = 400;

await task(
  async () => {
    const built = sourceState();
    await setUp();
    const { checkAddress } = await import('../dist/host/cli/address.js');
    const { openDatabase } = await import('../dist/platform/database/open-database.js');
    const { Log } = await import('../dist/platform/logging/log.js');
    const { loadSettings } = await import('../dist/platform/settings/settings.js');

    // The server's process repeats any warnings.
    const settings = loadSettings(() => {});
    await checkAddress(settings);
    const database = await openDatabase(settings, stop, new Log(settings.logLevel));
    try {
      await serveAndReload(built, database.url);
    } finally {
      await database.stop();
    }
  },
  { exitCodeWhenStopped: 0 },
);

async function serveAndReload(built, databaseUrl) {
  let server = startServer(databaseUrl);
  try {
    for (let seen = built; ;) {
      await delay(POLL_MS, undefined, { signal: stop });
      const current = sourceState();
      if (current === seen) continue;
      seen = current;
      if (!(await rebuild())) continue;
      await server.stop();
      server = startServer(databaseUrl);
    }
  } finally {
    await server.stop();
  }
}

async function rebuild() {
  try {
    await setUp();
    return true;
  } catch (error) {
    stop.throwIfAborted();
    report(error);
    console.log('Waiting for a change...');
    return false;
  }
}

function startServer(databaseUrl) {
  const env = { ...process.env, DATABASE_URL: databaseUrl };
  const child = spawn(process.execPath, ['scripts/start.js'], { env, stdio: 'inherit' });
  const exited = once(child, 'exit').then(() => {
    if (!child.killed && child.exitCode !== 0) console.log('The server stopped. Waiting for a change...');
  });
  return {
    stop() {
      child.kill();
      return exited;
    },
  };
}

function sourceState() {
  return fingerprint(WATCHED.flatMap(filesUnder).filter((file) => !file.startsWith(normalize(GENERATED))));
}
