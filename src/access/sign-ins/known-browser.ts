import { createHmac, randomBytes } from 'node:crypto';
import { isSameSecret } from '../secrets.js';

// A browser that has signed in keeps a mark, which earns it a throttle of its own: strangers who use up an
// account's attempts do not use up this browser's. The password's hash signs it, so a new password voids it.

export function newBrowserMark(passwordHash: string): string {
  return mark(randomBytes(16).toString('base64url'), passwordHash);
}

export function isBrowserMark(cookie: string, passwordHash: string): boolean {
  return isSameSecret(cookie, mark(cookie.split('.', 1).join(''), passwordHash));
}

function mark(id: string, passwordHash: string): string {
  return `${id}.${createHmac('sha256', passwordHash).update(id).digest('base64url')}`;
}
