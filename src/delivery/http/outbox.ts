import type { IncomingMessage, ServerResponse } from 'node:http';
import { SLICE_BYTES } from '../../platform/http/slow-clients/send-body.js';
import type { Answer } from './answer.js';
import { sendAnswer } from './responses.js';
import { isHostResponse, joinHostHeaders } from './shared-caches.js';

/**
 * Holds answers until the event loop has read all the requests that are waiting, and then writes them together.
 * Under load that keeps the work of rendering and that of the kernel out of each other's processor caches.
 * It adds no wait for a visitor who is alone.
 */
export class Outbox {
  #waiting: (readonly [IncomingMessage, ServerResponse, Answer])[] = [];

  constructor(
    private readonly fail: (request: IncomingMessage, response: ServerResponse, error: unknown) => void,
  ) {}

  send(request: IncomingMessage, response: ServerResponse, answer: Answer): void {
    // A host's middleware may read its request's async context as the answer goes out. A batch has only the first's.
    if (isHostResponse(response))
      this.#write(request, response, { ...answer, headers: joinHostHeaders(response, answer) });
    // Nothing would bound the memory of many large answers that wait here.
    else if (answer.body.length > SLICE_BYTES) this.#write(request, response, answer);
    else if (this.#waiting.push([request, response, answer]) === 1) setImmediate(this.#flush);
  }

  readonly #flush = (): void => {
    const waiting = this.#waiting;
    this.#waiting = [];
    for (const [request, response, answer] of waiting) this.#write(request, response, answer);
  };

  #write(request: IncomingMessage, response: ServerResponse, answer: Answer): void {
    try {
      sendAnswer(request, response, answer);
    } catch (error) {
      this.fail(request, response, error);
    }
  }
}
