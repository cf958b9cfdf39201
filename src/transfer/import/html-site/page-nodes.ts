import { decodeHTML, decodeHTMLAttribute } from 'entities';
import { type Attribute, readAttributes } from '../../html/attributes.js';
import { type HtmlNode, outlineOf, ROOTS } from '../../html/outline.js';
import { hashNext, hashText } from './hash.js';
import { CONTAINERS, type Role, roleOf } from './roles.js';
import type { HtmlPage, LayoutPart } from './types.js';
import { resolveUrl } from './urls.js';

/** A node with what it is compared by. White space between its children is left out. */
export interface PageNode extends HtmlNode {
  /** Its id or first class, if it has one. */
  readonly name: string;
  readonly role: Role;
  readonly children: readonly PageNode[];
  /** Equal for nodes that can stand in for each other. */
  readonly hash: number;
  /** Equal for nodes with the same elements, words and addresses, whatever their classes and comments. */
  readonly shape: number;
  /** Whether it is or holds a landmark. */
  readonly holdsLandmark: boolean;
}

/** Source text that a layout has a part for. */
export interface Mark {
  readonly start: number;
  readonly end: number;
  readonly part: LayoutPart;
  /** Quotes that the part needs and the source lacks. */
  readonly quote: string;
}

/** A page, ready to be compared with others. */
export interface Outline extends HtmlPage {
  readonly root: PageNode;
  /** In source order. */
  readonly marks: readonly Mark[];
  readonly title: string;
  readonly description: string;
  /** A browser would repair something, so even white space between tags may change the tree. */
  readonly isMalformed: boolean;
}

/** A page with more is one whole. */
const MOST_TAGS = 400_000;
const VERBATIM = new Set('pre listing textarea script style title xmp plaintext noscript iframe'.split(' '));
/** A browser moves or ignores anything else in these. */
const ALLOWED_IN = new Map(
  Object.entries({
    html: 'head|body',
    head: 'base|link|meta|noscript|script|style|title',
    table: 'caption|col|colgroup|tbody|tfoot|thead|tr',
    tbody: 'tr',
    tr: 'td|th',
    select: 'optgroup|option',
  }).map(([parent, tags]) => [parent, new RegExp(`^(?:#comment|${tags})$`)]),
);
const IDENTIFYING = new Set(['href', 'src', 'name', 'property']);

/** With `resolveUrls`, relative URLs become parts, and compare by the address they name. */
export function outline(page: HtmlPage, resolveUrls: boolean): Outline {
  return new Outliner(page, resolveUrls && !/<base\s[^<>]{0,500}href/i.test(page.html)).read();
}

class Outliner {
  readonly #marks: Mark[] = [];
  #title: string | undefined;
  #description: string | undefined;
  #isMalformed = false;

  constructor(
    private readonly page: HtmlPage,
    private readonly resolveUrls: boolean,
  ) {}

  read(): Outline {
    const { path, html } = this.page;
    const { nodes, isCutOff } = outlineOf(html.split('<', MOST_TAGS).length < MOST_TAGS ? html : '<');
    const whole = { start: 0, innerStart: 0, innerEnd: html.length, end: html.length, children: [] };
    const children = this.#nodes(isCutOff ? [{ ...whole, tag: '#text' }] : nodes, '', false);
    return {
      path,
      html,
      root: { ...this.#leaf({ ...whole, tag: '#document' }), children },
      marks: this.#marks,
      title: this.#title ?? '',
      description: this.#description ?? '',
      isMalformed: this.#isMalformed || hasTextAtEdge(children),
    };
  }

  /** `parent` is the tag of the element that they stand in. */
  #nodes(nodes: readonly HtmlNode[], parent: string, verbatim: boolean): PageNode[] {
    const isBlank = ({ tag, start, end }: HtmlNode): boolean =>
      tag === '#text' && !verbatim && !/[^\t\n\f\r ]/.test(this.page.html.slice(start, end));
    return nodes
      .filter((node) => !isBlank(node))
      .map((node) => {
        this.#isMalformed ||= node.tag === '#broken' || ALLOWED_IN.get(parent)?.test(node.tag) === false;
        return node.tag.startsWith('#') ? this.#leaf(node) : this.#element(node, parent, verbatim);
      });
  }

