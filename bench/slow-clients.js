// What clients that stop reading or sending cost the server, and whether others are still served beside them.
import { randomBytes } from 'node:crypto';
import { get } from 'node:http';
import { connect } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { median, peakMegabytes, rounded, verdict } from './support.js';

const MOST_GROWTH_MB = 300;
const SETTLE_MS = 6_000;
const SLOW_BYTES_PER_SECOND = 1_000_000;
/** Larger than the server's cache, so that every download reads the store. */
const LARGE_FILE_BYTES = 90_000_000;
const FORM_BYTES = 900_000;

/** Not the server's own variables, so that no run writes to a real site's bucket by accident. */
const BUCKET = Object.fromEntries(
  ['URL', 'REGION', 'KEY', 'SECRET'].map((name) => [
    `MASTERPAGE_S3_${name}`,
    process.env[`BENCH_S3_${name}`],
  ]),
);

const ask = (path, headers = '') => `GET ${path} HTTP/1.1\r\nHost: localhost\r\n${headers}\r\n`;
const FORM_START = Buffer.from(
  'POST /small HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/x-www-form-urlencoded\r\n' +
    `Content-Length: ${FORM_BYTES + 1}\r\n\r\n${'x'.repeat(FORM_BYTES)}`,
);

export async function benchSlowClients(lab) {
  const { url } = await lab.database('slow_clients');
  const start = () => lab.masterpage(url, BUCKET);
  const first = await start();
  const { file, large, small } = await furnish(first);
  await measureSpeed(first, large, small);
  await first.close();

  const ranges = (n) => ask(file, `Range: bytes=${(n * 1_000_003) % 15_000_000}-\r\n`);
  const crowds = [
    ['stop reading a 20 MB file', 600, () => ask(file), file],
    ['stop reading a 20 MB file', 6_000, () => ask(file), file],
    ['stop reading ranges of it', 600, ranges, file],
    ['stop reading an uncached 6 MB page, each their own', 200, (n) => ask(`/large?q=${n}`), '/large?q=slow'],
    ['pipeline 100 requests for it', 20, (n) => ask(`/large?q=${n}`).repeat(100), '/large?q=slow'],
    ['stop before the last byte of a 900 KB form', 600, () => FORM_START, file],
  ];
  console.log('\nPeak memory of a new server, with a visitor beside the crowd who reads 1 MB a second.');
  for (const [doing, count, request, path] of crowds) {
    const server = await start();
    const { length } = await download(server.origin + path);
    const before = peakMegabytes(server.pid);
    const slow = download(server.origin + path, SLOW_BYTES_PER_SECOND).catch(() => ({ length: 0 }));
    const sockets = await gatherCrowd(server.origin, count, request);
    const [read] = await Promise.all([slow, delay(SETTLE_MS)]);
    const after = peakMegabytes(server.pid);
    for (const socket of sockets) socket.destroy();
    await server.close();
    verdict(
      `${count} who ${doing} add under ${MOST_GROWTH_MB} MB`,
      `${rounded(before, 0)} to ${rounded(after, 0)} MB, and the visitor was ${read.length === length ? 'served' : 'cut off'}`,
      after - before < MOST_GROWTH_MB && read.length === length,
    );
  }
}

async function furnish({ api }) {
  const upload = async (size) => (await api('POST', `/api/media?name=${size}.bin`, randomBytes(size))).url;
  const source = `{{#each (range 1 60)}}${'<p>Text</p>'.repeat(9_000)}{{/each}}{{#with (search)}}{{query}}{{/with}}`;
  for (const [name, layout] of Object.entries({ large: source, small: 'Small' })) {
    await api('POST', '/api/layouts', { name, source: layout, publish: true });
    await api('POST', '/api/pages', { path: `/${name}`, title: name, layout: name, publish: true });
  }
  return {
    file: await upload(20_000_000),
    large: await upload(LARGE_FILE_BYTES),
    small: await upload(200_000),
  };
}

async function measureSpeed({ origin }, large, small) {
  const speedOf = async (path, atOnce, inTurn) => {
    const began = performance.now();
    let bytes = 0;
    const visitor = async () => {
      for (let turn = 0; turn < inTurn; turn++) {
        const { length } = await download(origin + path);
        bytes += length;
      }
    };
    await Promise.all(Array.from({ length: atOnce }, visitor));
    return bytes / 1_000 / (performance.now() - began);
  };
  console.log('\nOrdinary downloads, as the median of three rounds.');
  for (const [what, ...load] of [
    ['One of 90 MB', large, 1, 1],
    ['Eight of it at once', large, 8, 1],
    ['200 KB, 32 at once', small, 32, 50],
  ]) {
    const rounds = [await speedOf(...load), await speedOf(...load), await speedOf(...load)];
    console.log(`${what}: ${rounded(median(rounds), 0)} MB/s`);
  }
}

async function download(url, bytesPerSecond = Infinity) {
  const response = await new Promise((resolve, reject) => get(url, resolve).on('error', reject));
  if (response.statusCode !== 200) throw new Error(`${url} answered ${response.statusCode}.`);
  let length = 0;
  for await (const piece of response) {
    length += piece.length;
    if (bytesPerSecond < Infinity) await delay((1_000 * piece.length) / bytesPerSecond);
  }
  return { length };
}

/** They connect in groups that the server's backlog has room for, and never read. */
async function gatherCrowd(origin, count, requestOf) {
  const { hostname: host, port } = new URL(origin);
  const sockets = [];
  for (let n = 0; n < count; n++) {
    const socket = connect({ host, port }).pause();
    socket.on('error', () => undefined).write(requestOf(n));
    if (sockets.push(socket) % 200 === 0) await download(`${origin}/healthz`);
  }
  return sockets;
}
