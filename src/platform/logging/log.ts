import { fstatSync } from 'node:fs';
import { type Logger, pino } from 'pino';

export interface LogDestination {
  write(line: string): void;
}

/** The server's log: one JSON line for each entry. */
export class Log {
  readonly #logger: Logger;

  constructor(level: string, destination?: LogDestination) {
    this.#logger = pino(
      {
        level,
        base: undefined,
        timestamp: pino.stdTimeFunctions.isoTime,
        formatters: { level: (label) => ({ level: label }) },
      },
      destination ??
        standardOutput((lines) => {
          this.write('error', 'Lines of this log were lost while it could not be written', { lines });
        }),
    );
  }

  /** An error goes under `err`. */
  write(level: 'debug' | 'info' | 'warn' | 'error', message: string, fields: object = {}): void {
    this.#logger[level](fields, message);
  }
}

const PREVIEW_SECRET = /(\/_masterpage\/preview\/|^\/api\/previews\/)[^/]+/i;

/** A request's path, without its query and without a preview's token or pass, which would open drafts to a reader. */
export function loggedPath(url = ''): string {
  return url.replace(/\?.*/s, '').replace(PREVIEW_SECRET, '$1…');
}

const STANDARD_OUTPUT = 1;
export const MOST_HELD_BYTES = 4_000_000;
const RETRY_MS = 1_000;

let shared: LogDestination | undefined;

/**
 * Standard output for the log. Lines that it does not take, as on a full disk, wait in memory up to a limit.
 * `onLost` is told how many did not fit, once writing works again.
 */
function standardOutput(onLost: (lines: number) => void): LogDestination {
  // Such as PM2, which collects a process's output in this way.
  if (Object.hasOwn(process.stdout, 'write')) return process.stdout;
  return (shared ??= open(onLost));
}

function open(onLost: (lines: number) => void): LogDestination {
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
