import { Agent, get, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { strangeAddress } from '../../delivery/guards/new-visitor.js';

const BUSY = 503;
const TRIES = 4;
const RETRY_MS = 500;
const CATCH_UP_MS = 20;

/** Asks one server, whatever host a link names. It keeps no cookies. */
export class Visitor {
  readonly #agent = new Agent({ keepAlive: true });

  constructor(
    private readonly origin: string,
    private readonly signal: AbortSignal,
  ) {}

  /** The caller reads or discards the body. */
  async visit(host: string, path: string): Promise<IncomingMessage> {
    for (let tries = 1; ; tries++) {
      const answer = await this.#get(path, { host, 'x-forwarded-for': strangeAddress() });
      if (answer.statusCode !== BUSY || tries === TRIES) return answer;
      answer.resume();
      await delay(RETRY_MS * tries, undefined, { signal: this.signal });
    }
  }

  /** A page can answer 200 and yet be guarded: with a sign-in prompt, or because its code trusts this machine. */
  async isOpenToAll(site: string, path: string): Promise<boolean> {
    const query = new URLSearchParams({ site, path }).toString();
    const answer = await this.visit('localhost', `/api/public/page?${query}`);
    return answer.resume().statusCode === 200;
  }

  /** Waits until the server serves that change, or a later one. */
  async reach(change: bigint, token: string): Promise<void> {
    for (;;) {
      const metrics = await text(await this.#get('/metrics', { authorization: `Bearer ${token}` }));
      const served = /^masterpage_change_number (\d+)$/m.exec(metrics)?.[1];
      if (served === undefined) throw new Error('The server does not say which change it serves.');
      if (BigInt(served) >= change) return;
      await delay(CATCH_UP_MS, undefined, { signal: this.signal });
    }
  }

  close(): void {
    this.#agent.destroy();
  }

  #get(path: string, headers: Record<string, string>): Promise<IncomingMessage> {
    const options = { path, headers, agent: this.#agent, signal: this.signal };
    return new Promise((resolve, reject) => get(this.origin, options, resolve).on('error', reject));
  }
}
