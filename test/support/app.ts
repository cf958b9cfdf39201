import { globalAgent, request as httpRequest } from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';
import supertest from 'supertest';
import { createTestDatabase } from './database.js';

export const { startServer } = await globalThis.loadServer();

export const ADMIN_TOKEN = 'test-token-0123456789abcdef';

/** The real application on a free port. Without a `databaseUrl` it gets a database of its own. */
export async function startApp(options = {}) {
  const database = options.databaseUrl === undefined ? await createTestDatabase() : undefined;
  const log = [];
  const settings = {
    host: '127.0.0.1',
    port: 0,
    databaseUrl: database?.url,
    adminToken: ADMIN_TOKEN,
    adminPath: '/admin',
    starter: false,
    outputCache: true,
    logLevel: 'info',
    ...options,
  };
  const server = await startServer(settings, { write: (line) => log.push(JSON.parse(line)) });
  const origin = `http://127.0.0.1:${server.port}`;
  const adminHost = `masterpage-admin.localhost:${server.port}`;
  let sites = 0;
  return {
    origin,
    /** Where a browser finds the admin. Node cannot resolve the name, so `atAdmin` sends it as `Host`. */
    adminOrigin: `http://${adminHost}`,
    atAdmin: new Client(origin, { host: adminHost }),
    log,
    setupPath: server.setupPath,
    databaseUrl: settings.databaseUrl,
    client: new Client(origin),
    /** A client for a new, empty site, so that a test makes its own data. */
    async newSite(fields = {}) {
      const key = `site-${server.port}-${++sites}`;
      const host = `${key}.test`;
      await new Client(origin).ok('post', '/api/sites', { key, name: 'Harbour', hosts: [host], ...fields });
      return new Client(origin, { key, host });
    },
    async close() {
      await server.close();
      await database?.drop();
    },
  };
}

/** One application for the file, and an empty site for each test. */
export function useSite(options = {}) {
  const context = { app: undefined, site: undefined };
  beforeAll(async () => {
    context.app = await startApp(options);
  });
  beforeEach(async () => {
    context.site = await context.app.newSite();
  });
  afterAll(() => context.app?.close());
  return context;
}

/** Calls the API and visits pages, for one site. PATCH and DELETE overwrite unless given an If-Match. */
export class Client {
  constructor(origin, { key, host, token = ADMIN_TOKEN } = {}) {
    Object.assign(this, { origin, key, host, token });
  }

  /** The same site, with another token or through another node. */
  with({ origin = this.origin, token = this.token }) {
    return new Client(origin, { key: this.key, host: this.host, token });
  }

  call(method, path, body, headers = {}) {
    const request = supertest(this.origin)[method](path).auth(this.token, { type: 'bearer' });
    // Node's own agent keeps connections open.
    request.agent(globalAgent);
    if (this.key !== undefined && !path.startsWith('/api/sites')) request.query({ site: this.key });
    if (method === 'patch' || method === 'delete') request.set('If-Match', '*');
    return request.set(headers).send(body);
  }

  /** The body of a call that must succeed. */
  async ok(method, path, body, headers) {
    const response = await this.call(method, path, body, headers);
    if (response.status >= 300)
      throw new Error(`${method} ${path} answered ${response.status}: ${response.text}`);
    return response.body;
  }

  /** The problem document of a call that must be refused. */
  async refused(method, path, body, headers) {
    const response = await this.call(method, path, body, headers);
    expect(response.type).toBe('application/problem+json');
    expect(response.body.status).toBe(response.status);
    return response.body;
  }

  get(path) {
    return this.ok('get', path);
  }

  /** Every item of a list. */
  async all(path) {
    const items = [];
    for (let cursor = ''; ;) {
      const list = await this.get(cursor ? `${path}${path.includes('?') ? '&' : '?'}cursor=${cursor}` : path);
      items.push(...list.items);
      if (list.next === null) return items;
      cursor = list.next;
    }
  }

  /** These three publish what they create, unless told otherwise. */
  layout(name, source, fields = {}) {
    return this.ok('post', '/api/layouts', { name, source, publish: true, ...fields });
  }

  component(name, source, fields = {}) {
    return this.ok('post', '/api/components', { name, source, publish: true, ...fields });
  }

  page(path, layout, contents = {}, fields = {}) {
    return this.ok('post', '/api/pages', {
      path,
      title: 'Title',
      layout,
      contents,
      publish: true,
      ...fields,
    });
  }

  /** Sends the path exactly as given, and follows no redirect. */
  visit(path, { method = 'GET', headers = {} } = {}) {
    return new Promise((resolve, reject) => {
      const options = { path, method, headers: { ...(this.host && { host: this.host }), ...headers } };
      const request = httpRequest(this.origin, options, async (response) => {
        const chunks = await response.toArray().catch(reject);
        resolve({
          status: response.statusCode,
          headers: response.headers,
          bytes: Buffer.concat(chunks ?? []),
          text: Buffer.concat(chunks ?? []).toString(),
        });
      });
      request.on('error', reject).end();
    });
  }

  /** One of the server's figures, by its name without the prefix. */
  async metric(name) {
    const { text } = await supertest(this.origin).get('/metrics').auth(this.token, { type: 'bearer' });
    return Number(
      text
        .split('\n')
        .find((line) => line.startsWith(`masterpage_${name} `))
        .split(' ')
        .at(-1),
    );
  }

  /** The body of a page that must be there. */
  async html(path) {
    const { status, text } = await this.visit(path);
    if (status !== 200) throw new Error(`${path} answered ${status}`);
    return text;
  }
}

/**
 * Polls until `check` stops throwing, for what another process does in its own time.
 * The pauses grow, as a check is often a request, which takes processor time from what is awaited.
 */
export async function eventually(check, patienceMs = 20_000) {
  const deadline = Date.now() + patienceMs;
  for (let pauseMs = 25; ; pauseMs = Math.min(2 * pauseMs, 200)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await delay(pauseMs);
  }
}

/** Template source for tests: slots('a', 'b') shows each placeholder in brackets. */
export const slots = (...names) => names.map((name) => `[{{placeholder "${name}"}}]`).join('');
export const fill = (name, inside) => `{{#content "${name}"}}${inside}{{/content}}`;
