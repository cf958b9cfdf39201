import { codeOf, messageOf, StartupError } from '../startup-error.js';
import { findBinaries } from './binaries.js';
import { DATABASE, ensureCluster, ensurePassword, USER } from './cluster.js';
import { claimDataFolder } from './data-folder.js';
import { clearLeftovers } from './leftovers.js';
import { LOOPBACK, startPostmaster } from './postmaster.js';
import { chooseRuntime, removeBinariesCopy } from './runtime.js';

export interface EmbeddedOptions {
  /** Created if missing. */
  dataFolder: string;
  /** False skips fsync, for data that need not survive a power cut. */
  durable?: boolean;
  /** Further Postgres settings. */
  settings?: Record<string, string>;
  /** Aborting gives up the start, and leaves nothing running. */
  signal?: AbortSignal;
}

export interface EmbeddedPostgres {
  /** Holds the password. */
  url: string;
  /** Settles, with the line to show, only if Postgres ends before `stop` is called. */
  lost: Promise<StartupError>;
  /** Stops Postgres and frees the data folder. Call it after `lost` too. */
  stop(): Promise<void>;
}

/** Runs a private Postgres on the data folder, however the last run on that folder ended. */
export async function startEmbeddedPostgres(options: EmbeddedOptions): Promise<EmbeddedPostgres> {
  const { durable = true, signal } = options;
  const binaries = await findBinaries();
  const folder = await claimDataFolder(options.dataFolder);
  const release = (): Promise<void> => removeBinariesCopy(folder).finally(() => folder.release());

  try {
    await clearLeftovers(folder.cluster);
    await removeBinariesCopy(folder);
    const runtime = await chooseRuntime(binaries, folder);
    signal?.throwIfAborted();
    await ensureCluster(runtime, folder, durable);
    const password = await ensurePassword(runtime, folder);
    signal?.throwIfAborted();
    const settings = { fsync: durable ? 'on' : 'off', ...options.settings };
    const postmaster = await startPostmaster(runtime, folder, { settings, signal });

    let stopped: Promise<void> | undefined;
    return {
      url: `postgresql://${USER}:${encodeURIComponent(password)}@${LOOPBACK}:${postmaster.port}/${DATABASE}?sslmode=disable`,
      lost: new Promise((resolve) => {
        void postmaster.ended.then((how) => {
          if (stopped) return;
          resolve(
            new StartupError(`The embedded Postgres stopped unexpectedly (${how}). See ${folder.logFile}.`),
          );
        });
      }),
      stop: () => (stopped ??= postmaster.stop().finally(release)),
    };
  } catch (error) {
    await release();
    if (!codeOf(error)?.startsWith('E')) throw error;
    throw new StartupError(`Cannot use the data folder ${folder.path} (${messageOf(error)}).`, {
      cause: error,
    });
  }
}
