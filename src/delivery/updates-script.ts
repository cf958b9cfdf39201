import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { UPDATES_SCRIPT_FILE } from '../settings/package.js';
import { type Answer, REVALIDATE } from './answer.js';

let answer: Answer | undefined;

/** The script that update panels use. */
export function updatesScript(): Answer {
  if (answer !== undefined) return answer;
  const body = readFileSync(UPDATES_SCRIPT_FILE);
  const headers = {
    'content-type': 'text/javascript; charset=utf-8',
    'content-length': String(body.length),
    'x-content-type-options': 'nosniff',
    'cache-control': REVALIDATE,
    etag: `"${createHash('sha1').update(body).digest('base64url')}"`,
  };
  return (answer = {
    status: 200,
    headers,
    body,
    isPersonal: false,
    sharedUntil: Infinity,
    plainUntil: Infinity,
  });
}
