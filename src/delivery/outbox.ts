import type { IncomingMessage, ServerResponse } from 'node:http';
import { SLICE_BYTES } from '../api/slow-clients/send-body.js';
import type { Answer } from './answer.js';
import { sendAnswer } from './responses.js';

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
    const count = this.#waiting.push([request, response, answer]);
    // Nothing would bound the memory of many large answers that wait here.
    if (answer.body.length > SLICE_BYTES) this.#flush();
    else if (count === 1) setImmediate(this.#flush);
  }

  readonly #flush = (): void => {
    const waiting = this.#waiting;
    this.#waiting = [];
    for (const [request, response, answer] of waiting) {
      try {
        sendAnswer(request, response, answer);
      } catch (error) {
        this.fail(request, response, error);
      }
    }
  };
}
