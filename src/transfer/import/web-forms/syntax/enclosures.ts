/**
 * A placeholder gives HTML, so it cannot stand in a script or a style. One that does takes the whole element into its
 * default, and each content for it gets the same element around it. The page that results is the same.
 */
import type { ElementNode, Enclosure, MarkupNode } from './nodes.js';

const RAW_TEXT_TAG = /<(\/?)(script|style)\b/gi;

/** It is done only where the rest of the element is plain text. */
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
