import { decodeHTML, decodeHTMLAttribute } from 'entities';
import { type Attribute, readAttributes } from '../../html/attributes.js';
import { type HtmlNode, outlineOf, ROOTS, words } from '../../html/outline.js';
import type { HtmlPage, LayoutPart } from './spans.js';
import { posix } from 'node:path';
import { folderOf } from '../reading/source-folder.js';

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
interface Mark {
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
const VERBATIM = words('pre listing textarea script style title xmp plaintext noscript iframe');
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
    const whole = { start: 0, end: html.length };
    const children = isCutOff ? [this.#leaf({ ...whole, tag: '#text' })] : this.#nodes(nodes, '', false);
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

  #leaf({ tag, start, end }: Pick<HtmlNode, 'tag' | 'start' | 'end'>): PageNode {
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

const HIGH = 2 ** 32;

/** Folds text into a 53-bit hash. A cryptographic one, taken for every node, would cost more than parsing. */
export function hashText(text: string, seed = 0): number {
  let low = (seed >>> 0) ^ 0x9e3779b9;
  let high = (seed / HIGH) ^ 0x7f4a7c15;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    low = Math.imul(low ^ code, 0x85ebca6b);
    high = Math.imul(high ^ code, 0xc2b2ae35) + (low >>> 13);
    low ^= high >>> 15;
  }
  return finish(low, high);
}

/** Folds one hash into another; order matters. */
export function hashNext(seed: number, next: number): number {
  const low = Math.imul(seed >>> 0, 0x85ebca6b) + (next >>> 0) + 1;
  return finish(low, Math.imul(seed / HIGH, 0xc2b2ae35) + ((next / HIGH) | 0));
}

function finish(low: number, high: number): number {
  const first = scramble(low ^ scramble(high));
  return (scramble(high ^ first) >>> 11) * HIGH + (first >>> 0);
}

function scramble(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}

/** What an element is for, as far as its markup tells. A landmark is a header, menu, sidebar or footer. */
type Role = 'landmark' | 'main' | 'wrapper' | 'none';

export const LANDMARK_TAGS: ReadonlySet<string> = new Set(['header', 'nav', 'aside', 'footer']);
const LANDMARK_ROLES = new Set(['banner', 'navigation', 'complementary', 'contentinfo']);
const LANDMARK_NAME =
  /(^|\s)((site|main|top|global|primary)[-_]?)?(nav|navbar|navigation|menu|header|footer|sidebar|topbar)(\s|$)/i;
const MAIN_NAME = /^((main|page|site)[-_]?)?(main|content)$/i;
const WRAPPER_NAME = /(^|\s)(container(-fluid)?|wrap(per)?|content|main|inner|page)(\s|$)/i;

/** Elements that may hold a placeholder. Any other differs as a whole, so that no sentence is cut up. */
export const CONTAINERS = words(
  'html head body div main section article header footer nav aside center form ul table tbody tr td',
);

function roleOf(tag: string, id: string, classes: string, ariaRole: string): Role {
  if (ROOTS.has(tag) || !CONTAINERS.has(tag)) return 'none';
  if (tag === 'main' || ariaRole === 'main' || MAIN_NAME.test(id)) return 'main';
  const names = `${id} ${classes}`;
  if (LANDMARK_TAGS.has(tag) || LANDMARK_ROLES.has(ariaRole) || LANDMARK_NAME.test(names)) return 'landmark';
  return WRAPPER_NAME.test(names) ? 'wrapper' : 'none';
}

/** The children of `parent` that are a page's own. */
export interface MainContent {
  readonly parent: PageNode;
  readonly nodes: ReadonlySet<PageNode>;
}

const UNSEEN = words('#comment #doctype head title base meta link style script noscript');

export function bodyOf(root: PageNode): PageNode {
  const html = root.children.find(({ tag }) => tag === 'html') ?? root;
  return html.children.find(({ tag }) => tag === 'body') ?? html;
}

/** Goes by the markup alone, for when no other page shows what differs. */
export function guessMainContent(root: PageNode): MainContent {
  const body = bodyOf(root);
  return within(findMain(body) ?? body);
}

function findMain({ children }: PageNode): PageNode | undefined {
  for (const child of children) {
    if (child.role === 'landmark' || !CONTAINERS.has(child.tag)) continue;
    const main = child.role === 'main' ? child : findMain(child);
    if (main) return main;
  }
  return undefined;
}

function within(parent: PageNode): MainContent {
  const { children } = parent;
  const isOwn = (node: PageNode): boolean =>
    !UNSEEN.has(node.tag) && (node.role !== 'landmark' || hasHeadline(node));
  const own = children.slice(children.findIndex(isOwn), children.findLastIndex(isOwn) + 1);
  const [only] = own;
  if (only && own.length === 1 && only.holdsLandmark && CONTAINERS.has(only.tag)) return within(only);
  return { parent, nodes: new Set(own) };
}

/** A header with a headline and no menu introduces the page, not the site. */
function hasHeadline(node: PageNode): boolean {
  const holds = (each: PageNode, tags: readonly string[]): boolean =>
    tags.includes(each.tag) || each.children.some((child) => holds(child, tags));
  return holds(node, ['h1']) && !holds(node, ['nav', 'ul']);
}

type UrlPart = Extract<LayoutPart, { type: 'url' }>;

export const URL_ATTRIBUTES: ReadonlySet<string> = new Set(['href', 'src', 'action', 'poster']);

/** The site path that a relative URL names, unless it could not be written back as the same address. */
function resolveUrl({ name, value, quote }: Attribute, pagePath: string): UrlPart | undefined {
  if (!URL_ATTRIBUTES.has(name) || (!quote && value.includes('"'))) return undefined;
  const cut = value.search(/[?#]|$/);
  const written = value.slice(0, cut);
  if (/^$|^[/ ]| $|\/\/|[:&\\{}<\p{Cc}]|%2f|%5c/iu.test(written)) return undefined;
  try {
    // A last step of dots names a folder.
    const decoded = decodeURIComponent(written).replace(/(?<=^|\/)\.\.?$/, '$&/');
    const path = posix.join('/', folderOf(pagePath), decoded).slice(1);
    return { type: 'url', path, suffix: value.slice(cut) };
  } catch {
    return undefined;
  }
}

/** The folders that hold a page, outermost first: `a/` and `a/b/` for `a/b/c.html`. */
export function foldersOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index + 1));
}
