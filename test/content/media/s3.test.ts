import fc from 'fast-check';
import { randomBytes, randomUUID } from 'node:crypto';
import { eventually, startApp } from '../../support/app.js';
import { createTestDatabase, query } from '../../support/database.js';
import { cleanUp, onCleanUp } from '../../support/process.js';
import { archiveOf, ordinaryDatabase, restoreInto, sweep, verify } from '../../transfer/backup/support.js';
import { refusal, useBuckets } from './bucket.js';
import { BYTES, colourAt, forgetFiles, upload, uploadImage } from './support.js';

const built = (file) => globalThis.loadNatively(`../../dist/${file}.js`);
const { S3Store } = await built('content/media/storage/s3-store');
const { secondsIn } = await built('platform/jobs/backoff');
const { gather, inMemory } = await built('content/media/storage/byte-store');

const newBucket = useBuckets();
afterEach(cleanUp);

const pdf = (size) => Buffer.concat([Buffer.from('%PDF-1.7\n'), randomBytes(size)]);

async function newDatabase() {
  const { url, drop } = await createTestDatabase();
  onCleanUp(drop);
  return url;
}

async function node(databaseUrl, s3, options = {}) {
  const app = await startApp({ databaseUrl, s3, ...options });
  let closed;
  const close = () => (closed ??= app.close());
  onCleanUp(close);
  return { ...app, close, errors: () => JSON.stringify(app.log.filter(({ level }) => level === 'error')) };
}

async function withNode(databaseUrl, s3, use) {
  const { client, close } = await node(databaseUrl, s3);
  return use(client).finally(close);
}

/** Purges files, and lets the hours pass after which their bytes are removed. */
async function purge(databaseUrl, s3, ...files) {
  await forgetFiles(databaseUrl, files);
  await sweep(databaseUrl, s3);
  await query(databaseUrl, "UPDATE media_blobs SET unused_since = unused_since - interval '2 hours'");
  await sweep(databaseUrl, s3);
}

/** From a new process's point of view, which has nothing in memory. */
const textsOf = (databaseUrl, s3, ...files) =>
  withNode(databaseUrl, s3, (client) =>
    Promise.all(files.map(async ({ url }) => (await client.visit(url)).text)),
  );

/** Half of the store's answer, and then `stop`. */
const halfWay = (stop) => async (response, pass) => {
  const answer = await pass();
  const bytes = Buffer.concat(await answer.toArray());
  if (answer.statusCode !== 206) return stop(response);
  response.writeHead(206, answer.headers).write(bytes.subarray(0, bytes.length / 2), () => stop(response));
};

describe('a bucket', () => {
  it('takes new bytes while older ones are still served, and loses only those that nothing uses', async () => {
    const [bucket, url, bytes] = [await newBucket(), await newDatabase(), pdf(3_000_000)];
    const older = await withNode(url, undefined, (client) => upload(client, 'older.txt', 'In Postgres'));
    const { client, close, errors } = await node(url, bucket.options);
    const book = await upload(client, 'book.pdf', bytes);
    const image = await uploadImage(client);
    await client.ok('post', '/api/files?path=/empty.txt', Buffer.alloc(0), BYTES);
    expect((await client.visit(older.url)).text).toBe('In Postgres');
    expect((await client.visit(book.url)).bytes.equals(bytes)).toBe(true);
    expect((await client.visit(book.url, { headers: { range: 'bytes=1-3' } })).text).toBe('PDF');
    expect(await colourAt((await client.visit(image.variants[3].url)).bytes, 0.1, 0.5)).toBe('red');
    // The book, the empty file, and the image with its original and one size.
    expect(await bucket.blobs()).toHaveLength(5);
    expect(errors()).toBe('[]');
    await close();

    await purge(url, bucket.options, image);
    expect(await bucket.blobs()).toHaveLength(2);
    expect((await textsOf(url, bucket.options, book))[0]).toMatch(/^%PDF/);
  });
});

