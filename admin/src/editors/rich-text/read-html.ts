import { DOMParser, type Node as EditorNode, type Schema } from '@tiptap/pm/model';
import { SCHEMA } from './extensions';
import { KEPT, type Kept, type Tag } from './kept';
import { attributesOf, isBlock, isSameMarkup, parseInert } from './markup';
import { writeHtml } from './write-html';

/** The attributes that the editor changes itself, for each element that it knows. */
const KNOWN = new Map<string, readonly string[]>([
  ...'p h1 h2 h3 h4 h5 h6 blockquote ul li pre hr br table tr b strong i em u s del strike code'
    .split(' ')
    .map((tag) => [tag, []] as const),
  ['a', ['href']],
  ['img', ['src', 'alt']],
  ['ol', ['start']],
  ['td', ['colspan', 'rowspan']],
  ['th', ['colspan', 'rowspan']],
]);
const KEPT_WHOLE = 'audio, video, picture, ruby';
const HOLDS_NO_TEXT = 'ul, ol, table, tr, hr';
const HOLDS_ONLY_TEXT = 'p, h1, h2, h3, h4, h5, h6, pre';

export function readHtml(html: string, schema: Schema = SCHEMA): EditorNode {
  const fragment = parseInert(html);
  const serials = new Map(Array.from(fragment.querySelectorAll('*'), (element, index) => [element, index]));
  const root = fragment.ownerDocument.createElement('div');
  root.append(fragment);
  for (const child of [...root.children]) prepare(child, serials);
  wrapLooseText(root, '');
  return DOMParser.fromSchema(schema).parse(root);
}

/** Whether the editor can open this HTML and write all of it back. */
export function survivesEditing(html: string): boolean {
  // A layout's default content is not sanitised, and the parser here leaves these out on both sides.
  if (/<(?:style|script)\b|<!--|<[^<>]*\son\w+\s*=/i.test(html)) return false;
  return isSameMarkup(html, writeHtml(readHtml(html)));
}

const tagOf = (element: Element): Tag => ({ tag: element.localName, attributes: attributesOf(element) });

/** Replaces an element by one that the schema parses, with all else about it in the kept attribute. */
function prepare(element: Element, serials: ReadonlyMap<Element, number>, section?: Tag): void {
  const tag = element.localName;
  const isEmpty = element.children.length === 0 && /^[ \t\n\r]*$/.test(element.textContent);
  const isEmbed =
    element.matches(KEPT_WHOLE) || (isEmpty && !isBlock(element) && !element.matches('img, br'));
  const own = isEmbed || element.matches('a:not([href])') ? undefined : KNOWN.get(tag);
  const stand = element.ownerDocument.createElement(own ? tag : isBlock(element) ? 'div' : 'span');
  if (own === undefined) stand.dataset[isEmbed ? 'embed' : isBlock(element) ? 'box' : 'phrase'] = '';
  element.replaceWith(stand);
  if (isEmbed) {
    stand.setAttribute(KEPT, JSON.stringify({ tag, html: element.outerHTML } satisfies Kept));
    return;
  }

  const attributes: Record<string, string> = {};
  for (const { name, value } of element.attributes) {
    // The editor leaves out a start or a span of 1, so one that was written is kept.
    if (own?.includes(name) && (value !== '1' || tag === 'a' || tag === 'img'))
      stand.setAttribute(name, value);
    else attributes[name] = value;
  }
  let kept: Kept = { tag, attributes, serial: isBlock(element) ? undefined : serials.get(element), section };
  stand.append(...element.childNodes);
  if (tag === 'pre') {
    const code = stand.querySelector(':scope > code:only-child');
    kept = { ...kept, code: code && tagOf(code) };
  } else if (tag === 'table') kept = { ...kept, html: prepareTable(stand, serials) };
  else for (const child of [...stand.children]) prepare(child, serials);
  if (isBlock(stand) && !stand.matches(`${HOLDS_NO_TEXT}, ${HOLDS_ONLY_TEXT}`)) wrapLooseText(stand, tag);
  // A plain paragraph keeps nothing, so that it turns into a list item with no paragraph inside.
  if (tag === 'p' && !element.hasAttributes() && stand.closest('li, td, th') === null) return;
  stand.setAttribute(KEPT, JSON.stringify(kept));
}

/** Leaves only the rows, and returns the caption and the columns. */
function prepareTable(table: Element, serials: ReadonlyMap<Element, number>): string {
  const lead = [...table.querySelectorAll(':scope > :is(caption, colgroup)')];
  for (const part of lead) part.remove();
  for (const section of table.children) {
    for (const row of [...section.children]) prepare(row, serials, tagOf(section));
  }
  return lead.map(({ outerHTML }) => outerHTML).join('');
}

/** The editor holds text only in paragraphs. These ones are marked, to be left out again on save. */
function wrapLooseText(parent: Element, looseIn: string): void {
  const create = (): Element => {
    const paragraph = parent.ownerDocument.createElement('p');
    paragraph.setAttribute(KEPT, JSON.stringify({ looseIn } satisfies Kept));
    return paragraph;
  };
  let run: Element | undefined;
  for (const node of [...parent.childNodes]) {
    const isContent = node instanceof Element || (node instanceof Text && /[^ \t\n\r]/.test(node.data));
    if (isBlock(node)) run = undefined;
    else if (run !== undefined || isContent) (run ??= parent.insertBefore(create(), node)).append(node);
  }
  const first = parent.firstElementChild?.localName;
  if (looseIn !== '' && (first === undefined || (looseIn === 'li' && first !== 'p')))
    parent.prepend(create());
}
