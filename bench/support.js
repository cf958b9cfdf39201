// What the benchmarks share: real server processes on loopback, with a database of their own.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import pg from 'pg';

const TOKEN = randomBytes(24).toString('hex');

/** Runs `use` with a Postgres, and afterwards ends it and every process that `use` started. */
export async function withLab(stop, use) {
  const { openDatabase } = await import('../dist/platform/database/open-database.js');
  const folder = mkdtempSync(join(tmpdir(), 'masterpage-bench-'));
  const postgres = await openDatabase({ dataFolder: join(folder, 'data') }, stop);
  const lab = new Lab(postgres.url, folder, stop);
  try {
    return await use(lab);
  } finally {
    await lab.close();
    await postgres.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}

class Lab {
  #closers = [];

  constructor(serverUrl, folder, stop) {
    Object.assign(this, { serverUrl, folder, stop });
  }

  /** An empty database, and a connection to it. */
  async database(name) {
    const admin = new pg.Client(this.serverUrl);
    await admin.connect();
    await admin.query(`CREATE DATABASE ${name}`).finally(() => admin.end());
    const url = Object.assign(new URL(this.serverUrl), { pathname: name }).href;
    const sql = new pg.Client({ connectionString: url, options: '-c search_path=masterpage' });
    await sql.connect();
    this.atClose(() => sql.end());
    return { url, sql };
  }

  /** A Masterpage server. `startMs` is how long it took to be ready. */
  async masterpage(databaseUrl, settings = {}) {
    const env = {
      PORT: '0',
      DATABASE_URL: databaseUrl,
      MASTERPAGE_ADMIN_TOKEN: TOKEN,
      MASTERPAGE_STARTER: 'off',
      ...settings,
    };
    const server = await this.process(process.execPath, [resolve('dist/cli/main.js'), 'serve'], env);
    const metric = async (name) =>
      Number(
        new RegExp(`^masterpage_${name} (.*)$`, 'm').exec(await call(server.origin, 'GET', '/metrics'))[1],
      );
    return {
      ...server,
      metric,
      send: (...request) => send(server.origin, ...request),
      api: async (...request) => JSON.parse(await call(server.origin, ...request)),
    };
  }

  /** A server that prints its address, unless its `origin` is given. */
  async process(command, args, env = {}, origin = undefined) {
    const start = performance.now();
    const child = spawn(command, args, {
      cwd: this.folder,
      env,
      stdio: ['ignore', 'pipe', 'inherit'],
      signal: this.stop,
    });
    const ended = once(child, 'close').catch(() => {});
    const close = (signal) => (child.kill(signal), ended);
    this.atClose(close);
    return {
      origin: origin ?? (await addressOf(child)),
      pid: child.pid,
      output: child.stdout,
      close,
      startMs: performance.now() - start,
    };
  }

  /** The last to be added runs first. */
  atClose(close) {
    this.#closers.push(close);
  }

  async close() {
    for (const close of this.#closers.reverse()) await close();
  }
}

function addressOf(server) {
  return new Promise((resolve, reject) => {
    let printed = '';
    server.stdout.on('data', function look(text) {
      const address = /Site +(http:\/\/[^/]+)\//.exec((printed += text))?.[1];
      if (address === undefined) return;
      server.stdout.off('data', look);
      resolve(address);
    });
    server.once('close', () => reject(new Error(`The server ended before it was ready.\n${printed}`)));
  });
}

/** The answer, whatever its status. A buffer goes as a file, search parameters as a form, and the rest as JSON. */
async function send(origin, method, path, body) {
  const headers = { authorization: `Bearer ${TOKEN}`, 'if-match': '*' };
  const isJson = !Buffer.isBuffer(body) && !(body instanceof URLSearchParams);
  if (isJson) headers['content-type'] = 'application/json';
  if (Buffer.isBuffer(body)) headers['content-type'] = 'application/zip';
  const response = await fetch(origin + path, {
    method,
    headers,
    body: isJson ? JSON.stringify(body) : body,
    redirect: 'manual',
  });
  return { ok: response.ok, status: response.status, headers: response.headers, text: await response.text() };
}

async function call(origin, method, path, body) {
  const { ok, status, text } = await send(origin, method, path, body);
  if (!ok) throw new Error(`${method} ${path} answered ${status}: ${text}`);
  return text;
}

/** The most that a process has had resident, in megabytes. Undefined where there is no /proc. */
export function peakMegabytes(pid) {
  try {
    return (Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024) / 1e6;
  } catch {
    return undefined;
  }
}

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
}

export const median = (values) => percentile(values, 0.5);
export const rounded = (number, digits = 2) => Number(number.toFixed(digits));

/** Prints how a figure stands to its target, and returns `isMet`. */
export function verdict(target, measured, isMet) {
  console.log(`${isMet ? 'Met   ' : 'MISSED'}  ${target}: ${measured}`);
  return isMet;
}
