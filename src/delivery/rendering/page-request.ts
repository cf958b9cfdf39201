import type { IncomingMessage } from 'node:http';
import { checkParameters, type PageRequest, STATE_FIELD, type Submission } from '../../engine/index.js';
import type { RequestTarget } from '../http/request-target.js';

export interface RequestFacts {
  readonly target: RequestTarget;
  readonly headers: IncomingMessage['headers'];
  readonly method: string;
  readonly post: Submission | undefined;
  readonly cookies: PageRequest['cookies'];
}

/** The request as code sees it. With `validates`, reading parameters that look like markup refuses the request. */
export function toPageRequest(
  { target, headers, method, post, cookies }: RequestFacts,
  validates: boolean,
): PageRequest {
  const checked = (parameters: URLSearchParams): URLSearchParams =>
    validates ? checkParameters(parameters) : parameters;
  return {
    method: post === undefined ? method : 'POST',
    path: target.rawPath,
    cookies,
    get query() {
      return checked(new URLSearchParams(target.query));
    },
    get form() {
      const own = new Set([
        STATE_FIELD,
        ...(post?.state.fields.map(([name, record]) => record[2] ?? name) ?? []),
      ]);
      return checked(new URLSearchParams([...(post?.values ?? [])].filter(([name]) => !own.has(name))));
    },
    get headers() {
      const named = Object.entries(headers).filter(([name]) => !name.startsWith(':'));
      return new Headers(
        named.map(([name, value = '']): [string, string] => [name, [value].flat().join(', ')]),
      );
    },
  };
}
