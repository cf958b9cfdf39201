/** HTML as a tree of offsets. A standard parser would mend and move what is broken, where this only marks it. */
import { scanHtml, type Tag, TEXT_STATE, VOID_ELEMENTS } from '../../../engine/index.js';

export interface Stretch {
  /** An element's name, or "#text", "#comment", or "#broken" for a tag that lacks its partner. */
  readonly name: string;
  readonly start: number;
  /** Where its start tag ends, and where its end tag starts. */
  readonly innerStart: number;
  innerEnd: number;
  end: number;
  readonly children: Stretch[];
}

const words = (list: string): ReadonlySet<string> => new Set(list.split(' '));

export const BLOCK_ELEMENTS = words(
  'address article aside blockquote center dd details div dl dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 ' +
    'header hr li main nav ol p pre section table tbody td tfoot th thead tr ul',
);

/** Elements whose end tag may be left out, and the start tags that then end them. */
const ENDED_BY = new Map([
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
const DEEPEST = 80;

export function outlineOf(html: string): Stretch[] {
  const top: Stretch[] = [];
  const open: Stretch[] = [];
  let cursor = 0;
  const add = (name: string, start: number, end: number): Stretch => {
    const stretch = { name, start, innerStart: end, innerEnd: end, end, children: [] };
    (open.at(-1)?.children ?? top).push(stretch);
    return stretch;
  };
  const addText = (end: number): void => {
    for (const piece of html.slice(cursor, end).split(/(<!--[^]*?(?:-->|$))/))
      if (piece !== '')
        add(piece.startsWith('<!--') ? '#comment' : '#text', cursor, (cursor += piece.length));
  };
  /** Ends the innermost element, which has no end tag. */
  const abandon = (at: number, mayEnd = true): void => {
    const element = open.pop() as Stretch;
    if (mayEnd && ENDED_BY.has(element.name)) element.innerEnd = element.end = at;
    else {
      const siblings = open.at(-1)?.children ?? top;
      siblings.pop();
      add('#broken', element.start, element.innerStart);
      for (const child of element.children) siblings.push(child);
    }
  };
  const onTag = ({ name, closing, selfClosing, start, end }: Tag): void => {
    addText(start);
    cursor = end;
    // No end tag reaches out of a table.
    const reached = closing
      ? open.findLast((element) => element.name === name || element.name === 'table')
      : undefined;
    const partner = reached?.name === name ? reached : undefined;
    if (partner !== undefined) {
      while (open.at(-1) !== partner) abandon(start, BLOCK_ELEMENTS.has(name) || name === 'select');
      Object.assign(open.pop() as Stretch, { innerEnd: start, end });
    } else if (
      closing ||
      open.length >= DEEPEST ||
      (TABLE_PARTS.has(name) && !open.some((above) => above.name === 'table'))
    )
      add('#broken', start, end);
    else {
      // A table's next part also ends whatever was left open in its last one.
      const depth = open.findLastIndex((above) => above.name === 'table' || TABLE_PARTS.has(above.name));
      while (TABLE_PARTS.has(name) && open.length > depth + 1) abandon(start);
      while (ENDED_BY.get(open.at(-1)?.name ?? '')?.has(name) === true) abandon(start);
      const element = add(name, start, end);
      const isEmpty = VOID_ELEMENTS.has(name) || (selfClosing && open.some((above) => above.name === 'svg'));
      if (!isEmpty) open.push(element);
    }
  };
  scanHtml(TEXT_STATE, html, { tag: onTag, unfinished: () => undefined });
  addText(html.length);
  while (open.length > 0) abandon(html.length, !open.some(({ name }) => name === 'table'));
  return top;
}
