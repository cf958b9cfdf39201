import { decodeHTML, decodeHTMLAttribute } from 'entities';
import type { DefaultTreeAdapterTypes as Tree } from 'parse5';
import { type Attribute, readAttributes, resolveUrl } from './attributes.js';
import { hashNext, hashText } from './hash.js';
import { parseDocument } from './parse.js';
import { CONTAINERS, type Role, roleOf, ROOTS } from './roles.js';
import type { HtmlPage, LayoutPart } from './types.js';

/**
 * A stretch of source that begins and ends between tags. Children are in source order and, with the white
 * space between them, cover `innerStart` to `innerEnd`: markup that the parser moved or ignored is `#text`.
 */
export interface Block {
  /** An element's name, or `#text`, `#comment`, `#documentType` or `#document`. */
  readonly tag: string;
  /** Its id or first class, if it has one. */
  readonly name: string;
  readonly role: Role;
  readonly start: number;
  readonly innerStart: number;
  readonly innerEnd: number;
  readonly end: number;
  readonly children: readonly Block[];
  /** Equal for blocks that can stand in for each other. */
  readonly hash: number;
  /** Equal for blocks with the same elements, words and addresses, whatever their classes and comments. */
  readonly shape: number;
  /** Whether it is or holds a landmark. */
  readonly framing: boolean;
}

/** Source text that a layout has a part for. */
export interface Mark {
  readonly start: number;
  readonly end: number;
  readonly part: LayoutPart;
  /** Quotes that the part needs and the source lacks. */
  readonly quote: string;
}

/** What is kept of a page once its tree is dropped. */
export interface Outline extends HtmlPage {
  readonly root: Block;
  /** In source order. */
  readonly marks: readonly Mark[];
  readonly title: string;
  readonly description: string;
  /** The parser repaired something, so even white space between tags may change the tree. */
  readonly tangled: boolean;
}

const FORMATTING = new Set('a b big code em font i nobr s small strike strong tt u'.split(' '));
const VERBATIM = new Set('pre listing textarea script style title xmp plaintext noscript iframe'.split(' '));
const IDENTIFYING = new Set(['href', 'src', 'name', 'property']);
const NO_BLOCKS: readonly Block[] = [];

/** With `resolveUrls`, relative URLs become parts, and compare by the address they name. */
export function outline(page: HtmlPage, resolveUrls: boolean): Outline {
  return new Outliner(page, resolveUrls && !/<base\s[^<>]{0,500}href/i.test(page.html)).read();
}

class Outliner {
  readonly #marks: Mark[] = [];
  #title: string | undefined;
  #description: string | undefined;
  #tangled = false;

  constructor(
    private readonly page: HtmlPage,
    private readonly resolveUrls: boolean,
  ) {}

  read(): Outline {
    const { path, html } = this.page;
    const children = this.#blocks(parseDocument(html)?.childNodes ?? [], 0, html.length, false);
    return {
      path,
      html,
      root: { ...this.#leaf('#document', 0, html.length), innerEnd: html.length, children },
      marks: this.#marks,
      title: this.#title ?? '',
      description: this.#description ?? '',
      tangled: this.#tangled || hasTextAtEdge(children),
    };
  }

  #blocks(nodes: readonly Tree.ChildNode[], from: number, to: number, verbatim: boolean): readonly Block[] {
    const blocks: Block[] = [];
    let cursor = from;
    const textUpTo = (end: number): void => {
      const text = this.page.html.slice(cursor, end);
      if (verbatim ? text : /[^\t\n\f\r ]/.test(text)) blocks.push(this.#leaf('#text', cursor, end));
      if (!verbatim && text.includes('<')) this.#tangled = true;
    };
    const written = this.#written(nodes).sort((a, b) => startOf(a) - startOf(b));
    for (const [index, node] of written.entries()) {
      const start = startOf(node);
      if (start < cursor || start >= to) continue;
      textUpTo(start);
      const next = written[index + 1];
      const block =
        'tagName' in node
          ? this.#element(node, to, next ? startOf(next) : to, verbatim)
          : this.#leaf(node.nodeName, start, Math.min(node.sourceCodeLocation?.endOffset ?? to, to));
      blocks.push(block);
      cursor = block.end;
    }
    textUpTo(to);
    return blocks.length > 0 ? blocks.slice() : NO_BLOCKS;
  }

  /** The tags and comments among the nodes, looking through elements that the parser implied. */
  #written(nodes: readonly Tree.ChildNode[], found: Tree.ChildNode[] = []): Tree.ChildNode[] {
    for (const node of nodes) {
      const reachesOn = FORMATTING.has(node.nodeName) || VERBATIM.has(node.nodeName);
      if (reachesOn && !(node as Tree.Element).sourceCodeLocation?.endTag) this.#tangled = true;
      if (node.nodeName === '#text') continue;
      if (node.sourceCodeLocation) found.push(node);
      else if ('childNodes' in node) this.#written(node.childNodes, found);
    }
    return found;
  }

