import { parseCookie } from 'cookie';
import type { CookieOptions, Request, Response } from 'express';
import ipaddr from 'ipaddr.js';
import { adminHostTest, localAdminHost } from '../core/site/admin-host.js';
import { LIFETIMES } from './lifetimes.js';

const COOKIES = { signIn: 'masterpage-sign-in', knownBrowser: 'masterpage-browser' };

type Cookie = keyof typeof COOKIES;

const clients = new WeakMap<Request, Client>();

/** The far end of a request: where it is, how it reached the server, and its cookies. */
export class Client {
  constructor(
    private readonly request: Request,
    private readonly response: Response,
    private readonly configuredOrigin: string | undefined,
  ) {
    clients.set(request, this);
  }

  /** The admin's origin, as this client should address it. Undefined if the admin has no host that it can reach. */
  get adminOrigin(): string | undefined {
    const host = localAdminHost(this.request.headers);
    return this.configuredOrigin ?? (host && `${this.request.protocol}://${host}`);
  }

  /** What links to the admin start with. Where it has no host, they open a page that says what to set. */
  get origin(): string {
    return this.adminOrigin ?? `${this.request.protocol}://${this.request.host}`;
  }

  /** False on the hosts that serve pages. */
  get isOnAdminHost(): boolean {
    return adminHostTest(this.configuredOrigin)(this.request.get('host'));
  }

  get address(): string {
    return this.#ip()?.toString() ?? 'unknown';
  }

  /** What one subscriber is likely to hold: an IPv4 address, or an IPv6 /64. */
  get network(): string {
    const ip = this.#ip();
    return ip instanceof ipaddr.IPv6 ? ip.parts.slice(0, 4).join(':') : this.address;
  }

  get userAgent(): string {
    return (this.request.get('user-agent') ?? '').slice(0, 300);
  }

  cookie(cookie: Cookie): string | undefined {
    return parseCookie(this.request.get('cookie') ?? '')[this.#nameOf(cookie)];
  }

  setCookie(cookie: Cookie, value: string): void {
    this.response.cookie(this.#nameOf(cookie), value, { ...this.#attributes(), maxAge: LIFETIMES[cookie] });
  }

  clearCookie(cookie: Cookie): void {
    this.response.clearCookie(this.#nameOf(cookie), this.#attributes());
  }

  /** The prefix stops a page on a sibling host from planting a cookie of the same name. */
  #nameOf(cookie: Cookie): string {
    return `${this.#isSecure() ? '__Host-' : ''}${COOKIES[cookie]}`;
  }

  #attributes(): CookieOptions {
    return { httpOnly: true, sameSite: 'strict', secure: this.#isSecure(), path: '/' };
  }

  #isSecure(): boolean {
    return this.request.secure || this.origin.startsWith('https:');
  }

  #ip(): ipaddr.IPv4 | ipaddr.IPv6 | undefined {
    // Some proxies add the client's port, which differs for every connection.
    const forwarded = this.request.ip?.replace(/^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2');
    const valid = [forwarded, this.request.socket.remoteAddress].find((text) => ipaddr.isValid(text ?? ''));
    return valid === undefined ? undefined : ipaddr.process(valid);
  }
}

export function clientOf(request: Request): Client {
  const client = clients.get(request);
  if (client === undefined) throw new Error('This route is not behind the API gate.');
  return client;
}
