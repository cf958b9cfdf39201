// A load generator for loopback. It reads into one buffer and makes no objects for a response, so that it is
// well quicker than the servers it measures, and still checks every answer.
import { once } from 'node:events';
import { connect } from 'node:net';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';

let thread;

const CONNECTIONS = 16;
const HEADER_END = Buffer.from('\r\n\r\n');

/**
 * Keeps every connection busy for `seconds`, each request for a random one of `paths`. A body must equal one of
 * `bodies`, or else hold `<h1>` with its own path. Runs in a thread, so the caller is free meanwhile.
 */
export async function load(options) {
  // One thread for all, so that no case meets it cold.
  thread ??= new Worker(new URL(import.meta.url));
  thread.ref();
  thread.postMessage(options);
  const [result] = await once(thread, 'message');
  thread.unref();
  return result;
}

async function run({ origin, seconds, paths = ['/'], bodies, headers = '', timed = false }) {
  const { hostname: host, port } = new URL(origin);
  const requests = paths.map((path) =>
    Buffer.from(`GET ${path} HTTP/1.1\r\nHost: ${host}\r\n${headers}\r\n`),
  );
  const marks = paths.map((path) => Buffer.from(`<h1>${path}</h1>`));
  const result = { answered: 0, failed: 0, seen: (bodies ?? []).map(() => 0), times: [] };
  const start = performance.now();

  const visit = () =>
    new Promise((done) => {
      const buffer = Buffer.allocUnsafe(1 << 20);
      let [filled, bodyAt, end, asked, sentAt] = [0, 0, 0, 0, 0];
      const ask = () => {
        filled = end = 0;
        sentAt = performance.now();
        asked = Math.floor(Math.random() * paths.length);
        if (sentAt - start < seconds * 1000) socket.write(requests[asked]);
        else socket.destroy();
      };
      const check = () => {
        const body = buffer.subarray(bodyAt, end);
        const which =
          bodies?.findIndex((expected) => body.equals(expected)) ?? (body.includes(marks[asked]) ? 0 : -1);
        if (which < 0 || buffer.latin1Slice(9, 12) !== '200') result.failed++;
        else if (bodies !== undefined) result.seen[which]++;
        result.answered++;
        if (timed) result.times.push([sentAt - start, performance.now() - sentAt]);
      };
      const callback = (length) => {
        filled += length;
        if (end === 0) {
          bodyAt = buffer.subarray(0, filled).indexOf(HEADER_END) + HEADER_END.length;
          if (bodyAt < HEADER_END.length) return;
          end = bodyAt + Number(/content-length: (\d+)/i.exec(buffer.latin1Slice(0, bodyAt))?.[1] ?? 0);
        }
        if (filled < end) return;
        check();
        ask();
      };
      const onread = { buffer: () => (filled === 0 ? buffer : buffer.subarray(filled)), callback };
      const socket = connect({ host, port, noDelay: true, onread }, ask);
      socket.setTimeout(10_000, () => socket.destroy(new Error('No answer')));
      socket
        .on('error', () => result.failed++)
        .on('end', () => result.failed++)
        .on('close', done);
    });

  await Promise.all(Array.from({ length: CONNECTIONS }, visit));
  return { ...result, perSecond: result.answered / ((performance.now() - start) / 1000) };
}

if (!isMainThread) parentPort.on('message', async (options) => parentPort.postMessage(await run(options)));
