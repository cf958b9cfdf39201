import type { IncomingMessage, RequestListener } from 'node:http';
import type { Socket } from 'node:net';
import { SLOW_CLIENT_LIMITS as LIMITS } from './limits.js';
import { inMemory, reset, type Wait } from './waiting-room.js';

/** About what Node's objects for a request and its answer take. */
const BYTES_PER_REQUEST = 3_000;
const BYTES_PER_HEADER = 100;

interface Queue {
  readonly wait: Wait;
  readonly end: () => void;
  requests: number;
  bytes: number;
}

const queues = new WeakMap<Socket, Queue>();

/**
 * Node hands over at once all the requests that a client has sent ahead, and keeps each answer until the one before it
 * is read. This puts each request off until its answer can be sent.
 */
export function oneAtATime(listener: RequestListener): RequestListener {
  return (request, response) => {
    if (response.socket !== null) {
      listener(request, response);
      return;
    }
    const { socket } = request;
    if (socket.destroyed) return;
    const [queue, bytes] = [queues.get(socket) ?? openQueue(socket), weightOf(request)];
    queue.wait.weigh((queue.bytes += bytes));
    if (++queue.requests > LIMITS.pipelinedRequests) reset(socket);
    response.once('socket', () => {
      queue.wait.noteProgress();
      queue.wait.weigh((queue.bytes -= bytes));
      if (--queue.requests === 0) queue.end();
      // Node has yet to finish handing the connection over.
      process.nextTick(listener, request, response);
    });
  };
}

function openQueue(socket: Socket): Queue {
  // The answer ahead has its own time limit.
  const wait = inMemory.enter(socket, 5 * LIMITS.readerSilenceMs);
  const end = (): void => {
    wait.end();
    queues.delete(socket);
    socket.off('close', end);
  };
  const queue = { wait, end, requests: 0, bytes: 0 };
  queues.set(socket.on('close', end), queue);
  return queue;
}

/** Node takes in the start of a body unasked. */
function weightOf({ url = '', rawHeaders, headers, readableHighWaterMark }: IncomingMessage): number {
  const head = rawHeaders.reduce((sum, text) => sum + text.length + BYTES_PER_HEADER, url.length);
  const body = 'transfer-encoding' in headers ? Infinity : Number(headers['content-length'] ?? 0);
  return BYTES_PER_REQUEST + head + Math.min(body, readableHighWaterMark);
}
