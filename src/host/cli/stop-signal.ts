import { once } from 'node:events';

/**
 * Aborts when the process is asked to stop. Repeats change nothing, because under npm one Ctrl-C arrives
 * twice: from the terminal and from npm.
 */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(name, () => {
      controller.abort();
    });
  }
  return controller.signal;
}

/** Settles once the signal has aborted, even if it already has. */
export async function whenAborted(signal: AbortSignal): Promise<undefined> {
  if (!signal.aborted) await once(signal, 'abort');
  return undefined;
}
