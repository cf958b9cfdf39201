/**
 * Reads server syntax out of raw text, as ASP.NET does. It knows nothing of HTML, so a server tag is found inside a
 * comment, a script or another tag's attribute too. It never throws: what it cannot read is a fault and a code node.
 */
import { html } from 'parse5';
import { VOID_ELEMENTS } from '../../../../engine/index.js';
import { IMPORT_LIMITS } from '../../conversion/limits.js';
import type { CodeNode, Directive, ElementNode, Markup, MarkupNode, SyntaxFault } from './nodes.js';
import {
  matchAt,
  readBrokenServerTag,
  readCode,
  readDirective,
  readStartTag,
  type StartTag,
} from './tags.js';

const DEEPEST = 60;
const NEVER_ENDS = 'This "<%" never ends, so the rest of the file is left out. Close it.';
const END_TAG = /<\/([\p{L}_][\p{L}\p{N}_:.-]{0,200})\s*>/uy;
const INCLUDE = /<!--\s*#include\b[^<>]{0,1000}-->/iy;
const SCRIPT_END = /<\/script\s*>/gi;
/** What these hold is markup. In any other control, a tag that is not HTML's sets a property. */
const HOLDS_MARKUP =
  /^(?:asp:(?:content|contentplaceholder|hyperlink|label|linkbutton|listitem|literal|localize|panel|placeholder|table(?:header)?cell|textbox|view|wizardstep|\w+validator)|[^:]*template)$/;

/** A server table's rows, and a server row's cells, are controls without saying so. */
const TABLE_CONTROLS = new Set(['table tr', 'tr td', 'tr th']);

interface Open {
  readonly node: ElementNode;
  /** Plain tags of the same name that are open inside it. */
  namesakes: number;
}

export function parseMarkup(text: string): Markup {
  return new Parser(text).parse();
}

class Parser {
  readonly #top: MarkupNode[] = [];
  readonly #open: Open[] = [];
  readonly #directives: Directive[] = [];
  readonly #faults: SyntaxFault[] = [];
  /** Where the text that is not yet in a node begins. */
  #cursor = 0;
  #count = 0;

  constructor(private readonly text: string) {}

  parse(): Markup {
    const { text } = this;
    for (let at = text.indexOf('<'); at >= 0; at = text.indexOf('<', Math.max(at + 1, this.#cursor))) {
      if (this.#count > IMPORT_LIMITS.serverTags) {
        const message = `A file may have ${IMPORT_LIMITS.serverTags.toLocaleString('en')} server tags and code blocks. The rest is left out: split it.`;
        this.#giveUp('template-too-large', at, message);
      } else if (text[at + 1] === '%') this.#code(at);
      else if (text[at + 1] === '/') this.#endTag(at);
      else if (text[at + 1] === '!') this.#include(at);
      else this.#startTag(at);
    }
    this.#skip(text.length, text.length);
    this.#closeDownTo(0, text.length);
    return { directives: this.#directives, nodes: this.#top, faults: this.#faults };
  }

  get #siblings(): MarkupNode[] {
    return this.#open.at(-1)?.node.children ?? this.#top;
  }

  /** Takes a stretch out of the text. */
  #skip(start: number, end: number): void {
    const text = this.text.slice(this.#cursor, start);
    if (text !== '') this.#siblings.push({ kind: 'text', text, start: this.#cursor, end: start });
    this.#cursor = end;
  }

  #add(node: MarkupNode): void {
    this.#skip(node.start, node.end);
    this.#siblings.push(node);
    this.#count++;
  }

  #addCode(form: CodeNode['form'], start: number, end: number): void {
    this.#add({ kind: 'code', form, code: this.text.slice(start, end), isEncoded: false, start, end });
  }

