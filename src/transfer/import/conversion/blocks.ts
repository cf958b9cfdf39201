/**
 * Cuts a page's content into blocks. What rich text can hold without any loss becomes rich text, which editors may
 * change and search finds. All else stays as it is, in template blocks between.
 */
import { LRUCache } from 'lru-cache';
import type { NewBlock } from '../../../core/blocks/blocks.js';
import { sanitiseHtml } from '../../../core/blocks/rich-text/sanitise.js';
import { Problem } from '../../../platform/http/problem.js';
import { BLOCK_ELEMENTS, outlineOf, type HtmlNode } from '../../html/outline.js';
import { type Part, sourceOf } from './template-writer.js';
import { getOrSet } from './lists.js';

/** Stands for a run of bound parts. It is no character, so no text has it. */
const BOUND = '\uFDD0';
/** Text of this length is worth a block of its own, and worth opening the elements around it for. */
const WORTHWHILE_TEXT = 40;
const HOLDS_BLOCKS =
  /^(?:article|aside|blockquote|center|div|fieldset|font|footer|form|header|main|section|td|th)$/;
const HOLDS_CELLS = /^(?:table|tbody|tfoot|thead|tr)$/;
const STANDS_ALONE = /^(?:#broken|link|meta|script|style|title)$/;

const plainShapes = new LRUCache<string, boolean>({
  maxSize: 200_000,
  sizeCalculation: (_, shape) => shape.length,
  // The parser drops some tags, such as <body>, before the sanitiser could count them.
  memoMethod: (shape) => Boolean(asRichText(shape)),
});

interface Segment {
  readonly start: number;
  end: number;
  isPlain: boolean;
}

export function toBlocks(parts: readonly Part[]): NewBlock[] {
  const runs: Part[][] = [];
  let html = '';
  for (const [index, part] of parts.entries()) {
    if (!part.isBound) html += part.text;
    else if (parts[index - 1]?.isBound === true) runs.at(-1)?.push(part);
    else html += (runs.push([part]), BOUND);
  }
  if (html.trim() === '') return [];

  const blocks: NewBlock[] = [];
  let pending: Part[] = [];
  const flush = (): void => {
    if (pending.length > 0) blocks.push({ type: 'template', source: sourceOf(pending) });
    pending = [];
  };
  runs.reverse();
  for (const { start, end, isPlain } of new Cutter(html).segments()) {
    const text = html.slice(start, end);
    const rich = isPlain ? asRichText(text) : undefined;
    if (rich !== undefined) {
      flush();
      blocks.push({ type: 'html', html: rich });
      continue;
    }
    for (const [index, piece] of text.split(BOUND).entries()) {
      for (const part of index === 0 ? [] : (runs.pop() ?? [])) pending.push(part);
      pending.push({ text: piece, isTag: false, isBound: false });
    }
  }
  flush();
  return blocks;
}

/** For a place where rich text would be spelled otherwise than it was, such as an HTML comment. */
export function toTemplateBlocks(parts: readonly Part[]): NewBlock[] {
  const source = sourceOf(parts);
  return source.trim() === '' ? [] : [{ type: 'template', source }];
}

/** Undefined if anything would be lost. */
function asRichText(html: string): string | undefined {
  try {
    const { html: clean, removed } = sanitiseHtml(html);
    return removed.length === 0 ? clean : undefined;
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}

/** Most tags differ only in values that cannot matter, so the verdict on one serves for many. */
function isPlainTag(startTag: string): boolean {
  const shape = startTag.replace(/\s(?:(?:id|class|title|alt)="[^"]*"|href="(?:https?:)?[^":&]*")/gi, '');
  return plainShapes.memo(shape);
}

class Cutter {
  readonly #plain = new Map<HtmlNode, boolean>();

  constructor(private readonly html: string) {}

  /** They cover all of the HTML, in order. */
  segments(): Segment[] {
    const top = outlineOf(this.html).nodes;
    if (top.every((node) => this.#isPlain(node))) return [{ start: 0, end: this.html.length, isPlain: true }];
    return this.#cut(top, true);
  }

  #cut(siblings: readonly HtmlNode[], takesBlocks: boolean): Segment[] {
    const segments = linesOf(siblings).flatMap((line): Segment[] => {
      const [first] = line as [HtmlNode];
      const whole = { start: first.start, end: line.at(-1)?.end ?? first.end };
      const isPlain = takesBlocks && line.every((node) => this.#isPlain(node));
      const wrappers = line.filter((node) => !this.#isBlank(node));
      const [wrapper = first] = wrappers;
      const holdsBlocks = HOLDS_BLOCKS.test(wrapper.tag);
      if (isPlain || wrappers.length > 1 || !(holdsBlocks || HOLDS_CELLS.test(wrapper.tag)))
        return [{ isPlain, ...whole }];
      const inner = this.#cut(wrapper.children, holdsBlocks);
      if (!inner.some((segment) => segment.isPlain && this.#textLength(segment) >= WORTHWHILE_TEXT))
        return [{ isPlain, ...whole }];
      return [
        { start: whole.start, end: wrapper.innerStart, isPlain },
        ...inner,
        { start: wrapper.innerEnd, end: whole.end, isPlain },
      ];
    });
    const stretches = joined(segments);
    for (const stretch of stretches) stretch.isPlain &&= this.#isWorthABlock(stretch);
    return joined(stretches);
  }

  #isPlain(node: HtmlNode): boolean {
    return getOrSet(this.#plain, node, () => {
      const own = this.html.slice(node.start, node.innerStart);
      if (own.includes(BOUND)) return false;
      if (node.tag.startsWith('#')) return node.tag === '#text' && !/<[!?/]/.test(own);
      return isPlainTag(own) && node.children.every((child) => this.#isPlain(child));
    });
  }

  #isBlank({ tag, start, end }: HtmlNode): boolean {
    return tag === '#text' && this.html.slice(start, end).trim() === '';
  }

  #isWorthABlock(segment: Segment): boolean {
    const length = this.#textLength(segment);
    const html = this.html.slice(segment.start, segment.end);
    return (
      length >= WORTHWHILE_TEXT || /<img\b/i.test(html) || (length > 0 && /<(?:p|h[1-6]|li)\b/i.test(html))
    );
  }

  /** It stops counting at `WORTHWHILE_TEXT`. */
  #textLength({ start, end }: Segment): number {
    let length = 0;
    for (const [, text = ''] of this.html.slice(start, end).matchAll(/<[^<>]*>|&nbsp;|(\S)/g))
      if ((length += text.length) >= WORTHWHILE_TEXT) break;
    return length;
  }
}

/** Text and inline elements that follow each other belong together. Any other element is a line of its own. */
function linesOf(siblings: readonly HtmlNode[]): HtmlNode[][] {
  const lines: HtmlNode[][] = [];
  let isOpen = false;
  for (const node of siblings) {
    const isInline = !BLOCK_ELEMENTS.has(node.tag) && !STANDS_ALONE.test(node.tag);
    if (isInline && isOpen) lines.at(-1)?.push(node);
    else lines.push([node]);
    isOpen = isInline;
  }
  return lines;
}

function joined(segments: readonly Segment[]): Segment[] {
  const result: Segment[] = [];
  for (const segment of segments) {
    const last = result.at(-1);
    if (last?.isPlain === segment.isPlain) last.end = segment.end;
    else result.push({ ...segment });
  }
  return result;
}
