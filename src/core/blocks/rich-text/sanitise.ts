import type { Element, Nodes } from 'hast';
import { fromParse5 } from 'hast-util-from-parse5';
import { sanitize, type Schema } from 'hast-util-sanitize';
import { toHtml } from 'hast-util-to-html';
import { ElementAllowance, parseHtml } from './parse-html.js';

const words = (list: string): string[] => list.split(/\s+/);
const RELATIVE = String.raw`[^:/?#]*(?:[/?#]|$)`;
const LINK = new RegExp(String.raw`^(?:(?:https?|mailto|tel|sms):|${RELATIVE})`, 'i');
const MEDIA = new RegExp(
  String.raw`^(?:https?:|data:image/(?:png|jpeg|gif|webp|avif);base64,|${RELATIVE})`,
  'i',
);
/** Enough to format text, and too little to cover the page or load anything. */
const STYLE_DECLARATION =
  /^(?:color|background-color|text-(?:align|decoration|indent|transform)|font-(?:weight|style|size)|vertical-align|list-style-type|(?:max-)?width|height|float|white-space)\s*:(?:[\w\s#%.,-]|(?<=rgba?|hsla?)\([\d\s.,%/]*\))+$/i;

const SCHEMA: Schema = {
  tagNames:
    words(`a abbr address article aside audio b bdi bdo blockquote br caption cite code col colgroup data dd del
    details dfn div dl dt em figcaption figure footer h1 h2 h3 h4 h5 h6 header hgroup hr i img ins kbd li main mark nav ol p
    picture pre q rp rt ruby s samp section small source span strike strong sub summary sup table tbody td tfoot th thead
    time tr track u ul var video wbr`),
  // Other elements leave their text behind.
  strip: words('iframe math noembed noframes object script select style svg template textarea title'),
  attributes: {
    '*': words(
      'className dir id lang role style title data* ariaCurrent ariaDescribedBy ariaHidden ariaLabel ariaLabelledBy',
    ),
    a: [['href', LINK], ...words('download hrefLang name rel target')],
    img: [['src', MEDIA], ...words('alt decoding height loading sizes srcSet width')],
    source: [['src', MEDIA], ...words('media sizes srcSet type')],
    track: [['src', MEDIA], ...words('default kind label srcLang')],
    audio: [['src', MEDIA], ...words('controls loop preload')],
    video: [
      ['src', MEDIA],
      ['poster', MEDIA],
      ...words('controls height loop muted playsInline preload width'),
    ],
    ...Object.fromEntries(words('blockquote q').map((tag) => [tag, [['cite', LINK]]])),
    ...Object.fromEntries(words('time ins del').map((tag) => [tag, ['dateTime']])),
    ...Object.fromEntries(
      words('td th').map((tag) => [tag, words('abbr align colSpan headers rowSpan scope')]),
    ),
    ...Object.fromEntries(words('col colgroup').map((tag) => [tag, ['span']])),
    ...Object.fromEntries(words('li data').map((tag) => [tag, ['value']])),
    ol: words('reversed start type'),
    details: ['open'],
  },
  // The library's defaults suit comments on a forum. Here ids must survive, for links within a page.
  ancestors: {},
  clobber: [],
  protocols: {},
  required: {},
};

export interface Sanitised {
  readonly html: string;
  /** The kinds of element and attribute that were taken out, for telling the author. */
  readonly removed: string[];
}

/** Keeps what is on the allow-list, and writes it out with every tag closed. */
export function sanitiseHtml(html: string, allowance = new ElementAllowance()): Sanitised {
  const given = fromParse5(parseHtml(html, allowance));
  const elements = elementsOf(given);
  const before = inventory(elements);
  elements.forEach(tidy);
  const clean = sanitize(given, SCHEMA);
  const after = inventory(elementsOf(clean));
  const removed = [...before].filter(([part, count]) => (after.get(part) ?? 0) < count).map(([part]) => part);
  // An attribute that went with its element is not worth a mention.
  const mentioned = removed.filter(
    (part) => part.startsWith('<') || after.has(part.slice(part.lastIndexOf('<'))),
  );
  return { html: serialise(clean), removed: mentioned.map((part) => part.toWellFormed()) };
}

function elementsOf(node: Nodes, found: Element[] = []): Element[] {
  if (node.type === 'element') found.push(node);
  if ('children' in node) for (const child of node.children) elementsOf(child, found);
  return found;
}

function declarationsOf({ properties: { style } }: Element): string[] {
  return typeof style === 'string'
    ? style
        .split(';')
        .map((part) => part.trim())
        .filter(Boolean)
    : [];
}

function tidy(element: Element): void {
  for (const name of ['href', 'src', 'poster', 'cite']) {
    const url = element.properties[name];
    if (typeof url === 'string') element.properties[name] = url.trim();
  }
  if (!('style' in element.properties)) return;
  const declarations = declarationsOf(element);
  const kept = declarations.filter(
    (declaration) => declaration.length < 200 && STYLE_DECLARATION.test(declaration),
  );
  if (kept.length === 0) delete element.properties.style;
  else if (kept.length < declarations.length) element.properties.style = kept.join('; ');
}

function inventory(elements: readonly Element[]): Map<string, number> {
  const counts = new Map<string, number>();
  const count = (part: string): unknown => counts.set(part, (counts.get(part) ?? 0) + 1);
  const shortened = (name: string): string => name.slice(0, 40).toLowerCase();
  for (const element of elements) {
    const tag = `<${shortened(element.tagName)}>`;
    count(tag);
    for (const name in element.properties) if (name !== 'style') count(`${shortened(name)} on ${tag}`);
    for (const declaration of declarationsOf(element))
      count(`${shortened(`style ${declaration.split(':', 1).join('')}`)} on ${tag}`);
  }
  return counts;
}

const ENTITIES: Readonly<Record<string, string>> = { '<': '&lt;', '>': '&gt;', '\u00a0': '&nbsp;' };
const escapeRest = (text: string): string => text.replace(/[<>\u00a0]/g, (sign) => ENTITIES[sign] ?? sign);

function serialise(tree: Nodes): string {
  for (const { tagName, children } of elementsOf(tree)) {
    // A parser drops one line break after <pre>, so one that is content needs another before it.
    const [first] = children;
    if (tagName === 'pre' && first?.type === 'text' && first.value.startsWith('\n'))
      first.value = `\n${first.value}`;
  }
  // A "<" left in an attribute would start a tag if the placeholder stood in a <noscript>.
  return toHtml(tree, { characterReferences: { useNamedReferences: true } }).replace(
    /<([^">]*(?:"[^"]*"[^">]*)*)>|[>\u00a0]/g,
    (match, inside?: string) => (inside === undefined ? escapeRest(match) : `<${escapeRest(inside)}>`),
  );
}
