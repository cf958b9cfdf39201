/** A .master, .aspx or .ascx file as its server syntax divides it. All else is text, whatever HTML it holds. */

import { decodeHTML } from 'entities';
import { foldCase } from '../../../../engine/index.js';

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface TextNode extends Span {
  readonly kind: 'text';
  readonly text: string;
}

export interface CodeNode extends Span {
  readonly kind: 'code';
  /** `<% %>`; `<%= %>` and `<%# %>`; `<%$ %>`; a server script; a server comment; and what could not be read. */
  readonly form: 'statement' | 'expression' | 'builder' | 'script' | 'comment' | 'include' | 'unreadable';
  readonly code: string;
  /** Written with a colon, so its value is text and not HTML. */
  readonly isEncoded: boolean;
}

/** By the name in lower case. The value is as it was written, with any entities and code blocks. */
export type Attributes = ReadonlyMap<string, { readonly name: string; readonly value: string }>;

export type Enclosure = readonly [before: string, after: string];

export interface ElementNode extends Span {
  readonly kind: 'element';
  /** As it was written. */
  readonly name: string;
  /** In lower case. */
  readonly tag: string;
  readonly attributes: Attributes;
  /** False for a property of the control around it, such as `<ItemTemplate>`. */
  readonly hasRunat: boolean;
  /** The tag of the server element that it stands directly in. */
  readonly parentTag?: string | undefined;
  /** Of a placeholder: the text that goes before and after any content for it. */
  readonly enclosure?: Enclosure;
  readonly children: MarkupNode[];
  end: number;
}

export type MarkupNode = TextNode | CodeNode | ElementNode;

export interface Directive extends Span {
  /** In lower case. */
  readonly name: string;
  readonly attributes: Attributes;
}

export interface SyntaxFault {
  readonly code: string;
  readonly start: number;
  readonly message: string;
}

export interface Markup {
  readonly directives: readonly Directive[];
  readonly nodes: readonly MarkupNode[];
  readonly faults: readonly SyntaxFault[];
}

type AttributeHolder = ElementNode | Directive;

/** Undefined too if it holds a code block, so that no server source is taken for text. */
export function attributeOf(holder: AttributeHolder | undefined, name: string): string | undefined {
  const written = writtenAttributeOf(holder, name);
  return written?.includes('<%') === true ? undefined : written;
}

/** With any code blocks in it. */
export function writtenAttributeOf(holder: AttributeHolder | undefined, name: string): string | undefined {
  return holder?.attributes.get(name)?.value.trim();
}

/** Case-folded, and empty if it has none. */
export function idOf(node: ElementNode): string {
  return foldCase(attributeOf(node, 'id') ?? '');
}

/** Whether the attribute is written as "false". */
export function isOff(node: ElementNode, name: string): boolean {
  return attributeOf(node, name)?.toLowerCase() === 'false';
}

export function elementsIn(nodes: readonly MarkupNode[]): ElementNode[] {
  return nodes.filter((node) => node.kind === 'element');
}

/** The text that stands directly in it, decoded. */
export function textsIn({ children }: ElementNode): string[] {
  return children.flatMap((child) => (child.kind === 'text' ? decodeHTML(child.text) : []));
}

export function childNamed({ children }: ElementNode, ...tags: string[]): ElementNode | undefined {
  return elementsIn(children).find(({ tag }) => tags.includes(tag));
}

/** At any depth, in the order of the source. */
export function* allNodes(nodes: readonly MarkupNode[]): Generator<MarkupNode> {
  for (const node of nodes) {
    yield node;
    if (node.kind === 'element') yield* allNodes(node.children);
  }
}

export function allElements(nodes: readonly MarkupNode[]): ElementNode[] {
  return elementsIn([...allNodes(nodes)]);
}

export function placeholdersIn(nodes: readonly MarkupNode[]): ElementNode[] {
  return allElements(nodes).filter(({ tag }) => tag === 'asp:contentplaceholder');
}

export function isContent(node: MarkupNode): node is ElementNode {
  return node.kind === 'element' && node.tag === 'asp:content';
}

export function isBlank(node: MarkupNode): boolean {
  return node.kind === 'text' && node.text.trim() === '';
}

/** It gives visitors nothing, wherever it stands. */
export function isInert(node: MarkupNode): boolean {
  return isBlank(node) || (node.kind === 'code' && (node.form === 'comment' || node.form === 'script'));
}

export function isStatement(node: MarkupNode): node is CodeNode {
  return node.kind === 'code' && node.form === 'statement' && writtenBy(node.code) === undefined;
}

/** The expression of a statement that only writes one, and so is markup as much as `<%= %>` is. */
export function writtenBy(statement: string): string | undefined {
  return /^Response\.Write\s*\(([^;\n]*)\)\s*;?$/i.exec(statement)?.[1];
}

const RAW_TEXT_TAG = /<(\/?)(script|style)\b/gi;

/**
 * A placeholder gives HTML, so it cannot stand in a script or a style. One that does takes the whole element into its
 * default, and each content for it gets the same element around it. The page that results is the same. It is done
 * only where the rest of the element is plain text.
 */
export function liftPlaceholders(siblings: readonly MarkupNode[]): MarkupNode[] {
  const nodes = [...siblings];
  for (const [index, node] of nodes.entries()) {
    const [before, after] = [nodes[index - 1], nodes[index + 1]];
    if (node.kind !== 'element' || node.tag !== 'asp:contentplaceholder' || node.attributes.has('visible'))
      continue;
    if (before?.kind !== 'text' || after?.kind !== 'text') continue;
    const opening = Array.from(before.text.matchAll(RAW_TEXT_TAG)).at(-1);
    const closing = opening?.[1] === '' && new RegExp(`</${opening[2] ?? ''}\\s*>`, 'i').exec(after.text);
    if (!closing) continue;
    const cut = closing.index + closing[0].length;
    const enclosure = [before.text.slice(opening.index), after.text.slice(0, cut)] as const;
    nodes[index - 1] = { ...before, text: before.text.slice(0, opening.index) };
    nodes[index] = { ...node, enclosure, children: enclosed(node, enclosure) };
    nodes[index + 1] = { ...after, text: after.text.slice(cut) };
  }
  return nodes;
}

/** The holder's children. Texts that touch are joined, so that a placeholder among them can be lifted in its turn. */
export function enclosed({ children, start, end }: ElementNode, [before, after]: Enclosure): MarkupNode[] {
  const nodes: MarkupNode[] = [{ kind: 'text', text: before, start, end: start }];
  for (const node of [...children, { kind: 'text', text: after, start: end, end } as const]) {
    const last = nodes.at(-1);
    if (last?.kind === 'text' && node.kind === 'text')
      nodes[nodes.length - 1] = { ...last, text: last.text + node.text, end: node.end };
    else nodes.push(node);
  }
  return nodes;
}
