/**
 * Divides a page that has no master into a bare frame, which becomes a layout that like pages share, and content.
 * A server head and a server form go into the frame, since what stands in one could otherwise be no rich text.
 */
import { NO_ID_PREFIX } from './controls/placeholders.js';
import { GENERAL_PROPERTY } from './markup/control.js';
import { type ElementNode, isBlank, type MarkupNode, type TextNode } from './syntax/nodes.js';

export interface Divided {
  readonly frame: MarkupNode[];
  /** Content controls. */
  readonly contents: ElementNode[];
}

const FRAME_TAG =
  /(<\/?(?:head|body|title)(?=[\s>])[^<>]*>|<!--[^]*?(?:-->|$)|<script\b[^]*?(?:<\/script|$))/i;

export function divide(whole: readonly MarkupNode[]): Divided {
  const nodes = whole.flatMap(opened).flatMap(splitAtFrameTags);
  const contents: ElementNode[] = [];
  const fill = (name: string, children: readonly MarkupNode[]): ElementNode => {
    contents.push(element('asp:content', { contentplaceholderid: name }, children));
    return element('asp:contentplaceholder', { id: name, [NO_ID_PREFIX]: '' }, []);
  };
  const fillIfAny = (name: string, children: readonly MarkupNode[]): MarkupNode[] =>
    children.every(isBlank) ? [...children] : [fill(name, children)];

  const serverHead = nodes.findIndex((node) => node.kind === 'element' && node.tag === 'head');
  const [headStart, headEnd] =
    serverHead >= 0 ? [serverHead, serverHead] : [indexOfTag(nodes, 'head'), indexOfTag(nodes, '/head')];
  const hasHead = headStart >= 0 && headEnd >= headStart;
  const afterHead = hasHead ? headEnd + 1 : 0;
  const bodyStart = Math.max(afterHead, indexOfTag(nodes, 'body') + 1);
  const bodyEnd = indexOfTag(nodes, '/body') >= bodyStart ? indexOfTag(nodes, '/body') : nodes.length;

  const own = nodes[serverHead];
  let head: MarkupNode[] = [];
  if (own?.kind === 'element') head = [{ ...own, children: [fill('head', own.children)] }];
  else if (hasHead)
    head = [
      ...nodes.slice(headStart, headStart + 1),
      fill('head', withTitleElement(nodes.slice(headStart + 1, headEnd))),
      ...nodes.slice(headEnd, afterHead),
    ];

  // What visitors never got would make each page's frame one of its own.
  const isUnseen = (node: MarkupNode): boolean =>
    node.kind === 'code' && ['script', 'comment'].includes(node.form);
  const before = nodes.slice(0, hasHead ? headStart : 0);
  const [between, after] = [nodes.slice(afterHead, bodyStart), nodes.slice(bodyEnd)];
  const unseen = [...before, ...between, ...after].filter(isUnseen);
  const inBody = nodes.slice(bodyStart, bodyEnd);
  const at = inBody.findIndex((node) => node.kind === 'element' && node.tag === 'form');
  const form = inBody[at];
  const body =
    form?.kind === 'element'
      ? [
          ...fillIfAny('top', inBody.slice(0, at)),
          { ...form, children: [fill('body', [...form.children, ...unseen])] },
          ...fillIfAny('bottom', inBody.slice(at + 1)),
        ]
      : [fill('body', [...inBody, ...unseen])];
  return {
    frame: [...before, ...head, ...between, ...body, ...after].filter((node) => !isUnseen(node)),
    contents,
  };
}

function element(
  tag: string,
  attributes: Readonly<Record<string, string>>,
  children: readonly MarkupNode[],
): ElementNode {
  const given = new Map(Object.entries(attributes).map(([name, value]) => [name, { name, value }]));
  const [start, end] = [children[0]?.start ?? 0, children.at(-1)?.end ?? 0];
  const element = { name: tag, tag, attributes: given, children: [...children], start, end };
  return { kind: 'element', hasRunat: true, ...element };
}

/** A server `html` or `body` as plain tags around its children. */
function opened(node: MarkupNode): MarkupNode[] {
  if (node.kind !== 'element' || !['html', 'body'].includes(node.tag)) return [node];
  const kept = [...node.attributes].filter(
    ([key, { value }]) => (key === 'id' || !GENERAL_PROPERTY.test(key)) && !value.includes('<%'),
  );
  const attributes = kept
    .map(([, { name, value }]) => ` ${name}="${value.replaceAll('"', '&quot;')}"`)
    .join('');
  const tag = (text: string, at: number): TextNode => ({ kind: 'text', text, start: at, end: at });
  const inside = node.children.flatMap(opened);
  return [tag(`<${node.tag}${attributes}>`, node.start), ...inside, tag(`</${node.tag}>`, node.end)];
}

function splitAtFrameTags(node: MarkupNode): MarkupNode[] {
  if (node.kind !== 'text') return [node];
  let start = node.start;
  return node.text
    .split(FRAME_TAG)
    .map((text) => ({ kind: 'text', text, start, end: Math.min(node.end, (start += text.length)) }));
}

function indexOfTag(nodes: readonly MarkupNode[], name: string): number {
  const pattern = new RegExp(`^<${name}(?:\\s[^<>]*)?>$`, 'i');
  return nodes.findIndex((node) => node.kind === 'text' && pattern.test(node.text));
}

/** So that the page's title, which editors can change, is what a plain head shows too. */
function withTitleElement(nodes: readonly MarkupNode[]): MarkupNode[] {
  const [start, end] = [indexOfTag(nodes, 'title'), indexOfTag(nodes, '/title')];
  const inside = nodes.slice(start + 1, end);
  if (start < 0 || end < start || inside.some(({ kind }) => kind !== 'text')) return [...nodes];
  return nodes.toSpliced(start, end + 1 - start, { ...element('title', {}, inside), hasRunat: false });
}
