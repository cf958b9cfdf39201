import { decodeHTML } from 'entities';
import { Control } from '../markup/control.js';
import { leaveSlot } from '../markup/scope.js';
import { clientUrl, type Value } from '../markup/values.js';
import { allElements } from '../syntax/nodes.js';

export interface ListItem {
  readonly text: Value;
  readonly value: Value;
  /** The value, for a list of links. */
  readonly url: Value | undefined;
  readonly isSelected: boolean;
  readonly isEnabled: boolean;
}

/** The items that are written out. Those that came from data get a slot. */
export function listItemsOf(list: Control): ListItem[] {
  const { scope, node } = list;
  const source = list.text('datasourceid') ?? list.text('selectmethod') ?? list.text('datatextfield');
  if (source !== undefined) {
    const message = `The items of ${list.id ?? node.name} came from data (${source}). Write them out, or give them from a code-behind.`;
    leaveSlot(scope, node, { code: 'data-control', severity: 'warning', message });
  }
  return allElements(node.children)
    .filter(({ tag }) => tag === 'asp:listitem')
    .map((child) => {
      const item = new Control(scope, child);
      const inner = child.children
        .map((part) => (part.kind === 'text' ? decodeHTML(part.text) : ''))
        .join('')
        .trim();
      const [written, value] = [
        item.take('text') ?? (inner === '' ? undefined : [inner]),
        item.take('value'),
      ];
      const text = written ?? value ?? [];
      return {
        text,
        value: value ?? text,
        url: clientUrl(scope, value ?? text),
        isSelected: item.flag('selected'),
        isEnabled: item.flag('enabled', true),
      };
    });
}