  #leaf({ tag, start, end }: HtmlNode): PageNode {
    const text = this.page.html.slice(start, end);
    const hash = hashText(tag === '#doctype' ? text.replace(/^<!doctype\s+html\s*/i, '') : text);
    const shape = tag === '#text' ? hashText(text.trim()) : hash;
    const bounds = { start, innerStart: start, innerEnd: end, end };
    return { tag, name: '', role: 'none', ...bounds, children: [], hash, shape, holdsLandmark: false };
  }

  #element(element: HtmlNode, parent: string, verbatim: boolean): PageNode {
    const { html } = this.page;
    const { tag, start, innerStart, innerEnd, end } = element;
    const attributes = readAttributes(html.slice(start, innerStart));
    const valueOf = (name: string): string => attributes.find((each) => each.name === name)?.value ?? '';
    // The tags around the head may be left out.
    const inHead = parent === 'head' || (!this.#isMalformed && (parent === 'html' || parent === ''));
    const describes = inHead && tag === 'meta' && valueOf('name').toLowerCase() === 'description';

    let hash = hashText(end > innerEnd ? `${tag}/` : tag);
    let shape = hashText(tag);
    for (const attribute of attributes) {
      const next = hashText(this.#comparable(attribute, start, describes), hashText(attribute.name));
      hash = hashNext(hash, next);
      if (IDENTIFYING.has(attribute.name)) shape = hashNext(shape, next);
    }

    let children: PageNode[] = [];
    if (inHead && tag === 'title' && this.#title === undefined) {
      this.#title = decodeHTML(html.slice(innerStart, innerEnd));
      this.#marks.push({ start: innerStart, end: innerEnd, part: { type: 'title' }, quote: '' });
      hash = hashText('#title', hash);
    } else {
      children = this.#nodes(element.children, tag, verbatim || VERBATIM.has(tag));
    }
    for (const child of children) {
      hash = hashNext(hash, child.hash);
      if (child.tag !== '#comment') shape = hashNext(shape, child.shape);
    }

    const role = roleOf(tag, valueOf('id'), valueOf('class'), valueOf('role'));
    const name = valueOf('id') || (/\S+/.exec(valueOf('class'))?.[0] ?? '');
    const mayFrame = CONTAINERS.has(tag) && tag !== 'article';
    const holdsLandmark = role === 'landmark' || (mayFrame && children.some((child) => child.holdsLandmark));
    return { tag, name, role, start, innerStart, innerEnd, end, children, hash, shape, holdsLandmark };
  }

  /** Marks the value if a part stands for it, and returns what to compare it by. */
  #comparable(attribute: Attribute, offset: number, describes: boolean): string {
    const { name, value, quote, valueStart, end } = attribute;
    let part: LayoutPart | undefined = this.resolveUrls ? resolveUrl(attribute, this.page.path) : undefined;
    if (describes && name === 'content' && (quote || value) && this.#description === undefined) {
      this.#description = decodeHTMLAttribute(value);
      part = { type: 'description' };
    }
    if (!part) return `=${value}`;
    this.#marks.push({
      start: offset + valueStart + quote.length,
      end: offset + end - quote.length,
      part,
      quote: quote ? '' : '"',
    });
    return part.type === 'url' ? `/${part.path}\0${part.suffix}` : part.type;
  }
}

/** Text at the end of the body or outside it takes in the white space around the body's tags. */
function hasTextAtEdge(nodes: readonly PageNode[]): boolean {
  return nodes.some(({ tag, children }) => {
    if (tag === 'body') return children.at(-1)?.tag === '#text';
    return tag === '#text' || (ROOTS.has(tag) && hasTextAtEdge(children));
  });
}
