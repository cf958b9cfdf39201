import { StartupError } from '../../platform/database/startup-error.js';
import type { ServerOptions } from '../../platform/settings/server-options.js';
import type { Settings } from '../../platform/settings/settings.js';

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

type Calls<Shape> = Record<keyof Shape, (input: never) => Promise<unknown>>;

type Message =
  | { readonly id: number; readonly call: string; readonly input: unknown }
  | { readonly id: number; readonly result?: unknown; readonly error?: string };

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

/** Calls and their answers, both ways between two processes. A failure comes back as its message. */
export class Channel<Theirs extends Calls<Theirs>> {
  readonly #waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  #lastId = 0;

  constructor(
    private readonly line: Line,
    ours: object,
  ) {
    line.on('message', (envelope) => {
      const message = envelope?.masterpage;
      if (message === undefined) return;
      if ('call' in message)
        void this.#answer(
          message.id,
          (ours as Calls<Record<string, 0>>)[message.call]?.(message.input as never),
        );
      else this.#settle(message.id, message.error, message.result);
    });
    line.once('disconnect', () => {
      for (const id of this.#waiting.keys()) this.#settle(id, 'A server process ended unexpectedly.');
    });
  }

  call<Name extends keyof Theirs & string>(
    call: Name,
    ...[input]: Parameters<Theirs[Name]>
  ): ReturnType<Theirs[Name]> {
    const id = ++this.#lastId;
    const answer = new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
    this.line.send({ masterpage: { id, call, input } }, (error) => {
      if (error !== null) this.#settle(id, error.message);
    });
    return answer as ReturnType<Theirs[Name]>;
  }

  async #answer(id: number, work: Promise<unknown> | undefined): Promise<void> {
    const reply = await Promise.resolve(work).then(
      (result) => ({ id, result }),
      (error: unknown) => ({ id, error: describe(error as Error) }),
    );
    // The other side may have gone, and then wants no answer.
    this.line.send({ masterpage: reply }, () => undefined);
  }

  #settle(id: number, error: string | undefined, result?: unknown): void {
    const waiting = this.#waiting.get(id);
    this.#waiting.delete(id);
    if (error === undefined) waiting?.resolve(result);
    else waiting?.reject(new StartupError(error));
  }
}

function describe(error: Error): string {
  return error instanceof StartupError ? error.message : (error.stack ?? String(error));
}
