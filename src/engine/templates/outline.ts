/** A template after its syntax has passed the allow-list: the only shapes that are ever compiled. */
import type { Position } from '../errors.js';
import type { ControlFilter, Escaper } from '../escaping/escapers.js';
import type { Tag } from '../escaping/html-scanner.js';
import type { Name } from '../names.js';

export type Expression =
  | { readonly kind: 'literal'; readonly value: string | number | boolean | null }
  | PathExpression
  | CallExpression;

export interface PathExpression {
  readonly kind: 'path';
  /** `data` is an @variable, `item` the subject of an enclosing block, `alias` a name given by `as |name|`. */
  readonly from: 'data' | 'item' | 'alias';
  /** How many `../` lead to it. */
  readonly depth: number;
  readonly parts: readonly string[];
}

export interface CallExpression {
  readonly kind: 'call';
  readonly helper: string;
  readonly args: readonly Expression[];
  readonly hash: ReadonlyMap<string, Expression>;
  readonly at: Position;
}

export interface TextNode {
  readonly kind: 'text';
  readonly text: string;
  /** The tags that end in this text, by their end offset. */
  readonly tags: Map<number, Tag>;
  readonly at: Position;
}

export interface OutputNode {
  readonly kind: 'output';
  readonly expression: Expression;
  escaper?: Escaper;
  readonly at: Position;
}

export const BLOCK_HELPERS = ['if', 'unless', 'each', 'with'] as const;

export interface BlockNode {
  readonly kind: 'block';
  readonly helper: (typeof BLOCK_HELPERS)[number];
  readonly subject: Expression;
  readonly aliases: readonly string[];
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
}

export interface NumberedNode extends ContainerBase {
  readonly kind: 'numbered';
}

export interface HeadNode extends ContainerBase {
  readonly kind: 'head';
  /** The start tag without its `runat`. */
  readonly startTag: string;
  /** Whether the markup always writes a title. */
  readonly hasTitle: boolean;
}

/** The text of a server head's `<title>`, when it holds nothing else. */
export interface TitleNode extends ContainerBase {
  readonly kind: 'title';
}

export interface ComponentNode extends ControlBase {
  readonly kind: 'component';
  readonly name: string;
  readonly properties: ReadonlyMap<string, Expression>;
  /** Inside `each`, where one control is made for each item as the loop runs. */
  readonly repeated: boolean;
}

export type ControlNode = PlaceholderNode | NumberedNode | HeadNode | TitleNode | ComponentNode;
export type OutlineNode = TextNode | OutputNode | BlockNode | ControlNode;

export function isControl(node: OutlineNode): node is ControlNode {
  return node.kind !== 'text' && node.kind !== 'output' && node.kind !== 'block';
}

export function textNode(text: string, at: Position): TextNode {
  return { kind: 'text', text, tags: new Map(), at };
}
