import { createHmac, randomBytes } from 'node:crypto';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { afterListening } from '../../platform/database/deadline.js';
import { VERSION } from '../../platform/settings/package.js';
import type { AddressGuard } from './address-guard.js';
import { LIMITS, SECONDS } from './webhook.schemas.js';

export interface Message {
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string;
}

/** An answer, or the reason why there is none. */
export type Outcome =
  | { readonly status: number; readonly body: string; readonly retryAfter: string | undefined }
  | { readonly error: string };

/** One call, bounded in time and in what it reads. It follows no redirect, and never rejects. */
export async function post(
  message: Message,
  guard: AddressGuard,
  stop: AbortSignal,
  timeoutSeconds: number = SECONDS.timeout,
): Promise<Outcome> {
  const url = new URL(message.url);
  const refusal = guard.refusalOf(url);
  if (refusal !== undefined) return { error: refusal };

  const call = new AbortController();
  const abort = (): void => {
    call.abort();
  };
  const cancelTimeout = afterListening(timeoutSeconds * 1_000, abort);
  stop.addEventListener('abort', abort);
  try {
    const answer = await send(url, message, guard, call.signal);
    const body = await readStart(answer);
    return { status: answer.statusCode ?? 0, body, retryAfter: answer.headers['retry-after'] };
  } catch (error) {
    if (stop.aborted) return { error: 'The server stopped before an answer came.' };
    if (call.signal.aborted) return { error: `No answer came in ${timeoutSeconds} seconds.` };
    return { error: `The call to ${url.host} failed: ${causeOf(error)}` };
  } finally {
    cancelTimeout();
    stop.removeEventListener('abort', abort);
  }
}

function send(
  url: URL,
  message: Message,
  guard: AddressGuard,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const headers = {
    ...message.headers,
    'content-type': 'application/json',
    'user-agent': `Masterpage/${VERSION}`,
  };
  const { Agent, request } = url.protocol === 'https:' ? https : http;
  // The global agent could hand over a socket, or a proxy, that the guard never saw. `agent: false` makes one of its class.
  const options = { method: 'POST', headers, signal, agent: new Agent(), lookup: guard.lookup };
  return new Promise((resolve, reject) => {
    request(url, options, resolve)
      .on('error', reject)
      // An answer that switches protocols gives neither a response nor an error.
      .on('close', () => {
        reject(new Error('the connection closed without an answer'));
      })
      .end(message.body);
  });
}

/** The status alone decides, so a body that breaks off is kept as far as it came. */
async function readStart(answer: IncomingMessage): Promise<string> {
  let start = Buffer.alloc(0);
  try {
    for await (const chunk of answer) {
      start = Buffer.concat([start, chunk as Buffer]);
      if (start.length >= LIMITS.answerBytes) break;
    }
  } catch {
    answer.destroy();
  }
  return storable(start.toString('utf8', 0, LIMITS.answerBytes));
}

/** When every address of a name fails, the error that gathers theirs has no message. */
export function causeOf(error: unknown): string {
  if (error instanceof AggregateError) return causeOf(error.errors[0]);
  return storable(error instanceof Error ? error.message : String(error))
    .slice(0, LIMITS.answerBytes)
    .trim();
}

/** Postgres takes no NUL in text. */
function storable(text: string): string {
  return text.replaceAll('\0', '\uFFFD');
}

/** The symmetric scheme of the Standard Webhooks specification. */

const SECRET_PREFIX = 'whsec_';

export function newSecret(): string {
  return SECRET_PREFIX + randomBytes(32).toString('base64');
}

/** Made anew for each try, since receivers refuse an old timestamp. */
export function signedHeaders(id: string, body: string, secrets: readonly string[]): Record<string, string> {
  const timestamp = String(Math.floor(Date.now() / 1_000));
  const signatures = secrets.map((secret) => {
    const key = Buffer.from(secret.slice(SECRET_PREFIX.length), 'base64');
    return `v1,${createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64')}`;
  });
  return { 'webhook-id': id, 'webhook-timestamp': timestamp, 'webhook-signature': signatures.join(' ') };
}
