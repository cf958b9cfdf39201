import { once } from 'node:events';
import { rename } from 'node:fs/promises';
import { createServer } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import type { Log } from '../../logging/log.js';
import { isDiskFull } from '../disk.js';
import { messageOf } from '../startup-error.js';
import type { DataFolder } from './data-folder.js';
import { clearLeftovers } from './leftovers.js';
import { LOOPBACK, type Postmaster, startPostmaster } from './postmaster.js';
import { chooseRuntime, refreshBinariesCopy, type Runtime } from './runtime.js';

const PAUSE_MS = { first: 100, longest: 10_000 };
/** A Postgres that ends sooner than this has not recovered, and the pauses go on growing. */
const STEADY_MS = 60_000;
const DISK_CHECK_MS = 2_000;
const PROGRAMS_CHECK_MS = 60_000;

interface Supervised {
  readonly binaries: string;
  readonly folder: DataFolder;
  readonly settings: Record<string, string>;
  readonly log: Pick<Log, 'write'> | undefined;
  readonly runtime: Runtime;
  readonly postmaster: Postmaster;
}

/**
 * Starts Postgres again whenever it ends, on the same port, so that no process needs to learn a new address.
 * Returns what stops it for good.
 */
export function supervise(parts: Supervised): () => Promise<void> {
  const { binaries, folder, settings, log } = parts;
  let { runtime, postmaster } = parts;
  const stopping = new AbortController();
  const isStopping = (): boolean => stopping.signal.aborted;
  let pauseMs = PAUSE_MS.first;
  let wasFull = false;

  async function keepRunning(): Promise<void> {
    while (!isStopping()) {
      const since = performance.now();
      const cause = await postmaster.ended;
      if (isStopping()) return;
      if (performance.now() - since > STEADY_MS) pauseMs = PAUSE_MS.first;
      // The next start empties the log. On a full disk even this can fail.
      const logFile = await rename(folder.logFile, folder.crashLogFile).then(
        () => folder.crashLogFile,
        () => undefined,
      );
      checkDisk();
      log?.write('error', 'The embedded Postgres has stopped; starting it again', { cause, logFile });
      await restart(postmaster.port);
    }
  }

  async function restart(port: number): Promise<void> {
    for (let logged; !isStopping();) {
      try {
        await holdPort(port, pauseMs, stopping.signal);
        pauseMs = Math.min(2 * pauseMs, PAUSE_MS.longest);
        await clearLeftovers(folder.cluster);
        if (!(await refreshBinariesCopy(binaries, runtime))) runtime = await chooseRuntime(binaries, folder);
        postmaster = await startPostmaster(
          runtime,
          folder,
          { ...settings, port: String(port) },
          stopping.signal,
        );
        log?.write('info', 'The embedded Postgres is running again');
        return;
      } catch (error) {
        const cause = messageOf(error);
        // Process ids and places in the write-ahead log differ from try to try.
        const gist = cause.replaceAll(/\d+/g, '');
        if (gist !== logged && !isStopping())
          log?.write('error', 'The embedded Postgres cannot start yet; trying on', { cause });
        logged = gist;
      }
    }
  }

  function checkDisk(): void {
    if (isDiskFull(folder.cluster) === wasFull) return;
    wasFull = !wasFull;
    const fields = { dataFolder: folder.path };
    if (wasFull) log?.write('error', "The data folder's disk is full; free some space on it", fields);
    else log?.write('info', "The data folder's disk has space again", fields);
  }

  /** A running Postgres goes on loading libraries and dictionaries, so it cannot do without them either. */
  async function checkPrograms(running: Postmaster): Promise<void> {
    if (await refreshBinariesCopy(binaries, runtime)) return;
    log?.write('warn', "Postgres's programs were removed from the temporary folder");
    await running.stop();
  }

  const timers = [
    setInterval(checkDisk, DISK_CHECK_MS).unref(),
    setInterval(() => void checkPrograms(postmaster), PROGRAMS_CHECK_MS).unref(),
  ];
  const supervising = keepRunning();
  return async () => {
    stopping.abort();
    timers.forEach(clearInterval);
    await Promise.all([postmaster.stop(), supervising]);
    // One may have come up just as the stop was asked for.
    await postmaster.stop();
  };
}

/** For the length of a pause, lest another program take the port and be sent the password. */
async function holdPort(port: number, milliseconds: number, signal: AbortSignal): Promise<void> {
  const holder = createServer((socket) => socket.resetAndDestroy()).on('error', () => undefined);
  holder.listen({ host: LOOPBACK, port, exclusive: true });
  await delay(milliseconds, undefined, { signal }).finally(() => once(holder.close(), 'close'));
}
