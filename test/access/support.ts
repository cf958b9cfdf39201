import supertest from 'supertest';
import { startApp } from '../support/app.js';
import { query } from '../support/database.js';

export const PASSWORD = 'four plain words here';
export const CSRF = { 'X-Masterpage-CSRF': '1' };

let people = 0;

/** Keeps cookies and sends the CSRF header, as the admin does. PATCH and DELETE overwrite. */
export class Browser {
  constructor(origin, headers = {}, cookies = new Map()) {
    Object.assign(this, { origin, headers, cookies });
  }

  /** The same browser, through another node. */
  at({ origin }) {
    return new Browser(origin, this.headers, this.cookies);
  }

  /** A header given as undefined is left out. */
  async call(method, path, body, headers = {}) {
    const cookie = [...this.cookies].map((pair) => pair.join('=')).join('; ') || undefined;
    const all = { ...CSRF, 'If-Match': '*', cookie, ...this.headers, ...headers };
    const request = supertest(this.origin)[method](path);
    for (const [name, value] of Object.entries(all)) if (value !== undefined) request.set(name, value);
    const response = await request.send(body);
    for (const line of response.headers['set-cookie'] ?? []) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
      if (value === '') this.cookies.delete(name);
      else this.cookies.set(name, value);
    }
    return response;
  }

  async ok(method, path, body, headers) {
    const response = await this.call(method, path, body, headers);
    if (response.status >= 300)
      throw new Error(`${method} ${path} answered ${response.status}: ${response.text}`);
    return response.body;
  }

  signIn(email, password = PASSWORD) {
    return this.call('post', '/api/sign-ins', { email, password });
  }

  /** Undefined when signed out. */
  async role() {
    return (await this.call('get', '/api/me')).body.role;
  }
}

export function tokenOf(link) {
  return link.split('#')[1];
}

/** `role` is held on every site. In its place, give roles by the site's key. */
export function invite(
  app,
  role,
  email = `${typeof role === 'string' ? role : 'member'}-${++people}@example.com`,
) {
  const roles = typeof role === 'string' ? { role } : { siteRoles: role };
  return app.client.ok('post', '/api/users', { email, ...roles });
}

/** A browser signed in as a new user, who is its `user`. */
export async function newUser(app, role, headers = {}) {
  const { link } = await invite(app, role);
  const browser = new Browser(app.origin, headers);
  const { user } = await browser.ok('post', '/api/links/accept', {
    token: tokenOf(link.url),
    password: PASSWORD,
  });
  return Object.assign(browser, { user });
}

/** The same site's client, with an API token of this role. */
export async function withRole(site, role) {
  const { secret } = await site.ok('post', '/api/tokens', { name: role, role });
  return site.with({ token: secret });
}

/** Two nodes on one database, for the file or, with `fresh`, for each test. */
export function useNodes(options = {}, { fresh = false } = {}) {
  const context = { sql: (text, values) => query(context.app.databaseUrl, text, values) };
  (fresh ? beforeEach : beforeAll)(async () => {
    context.app = await startApp(options);
    context.other = await startApp({ ...options, databaseUrl: context.app.databaseUrl });
  });
  (fresh ? afterEach : afterAll)(async () => {
    await context.other?.close();
    await context.app?.close();
  });
  return context;
}

export function outcome({ status, body }) {
  return [status, body.code].filter(Boolean).join(' ');
}

/** Every operation of the OpenAPI document. */
export async function routesOf(app) {
  const { paths } = await app.client.get('/api/openapi.json');
  return Object.entries(paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, operation]) => ({
      method,
      path,
      operation,
      name: `${method.toUpperCase()} ${path}`,
    })),
  );
}
