import { readFileSync } from 'node:fs';
import { UPDATES_SCRIPT_FILE } from '../platform/settings/package.js';
import { type Answer, entityTagOf, REVALIDATE } from './http/answer.js';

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
    etag: entityTagOf(body),
  };
  return (answer = { status: 200, headers, body, sharedUntil: Infinity, cdnSeconds: 0 });
}
