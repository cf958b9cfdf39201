/** Finds the URLs in HTML and CSS, and changes no byte but those of the URLs that it is told to. */
import { type DefaultTreeAdapterTypes as Tree, parse } from 'parse5';
import { escapeHtml } from '../../engine/index.js';

/** Returns the URL to write, which may be the same. It must need no quoting in CSS or in a `srcset`. */
export type Relink = (url: string) => string;

export interface HtmlVisitor {
  readonly relink: Relink;
  /** Called first, if the document has a `<base href>`. Returns the one to write. */
  readonly rebase: Relink;
  readonly element: (name: string, attributes: ReadonlyMap<string, string>) => void;
}

const URL_ATTRIBUTES = new Set(['href', 'src', 'poster', 'background', 'longdesc']);
const SHARED_MEDIA = /^(?:og:(?:image|video|audio|url)|twitter:image)$/;

/** Comments and other strings are matched too, so that what stands in them is passed over. */
const CSS_URLS =
  /\/\*[^]*?(?:\*\/|$)|(\burl\(\s*|@import\s*|image-set\(\s*)(?:"([^"\n]*)"|'([^'\n]*)')|(\burl\(\s*)([^\s"'()]+)|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/gi;

export function relinkCss(css: string, relink: Relink): string {
  return css.replace(CSS_URLS, (whole: string, ...groups: (string | undefined)[]) => {
    const [beforeQuoted, double, single, beforeBare, bare] = groups;
    const written = double ?? single ?? bare;
    if (written === undefined) return whole;
    const url = unescapeCss(written);
    const changed = relink(url);
    if (changed === url) return whole;
    const quote = double === undefined ? (single === undefined ? '' : "'") : '"';
    return `${beforeQuoted ?? beforeBare ?? ''}${quote}${changed}${quote}`;
  });
}

function unescapeCss(text: string): string {
  return text.replace(/\\(?:([\da-f]{1,6})\s?|(.))/gi, (_, hex: string | undefined, sign: string) =>
    hex === undefined ? sign : String.fromCodePoint(Math.min(parseInt(hex, 16), 0x10ffff)),
  );
}

export function relinkHtml(html: string, visitor: HtmlVisitor): string {
  const elements = elementsOf(parse(html, { sourceCodeLocationInfo: true, scriptingEnabled: false }));
  // By their start: the parser repeats an element that was left open, with the same place.
  const edits = new Map<number, { end: number; text: string }>();
  const edit = (at: { startOffset: number; endOffset: number } | null | undefined, text: string): void => {
    if (at) edits.set(at.startOffset, { end: at.endOffset, text });
  };
  const base = elements.find(
    ({ tagName, attrs }) => tagName === 'base' && attrs.some(({ name }) => name === 'href'),
  );

  for (const element of base === undefined ? elements : [base, ...elements.filter((one) => one !== base)]) {
    const { tagName, attrs, childNodes, sourceCodeLocation } = element;
    const attributes = new Map(attrs.map(({ name, value }) => [name, value]));
    visitor.element(tagName, attributes);
    for (const { name, prefix, value } of attrs) {
      const changed =
        element === base && name === 'href'
          ? visitor.rebase(value)
          : relinkAttribute(tagName, name, attributes, visitor.relink);
      const written = prefix ? `${prefix}:${name}` : name;
      if (changed !== value)
        edit(sourceCodeLocation?.attrs?.[written], `${written}="${escapeHtml(changed)}"`);
    }
    for (const { sourceCodeLocation: at } of tagName === 'style' ? childNodes : [])
      if (at) edit(at, relinkCss(html.slice(at.startOffset, at.endOffset), visitor.relink));
  }

  let [result, copied] = ['', 0];
  for (const [start, { end, text }] of [...edits].sort(([one], [other]) => one - other)) {
    result += html.slice(copied, start) + text;
    copied = end;
  }
  return result + html.slice(copied);
}

function relinkAttribute(
  tag: string,
  name: string,
  attributes: ReadonlyMap<string, string>,
  relink: Relink,
): string {
  const value = attributes.get(name) ?? '';
  if (URL_ATTRIBUTES.has(name) || (tag === 'object' && name === 'data')) return relink(value);
  if (name === 'style') return relinkCss(value, relink);
  if (name === 'srcset' || name === 'imagesrcset')
    return value.replace(
      /([^\s,](?:\S*[^\s,])?)(,|[^,]*)/g,
      (_, url: string, size: string) => relink(url) + size,
    );
  if (tag !== 'meta' || name !== 'content') return value;
  if (SHARED_MEDIA.test(attributes.get('property') ?? attributes.get('name') ?? '')) return relink(value);
  return attributes.get('http-equiv')?.toLowerCase() === 'refresh'
    ? value.replace(/(url\s*=\s*["']?)([^"']+)/i, (_, before: string, url: string) => before + relink(url))
    : value;
}

/** In document order, and without recursion, as pages may nest deeply. */
function elementsOf(document: Tree.Document): Tree.Element[] {
  const elements = [];
  for (const waiting: Tree.Node[] = [document]; waiting.length > 0;) {
    const node = waiting.pop() as Tree.Node;
    if ('tagName' in node) elements.push(node);
    const parent = 'content' in node ? node.content : node;
    if ('childNodes' in parent) for (const child of parent.childNodes.toReversed()) waiting.push(child);
  }
  return elements;
}