describe('wrong settings', () => {
  const REGION = refusal(400, 'AuthorizationHeaderMalformed', {}, '<Region>eu-north-1</Region>');
  const MOVED = refusal(301, 'PermanentRedirect', { 'x-amz-bucket-region': 'eu-north-1' });
  it.each([
    ['no bucket', ({ origin }) => ({ url: origin }), 'Set MASTERPAGE_S3_URL to the address of a bucket'],
    ['a missing bucket', ({ origin }) => ({ url: `${origin}/mistyped/media` }), '404 NoSuchBucket'],
    ['an unknown key', () => ({ accessKeyId: 'other' }), 'Set MASTERPAGE_S3_KEY'],
    ['a wrong secret', () => ({ secretAccessKey: 'mistyped' }), 'Set MASTERPAGE_S3_SECRET'],
    ['a wrong scheme', ({ options }) => ({ url: options.url.replace('http', 'https') }), 'Check the scheme'],
    // SeaweedFS takes any region, so these two are answered as Amazon would.
    [
      'a wrong region',
      (bucket) => void (bucket.interfere = () => REGION),
      'MASTERPAGE_S3_REGION to eu-north-1',
    ],
    ["another region's host", (bucket) => void (bucket.interfere = () => MOVED), 'REGION to eu-north-1'],
    [
      'a key that may not read',
      (bucket) => void (bucket.interfere = ({ method }) => method === 'GET' && refusal(403, 'AccessDenied')),
      'may put, get and delete',
    ],
  ])('with %s are named at the start and at an upload, which is refused', async (_, change, remedy) => {
    const bucket = await newBucket();
    const before = await bucket.allBuckets();
    const { client, errors } = await node(await newDatabase(), { ...bucket.options, ...change(bucket) });
    await eventually(() => expect(errors()).toContain(remedy));

    const problem = await client.refused('post', '/api/media?name=a.txt', Buffer.from('Text'), BYTES);
    expect(problem).toMatchObject({ code: 'media-store-refused', detail: expect.stringContaining(remedy) });
    expect(JSON.stringify(problem) + errors()).not.toMatch(/test-secret|mistyped/);
    expect(await client.all('/api/media')).toEqual([]);
    expect(await bucket.allBuckets()).toEqual(before);
  });

  it.each([
    ['keeps nothing', 'PUT', (response) => response.end()],
    ['gives other bytes', 'GET', (response) => response.writeHead(206).end('Tex!')],
    ['gives fewer bytes', 'GET', (response) => response.writeHead(206).end('Te')],
  ])('or a store that %s never get an upload a 201', async (_, method, answer) => {
    const bucket = await newBucket();
    const { client } = await node(await newDatabase(), bucket.options);
    await upload(client, 'first.txt', 'First');
    bucket.interfere = (request) => request.method === method && answer;
    for (const path of ['/api/media?name=a.txt', '/api/files?path=/a.txt'])
      expect((await client.refused('post', path, Buffer.from('Text'), BYTES)).code).toBe(
        'media-store-refused',
      );
  });
});

describe('an outage', () => {
  it("is the media store's, to callers, visitors and the log, and ends by itself", async () => {
    const [bucket, url] = [await newBucket(), await newDatabase()];
    const [file, siteFile] = await withNode(url, bucket.options, async (client) => [
      await upload(client, 'a.txt', 'Text'),
      await client.ok('post', '/api/files?path=/b.bin', Buffer.from('Bytes'), BYTES),
    ]);
    await bucket.goDown();
    const { client, log } = await node(url, bucket.options);

    const [sent, fetched, visit] = await Promise.all([
      client.call('post', '/api/media?name=b.txt', Buffer.from('More'), BYTES),
      client.call('get', `/api/files/${siteFile.id}/content`),
      client.visit(file.url),
    ]);
    for (const answer of [sent, fetched, visit]) {
      expect(answer).toMatchObject({ status: 503, headers: { 'retry-after': '5' } });
      const entry = log.find(({ requestId }) => requestId === answer.headers['x-request-id']);
      expect(entry).toMatchObject({
        level: 'error',
        err: { message: expect.stringMatching(/S3.*ECONNREFUSED/) },
      });
    }
    expect([sent.body.code, fetched.body.code]).toEqual(Array(2).fill('media-store-unavailable'));
    expect(visit.text).toContain('The media store is not answering');
    expect(await client.metric('database_up')).toBe(1);
    expect((await client.visit('/readyz')).status).toBe(200);

    await bucket.comeBack();
    expect((await client.visit(file.url)).text).toBe('Text');
  });

  it('does not keep a first start from filling the starter and serving it', async () => {
    const bucket = await newBucket();
    bucket.interfere = () => refusal(503, 'SlowDown', { 'retry-after': '600' });
    const { client } = await node(await newDatabase(), bucket.options, { starter: true });
    expect(await client.html('/')).toContain('<h1');
    // A wait that is longer than a caller can bear is passed on.
    const problem = await client.refused('post', '/api/media?name=a.txt', Buffer.from('Text'), BYTES);
    expect(problem).toMatchObject({ code: 'media-store-unavailable', retryAfter: 600 });
  });

  it('in the middle of a download cuts it, and is logged', async () => {
    const bucket = await newBucket();
    const { client, errors } = await node(await newDatabase(), bucket.options);
    const file = await client.ok('post', '/api/files?path=/b.bin', pdf(600_000), BYTES);
    const overloaded = refusal(503, 'SlowDown', { 'retry-after': '600' });
    bucket.interfere = ({ range }) =>
      range?.startsWith('bytes=0-') ? halfWay((response) => response.destroy()) : overloaded;
    await expect(client.visit('/b.bin')).rejects.toThrow(/aborted|hang up/);
    await expect(client.call('get', `/api/files/${file.id}/content`)).rejects.toThrow(/aborted|hang up/);
    await eventually(() =>
      expect(errors().match(/"message":"[^"]*SlowDown/g).length).toBeGreaterThanOrEqual(2),
    );
  });
});

