import type { Attribute } from '../../html/attributes.js';
import type { LayoutPart } from './types.js';

export type UrlPart = Extract<LayoutPart, { type: 'url' }>;

export const URL_ATTRIBUTES: ReadonlySet<string> = new Set(['href', 'src', 'action', 'poster']);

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
