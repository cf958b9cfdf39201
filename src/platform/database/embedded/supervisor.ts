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
import { chooseRuntime, refreshBinariesCopy, removeBinariesCopy, type Runtime } from './runtime.js';

const PAUSE_MS = { first: 100, longest: 10_000 };
/** A Postgres that ends sooner than this has not recovered, and the pauses go on growing. */
const STEADY_MS = 60_000;
const DISK_CHECK_MS = 2_000;
const PROGRAMS_CHECK_MS = 60_000;

export interface Supervised {
  readonly binaries: string;
  readonly folder: DataFolder;
  readonly settings: Record<string, string>;
  readonly log: Pick<Log, 'write'> | undefined;
}

/** Starts Postgres again whenever it ends, on the same port, so that no process needs to learn a new address. */
export class Supervisor {
  readonly #stopping = new AbortController();
  readonly #timers: NodeJS.Timeout[];
  readonly #supervising: Promise<void>;
  #pauseMs = PAUSE_MS.first;
  #wasFull = false;

  constructor(
    private readonly parts: Supervised,
    private runtime: Runtime,
    private postmaster: Postmaster,
  ) {
    this.#timers = [
      setInterval(() => {
        this.#checkDisk();
      }, DISK_CHECK_MS).unref(),
      setInterval(() => void this.#checkPrograms(), PROGRAMS_CHECK_MS).unref(),
    ];
    this.#supervising = this.#supervise();
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    this.#timers.forEach(clearInterval);
    await Promise.all([this.postmaster.stop(), this.#supervising]);
    // One may have come up just as the stop was asked for.
    await this.postmaster.stop();
  }

  #isStopping(): boolean {
    return this.#stopping.signal.aborted;
  }

  async #supervise(): Promise<void> {
    const { folder, log } = this.parts;
    while (!this.#isStopping()) {
      const since = performance.now();
      const cause = await this.postmaster.ended;
      if (this.#isStopping()) return;
      if (performance.now() - since > STEADY_MS) this.#pauseMs = PAUSE_MS.first;
      // The next start empties the log. On a full disk even this can fail.
      const logFile = await rename(folder.logFile, folder.crashLogFile).then(
        () => folder.crashLogFile,
        () => undefined,
      );
      this.#checkDisk();
      log?.write('error', 'The embedded Postgres has stopped; starting it again', { cause, logFile });
      await this.#restart();
    }
  }

  async #restart(): Promise<void> {
    const { binaries, folder, settings, log } = this.parts;
    const { signal } = this.#stopping;
    for (let logged; !this.#isStopping();) {
      try {
        await this.#pause();
        await clearLeftovers(folder.cluster);
        if (!(await refreshBinariesCopy(binaries, this.runtime))) {
          await removeBinariesCopy(folder);
          this.runtime = await chooseRuntime(binaries, folder);
        }
        const port = String(this.postmaster.port);
        this.postmaster = await startPostmaster(this.runtime, folder, {
          settings: { ...settings, port },
          signal,
        });
        log?.write('info', 'The embedded Postgres is running again');
        return;
      } catch (error) {
        // Process ids and places in the write-ahead log differ from try to try.
        const gist = messageOf(error).replaceAll(/\d+/g, '');
        if (gist !== logged && !this.#isStopping())
          log?.write('error', 'The embedded Postgres cannot start yet; trying on', {
            cause: messageOf(error),
          });
        logged = gist;
      }
    }
  }

  /** Holds the port meanwhile, lest another program take it and be sent the password. */
  async #pause(): Promise<void> {
    const holder = createServer((socket) => socket.resetAndDestroy()).on('error', () => undefined);
    holder.listen({ host: LOOPBACK, port: this.postmaster.port, exclusive: true });
    const pauseMs = this.#pauseMs;
    this.#pauseMs = Math.min(2 * pauseMs, PAUSE_MS.longest);
    try {
      await delay(pauseMs, undefined, { signal: this.#stopping.signal });
    } finally {
      await once(holder.close(), 'close');
    }
  }

  #checkDisk(): void {
    const { folder, log } = this.parts;
    const isFull = isDiskFull(folder.cluster);
    if (isFull === this.#wasFull) return;
    this.#wasFull = isFull;
    const fields = { dataFolder: folder.path };
    if (isFull) log?.write('error', "The data folder's disk is full; free some space on it", fields);
    else log?.write('info', "The data folder's disk has space again", fields);
  }

  /** A running Postgres goes on loading libraries and dictionaries, so it cannot do without them either. */
  async #checkPrograms(): Promise<void> {
    const { postmaster } = this;
    if (await refreshBinariesCopy(this.parts.binaries, this.runtime)) return;
    this.parts.log?.write('warn', "Postgres's programs were removed from the temporary folder");
    await postmaster.stop();
  }
}
