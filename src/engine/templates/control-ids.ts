import type { Position } from '../basics/errors.js';
import { CUSTOM_PREFIX } from './tags.js';
import { foldCase } from '../basics/names.js';
import type { OutlineNode } from './outline.js';
import type { Source } from './source.js';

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
