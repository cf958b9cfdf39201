/** HTML as a tree of offsets. A standard parser would mend and move what is broken, where this only marks it. */
import { scanHtml, type Tag, TEXT_STATE, VOID_ELEMENTS } from '../../engine/index.js';

/** Its children are in source order, and cover `innerStart` to `innerEnd`. */
export interface HtmlNode {
  /** An element's name, or "#text", "#comment", "#doctype", or "#broken" for a tag that lacks its partner. */
  readonly tag: string;
  readonly start: number;
  /** Where its start tag ends, and where its end tag starts. */
  readonly innerStart: number;
  readonly innerEnd: number;
  readonly end: number;
  readonly children: readonly HtmlNode[];
}

type OpenNode = { -readonly [Key in keyof HtmlNode]: HtmlNode[Key] } & { children: HtmlNode[] };

export const words = (list: string): ReadonlySet<string> => new Set(list.split(' '));

export const BLOCK_ELEMENTS = words(
  'address article aside blockquote center dd details div dl dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 ' +
    'header hr li main nav ol p pre section table tbody td tfoot th thead tr ul',
);

/** Elements whose end tag may be left out, and the start tags that then end them. */
const ENDED_BY = new Map([
  ['html', words('')],
  ['head', new Set(['body', ...BLOCK_ELEMENTS])],
  ['body', words('')],
  ['p', BLOCK_ELEMENTS],
  ['li', words('li')],
  ['dt', words('dt dd')],
  ['dd', words('dt dd')],
  ['td', words('td th tr tbody tfoot')],
  ['th', words('td th tr tbody tfoot')],
  ['tr', words('tr tbody tfoot')],
  ['thead', words('tbody tfoot')],
  ['tbody', words('tbody tfoot')],
  ['option', words('option optgroup')],
]);

/** Outside a table, a browser ignores these. */
const TABLE_PARTS = words('caption tbody td tfoot th thead tr');
/** A document has each of these once. */
export const ROOTS = words('html head body');
const DEEPEST = 80;
const NOT_A_TAG = /(<!--[^]*?(?:-->|$)|<(?:\?|!doctype)[^<>]*>)/i;

export interface HtmlOutline {
  readonly nodes: readonly HtmlNode[];
  /** It breaks off inside a tag, a comment, a script or an SVG, which would swallow whatever came after it. */
  readonly isCutOff: boolean;
}

export function outlineOf(html: string): HtmlOutline {
  const nodes: HtmlNode[] = [];
  const open: OpenNode[] = [];
  const roots = new Set<string>();
  let cursor = 0;
  const add = (tag: string, start: number, end: number): OpenNode => {
    const node = { tag, start, innerStart: end, innerEnd: end, end, children: [] };
    (open.at(-1)?.children ?? nodes).push(node);
    return node;
  };
  const addText = (end: number): void => {
    for (const [index, piece] of html.slice(cursor, end).split(NOT_A_TAG).entries()) {
      const tag = index % 2 === 0 ? '#text' : /^<!d/i.test(piece) ? '#doctype' : '#comment';
      if (piece !== '') add(tag, cursor, (cursor += piece.length));
    }
  };
  /** Ends the innermost element, which has no end tag. */
  const abandon = (at: number, mayEnd = true): void => {
    const element = open.pop() as OpenNode;
    if (mayEnd && ENDED_BY.has(element.tag)) element.innerEnd = element.end = at;
    else {
      const siblings = open.at(-1)?.children ?? nodes;
      siblings.pop();
      add('#broken', element.start, element.innerStart);
      for (const child of element.children) siblings.push(child);
    }
  };
  const isMisplaced = (name: string): boolean =>
    ROOTS.has(name)
      ? roots.has(name) || open.some(({ tag }) => !ROOTS.has(tag) || tag === 'body')
      : open.length >= DEEPEST || (TABLE_PARTS.has(name) && !open.some(({ tag }) => tag === 'table'));
  const onTag = ({ name, closing, selfClosing, start, end }: Tag): void => {
    addText(start);
    cursor = end;
    // No end tag reaches out of a table, but that of the document.
    const reached = closing
      ? open.findLast(({ tag }) => tag === name || (tag === 'table' && !ROOTS.has(name)))
      : undefined;
    if (reached?.tag === name) {
      while (open.at(-1) !== reached)
        abandon(start, BLOCK_ELEMENTS.has(name) || ROOTS.has(name) || name === 'select');
      Object.assign(open.pop() as OpenNode, { innerEnd: start, end });
    } else if (closing || isMisplaced(name)) add('#broken', start, end);
    else {
      // A table's next part also ends whatever was left open in its last one.
      const depth = open.findLastIndex(({ tag }) => tag === 'table' || TABLE_PARTS.has(tag));
      while (TABLE_PARTS.has(name) && open.length > depth + 1) abandon(start);
      while (ENDED_BY.get(open.at(-1)?.tag ?? '')?.has(name) === true) abandon(start);
      if (ROOTS.has(name)) roots.add(name);
      const element = add(name, start, end);
      const isEmpty = VOID_ELEMENTS.has(name) || (selfClosing && open.some(({ tag }) => tag === 'svg'));
      if (!isEmpty) open.push(element);
    }
  };
  const { mode, svg } = scanHtml(TEXT_STATE, html, { tag: onTag, unfinished: () => undefined });
  addText(html.length);
  while (open.length > 0) abandon(html.length, !open.some(({ tag }) => tag === 'table'));
  return { nodes, isCutOff: mode !== 'text' || svg > 0 };
}