describe('a passing failure', () => {
  const FAILURES = {
    408: refusal(408, 'Timeout'),
    429: refusal(429, 'TooManyRequests'),
    500: refusal(500, 'InternalError'),
    502: (response) => response.writeHead(502).end('<h1>Bad gateway</h1>'),
    SlowDown: refusal(503, 'SlowDown'),
    RequestTimeout: refusal(400, 'RequestTimeout'),
    'a reset': (response) => response.socket.resetAndDestroy(),
    'a reset half way': halfWay((response) => response.destroy()),
    'a stall': () => undefined,
    'a stall half way': halfWay(() => undefined),
  };
  /** Gives each kind of request for each object the next of the failures, once. */
  function failOnce(bucket, ...failures) {
    const failed = new Set();
    bucket.interfere = ({ method, name }) =>
      !failed.has(method + name) && failures[failed.add(method + name).size % failures.length];
    return failed;
  }
  const storeOf = ({ options }, patience) =>
    new S3Store(options, { attempts: 20, firstPauseMs: 1, withinMs: 60_000, silenceMs: 10_000, ...patience });

  it.each(Object.keys(FAILURES))('such as %s is retried for a put, a get and a delete', async (kind) => {
    const [bucket, id, bytes] = [await newBucket(), randomUUID(), randomBytes(200_000)];
    const store = storeOf(bucket, kind.includes('stall') && { silenceMs: 200 });
    const failed = failOnce(bucket, FAILURES[kind]);
    await store.write(id, inMemory(bytes));
    failed.delete(`GET${id}`);
    expect((await gather(store.read(id, 10, 150_009), 150_000)).equals(bytes.subarray(10, 150_010))).toBe(
      true,
    );
    await store.remove(id);
    expect(await bucket.blobs()).toEqual([]);
    expect([...failed]).toEqual(expect.arrayContaining([`PUT${id}`, `GET${id}`, `DELETE${id}`]));
  });

  it('is tried only so often, not before the store allows, and a refusal only once', async () => {
    const bucket = await newBucket();
    const attemptsAt = async (failure, patience) => {
      bucket.interfere = () => failure;
      bucket.requests.length = 0;
      await expect(storeOf(bucket, patience).find('name', 1)).rejects.toThrow('The S3 store answered');
      return bucket.requests.length;
    };
    expect(await attemptsAt(FAILURES[429], { attempts: 4 })).toBe(4);
    expect(await attemptsAt(refusal(429, 'SlowDown', { 'retry-after': '61' }))).toBe(1);
    expect(await attemptsAt(refusal(400, 'InvalidArgument'))).toBe(1);
  });

  it('may say when to come back in seconds or as a date', () => {
    const now = Date.UTC(2030, 0, 31);
    fc.assert(
      fc.property(fc.nat(1e6), fc.string(), (seconds, noise) => {
        expect(secondsIn(String(seconds), now)).toBe(seconds);
        expect(secondsIn(new Date(now + seconds * 1_000).toUTCString(), now)).toBe(seconds);
        expect(secondsIn(noise, now)).toBeGreaterThanOrEqual(0);
      }),
      { seed: 1 },
    );
  });

  it('does not fail an upload, a visit, a backup or a restore', async () => {
    const [first, second, url] = [await newBucket(), await newBucket(), await newDatabase()];
    const failures = Object.entries(FAILURES).flatMap(([kind, fail]) =>
      kind.includes('stall') ? [] : [fail],
    );
    const texts = ['One', 'Two', 'Three', 'Four', 'x'.repeat(2_200_000)];
    failOnce(first, ...failures);
    const files = await withNode(url, first.options, (client) =>
      Promise.all(texts.map((text, at) => upload(client, `${at}.txt`, text))),
    );
    failOnce(first, ...failures.toReversed());
    const { bytes } = await archiveOf(url, { s3: first.options });
    expect(await verify(bytes)).toMatchObject({ mediaFiles: 5, missingMedia: 0 });
    const restored = await ordinaryDatabase();
    failOnce(second, ...failures);
    await restoreInto(restored, bytes, { s3: second.options });
    failOnce(second, ...failures);
    expect(await textsOf(restored, second.options, ...files)).toEqual(texts);
  });
});

