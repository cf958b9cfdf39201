import type { EventEmitter } from 'node:events';
import { type BirpcReturn, createBirpc } from 'birpc';
import { describeError, StartupError } from '../../platform/database/startup-error.js';
import type { RunningServer, ServerOptions } from '../../platform/settings/server-options.js';
import type { Settings } from '../../platform/settings/settings.js';

export type WorkerSettings = Settings & Pick<ServerOptions, 'databaseUrl'>;

/** What the primary asks of a worker. */
export interface WorkerCalls {
  start(settings: WorkerSettings, isFirst: boolean): Promise<Pick<RunningServer, 'port' | 'setupPath'>>;
  catchUp(): Promise<unknown>;
  readMetrics(): Promise<object[]>;
  drain(): void;
  close(): Promise<void>;
}

/** What a worker asks of the primary. The last two go on to every worker. */
export interface PrimaryCalls {
  /** It is listening for calls. Any sent before would be lost. */
  hello(): void;
  catchUp(): Promise<unknown[]>;
  readMetrics(): Promise<object[][]>;
}

/** A call or its answer. A failure is under `e`. */
interface Message {
  readonly e?: Error | string;
}

/** A worker as the primary has it, or the worker's own process. The application's code may use it too, as PM2's does. */
interface Line extends EventEmitter {
  send?(envelope: object, callback: (error: Error | null) => void): unknown;
}

/** Answers the other process's calls with `ours`, and gives the way to call it. A failure travels as its message. */
export function connectTo<Theirs extends object>(line: Line, ours: object): BirpcReturn<Theirs, object> {
  const hangUp = (): void => {
    theirs.$close(new StartupError('A server process ended unexpectedly.'));
  };
  const theirs = createBirpc<Theirs, object>(ours, {
    // Node announces no disconnection of a worker that died while it was being handed a connection.
    post: (masterpage: Message) =>
      line.send?.({ masterpage }, (error) => {
        if (error) hangUp();
      }),
    on: (receive) =>
      void line.on('message', (envelope: { masterpage?: Message } | null) => {
        if (envelope?.masterpage !== undefined) receive(envelope.masterpage);
      }),
    serialize: ({ e, ...message }: Message) => ({ ...message, e: e && describeError(e) }),
    deserialize: ({ e, ...message }: Message) => ({ ...message, e: e && new StartupError(String(e)) }),
    timeout: -1,
  });
  line.once('disconnect', hangUp);
  return theirs;
}
