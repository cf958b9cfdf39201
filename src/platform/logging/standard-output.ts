import { fstatSync } from 'node:fs';
import { pino } from 'pino';

const STANDARD_OUTPUT = 1;
export const MOST_HELD_BYTES = 4_000_000;
const RETRY_MS = 1_000;

type Destination = ReturnType<typeof pino.destination>;

let shared: Destination | undefined;

/**
 * Standard output for the log. Lines that it does not take, as on a full disk, wait in memory up to a limit.
 * `onLost` is told how many did not fit, once writing works again.
 */
export function standardOutput(onLost: (lines: number) => void): { write(line: string): unknown } {
  // Such as PM2, which collects a process's output in this way.
  if (Object.hasOwn(process.stdout, 'write')) return process.stdout;
  return (shared ??= open(onLost));
}

function open(onLost: (lines: number) => void): Destination {
  const output = fstatSync(STANDARD_OUTPUT);
  // A pipe's slow reader must not hold up visitors. Anything else can fail for good, which pino's flush at exit would
  // retry for ever, and only a destination that is not `sync` has that flush.
  const sync = !output.isFIFO() && !output.isSocket();
  const destination = pino.destination({ dest: STANDARD_OUTPUT, sync, maxLength: MOST_HELD_BYTES });
  let retry: NodeJS.Timeout | undefined;
  let lost = 0;
  destination.on('error', () => {
    retry ??= setTimeout(() => {
      retry = undefined;
      destination.write('');
    }, RETRY_MS).unref();
  });
  destination.on('drop', () => lost++);
  destination.on('drain', () => {
    const lines = lost;
    lost = 0;
    if (lines > 0) onLost(lines);
  });
  return destination;
}
