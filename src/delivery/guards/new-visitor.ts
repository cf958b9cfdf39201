import { randomBytes } from 'node:crypto';
import { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import type { PublishedSite } from '../memory/published-sites.js';
import type { Exchange } from './page-guards.js';

/** For a site that has no address of its own. A guard might take "localhost" for a friend. */
const UNKNOWN_ORIGIN = 'https://site.invalid';

/**
 * A request that no network carries, from somebody whom the site has never seen. Its answer goes nowhere.
 * Destroy its socket afterwards.
 */
export function newVisitorAt(url: string, { data }: PublishedSite): Exchange {
  const { host, protocol } = new URL(data.origin ?? UNKNOWN_ORIGIN);
  const socket = Object.assign(
    new Duplex({
      read: () => undefined,
      write: (_chunk, _encoding, done) => {
        done();
      },
    }),
    { remoteAddress: strangeAddress(), setTimeout: () => socket, encrypted: protocol === 'https:' },
  ) as unknown as Socket;
  const headers = {
    host,
    accept: 'text/html',
    'user-agent': 'Masterpage',
    'x-forwarded-proto': protocol.slice(0, -1),
  };
  const request = Object.assign(new IncomingMessage(socket), {
    ...{ method: 'GET', url, headers, rawHeaders: Object.entries(headers).flat() },
    ...{ httpVersion: '1.1', httpVersionMajor: 1, httpVersionMinor: 1, complete: true },
  });
  request.push(null);
  const response = new ServerResponse(request);
  response.assignSocket(socket);
  return { request, response, url };
}

/** From the range that is kept for documentation, so on no list of trusted networks. Each differs, for rate limits. */
export function strangeAddress(): string {
  const bytes = randomBytes(4);
  return `2001:db8:${bytes.toString('hex', 0, 2)}:${bytes.toString('hex', 2)}::1`;
}
