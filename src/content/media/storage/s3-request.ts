/** One attempt at one request to S3, and what its failure means. */
import { AwsV4Signer } from 'aws4fetch';
import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { pipeline } from 'node:stream/promises';
import { codeOf, messageOf } from '../../../platform/database/startup-error.js';
import { MediaStoreOutage, MediaStoreRefusal } from '../../../platform/http/media-store-error.js';
import { secondsIn } from '../../../platform/jobs/backoff.js';
import type { S3Options } from '../../../platform/settings/server-options.js';
import type { Bytes } from './byte-store.js';
import { createHash } from 'node:crypto';

const LONGEST_REFUSAL = 8_000;
/** These come with statuses that otherwise mean "do not repeat this". */
const PASSING_CODES = ['RequestTimeout', 'SlowDown', 'OperationAborted'];
/** Node's codes for a peer that is not the HTTP or HTTPS server that the address promised. */
const WRONG_PEER = /^HPE_|^EPROTO$|CERT|^UNABLE_TO_VERIFY|^ERR_SSL_WRONG_VERSION/;

export const NAME_THE_BUCKET =
  'Set MASTERPAGE_S3_URL to the address of a bucket that exists, such as https://s3.example.com/bucket.';

/** By S3's code for an error. */
const REMEDIES: Readonly<Partial<Record<string, string>>> = {
  NoSuchKey: 'Set MASTERPAGE_S3_URL to the bucket and prefix that the file was stored under.',
  InvalidAccessKeyId: 'Set MASTERPAGE_S3_KEY to the id of a key that the store knows.',
  SignatureDoesNotMatch: "Set MASTERPAGE_S3_SECRET to the key's secret, and check MASTERPAGE_S3_REGION.",
  AuthorizationHeaderMalformed: "Set MASTERPAGE_S3_REGION to the bucket's region.",
  AccessDenied:
    'Set MASTERPAGE_S3_URL to a bucket in which MASTERPAGE_S3_KEY may put, get and delete objects.',
  RequestTimeTooSkewed: "Set this machine's clock.",
};

const HASH_OF_NOTHING = createHash('sha256').digest('hex');
/** One for each secret, region and day. */
const signingKeys = new Map<string, ArrayBuffer>();

export interface S3Request {
  readonly method: 'GET' | 'PUT' | 'DELETE';
  readonly name: string;
  readonly headers?: Record<string, string>;
  readonly body?: Bytes;
}

/** How long an outage is borne. */
export interface Patience {
  readonly attempts: number;
  /** It doubles with each attempt. */
  readonly firstPauseMs: number;
  /** No pause is longer, and after so long only a second attempt is begun. */
  readonly withinMs: number;
  /** How long the store may say nothing. Storing an object gets three times as long. */
  readonly silenceMs: number;
  /** Ends the attempt or the pause under way. */
  readonly signal?: AbortSignal | undefined;
}

/** Resolves to an answer of 2xx. Throws a MediaStoreOutage or a MediaStoreRefusal. */
export async function sendToS3(
  options: S3Options,
  { silenceMs, signal }: Patience,
  asked: S3Request,
): Promise<IncomingMessage> {
  const { method, name, body } = asked;
  const timeout = body === undefined ? silenceMs : 3 * silenceMs;
  const { url, headers } = await new AwsV4Signer({
    ...options,
    service: 's3',
    cache: signingKeys,
    method,
    url: `${options.url}/${name}`,
    headers: { 'x-amz-content-sha256': HASH_OF_NOTHING, ...asked.headers },
  }).sign();
  const send = url.protocol === 'https:' ? httpsRequest : httpRequest;
  const request = send(url, { method, headers: Object.fromEntries(headers), timeout, signal });
  let answer: IncomingMessage | undefined;
  request.on('timeout', () => (answer ?? request).destroy(new Error(`nothing came for ${timeout} ms`)));
  try {
    answer = await new Promise<IncomingMessage>((resolve, reject) => {
      request.on('response', resolve).on('error', reject);
      pipeline(body?.pieces() ?? [], request).catch(reject);
    });
  } catch (error) {
    throw connectionFailure(error);
  }
  if ((answer.statusCode ?? 0) < 300) return answer;
  const failure = await failureIn(answer, asked, options);
  // The store may have answered before it had the whole body.
  if (!request.writableFinished) request.destroy();
  throw failure;
}

/** An answer's body. Stopping early closes the connection. */
export async function* bodyOf(answer: IncomingMessage): AsyncGenerator<Buffer> {
  try {
    yield* answer as AsyncIterable<Buffer>;
  } catch (error) {
    throw connectionFailure(error);
  }
}

function connectionFailure(error: unknown): Error {
  const code = codeOf(error) ?? '';
  return WRONG_PEER.test(code)
    ? new MediaStoreRefusal(
        `No connection to the S3 store can be made (${code}). Check the scheme, host and port in MASTERPAGE_S3_URL, and the store's certificate.`,
      )
    : new MediaStoreOutage(`The S3 store at MASTERPAGE_S3_URL cannot be reached: ${messageOf(error)}.`);
}

async function failureIn(answer: IncomingMessage, asked: S3Request, { region }: S3Options): Promise<Error> {
  const { statusCode: status = 0, headers } = answer;
  let text = '';
  for await (const piece of bodyOf(answer)) if ((text += piece.toString()).length > LONGEST_REFUSAL) break;
  const code = /<Code>(\w{1,60})</.exec(text)?.[1] ?? '';
  const what = `The S3 store answered ${status}${code && ` ${code}`} to ${asked.method} ${asked.name}.`;
  if ([408, 429].includes(status) || (status >= 500 && status !== 501) || PASSING_CODES.includes(code))
    return new MediaStoreOutage(what, secondsIn(headers['retry-after']));

  const itsRegion = /<Region>([\w-]{1,60})</.exec(text)?.[1] ?? headers['x-amz-bucket-region'] ?? region;
  const remedy =
    itsRegion === region
      ? (REMEDIES[code] ?? NAME_THE_BUCKET)
      : `Set MASTERPAGE_S3_REGION to ${String(itsRegion)}, and MASTERPAGE_S3_URL to the bucket's address in that region.`;
  return new MediaStoreRefusal(`${what} ${remedy}`, code);
}