describe('two installations in one bucket', () => {
  async function byTemplate(url) {
    const copy = Object.assign(new URL(url), { pathname: `${new URL(url).pathname}_copy` });
    const [from, to] = [new URL(url), copy].map(({ pathname }) => pathname.slice(1));
    await eventually(() => query(process.env.TEST_RUN_SERVER_URL, `CREATE DATABASE ${to} TEMPLATE ${from}`));
    return copy.href;
  }
  const COPIES = {
    async 'a restored backup'(url, s3) {
      const copy = await ordinaryDatabase();
      await restoreInto(copy, (await archiveOf(url, { s3 })).bytes, { s3 });
      return copy;
    },
    // Like a dump that is loaded, it has every row of its original.
    async 'a copied database'(url, s3) {
      const copy = await byTemplate(url);
      await sweep(copy, s3);
      return copy;
    },
    // Nothing in it tells it from its original.
    async 'a snapshot of the disk'(url, s3) {
      const copy = await byTemplate(url);
      const oid = '(SELECT oid::text FROM pg_database WHERE datname = current_database())';
      await query(copy, `UPDATE media_owners SET place = regexp_replace(place, ' \\d+', ' ' || ${oid})`);
      await sweep(copy, s3);
      await sweep(url, s3);
      return copy;
    },
  };

  it.each(Object.keys(COPIES))('of which one is %s remove only what is theirs alone', async (kind) => {
    const [bucket, original] = [await newBucket(), await newDatabase()];
    const s3 = bucket.options;
    const add = (url, text) => withNode(url, s3, (client) => upload(client, `${text}.txt`, text));
    const [one, two] = [await add(original, 'One'), await add(original, 'Two')];
    const shared = await bucket.blobs();
    const copy = await COPIES[kind](original, s3);

    await purge(original, s3, one, await add(original, 'Three'));
    await purge(copy, s3, two, await add(copy, 'Four'));

    expect(await textsOf(copy, s3, one)).toEqual(['One']);
    expect(await textsOf(original, s3, two)).toEqual(['Two']);
    expect(await bucket.blobs()).toEqual(shared);
  });

  it('leave alone, and still serve, an object that has no recorded owner', async () => {
    const [bucket, url] = [await newBucket(), await newDatabase()];
    const file = await withNode(url, undefined, (client) => upload(client, 'old.txt', 'Old'));
    // As 0.1.0 stored it.
    const [{ id }] = await query(url, "UPDATE media_blobs SET store = 's3' RETURNING id");
    await query(url, 'DELETE FROM media_chunks');
    await bucket.put(id, 'Old');

    expect(await textsOf(url, bucket.options, file)).toEqual(['Old']);
    await purge(url, bucket.options, file);
    expect(await query(url, 'SELECT FROM media_blobs')).toEqual([]);
    expect(await bucket.blobs()).toEqual([id]);
  });

  it('lose nothing to a restore that fails because its key may not read', async () => {
    const [bucket, url] = [await newBucket(), await newDatabase()];
    await withNode(url, bucket.options, (client) => upload(client, 'a.txt', 'Text'));
    const { bytes } = await archiveOf(url, { s3: bucket.options });
    bucket.interfere = ({ method }) => method === 'GET' && refusal(403, 'AccessDenied');
    await expect(restoreInto(await ordinaryDatabase(), bytes, { s3: bucket.options })).rejects.toThrow(
      'may put, get and delete',
    );
    expect(await bucket.blobs()).toHaveLength(1);
  });

  it('are not what the nodes of one installation take each other for', async () => {
    const [bucket, url] = [await newBucket(), await newDatabase()];
    const file = await withNode(url, bucket.options, (client) => upload(client, 'a.txt', 'Text'));
    await Promise.all(Array.from({ length: 6 }, () => sweep(url, bucket.options)));
    await purge(url, bucket.options, file);
    expect(await bucket.blobs()).toEqual([]);
  });

  it('include none that a restore into an empty bucket makes', async () => {
    const [bucket, url, restored] = [await newBucket(), await newDatabase(), await ordinaryDatabase()];
    const file = await withNode(url, undefined, (client) => upload(client, 'a.txt', 'Text'));
    await restoreInto(restored, (await archiveOf(url)).bytes, { s3: bucket.options });
    expect(await bucket.blobs()).toHaveLength(1);
    await purge(restored, bucket.options, file);
    expect(await bucket.blobs()).toEqual([]);
  });
});
