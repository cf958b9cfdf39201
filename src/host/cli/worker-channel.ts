import { StartupError } from '../../platform/database/startup-error.js';
import type { ServerOptions } from '../../platform/settings/server-options.js';
import type { Settings } from '../../platform/settings/settings.js';
import { Channel, type Message } from '../../platform/threads/channel.js';

export type WorkerSettings = Settings & Pick<ServerOptions, 'databaseUrl'>;

/** What the primary asks of a worker. */
export interface WorkerCalls {
  start(input: {
    settings: WorkerSettings;
    isFirst: boolean;
  }): Promise<{ port: number; setupPath: string | undefined }>;
  catchUp(): Promise<unknown>;
  readMetrics(): Promise<object[]>;
  drain(): Promise<void>;
  close(): Promise<void>;
}

/** What a worker asks of the primary. The last two go on to every worker. */
export interface PrimaryCalls {
  /** It is listening for calls. Any sent before would be lost. */
  hello(): Promise<void>;
  catchUp(): Promise<unknown[]>;
  readMetrics(): Promise<object[][]>;
}

/** Calls one of the other process's functions by its name. */
export type Caller<Calls> = <Name extends keyof Calls>(
  name: Name,
  ...input: Parameters<Extract<Calls[Name], (input: never) => unknown>>
) => ReturnType<Extract<Calls[Name], (input: never) => unknown>>;

/** The application's code may use the same line, as with PM2's `process.send('ready')`. */
interface Envelope {
  readonly masterpage: Message;
}

/** A worker as the primary has it, or the worker's own process. */
interface Line {
  send(envelope: Envelope, callback: (error: Error | null) => void): unknown;
  on(event: 'message', listener: (envelope: Partial<Envelope> | null) => void): unknown;
  once(event: 'disconnect', listener: () => void): unknown;
}

/** Answers the other process's calls with `ours`, and gives the way to call it. A failure travels as its message. */
export function connectTo<Theirs>(line: Line, ours: object): Caller<Theirs> {
  const receive = (message: Message): void =>
    void channel.receive(
      'error' in message ? { ...message, error: new StartupError(String(message.error)) } : message,
    );
  const send = (message: Message): void => {
    const masterpage = 'error' in message ? { ...message, error: describe(message.error as Error) } : message;
    // The other side may have gone. A call then fails, and an answer is not wanted.
    line.send({ masterpage }, (error) => {
      if (error !== null && 'input' in message) receive({ id: message.id, error: error.message });
    });
  };
  const channel = new Channel<unknown[], unknown>(send, ([name, input]: [string, unknown]) =>
    (ours as Record<string, (input: unknown) => unknown>)[name]?.(input),
  );
  line.on('message', (envelope) => {
    if (envelope?.masterpage !== undefined) receive(envelope.masterpage);
  });
  line.once('disconnect', () => {
    channel.failCalls(new StartupError('A server process ended unexpectedly.'));
  });
  return (...call) => channel.call(call) as never;
}

function describe(error: Error): string {
  return error instanceof StartupError ? error.message : (error.stack ?? String(error));
}
