import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { SLOW_CLIENT_LIMITS as LIMITS } from './limits.js';

/** A stream to or from a file has one piece waiting in itself, and one in the connection. */
export const STREAM_BYTES = 128 * 1024;

const SWEEP_MS = 1_000;
/** After so long a silence, having come early protects a client no more. */
const SENIORITY_MS = 30_000;
/** Room is made in batches, since choosing looks at everybody. */
const FILL_AFTER_CUTS = 7 / 8;

/** One client that the server is waiting for. */
export interface Wait {
  /** It has been ended, or its connection has been cut. */
  readonly isOver: boolean;
  /** The client has taken or sent something. */
  noteProgress(): void;
  /** How much is held for it now. Other clients may lose their connections to make room. */
  weigh(bytes: number): void;
  end(): void;
}

/** What is held for one client, or one answer that is held for several. */
interface Load {
  bytes: number;
  progressAt: number;
  readonly stays: Set<Stay>;
}

interface Stay {
  progressAt: number;
  readonly silenceMs: number;
  readonly cut: () => void;
}

/** The clients that one kind of space is held for. It cuts off those that stay silent, and those it has no room for. */
export class WaitingRoom {
  bytes = 0;
  clients = 0;
  /** In the order of their coming. */
  readonly #loads = new Map<object, Load>();
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly mostBytes: () => number) {}

  /** Those who wait for the same `shared` object weigh once. The caller ends the wait, also if the connection closes. */
  enter(socket: Socket, silenceMs: number, shared: object = {}): Wait {
    const progressAt = performance.now();
    const load = this.#loads.get(shared) ?? { bytes: 0, progressAt, stays: new Set() };
    const end = (): void => {
      if (!load.stays.delete(stay)) return;
      this.clients--;
      if (load.stays.size === 0 && this.#loads.delete(shared)) this.bytes -= load.bytes;
    };
    const cut = (): void => {
      end();
      reset(socket);
    };
    const stay: Stay = { progressAt, silenceMs, cut };
    this.#loads.set(shared, load);
    load.stays.add(stay);
    load.progressAt = progressAt;
    if (++this.clients > LIMITS.connections) this.#thinOut();
    this.#timer ??= setInterval(this.#sweep, SWEEP_MS).unref();
    return {
      get isOver() {
        return !load.stays.has(stay);
      },
      noteProgress: () => void (load.progressAt = stay.progressAt = performance.now()),
      weigh: (bytes) => {
        if (!load.stays.has(stay)) return;
        this.bytes += bytes - load.bytes;
        load.bytes = bytes;
        if (this.bytes > this.mostBytes()) this.#makeRoom(load);
      },
      end,
    };
  }

  /** The buffer that is held already if one has the same bytes, as when many ask for one page that is not cached. */
  sameAs(body: Buffer): Buffer {
    if (this.#loads.has(body)) return body;
    for (const held of this.#loads.keys())
      if (held instanceof Buffer && held.length === body.length && held.equals(body)) return held;
    return body;
  }

  /**
   * Those who have been silent longest go first. A slow reader looks silent for seconds on end, though, so half of the
   * room stays with those who came first, whom a crowd would otherwise push out.
   */
  #makeRoom(newest: Load): void {
    const lately = performance.now() - SENIORITY_MS;
    let reserved = this.mostBytes() / 2;
    const candidates: Load[] = [];
    for (const load of this.#loads.values()) {
      if (load.progressAt > lately && load.bytes <= reserved) reserved -= load.bytes;
      else if (load.bytes > 0 && load !== newest) candidates.push(load);
    }
    for (const { stays } of candidates.sort(bySilence)) {
      if (this.bytes <= this.mostBytes() * FILL_AFTER_CUTS) return;
      for (const { cut } of stays) cut();
    }
  }

  #thinOut(): void {
    const excess = this.clients - Math.ceil(LIMITS.connections * FILL_AFTER_CUTS);
    for (const { cut } of this.#stays().sort(bySilence).slice(0, excess)) cut();
  }

  readonly #sweep = (): void => {
    const now = performance.now();
    for (const { progressAt, silenceMs, cut } of this.#stays()) if (now - progressAt > silenceMs) cut();
    if (this.clients > 0) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
  };

  #stays(): Stay[] {
    return [...this.#loads.values()].flatMap(({ stays }) => [...stays]);
  }
}

/** Memory and disk belong to the process, however many servers it runs. */
export const inMemory = new WaitingRoom(() => LIMITS.memoryBytes);
export const onDisk = new WaitingRoom(() => LIMITS.diskBytes);

/** It lasts until the answer is sent or its connection is gone. */
export function waitForReader(response: ServerResponse, body?: Buffer): Wait {
  const { socket } = response.req;
  const wait = inMemory.enter(socket, LIMITS.readerSilenceMs, body);
  if (socket.destroyed) wait.end();
  else {
    response.once('close', () => {
      wait.end();
    });
  }
  return wait;
}

/** The caller ends it. */
export function waitForSender({ socket }: IncomingMessage, room = inMemory): Wait {
  return room.enter(socket, LIMITS.senderSilenceMs);
}

/** A plain close would leave the system holding what it has buffered, for a client that will never read it. */
export function reset(socket: Socket): void {
  try {
    socket.resetAndDestroy();
  } catch {
    // Only plain TCP can be reset.
    socket.destroy();
  }
}

function bySilence(one: { progressAt: number }, other: { progressAt: number }): number {
  return one.progressAt - other.progressAt;
}