  #giveUp(code: string, start: number, message: string, end = this.text.length): void {
    this.#faults.push({ code, start, message });
    this.#addCode('unreadable', start, end);
  }

  #code(start: number): void {
    const node = readCode(this.text, start);
    const directive = node && readDirective(this.text, node);
    if (node === undefined) this.#giveUp('unclosed-code-block', start, NEVER_ENDS);
    else if (directive === undefined) this.#add(node);
    else {
      this.#directives.push(directive);
      this.#skip(start, directive.end);
    }
  }

  #include(start: number): void {
    const found = matchAt(INCLUDE, this.text, start);
    if (found !== null) this.#addCode('include', start, start + found[0].length);
  }

  #startTag(start: number): void {
    const read = readStartTag(this.text, start);
    if (read === undefined) {
      const broken = readBrokenServerTag(this.text, start);
      if (broken === undefined) return;
      const message = `The server tag <${broken.name}> is not well formed. Check its quote marks.`;
      this.#giveUp('malformed-server-tag', start, message, broken.end);
      return;
    }
    const [{ tag }, inner] = [read, this.#open.at(-1)];
    const hasRunat = read.attributes.has('runat') || TABLE_CONTROLS.has(`${inner?.node.tag ?? ''} ${tag}`);
    if (hasRunat && tag === 'script') this.#script(read);
    else if (hasRunat || this.#isElementWithoutRunat(tag)) this.#element(read, hasRunat);
    else if (inner?.node.tag === tag && !read.isEmpty) inner.namesakes++;
  }

  #isElementWithoutRunat(tag: string): boolean {
    const parent = this.#open.at(-1)?.node;
    if (parent === undefined) return false;
    if (parent.tag === 'head') return ['title', 'link', 'meta'].includes(tag);
    if (parent.tag === 'select') return false;
    const isHtml = parent.hasRunat && !parent.tag.includes(':');
    return !isHtml && !HOLDS_MARKUP.test(parent.tag) && html.getTagID(tag) === html.TAG_ID.UNKNOWN;
  }

  #script({ isEmpty, start, end }: StartTag): void {
    const close = isEmpty ? undefined : matchAt(SCRIPT_END, this.text, end);
    if (close === null)
      this.#giveUp('unclosed-server-tag', start, '<script runat="server"> has no end tag. Add one.');
    else this.#addCode('script', start, close === undefined ? end : close.index + close[0].length);
  }

  #element({ isEmpty, ...startTag }: StartTag, hasRunat: boolean): void {
    if (this.#open.length >= DEEPEST) {
      const message = `Server tags may be nested ${DEEPEST} deep. The rest of the file is left out.`;
      this.#giveUp('nesting-too-deep', startTag.start, message);
      return;
    }
    const parentTag = this.#open.at(-1)?.node.tag;
    const node: ElementNode = { kind: 'element', ...startTag, hasRunat, parentTag, children: [] };
    this.#add(node);
    if (!isEmpty && !VOID_ELEMENTS.has(node.tag)) this.#open.push({ node, namesakes: 0 });
  }

  #endTag(start: number): void {
    const [whole, name] = matchAt(END_TAG, this.text, start) ?? [];
    if (whole === undefined || name === undefined) return;
    const [tag, end] = [name.toLowerCase(), start + whole.length];
    const depth = this.#open.findLastIndex(({ node }) => node.tag === tag);
    const partner = this.#open[depth];
    if (partner === undefined) {
      const last = this.#siblings.at(-1);
      // The end tag of a void server element, or of one that could not be read, is nothing for visitors.
      const isOfLast =
        last?.kind === 'element'
          ? last.tag === tag && VOID_ELEMENTS.has(tag)
          : tag.includes(':') && this.#faults.length > 0;
      if (isOfLast) this.#skip(start, end);
      return;
    }
    // A plain end tag cannot end what has a server tag open in it: it belongs to some plain start tag there.
    const isPlain = partner.node.hasRunat && !tag.includes(':');
    if (isPlain && this.#open.slice(depth + 1).some(({ node }) => node.hasRunat)) return;
    if (partner.namesakes-- > 0) return;
    this.#skip(start, end);
    this.#closeDownTo(depth + 1, start);
    partner.node.end = end;
    this.#open.pop();
  }

  /** Of the server tags that are left open, the innermost is the likely cause. */
  #closeDownTo(depth: number, end: number): void {
    const unclosed = this.#open.splice(depth).map(({ node }) => Object.assign(node, { end }));
    const culprit = unclosed.findLast(({ hasRunat }) => hasRunat);
    // What was given up on may well have had the end tag.
    const last = unclosed.at(-1)?.children.at(-1);
    const isCutOff = last?.kind === 'code' && last.form === 'unreadable' && last.end === this.text.length;
    if (culprit === undefined || isCutOff) return;
    const message = `<${culprit.name}> has no end tag. Add </${culprit.name}> where it should end.`;
    this.#faults.push({ code: 'unclosed-server-tag', start: culprit.start, message });
  }
}
