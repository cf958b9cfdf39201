import type { IncomingMessage, ServerResponse } from 'node:http';

export interface RequestTarget {
  readonly rawPath: string;
  /** With its question mark, or empty. */
  readonly query: string;
}

/** A request, with what its answer is written to. */
export interface Arrival {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly target: RequestTarget;
}

/** Splits the target of a request line, which starts with its path. */
export function parseTarget(target: string): RequestTarget {
  const mark = target.indexOf('?');
  return mark < 0
    ? { rawPath: target, query: '' }
    : { rawPath: target.slice(0, mark), query: target.slice(mark) };
}

/** What follows the base path, or undefined for a path that is not under it. */
export function pathUnder(basePath: string, path: string): string | undefined {
  if (basePath === '') return path;
  const rest = path.slice(basePath.length);
  const isUnder = path.slice(0, basePath.length).toLowerCase() === basePath.toLowerCase();
  return isUnder && (rest === '' || rest.startsWith('/')) ? rest : undefined;
}

export const PREVIEW_PARAMETER = 'masterpage-preview';

/** The token of a preview link, made safe to stand in a path. */
export function previewTokenOf({ query }: RequestTarget): string | undefined {
  const token = query.includes(PREVIEW_PARAMETER) ? new URLSearchParams(query).get(PREVIEW_PARAMETER) : null;
  return token === null ? undefined : token.replace(/[^\w.-]|^\.*$/g, '-');
}