  #leaf(tag: string, start: number, end: number): Block {
    const text = this.page.html.slice(start, end);
    const hash = hashText(tag === '#documentType' ? text.replace(/^<!doctype\s+html\s*/i, '') : text);
    const shape = tag === '#text' ? hashText(text.trim()) : hash;
    return {
      tag,
      name: '',
      role: 'none',
      start,
      innerStart: start,
      innerEnd: end,
      end,
      children: NO_BLOCKS,
      hash,
      shape,
      framing: false,
    };
  }

  #element(element: Tree.Element, limit: number, nextStart: number, verbatim: boolean): Block {
    const { html } = this.page;
    const tag = element.tagName;
    const { start, innerStart, innerEnd, end } = bounds(element, html, limit, nextStart);
    const attributes = readAttributes(html.slice(start, innerStart));
    const valueOf = (name: string): string => attributes.find((each) => each.name === name)?.value ?? '';
    const inHead = element.parentNode?.nodeName === 'head';
    const describes = inHead && tag === 'meta' && valueOf('name').toLowerCase() === 'description';

    let hash = hashText(end > innerEnd ? `${tag}/` : tag);
    let shape = hashText(tag);
    // In SVG, a slash closes the element.
    if (!element.namespaceURI.endsWith('xhtml')) hash = hashText(html.charAt(innerStart - 2), hash);
    for (const attribute of attributes) {
      const next = hashText(this.#comparable(attribute, start, describes), hashText(attribute.name));
      hash = hashNext(hash, next);
      if (IDENTIFYING.has(attribute.name)) shape = hashNext(shape, next);
    }

    let children = NO_BLOCKS;
    if (inHead && tag === 'title' && this.#title === undefined) {
      this.#title = decodeHTML(html.slice(innerStart, innerEnd));
      this.#marks.push({ start: innerStart, end: innerEnd, part: { type: 'title' }, quote: '' });
      hash = hashText('#title', hash);
    } else {
      children = this.#blocks(element.childNodes, innerStart, innerEnd, verbatim || VERBATIM.has(tag));
    }
    for (const child of children) {
      hash = hashNext(hash, child.hash);
      if (child.tag !== '#comment') shape = hashNext(shape, child.shape);
    }

    const role = roleOf(tag, valueOf('id'), valueOf('class'), valueOf('role'));
    const name = valueOf('id') || (/\S+/.exec(valueOf('class'))?.[0] ?? '');
    const mayFrame = CONTAINERS.has(tag) && tag !== 'article';
    const framing = role === 'landmark' || (mayFrame && children.some((child) => child.framing));
    return { tag, name, role, start, innerStart, innerEnd, end, children, hash, shape, framing };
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
function hasTextAtEdge(blocks: readonly Block[]): boolean {
  return blocks.some(({ tag, children }) => {
    if (tag === 'body') return children.at(-1)?.tag === '#text';
    return tag === '#text' || (ROOTS.has(tag) && hasTextAtEdge(children));
  });
}

function startOf(node: Tree.ChildNode): number {
  return node.sourceCodeLocation?.startOffset ?? 0;
}

function bounds(
  element: Tree.Element,
  html: string,
  limit: number,
  nextStart: number,
): Pick<Block, 'start' | 'innerStart' | 'innerEnd' | 'end'> {
  const start = startOf(element);
  const { startTag, endTag, endOffset = start } = element.sourceCodeLocation ?? {};
  const innerStart = startTag?.endOffset ?? start;
  if (endTag && endTag.startOffset >= innerStart && endTag.endOffset <= limit)
    return { start, innerStart, innerEnd: endTag.startOffset, end: endTag.endOffset };
  // Where an unclosed element ends is only the parser's estimate, which may lie inside its text or last child.
  const empty = element.childNodes.length === 0 && endOffset <= innerStart;
  const estimate = endOffset >= innerStart && html[endOffset] === '<' ? endOffset : limit;
  const last = element.childNodes.findLast((child) => 'tagName' in child);
  const reach = Math.max(estimate, last?.sourceCodeLocation ? bounds(last, html, limit, limit).end : 0);
  const end = empty ? innerStart : Math.max(innerStart, Math.min(reach, nextStart, limit));
  return { start, innerStart, innerEnd: end, end };
}
