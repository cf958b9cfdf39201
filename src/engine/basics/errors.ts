export type TemplateErrorCode =
  | 'component-cycle'
  | 'content-outside-content'
  | 'content-without-master'
  | 'duplicate-content'
  | 'duplicate-id'
  | 'duplicate-placeholder'
  | 'forbidden-syntax'
  | 'invalid-argument'
  | 'invalid-name'
  | 'invalid-property'
  | 'master-cycle'
  | 'master-not-found'
  | 'misplaced-content'
  | 'misplaced-control'
  | 'missing-property'
  | 'nesting-too-deep'
  | 'placeholder-in-loop'
  | 'placeholder-outside-master'
  | 'placeholders-not-placed'
  | 'render-limit'
  | 'template-syntax'
  | 'template-too-large'
  | 'too-many-placeholders'
  | 'unbalanced-markup'
  | 'unclosed-server-tag'
  | 'unknown-asset'
  | 'unknown-code-behind'
  | 'unknown-component'
  | 'unknown-control'
  | 'unknown-handler'
  | 'unknown-helper'
  | 'unknown-placeholder'
  | 'unknown-property'
  | 'unknown-server-tag'
  | 'unknown-variable'
  | 'unsafe-position';

/** Lines and columns count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export const SOURCE_START: Position = { line: 1, column: 1 };

export interface Place extends Position {
  /** Which source: `layout "site"`, `component "card"`, `page "/about"`. */
  readonly template: string;
  /** The line, with a caret under the column. Empty when the fault is not in a source. */
  readonly excerpt: string;
}

/** A fault raised by code that does not know its place. The nearest caller that does makes it a TemplateError. */
export class Fault extends Error {
  override readonly name = 'Fault';

  constructor(
    readonly code: TemplateErrorCode,
    problem: string,
    readonly suggestion?: string,
  ) {
    super(problem);
  }
}

/** A fault that a template's author can fix. Branch on `code`. */
export class TemplateError extends Error {
  override readonly name = 'TemplateError';
  readonly code: TemplateErrorCode;
  /** The message without its place and suggestion. */
  readonly problem: string;
  readonly suggestion: string | undefined;

  constructor(
    fault: Fault,
    readonly at: Place,
  ) {
    const where = at.excerpt === '' ? at.template : `${at.template}, line ${at.line}, column ${at.column}`;
    super(`In ${where}: ${withSuggestion(fault.message, fault.suggestion)}`);
    this.code = fault.code;
    this.problem = fault.message;
    this.suggestion = fault.suggestion;
  }
}

/** The place of a fault that lies in what is stored beside a source, such as a layout's parent. */
export function outsideSource(template: string): Place {
  return { template, line: 1, column: 1, excerpt: '' };
}

/** Code did something in a phase that does not allow it. The message names the phase that does. */
export class LifecycleError extends Error {
  override readonly name = 'LifecycleError';
}

/** A visitor's request that must not be acted on. Its message is safe to show them. */
export class RefusedRequest extends Error {
  override readonly name = 'RefusedRequest';

  constructor(
    readonly status: 400 | 403 | 405 | 409 | 413,
    reason: string,
  ) {
    super(reason);
  }
}

export function withSuggestion(problem: string, suggestion: string | undefined): string {
  return suggestion === undefined ? problem : `${problem} Did you mean "${suggestion}"?`;
}

export function invalidArgument(problem: string, suggestion?: string): Fault {
  return new Fault('invalid-argument', problem, suggestion);
}

/** Where a site and the page being shown are, as the browser sees them. */
export interface Location {
  /** What stands before every page's path: empty, or with a leading slash and no trailing one. */
  readonly basePath: string;
  /** The whole path that was asked for. Absent when the output may be shown at any address. */
  readonly requestPath: string | undefined;
}

/** Turns a leading "~/" into the site's root. Any other URL stays as it is. */
export function resolveUrl(url: string, { basePath }: Location): string {
  // Two slashes would start a host, and a browser skips tabs and line ends between them.
  return url === '~' || url.startsWith('~/') ? `${basePath}/${url.slice(2).replace(/^[/\\\s]+/, '')}` : url;
}

/** As resolveUrl, but relative to the page, so that it also holds behind a proxy that adds a prefix. */
export function resolveClientUrl(url: string, location: Location): string {
  const rooted = resolveUrl(url, location);
  if (rooted === url || location.requestPath === undefined) return rooted;

  const pathEnd = rooted.search(/[?#]|$/);
  const [target, folders] = [
    rooted.slice(0, pathEnd).split('/'),
    location.requestPath.split('/').slice(0, -1),
  ];
  let shared = 0;
  while (shared < folders.length && shared < target.length - 1 && folders[shared] === target[shared])
    shared++;
  const relative = '../'.repeat(folders.length - shared) + target.slice(shared).join('/');
  // Nothing would mean the page itself, a slash the host's root, and a colon a scheme.
  return (/^(?:$|\/|[^/]*:)/.test(relative) ? './' : '') + relative + rooted.slice(pathEnd);
}
