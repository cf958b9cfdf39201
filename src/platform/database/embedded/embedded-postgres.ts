import type { Log } from '../../logging/log.js';
import { isDiskFull } from '../disk.js';
import { codeOf, messageOf, StartupError } from '../startup-error.js';
import { findBinaries } from './binaries.js';
import { ensureCluster, ensurePassword, urlOf } from './cluster.js';
import { claimDataFolder } from './data-folder.js';
import { clearLeftovers } from './leftovers.js';
import { startPostmaster } from './postmaster.js';
import { chooseRuntime, removeBinariesCopy } from './runtime.js';
import { supervise } from './supervisor.js';

export interface EmbeddedOptions {
  /** Created if missing. */
  dataFolder: string;
  /** False skips fsync, for data that need not survive a power cut. */
  durable?: boolean;
  /** Further Postgres settings. */
  settings?: Record<string, string>;
  /** Aborting gives up the start, and leaves nothing running. */
  signal?: AbortSignal;
  /** Is told when Postgres stops or its disk is full, and when that is over. */
  log?: Pick<Log, 'write'>;
}

export interface EmbeddedPostgres {
  /** Holds the password. It stays the same until `stop`. */
  url: string;
  /** Stops Postgres and frees the data folder. */
  stop(): Promise<void>;
}

/** Runs a private Postgres on the data folder, however the last run on that folder ended, and keeps it running. */
export async function startEmbeddedPostgres(options: EmbeddedOptions): Promise<EmbeddedPostgres> {
  const { durable = true, signal, log } = options;
  const binaries = await findBinaries();
  const folder = await claimDataFolder(options.dataFolder);
  const release = (): Promise<void> => removeBinariesCopy(folder).finally(() => folder.release());

  try {
    await clearLeftovers(folder.cluster);
    const runtime = await chooseRuntime(binaries, folder);
    signal?.throwIfAborted();
    await ensureCluster(runtime, folder, durable);
    const password = await ensurePassword(runtime, folder);
    signal?.throwIfAborted();
    const settings = { fsync: durable ? 'on' : 'off', ...options.settings };
    const postmaster = await startPostmaster(runtime, folder, settings, signal);
    const stop = supervise({ binaries, folder, settings, log, runtime, postmaster });
    let stopped: Promise<void> | undefined;
    return { url: urlOf(postmaster.port, password), stop: () => (stopped ??= stop().finally(release)) };
  } catch (error) {
    await release();
    // Postgres's own complaint is lost if its log is on that disk.
    if (signal?.aborted !== true && isDiskFull(folder.path))
      throw new StartupError(
        `The disk of the data folder ${folder.path} is full. Free some space on it. ${messageOf(error)}`,
        { cause: error },
      );
    if (!codeOf(error)?.startsWith('E')) throw error;
    throw StartupError.because(`Cannot use the data folder ${folder.path}`, error);
  }
}
