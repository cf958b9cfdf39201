import { firstFrom, type Some } from '../conversion/lists.js';
import type { PageNode, Outline } from './page-nodes.js';

export interface HtmlPage {
  /** Such as `blog/post.html`, with no leading slash. */
  readonly path: string;
  /** Decoded, with LF line ends. */
  readonly html: string;
}

export type LayoutPart =
  /** Literal source text. */
  | { readonly type: 'html'; readonly html: string }
  /** The page's title, inside `<title>`. */
  | { readonly type: 'title' }
  /** The page's description, inside the quotes of its `content`. */
  | { readonly type: 'description' }
  /** A whole quoted attribute value: a decoded site path, and its `?query#fragment` as source text. */
  | { readonly type: 'url'; readonly path: string; readonly suffix: string }
  /** Source text in a start tag, for the page at `path` or, `within`, all below a folder such as `blog/`. */
  | { readonly type: 'current'; readonly path: string; readonly within: boolean; readonly html: string }
  /** Plain text: in a quoted attribute that is no URL, script or style. */
  | { readonly type: 'field'; readonly name: string }
  /** Stands between tags. Its fallback holds no placeholder. */
  | { readonly type: 'placeholder'; readonly name: string; readonly fallback: readonly LayoutPart[] };

export interface FoundLayout {
  readonly name: string;
  readonly parts: readonly LayoutPart[];
  readonly pages: readonly FittedPage[];
}

export interface FittedPage {
  readonly path: string;
  readonly title: string;
  readonly description: string;
  readonly fields: Readonly<Record<string, string>>;
  /** Source HTML by placeholder. Absent means the fallback; empty means nothing. */
  readonly contents: Readonly<Record<string, string>>;
}

/** One page's version of something that several pages have. */
export interface Cell {
  readonly page: Outline;
  readonly node: PageNode;
}

/** Neighbouring nodes of one page, with the white space around them. */
export interface Span {
  readonly page: Outline;
  readonly nodes: readonly PageNode[];
  readonly start: number;
  readonly end: number;
}

/** A place where pages differ: a placeholder to be. */
export interface Gap {
  readonly type: 'gap';
  readonly parent: PageNode;
  readonly spans: Some<Span>;
}

/** An attribute's value by page path: a field to be. */
interface Variable {
  readonly type: 'variable';
  readonly hint: string;
  readonly values: ReadonlyMap<string, string>;
}

export type Piece = LayoutPart | Gap | Variable;

export function inside({ page, node }: Cell): Span {
  return { page, nodes: node.children, start: node.innerStart, end: node.innerEnd };
}

export function cut(span: Span, from: number, to: number): Span {
  return {
    page: span.page,
    nodes: span.nodes.slice(from, to),
    start: span.nodes[from - 1]?.end ?? span.start,
    end: span.nodes[to]?.start ?? span.end,
  };
}

/** A stretch of a page's source, with parts for the title, description and URLs in it. */
export function literal({ html, marks }: Outline, start: number, end: number): LayoutPart[] {
  let next = firstFrom(marks, start);
  const parts: LayoutPart[] = [];
  let cursor = start;
  let quote = '';
  for (let mark = marks[next]; mark && mark.end <= end; mark = marks[++next]) {
    parts.push({ type: 'html', html: quote + html.slice(cursor, mark.start) + mark.quote }, mark.part);
    ({ end: cursor, quote } = mark);
  }
  parts.push({ type: 'html', html: quote + html.slice(cursor, end) });
  return parts;
}
