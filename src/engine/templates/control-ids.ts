import type { Position } from '../errors.js';
import { CUSTOM_PREFIX } from '../html/tags.js';
import { foldCase } from '../names.js';
import type { Fragment } from './fragment.js';

/** Refuses an id that stands twice in one naming container, even in two branches of which only one is shown. */
export function checkControlIds(fragment: Fragment, seen = new Map<string, Position>()): void {
  for (const { node, body, second } of fragment.slots) {
    const id = 'controlId' in node ? node.controlId : undefined;
    const first = id === undefined ? undefined : seen.get(foldCase(id));
    if (first !== undefined) {
      const problem = `The id "${String(id)}" is already used on line ${first.line}.`;
      throw fragment.source.error('duplicate-id', problem, node.at);
    }
    if (id !== undefined) seen.set(foldCase(id), node.at);
    const sharesNames = node.kind === 'element' && !node.tag.startsWith(CUSTOM_PREFIX);
    checkControlIds(body, sharesNames ? seen : undefined);
    checkControlIds(second);
  }
}
