/** A call, or the answer to the call of that `id`. */
export type Message = { readonly id: number } & (
  { readonly input: unknown } | { readonly result?: unknown; readonly error?: unknown }
);

/** One end of a line to another thread or process, over which each end can call the other. */
export class Channel<Input, Result> {
  readonly #waiting = new Map<number, { resolve(result: unknown): void; reject(error: unknown): void }>();
  #lastId = 0;

  constructor(
    private readonly send: (message: Message) => void,
    private readonly answer?: (input: never) => unknown,
  ) {}

  get isIdle(): boolean {
    return this.#waiting.size === 0;
  }

  call(input: Input): Promise<Result> {
    const id = ++this.#lastId;
    this.send({ id, input });
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
  }

  /** Give it every message from the other end. An answer settles its call before this returns. */
  async receive(message: Message): Promise<void> {
    const { id } = message;
    if ('input' in message) {
      try {
        this.send({ id, result: await this.answer?.(message.input as never) });
      } catch (error) {
        this.send({ id, error });
      }
    } else {
      if ('error' in message) this.#waiting.get(id)?.reject(message.error);
      else this.#waiting.get(id)?.resolve(message.result);
      this.#waiting.delete(id);
    }
  }

  failCalls(error: unknown): void {
    for (const id of this.#waiting.keys()) void this.receive({ id, error });
  }
}
