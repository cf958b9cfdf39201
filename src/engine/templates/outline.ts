/** A template after its syntax has passed the allow-list: the only shapes that are ever compiled. */
import type { Position } from '../basics/errors.js';
import type { ControlFilter, Escaper } from '../basics/escapers.js';
import type { Name } from '../basics/names.js';
import type { ClientIdMode } from '../basics/page-options.js';
import type { Tag } from './html-scanner.js';

export type Expression =
  | { readonly kind: 'literal'; readonly value: string | number | boolean | null }
  | PathExpression
  | CallExpression;

export interface PathExpression {
  readonly kind: 'path';
  /** How many frames out it starts. Its first part is a field of that frame. */
  readonly depth: number;
  readonly parts: readonly string[];
}

export interface CallExpression {
  readonly kind: 'call';
  readonly helper: string;
  readonly args: readonly Expression[];
  readonly hash: ReadonlyMap<string, Expression>;
  readonly writesMarkup?: boolean | undefined;
  readonly at: Position;
}

export interface TextNode {
  readonly kind: 'text';
  readonly text: string;
  /** The tags that end in this text, by their end offset. */
  readonly tags: Map<number, Tag>;
  /** The offset of a tag that begins in this text and ends after it. */
  unfinishedTag?: number;
  readonly at: Position;
}

export interface OutputNode {
  readonly kind: 'output';
  readonly expression: Expression;
  escaper?: Escaper;
  readonly at: Position;
}

export const BLOCK_HELPERS = ['if', 'unless', 'each', 'with'] as const;

/** How a source names a control. */
export interface Identity {
  readonly controlId?: string | undefined;
  readonly clientIdMode?: ClientIdMode | undefined;
}

export interface BlockNode extends Identity {
  readonly kind: 'block';
  readonly helper: (typeof BLOCK_HELPERS)[number];
  readonly subject: Expression;
  /** For `each`: the field that tells its items apart. */
  readonly key?: string | undefined;
  readonly body: readonly OutlineNode[];
  readonly otherwise: readonly OutlineNode[];
  readonly at: Position;
}

interface ControlBase {
  filter?: ControlFilter;
  readonly at: Position;
}

interface ContainerBase extends ControlBase {
  readonly body: readonly OutlineNode[];
}

export interface PlaceholderNode extends ContainerBase {
  readonly kind: 'placeholder';
  /** Absent on the bare `{{placeholder}}` of a `placeholders` block. */
  readonly name?: Name;
  /** A page that leaves it unfilled gets what its nearest ancestor has in it. */
  readonly inherits?: boolean;
  /** False keeps its name out of the client ids of what it holds. */
  readonly prefixesIds?: boolean;
}

export interface NumberedNode extends ContainerBase {
  readonly kind: 'numbered';
}

/** An element with `runat="server"`. */
export interface ElementNode extends ContainerBase, Identity {
  readonly kind: 'element';
  /** In lower case. */
  readonly tag: string;
  /** Empty when all of it is written out, and so is in `attributes`. */
  readonly startTag: readonly OutlineNode[];
  /** Those that are written out. */
  readonly attributes: ReadonlyMap<string, string>;
  /** The names of the others. Undefined if a block between attributes could add any. */
  readonly computed: ReadonlySet<string> | undefined;
  /** Those whose whole value is one expression. */
  readonly bindings: ReadonlyMap<string, Expression>;
  /** The code-behind's method for each event, whose name is in lower case. */
  readonly handlers: ReadonlyMap<string, string>;
}

/** An `each` that holds controls, and makes them anew for each item. */
export interface RepeaterNode extends Omit<BlockNode, 'kind'>, ControlBase {
  readonly kind: 'repeater';
}

export interface ComponentNode extends ControlBase, Identity {
  readonly kind: 'component';
  readonly name: string;
  readonly properties: ReadonlyMap<string, Expression>;
}

export type ControlNode = PlaceholderNode | NumberedNode | ElementNode | RepeaterNode | ComponentNode;
export type OutlineNode = TextNode | OutputNode | BlockNode | ControlNode;

export function isControl(node: OutlineNode): node is ControlNode {
  return node.kind !== 'text' && node.kind !== 'output' && node.kind !== 'block';
}

/** At any depth, in source order. */
export function controlsIn(nodes: readonly OutlineNode[], found: ControlNode[] = []): ControlNode[] {
  for (const node of nodes) {
    if (isControl(node)) found.push(node);
    if ('body' in node) controlsIn(node.body, found);
    if ('otherwise' in node) controlsIn(node.otherwise, found);
  }
  return found;
}

export function textNode(text: string, at: Position): TextNode {
  return { kind: 'text', text, tags: new Map(), at };
}

/** Whether it asks what a placeholder renders to, which is not settled before render. */
export function readsOutput(expression: Expression): boolean {
  if (expression.kind !== 'call') return false;
  return (
    expression.helper === 'filled' || [...expression.args, ...expression.hash.values()].some(readsOutput)
  );
}
