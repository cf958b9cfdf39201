import type { LayoutPart } from './types.js';

/** An attribute as its author wrote it. Offsets count in the text of the start tag. */
export interface Attribute {
  readonly name: string;
  /** Source text, without its quotes. */
  readonly value: string;
  readonly quote: string;
  /** Where the white space before the name begins. */
  readonly start: number;
  /** Where the value begins, its quote included. */
  readonly valueStart: number;
  readonly end: number;
}

export type UrlPart = Extract<LayoutPart, { type: 'url' }>;

export const URL_ATTRIBUTES: ReadonlySet<string> = new Set(['href', 'src', 'action', 'poster']);

const ATTRIBUTE =
  /[\t\n\f\r /]*([^\t\n\f\r />][^\t\n\f\r />=]*)(?:[\t\n\f\r ]*=[\t\n\f\r ]*("[^"]*"|'[^']*'|[^\t\n\f\r >]*))?/y;

export function nameEnd(startTag: string): number {
  return startTag.search(/[\t\n\f\r />]/);
}

/** Reads a start tag whose bounds the parser found. Its own attribute positions are too large to keep. */
export function readAttributes(startTag: string): Attribute[] {
  const attributes: Attribute[] = [];
  ATTRIBUTE.lastIndex = nameEnd(startTag);
  for (let match = ATTRIBUTE.exec(startTag); match; match = ATTRIBUTE.exec(startTag)) {
    const [, name = '', written = ''] = match;
    const quote = written.startsWith('"') || written.startsWith("'") ? written.charAt(0) : '';
    attributes.push({
      name: name.toLowerCase(),
      value: quote ? written.slice(1, -1) : written,
      quote,
      start: match.index,
      valueStart: ATTRIBUTE.lastIndex - written.length,
      end: ATTRIBUTE.lastIndex,
    });
  }
  return attributes;
}

/** The site path that a relative URL names, unless it could not be written back as the same address. */
export function resolveUrl({ name, value, quote }: Attribute, pagePath: string): UrlPart | undefined {
  if (!URL_ATTRIBUTES.has(name) || (!quote && value.includes('"'))) return undefined;
  const cut = value.search(/[?#]|$/);
  const written = value.slice(0, cut);
  if (/^$|^[/ ]| $|\/\/|[:&\\{}<\p{Cc}]|%2f|%5c/iu.test(written)) return undefined;
  let steps: string[];
  try {
    steps = decodeURIComponent(written).split('/');
  } catch {
    return undefined;
  }
  const path = pagePath.split('/').slice(0, -1);
  for (const [index, step] of steps.entries()) {
    if (step === '..') path.pop();
    if (step !== '.' && step !== '..') path.push(step);
    else if (index === steps.length - 1) path.push('');
  }
  return { type: 'url', path: path.join('/'), suffix: value.slice(cut) };
}

/** The folders that hold a page, outermost first: `a/` and `a/b/` for `a/b/c.html`. */
export function foldersOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index + 1));
}
