import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { toHeader } from './bad-values.js';

const HANG_MS = 60_000;

/** Sends the target exactly as it is given, and follows no redirect. Without an answer, the status is 0. */
export async function exchange(origin, { method = 'GET', target, header = {}, body }) {
  const given = Object.entries(header).filter(([, value]) => value !== undefined);
  const headers = Object.fromEntries(given.map(([name, value]) => [name, toHeader(value)]));
  if (body !== undefined) headers['Content-Length'] = Buffer.byteLength(body);
  // Without a server name, Node would take one from a Host header that is no host.
  const request = httpRequest(origin, { method, path: target, headers, servername: '', timeout: HANG_MS });
  request.on('timeout', () => request.destroy(new Error('No answer came.')));
  try {
    const [response] = await once(request.end(body), 'response');
    const text = Buffer.concat(await response.toArray()).toString();
    return { status: response.statusCode, headers: response.headers, text };
  } catch (error) {
    return { status: 0, headers: {}, text: error.message };
  }
}

/** Takes the errors out of the server's log. Work in the background fails there, and in no answer. */
export function loggedErrors(app) {
  return app.log
    .splice(0)
    .filter(({ level }) => level === 'error')
    .map(({ msg, err }) => `${msg}: ${err?.message.trim().slice(-300)}`);
}
