import fc from 'fast-check';
import { randomBytes } from 'node:crypto';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';
import { publishForm, submissionsOf } from '../content/forms/support.js';
import { useBuckets } from '../content/media/bucket.js';
import { BYTES, upload } from '../content/media/support.js';
import { ADMIN_TOKEN, eventually, startApp, useSite } from '../support/app.js';
import { cms, nest } from '../support/code.js';
import { query } from '../support/database.js';
import { cleanUp, onCleanUp } from '../support/process.js';

const built = (file) => globalThis.loadNatively(`../../dist/platform/http/slow-clients/${file}.js`);
const { SLOW_CLIENT_LIMITS: LIMITS } = await built('limits');
const { inMemory, onDisk } = await built('waiting-room');

/** More than the system buffers for a connection. */
const LARGE = 9_000_000;
const LARGE_SOURCE = `{{#each (range 1 90)}}${'x'.repeat(LARGE / 90)}{{/each}}`;
const FILE = randomBytes(LARGE);

let numbered = 0;
/** No two of its renders are the same. */
class Numbered extends cms.MasterPage {
  onLoad() {
    this.page.data.number = ++numbered;
    this.page.response.headers.set('set-cookie', 'visited=1');
  }
}

@nest.Controller()
class Reports {
  @nest.Get('report')
  report() {
    return new cms.TemplateResult('large');
  }
}

const t = useSite({ outputCache: false, config: { codeBehind: { Numbered }, controllers: [Reports] } });
const newBucket = useBuckets();

/** The server's end of each connection, by the client's port. */
const accepted = new Map();
const noteSocket = ({ socket }) => accepted.set(socket.remotePort, socket);
const usual = { ...LIMITS };
const sockets = [];

beforeAll(() => subscribe('net.server.socket', noteSocket));
afterAll(() => unsubscribe('net.server.socket', noteSocket));
afterEach(async () => {
  Object.assign(LIMITS, usual);
  for (const socket of sockets.splice(0)) socket.destroy();
  await eventually(() => expect([inMemory, onDisk]).toMatchObject(Array(2).fill({ clients: 0, bytes: 0 })));
  await cleanUp();
});

