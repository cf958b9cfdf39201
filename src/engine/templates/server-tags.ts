import { parse } from 'parse5';
import { escapeHtml } from '../escaping/escapers.js';
import type { Tag } from '../escaping/html-scanner.js';
import { type HeadNode, type OutlineNode, type TextNode, textNode } from './outline.js';
import type { Source } from './source.js';

/** A tag, and the index of the text node that it ends in. */
interface Found {
  readonly index: number;
  readonly node: TextNode;
  readonly tag: Tag;
}

/** Turns elements marked `runat="server"` into control nodes. Needs the tags noted by ContextAnalysis. */
export function liftServerTags(
  nodes: readonly OutlineNode[],
  source: Source,
  inBlock = false,
): OutlineNode[] {
  const tags = tagsOf(nodes);
  const [open, second] = tags.filter(({ tag }) => tag.runat);
  const lifted = nodes.map((node) => liftInside(node, source, inBlock));
  if (open === undefined) return lifted;

  checkServerTag(open, source, !inBlock);
  if (second !== undefined) checkServerTag(second, source, false);
  const close = endTagOf(open, tags);
  const at = source.advance(open.node.at, open.tag.start);
  if (close === undefined) {
    throw source.error(
      'unclosed-server-tag',
      '<head runat="server"> needs its </head> in the same block.',
      at,
    );
  }
  const [before, inside, after] = splitAround(lifted, open, close, true);
  const head: HeadNode = {
    kind: 'head',
    startTag: withoutRunat(open.node.text.slice(open.tag.start, open.tag.end)),
    ...liftTitle(inside),
    at,
  };
  return [...before, head, ...after];
}

function liftInside(node: OutlineNode, source: Source, inBlock: boolean): OutlineNode {
  if (node.kind === 'block') {
    const hasSubject = inBlock || node.helper === 'each' || node.helper === 'with';
    const [body, otherwise] = [
      liftServerTags(node.body, source, hasSubject),
      liftServerTags(node.otherwise, source, inBlock),
    ];
    return { ...node, body, otherwise };
  }
  return 'body' in node ? { ...node, body: liftServerTags(node.body, source, inBlock) } : node;
}

function checkServerTag({ node, tag }: Found, source: Source, headAllowed: boolean): void {
  let problem: string | undefined;
  if (tag.name !== 'head') problem = `<${tag.name}> cannot be runat="server": only <head> can.`;
  else if (tag.start < 0)
    problem = 'The attributes of <head runat="server"> must be written out, without {{…}}.';
  else if (!headAllowed)
    problem = 'There can be only one <head runat="server">, outside {{#each}} and {{#with}}.';
  if (problem === undefined) return;
  throw source.error('unknown-server-tag', problem, source.advance(node.at, Math.max(0, tag.start)));
}

/** A title that is only text gives way to the page's title. One that its author composes is left alone. */
function liftTitle(nodes: readonly OutlineNode[]): Pick<HeadNode, 'body' | 'hasTitle'> {
  const tags = tagsOf(nodes);
  const open = tags.find(({ tag }) => tag.name === 'title' && !tag.closing);
  const close = open && endTagOf(open, tags);
  if (open === undefined || close?.index !== open.index) return { body: nodes, hasTitle: open !== undefined };
  const [before, inside, after] = splitAround(nodes, open, close, false);
  return { body: [...before, { kind: 'title', body: inside, at: open.node.at }, ...after], hasTitle: true };
}

function tagsOf(nodes: readonly OutlineNode[]): Found[] {
  return nodes.flatMap((node, index) =>
    node.kind === 'text' ? Array.from(node.tags.values(), (tag) => ({ index, node, tag })) : [],
  );
}

function endTagOf(open: Found, tags: readonly Found[]): Found | undefined {
  return tags
    .slice(tags.indexOf(open))
    .find(({ tag }) => tag.closing && tag.name === open.tag.name && tag.start >= 0);
}

/** The nodes before, inside and after an element. */
function splitAround(
  nodes: readonly OutlineNode[],
  open: Found,
  close: Found,
  dropTags: boolean,
): [OutlineNode[], OutlineNode[], OutlineNode[]] {
  const inside =
    open.index === close.index
      ? [sliceText(open.node, open.tag.end, close.tag.start)]
      : [
          sliceText(open.node, open.tag.end, Infinity),
          ...nodes.slice(open.index + 1, close.index),
          sliceText(close.node, 0, close.tag.start),
        ];
  return [
    [...nodes.slice(0, open.index), sliceText(open.node, 0, dropTags ? open.tag.start : open.tag.end)],
    inside,
    [
      sliceText(close.node, dropTags ? close.tag.end : close.tag.start, Infinity),
      ...nodes.slice(close.index + 1),
    ],
  ];
}

function sliceText(node: TextNode, from: number, to: number): TextNode {
  const slice = textNode(node.text.slice(from, to), node.at);
  for (const tag of node.tags.values()) {
    if (tag.end <= from || tag.end > to) continue;
    slice.tags.set(tag.end - from, { ...tag, start: tag.start - from, end: tag.end - from });
  }
  return slice;
}

function withoutRunat(startTag: string): string {
  const [html] = parse(startTag).childNodes;
  const head = html !== undefined && 'childNodes' in html ? html.childNodes[0] : undefined;
  const attributes = (head !== undefined && 'attrs' in head ? head.attrs : [])
    .filter(({ name }) => name !== 'runat')
    .map(({ name, value }) => ` ${name}="${escapeHtml(value)}"`);
  return `<head${attributes.join('')}>`;
}
