import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, request as httpRequest } from 'node:http';
import { pipeline } from 'node:stream';
import { onCleanUp } from '../../support/process.js';
import { startFakeS3 } from './fake-s3.js';
import { hasSeaweed, startSeaweed } from './seaweed.js';

const { AwsClient } = await globalThis.loadNatively('aws4fetch');

const KEYS = { region: 'eu-test-1', accessKeyId: 'test-key', secretAccessKey: 'test-secret' };
const client = new AwsClient({ ...KEYS, service: 's3', retries: 0 });

async function ask(port, method, path, body) {
  const hash = createHash('sha256').update(body ?? '');
  const headers = { 'x-amz-content-sha256': hash.digest('hex') };
  const answer = await client.fetch(`http://127.0.0.1:${port}${path}`, { method, headers, body });
  const text = await answer.text();
  if (!answer.ok) throw new Error(`${method} ${path} answered ${answer.status}: ${text}`);
  return text;
}

/** An answer of S3's own kind. */
export const refusal =
  (status, code, headers = {}, more = '') =>
  (response) =>
    response.writeHead(status, headers).end(`<Error><Code>${code}</Code>${more}</Error>`);

/**
 * Returns what makes a new bucket, in SeaweedFS if `weed` is on PATH and otherwise in the stand-in. Call `cleanUp`
 * after each test.
 */
export function useBuckets() {
  let store;
  const isReady = (port) =>
    ask(port, 'PUT', '/ready/ready', 'Ready').then(
      () => true,
      () => false,
    );
  afterAll(async () => (await store)?.stop());
  return async () =>
    newBucket(await (store ??= hasSeaweed() ? startSeaweed(KEYS, isReady) : startFakeS3(KEYS)));
}

/**
 * `options` lead through a relay, which lists each of the `requests`. `interfere` is called with each, and may return a
 * function that answers in the store's place. That is given the response, and `pass`, which resolves to the store's.
 */
async function newBucket({ port }) {
  const name = `bucket-${randomBytes(6).toString('hex')}`;
  await ask(port, 'PUT', `/${name}`);
  const bucket = { requests: [], interfere: undefined };
  const relay = createServer(async (request, response) => {
    const { method, url: path, headers } = request;
    const seen = { method, name: path.split('/').at(-1), range: headers.range };
    bucket.requests.push(seen);
    const body = Buffer.concat(await request.toArray().catch(() => []));
    const pass = async () =>
      (await once(httpRequest({ host: '127.0.0.1', port, method, path, headers }).end(body), 'response'))[0];
    const instead = bucket.interfere?.(seen);
    if (instead) return instead(response, pass);
    const answer = await pass().catch(() => void response.destroy());
    if (answer) pipeline(answer, response.writeHead(answer.statusCode, answer.headers), () => undefined);
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  const relayPort = relay.address().port;
  const goDown = async () => relay.close().closeAllConnections();
  onCleanUp(goDown);
  const listed = async (path, tag) =>
    Array.from(
      (await ask(port, 'GET', path)).matchAll(`<${tag}>(?:media/)?([^<]+)`),
      ([, one]) => one,
    ).sort();
  return Object.assign(bucket, {
    origin: `http://127.0.0.1:${relayPort}`,
    options: { ...KEYS, url: `http://127.0.0.1:${relayPort}/${name}/media` },
    goDown,
    comeBack: () => once(relay.listen(relayPort, '127.0.0.1'), 'listening'),
    /** The ids of the blobs that it has. */
    blobs: async () => (await listed(`/${name}`, 'Key')).filter((key) => /^[\da-f-]{36}$/.test(key)),
    allBuckets: () => listed('/', 'Name'),
    put: (key, bytes) => ask(port, 'PUT', `/${name}/media/${key}`, bytes),
    remove: (key) => ask(port, 'DELETE', `/${name}/media/${key}`),
  });
}