function head(line, headers = {}, site = t.site) {
  const all = { host: site.host, authorization: `Bearer ${ADMIN_TOKEN}`, ...headers };
  const lines = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`);
  return `${line} HTTP/1.1\r\n${lines.join('')}\r\n`;
}
const get = (path, headers) => head(`GET ${path}`, { connection: 'close', ...headers });

/** Sends the text, and reads nothing until `rest` is called. `server` is the other end. */
async function stall(text, { origin } = t.site) {
  // A new connection may get the port of one that has ended.
  for (const [port, server] of accepted) if (server.destroyed) accepted.delete(port);
  const socket = connect(new URL(origin).port, '127.0.0.1').pause();
  sockets.push(socket.on('error', () => undefined));
  await new Promise((resolve) => socket.on('connect', resolve));
  const port = socket.localPort;
  socket.write(text);
  const server = await eventually(() => {
    expect(accepted.get(port)?.bytesRead).toBeGreaterThan(0);
    return accepted.get(port);
  });
  accepted.delete(port);
  return { socket, server, rest: async () => Buffer.concat(await socket.toArray()) };
}

const isBlocked = ({ server }) => server.destroyed || server.writableLength > 0;
const crowdOf = (count, text, site) => Promise.all(Array.from({ length: count }, () => stall(text, site)));
const bodyOf = (answer) => answer.subarray(answer.indexOf('\r\n\r\n') + 4);

async function publishLarge(path = '/large', source = '', fields = {}) {
  await t.site.layout(path.slice(1), LARGE_SOURCE + source, fields);
  await t.site.page(path, path.slice(1));
}

describe('readers who stop', () => {
  it.each(['Postgres', 'S3'])(
    'hold little of a file in %s, and get it whole when they go on',
    async (store) => {
      const s3 = store === 'S3' ? (await newBucket()).options : undefined;
      const node = await startApp({ databaseUrl: t.app.databaseUrl, s3 });
      onCleanUp(() => node.close());
      const site = t.site.with({ origin: node.origin });
      const { url } = await upload(site, 'large.bin', FILE);

      const crowd = await crowdOf(100, get(url), site);
      await eventually(() => expect(crowd.every(isBlocked)).toBe(true));
      const held = crowd.reduce((sum, { server }) => sum + server.writableLength, 0);
      expect(held).toBeLessThan(10_000_000);
      expect(crowd.filter(({ server }) => server.destroyed)).toEqual([]);

      await fc.assert(
        fc.asyncProperty(fc.nat(LARGE - 1), fc.nat(1_500_000), async (start, more) => {
          const { bytes } = await site.visit(url, { headers: { range: `bytes=${start}-${start + more}` } });
          expect(bytes.equals(FILE.subarray(start, start + more + 1))).toBe(true);
        }),
        { seed: 1, numRuns: 15 },
      );
      // Other files take the place in the cache of what they were reading.
      for (const name of 'abcd') await site.visit((await upload(site, `${name}.bin`, FILE)).url);
      for (const reader of [crowd[0], crowd.at(-1)])
        expect(bodyOf(await reader.rest()).equals(FILE)).toBe(true);
    },
  );

  it('are cut off in time, whatever they asked for', async () => {
    await publishLarge();
    const media = await upload(t.site, 'large.bin', FILE);
    const file = await t.site.ok('post', '/api/files?path=/large.bin', FILE, BYTES);
    const form = await publishForm(t.site);
    await query(
      t.app.databaseUrl,
      `INSERT INTO form_submissions (id, form_id, number, answers, path, locale) SELECT gen_random_uuid(), $1, n,
         jsonb_build_array(jsonb_build_object('key', 'message', 'label', 'Message', 'value', repeat('x', 9000))), '/', 'en'
       FROM generate_series(1, 1000) n`,
      [form.id],
    );
    const { id: pageId } = (await t.site.all('/api/pages')).find(({ path }) => path === '/large');
    const preview = new URL((await t.site.ok('post', '/api/previews', { page: pageId })).url);
    const site = `?site=${t.site.key}`;
    const exported = `/api/forms/${form.id}/submissions.csv${site}`;
    const paths = [
      ...[media.url, '/large.bin', '/large', '/report', preview.pathname + preview.search],
      ...[
        `/api/files/${file.id}/content${site}`,
        exported,
        `/api/forms/${form.id}/submissions${site}&limit=1000`,
      ],
    ];
    for (const path of paths)
      expect([path, (await (await stall(get(path))).rest()).length > LARGE]).toEqual([path, true]);

    LIMITS.readerSilenceMs = 500;
    const readers = await Promise.all(paths.map((path) => stall(get(path))));
    await eventually(() => expect(paths.filter((_, at) => !readers[at].server.destroyed)).toEqual([]));
    for (const { server } of readers) expect(server.bytesWritten).toBeLessThan(LARGE);
  });

  it('share one copy of a page that is the same for all', async () => {
    LIMITS.memoryBytes = 2 * LARGE;
    await publishLarge();
    const crowd = await crowdOf(6, get('/large'));
    await eventually(() => expect(inMemory).toMatchObject({ clients: 6, bytes: LARGE }));
    for (const reader of crowd) expect(bodyOf(await reader.rest())).toHaveLength(LARGE);
  });

  it('lose their place when memory is full, but for those who came first and last', async () => {
    LIMITS.memoryBytes = 3.5 * LARGE;
    await publishLarge('/own', '{{data.number}}', { codeBehind: 'Numbered' });
    const crowd = [];
    for (let n = 0; n < 8; n++) {
      crowd.push(await stall(get('/own')));
      await eventually(() => expect(isBlocked(crowd[n])).toBe(true));
      expect(inMemory.bytes).toBeLessThanOrEqual(LIMITS.memoryBytes);
    }
    expect(crowd.map(({ server }) => Number(server.destroyed)).join('')).toBe('01111100');
    for (const reader of [crowd[0], crowd[7]])
      expect(bodyOf(await reader.rest()).length).toBeGreaterThan(LARGE);
  });

  it('are only so many', async () => {
    LIMITS.connections = 8;
    const { url } = await upload(t.site, 'large.bin', FILE);
    const crowd = await crowdOf(20, get(url));
    await eventually(() =>
      expect(crowd.filter(({ server }) => server.destroyed).length).toBeGreaterThanOrEqual(12),
    );
    expect((await t.site.visit(url)).bytes.equals(FILE)).toBe(true);
  });
});

describe('pipelined requests', () => {
  it('are each begun only when the answer before is sent', async () => {
    await publishLarge();
    const before = await t.site.metric('renders_total');
    const reader = await stall(head('GET /large').repeat(4) + get('/large'));
    await eventually(() => expect(isBlocked(reader)).toBe(true));
    expect(await t.site.metric('renders_total')).toBe(before + 1);
    expect((await reader.rest()).toString().match(/HTTP\/1.1 200/g)).toHaveLength(5);
  });

  it('are answered in their order, with their bodies', async () => {
    const names = Array.from({ length: 30 }, (_, n) => `name-${n}`);
    const posts = names.map((name) => {
      const body = JSON.stringify({ name, source: 'Text' });
      const headers = { 'content-type': 'application/json', 'content-length': body.length };
      return head(`POST /api/layouts?site=${t.site.key}`, headers) + body;
    });
    const answers = await (await stall(posts.join('') + get('/healthz'))).rest();
    expect(answers.toString().match(/(?<="name":")name-\d+/g)).toEqual(names);
  });

  it('cost the connection if they are too many', async () => {
    await publishLarge();
    const { server } = await stall(`GET /large HTTP/1.1\r\nhost: ${t.site.host}\r\n\r\n`.repeat(1_002));
    await eventually(() => expect(server.destroyed).toBe(true));
  });
});

describe('senders who stop', () => {
  const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
  const allButLast = (line, headers, body) =>
    head(line, { ...headers, 'content-length': body.length + 1, connection: 'close' }) + body;

  it('wait on disk once memory is scarce, where a post that goes on is still received', async () => {
    Object.assign(LIMITS, { memoryBytes: 2_000_000, diskBytes: 5_000_000 });
    const form = await publishForm(t.site);
    const start = allButLast('POST /contact', FORM, `pad=${'x'.repeat(900_000)}&mp-form=${form.id}&name=Ad`);
    const first = await stall(start);
    await eventually(() => expect(onDisk.bytes).toBeGreaterThan(900_000));
    const crowd = await crowdOf(20, start);
    await eventually(() => expect(crowd.filter(({ server }) => server.destroyed).length).toBeGreaterThan(12));
    expect(inMemory.bytes).toBeLessThanOrEqual(LIMITS.memoryBytes);
    expect(onDisk.bytes).toBeLessThanOrEqual(LIMITS.diskBytes);

    first.socket.write('a');
    expect(String(await first.rest())).toMatch(/^HTTP\/1.1 303/);
    expect((await submissionsOf(t.site, form))[0].answers[0].value).toBe('Ada');
  });

  it('are cut off in time, whatever they were sending', async () => {
    await publishForm(t.site);
    LIMITS.senderSilenceMs = 500;
    const senders = await Promise.all(
      [
        ['POST /contact', FORM],
        ['POST /report', FORM],
        ['GET /api/public/search?q=a', FORM],
        ...['layouts', 'pushes', 'media?name=a', 'files?path=/a', 'imports'].map((path) => [
          `POST /api/${path}${path.includes('?') ? '&' : '?'}site=${t.site.key}`,
          { 'content-type': 'application/json' },
        ]),
      ].map(([line, headers]) => stall(allButLast(line, headers, 'x'.repeat(1_000)))),
    );
    await eventually(() => expect(senders.map(({ server }) => server.destroyed)).not.toContain(false));
    expect(senders.map(({ server }) => server.bytesWritten)).toEqual(senders.map(() => 0));
  });
});

it('takes a compressed JSON body, up to the limit on what it unpacks to', async () => {
  const send = (body, coding = 'gzip') =>
    fetch(`${t.app.origin}/api/layouts?site=${t.site.key}`, {
      method: 'POST',
      headers: {
        authorization: `Bearer ${ADMIN_TOKEN}`,
        'content-type': 'application/json',
        'content-encoding': coding,
      },
      body,
    }).then(({ status }) => status);
  expect(await send(gzipSync(JSON.stringify({ name: 'packed', source: 'Text' })))).toBe(201);
  expect(await send(gzipSync(' '.repeat(5_000_001)))).toBe(413);
  expect([await send('{}'), await send('{}', 'compress')]).toEqual([400, 400]);
});
