import { Fault, type Position } from '../basics/errors.js';
import { LIMITS } from '../basics/limits.js';
import { foldCase } from '../basics/names.js';
import { CUSTOM_PREFIX } from '../basics/registered-code.js';
import type { Tag } from './html-scanner.js';
import {
  type BlockNode,
  type ElementNode,
  isControl,
  type OutlineNode,
  type TextNode,
  textNode,
} from './outline.js';
import type { Source } from './source.js';
import { checkElement, FRAMEWORK_PREFIX, readStartTag, VOID_ELEMENTS } from './tags.js';

interface OpenElement {
  readonly node: ElementNode & { body: OutlineNode[] };
  /** As the scanner gives it. */
  readonly name: string;
  /** Plain elements of the same name that are open inside it. */
  sameNamed: number;
}

/**
 * Turns elements marked `runat="server"` into control nodes, and an `each` that holds any control into a
 * repeater. It needs the tags noted by ContextAnalysis, whose choice of escapers it leaves as it is.
 */
export class ServerTagLifter {
  #count = 0;
  #depth = 0;

  constructor(private readonly source: Source) {}

  lift(nodes: readonly OutlineNode[]): OutlineNode[] {
    const run: Run = { lifted: [], open: [], tagStart: undefined };
    for (const node of nodes) {
      if (node.kind === 'text') this.#text(node, run);
      else targetOf(run).push(this.#liftInside(node));
    }
    const unclosed = run.open.at(-1)?.node;
    if (unclosed === undefined) return run.lifted;
    const problem = `<${unclosed.tag} runat="server"> needs its </${unclosed.tag}> in the same block, or to end in "/>".`;
    throw this.source.error('unclosed-server-tag', problem, unclosed.at);
  }

  #liftInside(node: Exclude<OutlineNode, TextNode>): OutlineNode {
    if (node.kind !== 'block') return 'body' in node ? { ...node, body: this.lift(node.body) } : node;
    const block = { ...node, body: this.lift(node.body), otherwise: this.lift(node.otherwise) };
    const repeats = block.helper === 'each' && (block.controlId !== undefined || holdsControl(block));
    return repeats ? { ...block, kind: 'repeater' } : block;
  }

  #text(node: TextNode, run: Run): void {
    let cursor = 0;
    const copyUpTo = (end: number): void => {
      if (end > cursor) targetOf(run).push(textNode(node.text.slice(cursor, end), node.at));
      cursor = Math.max(cursor, end);
    };
    for (const tag of [...node.tags.values()].sort((a, b) => a.end - b.end)) {
      const inner = run.open.at(-1);
      if (!tag.closing && isServerTag(tag, node, inner)) {
        const at = tag.start < 0 ? run.tagStart?.at : this.source.advance(node.at, tag.start);
        copyUpTo(tag.start);
        const from = tag.start < 0 ? run.tagStart?.index : targetOf(run).length;
        copyUpTo(tag.end);
        if (at === undefined || from === undefined) throw this.#straddles(node.at);
        this.#open(tag, targetOf(run).splice(from), at, run);
      } else if (inner?.name === tag.name && !tag.closing) inner.sameNamed += Number(!tag.selfClosing);
      else if (inner?.name === tag.name && inner.sameNamed-- === 0) {
        if (tag.start < 0) throw this.#straddles(node.at);
        copyUpTo(tag.start);
        cursor = tag.end;
        run.open.pop();
        this.#depth--;
      }
      run.tagStart = undefined;
    }
    if (node.unfinishedTag !== undefined) {
      copyUpTo(node.unfinishedTag);
      run.tagStart = { index: targetOf(run).length, at: this.source.advance(node.at, node.unfinishedTag) };
    }
    copyUpTo(node.text.length);
  }

  #open(tag: Tag, startTag: readonly OutlineNode[], at: Position, run: Run): void {
    this.source.checkAt(at, () => {
      const node = { kind: 'element' as const, ...readStartTag(startTag), body: [], at };
      checkElement(node, tag.runat);
      targetOf(run).push(node);
      if (++this.#count > LIMITS.serverElements) throw tooMany(LIMITS.serverElements, '');
      if (tag.selfClosing || VOID_ELEMENTS.has(node.tag)) return;
      if (++this.#depth > LIMITS.syntaxDepth) throw tooMany(LIMITS.syntaxDepth, ' inside one another');
      run.open.push({ node, name: tag.name, sameNamed: 0 });
    });
  }

  #straddles(at: Position): Error {
    return this.source.error('unknown-server-tag', 'A server tag must begin and end in the same block.', at);
  }
}

/** The work on one list of sibling nodes. */
interface Run {
  readonly lifted: OutlineNode[];
  readonly open: OpenElement[];
  /** Where a tag began that has not ended yet: among the nodes copied so far, and in the source. */
  tagStart: { readonly index: number; readonly at: Position } | undefined;
}

function targetOf({ lifted, open }: Run): OutlineNode[] {
  return open.at(-1)?.node.body ?? lifted;
}

/** As in Web Forms, a server head makes controls of its title and of links that need their "~/" resolved. */
function isServerTag(tag: Tag, { text }: TextNode, inner: OpenElement | undefined): boolean {
  if (tag.runat || tag.name.startsWith(FRAMEWORK_PREFIX)) return true;
  if (inner?.name !== 'head' || tag.start < 0) return false;
  return tag.name === 'title' || (tag.name === 'link' && /=\s*["']?~\//.test(text.slice(tag.start, tag.end)));
}

function holdsControl({ body, otherwise }: BlockNode): boolean {
  return [...body, ...otherwise].some((node) =>
    node.kind === 'block' ? holdsControl(node) : isControl(node),
  );
}

function tooMany(limit: number, how: string): Fault {
  const problem = `A template may hold at most ${limit.toLocaleString('en')} server elements${how}.`;
  return new Fault('template-too-large', problem);
}

/** Refuses an id that stands twice in one naming container, even in two branches of which only one is shown. */
export function checkControlIds(
  nodes: readonly OutlineNode[],
  source: Source,
  seen = new Map<string, Position>(),
): void {
  for (const node of nodes) {
    const id = 'controlId' in node ? node.controlId : undefined;
    const first = id === undefined ? undefined : seen.get(foldCase(id));
    if (first !== undefined) {
      const problem = `The id "${String(id)}" is already used on line ${first.line}.`;
      throw source.error('duplicate-id', problem, node.at);
    }
    if (id !== undefined) seen.set(foldCase(id), node.at);
    const sharesNames =
      node.kind === 'block' || (node.kind === 'element' && !node.tag.startsWith(CUSTOM_PREFIX));
    if ('body' in node) checkControlIds(node.body, source, sharesNames ? seen : undefined);
    if ('otherwise' in node) checkControlIds(node.otherwise, source, sharesNames ? seen : undefined);
  }
}
