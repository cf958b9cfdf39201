// Sends every request of the soak, and keeps what went wrong and what was acknowledged.
import { randomInt } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { withDeadline } from '../../dist/platform/database/deadline.js';
import { verdict } from '../support.js';

/** After a fault is mended, each idle connection to the old Postgres may still fail one call. */
const AFTERMATH_MS = 1_000;
const MOST_WAIT_MS = 30_000;
/** About as long as a write takes. */
const WRITE_MS = 40;
const SHOWN_BREACHES = 3;

const PROMISES = {
  lost: 'No acknowledged write is lost',
  mixed: 'No page mixes two releases',
  draft: 'No draft is served',
  stale: 'No page is older than what its node has acknowledged or served',
  apart: 'The nodes agree in the end',
  failed: 'No failure but 503 with Retry-After while Postgres is away, and the calls that a kill cuts off',
  idle: 'Each node acknowledges every kind of write',
};

export class Witness {
  /** Each has a `kind`, a `node`, a `name`, and `isFoundOn(server)`. */
  writes = [];
  counts = { pages: 0, unavailable: 0, cutOff: 0 };
  #breaches = Object.fromEntries(Object.keys(PROMISES).map((promise) => [promise, []]));
  #outageEndsAt = 0;
  #onWrite = new Map();

  breach(promise, detail) {
    this.#breaches[promise].push(detail);
  }

  /** Resolves at some moment of the node's next write, which is when a fault does most harm. */
  async midWrite(node) {
    await new Promise((resolve) => this.#onWrite.set(node, resolve));
    await delay(randomInt(WRITE_MS));
  }

  /** 503 is a fair answer only to requests that overlap such a time. */
  async duringOutage(outage) {
    this.#outageEndsAt = Infinity;
    await outage();
    await delay(AFTERMATH_MS);
    this.#outageEndsAt = performance.now();
  }

  /** The body of an answer with the wanted status, or else undefined. */
  async ask(node, status, method, path, body) {
    const { server } = node;
    if (server === undefined) return undefined;
    const [start, request] = [performance.now(), `${method} ${path} on ${node.name}`];
    if (method !== 'GET') this.#onWrite.get(node)?.();
    try {
      const answer = await withDeadline(
        server.send(method, path, body),
        MOST_WAIT_MS,
        () => new Error('It hangs.'),
      );
      if (answer.status === status) return answer.text;
      if (answer.status === 503 && answer.headers.has('retry-after') && start < this.#outageEndsAt)
        this.counts.unavailable++;
      else this.breach('failed', `${request} answered ${answer.status}: ${answer.text.slice(0, 300)}`);
    } catch (error) {
      if (node.server !== server) this.counts.cutOff++;
      else this.breach('failed', `${request} got no answer: ${error.cause ?? error}`);
    }
    return undefined;
  }

  /** Prints a verdict on each promise, and says whether all were kept. */
  judge() {
    const results = Object.entries(this.#breaches).map(([promise, details]) => {
      const isMet = verdict(PROMISES[promise], `${details.length} breaches`, details.length === 0);
      for (const detail of details.slice(0, SHOWN_BREACHES)) console.log(`          ${detail}`);
      return isMet;
    });
    return results.every(Boolean);
  }
}
