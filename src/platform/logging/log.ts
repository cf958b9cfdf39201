import { type Logger, pino } from 'pino';
import { standardOutput } from './standard-output.js';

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
