import { parseCookie, serialize } from 'cookie';
import { randomBytes } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

const NAMES = { session: 'masterpage-session', form: 'masterpage-form' };

type Cookie = keyof typeof NAMES;

/** A look that spares parsing the header. If false, there is certainly no session. */
export function mayHaveSession({ headers }: IncomingMessage): boolean {
  return headers.cookie?.includes(NAMES.session) === true;
}

/** A visitor's two cookies: the session's, and the one that ties a form to the browser that was given it. */
export class VisitorCookies {
  readonly all: Readonly<Record<string, string | undefined>>;
  /** `Set-Cookie` values for the answer. */
  readonly issued: string[] = [];
  readonly #isSecure: boolean;
  #formSecret: string | undefined;

  constructor({ headers, socket }: IncomingMessage) {
    this.all = parseCookie(headers.cookie ?? '');
    // Whoever forges this header only makes their own cookies stricter, so it needs no trusted proxy.
    this.#isSecure = 'encrypted' in socket || /^https/i.test(String(headers['x-forwarded-proto']));
  }

  get(cookie: Cookie): string | undefined {
    const value = this.all[this.#nameOf(cookie)];
    return value !== undefined && /^[\w-]{43}$/.test(value) ? value : undefined;
  }

  /** An empty value removes it. Both end when the browser closes. */
  set(cookie: Cookie, value: string): void {
    const options = { httpOnly: true, sameSite: 'lax', secure: this.#isSecure, path: '/' } as const;
    this.issued.push(
      serialize(this.#nameOf(cookie), value, value === '' ? { ...options, maxAge: 0 } : options),
    );
  }

  /** Issues the form cookie if the browser has none. */
  formSecret(): string {
    return (this.#formSecret ??= this.get('form') ?? this.renewFormSecret());
  }

  /** No form that the browser was given before can be posted after this. */
  renewFormSecret(): string {
    this.set('form', (this.#formSecret = randomBytes(32).toString('base64url')));
    return this.#formSecret;
  }

  /** The prefix stops a page on a sibling host from planting a cookie of the same name. */
  #nameOf(cookie: Cookie): string {
    return (this.#isSecure ? '__Host-' : '') + NAMES[cookie];
  }
}
