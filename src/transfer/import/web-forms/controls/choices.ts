/** Fields that offer a choice: selects, checkboxes, radio buttons and lists of those. */
import { decodeHTML } from 'entities';
import { Control } from '../markup/control.js';
import { type AttributeList, type Content, entriesOf, shown } from '../markup/element.js';
import { leaveSlot } from '../markup/scope.js';
import { commonAttributes } from '../markup/styles.js';
import { clientUrl, type Value } from '../markup/values.js';
import { allElements } from '../syntax/nodes.js';
import type { ElementConverter } from './display.js';

export const select =
  (isListBox: boolean): ElementConverter =>
  (control) => {
    const items = listItemsOf(control).filter(({ isEnabled }) => isEnabled);
    const size = isListBox && (control.text('rows') ?? '4');
    const multiple = control.choice('selectionmode') === 'multiple';
    return {
      tag: 'select',
      attributes: [{ size, multiple }, commonAttributes(control, { isField: true })],
      asServer: [],
      inside: items.map(({ text, value, isSelected }) => [
        '\n',
        { tag: 'option', attributes: { selected: isSelected, value }, inside: shown(text, 'text') },
      ]),
    };
  };

interface Choice {
  readonly id: string | undefined;
  readonly text: Value;
  readonly attributes: AttributeList;
}

function boxWithLabel(
  { scope: { naming }, idMode }: Control,
  choice: Choice,
  isLabelFirst: boolean,
): Content {
  const { id, text, attributes } = choice;
  const label = text.length > 0 && {
    tag: 'label',
    attributes: { for: id && naming.clientId(id, idMode) },
    asServer: naming.around.containers === undefined ? [] : undefined,
    inside: shown(text, 'html'),
  };
  const box = { tag: 'input', control: { id, idMode }, attributes, asServer: [] };
  return isLabelFirst ? [label, box] : [box, label];
}

/** The span around a box and its label is written only if it has attributes. */
export const checkable =
  (type: 'checkbox' | 'radio') =>
  (control: Control): Content => {
    const [text, isLabelFirst] = [control.take('text') ?? [], control.choice('textalign') === 'left'];
    const attributes = {
      type,
      name: type === 'radio' && (control.text('groupname') ?? control.id),
      value: type === 'radio' && control.id,
      checked: control.flag('checked'),
      disabled: !control.flag('enabled', true),
      onclick: control.take('onclick'),
    };
    const around = commonAttributes(control, { isInline: true });
    const inside = boxWithLabel(control, { id: control.id, text, attributes }, isLabelFirst);
    return entriesOf(around).length === 0 ? inside : { tag: 'span', attributes: around, inside };
  };

export const choiceList =
  (type: 'checkbox' | 'radio'): ElementConverter =>
  (control) => {
    const { id } = control;
    const items = listItemsOf(control);
    const isFlow = (control.choice('repeatlayout') ?? 'table') !== 'table';
    const isAcross = control.choice('repeatdirection') === 'horizontal';
    const columns = Number(control.text('repeatcolumns')) || (isAcross ? items.length : 1);
    const isLabelFirst = control.choice('textalign') === 'left';
    const inside = items.map(({ text, value, isSelected, isEnabled }, index) => {
      const startsRow = index % columns === 0;
      const endsRow = (index + 1) % columns === 0 || index === items.length - 1;
      const attributes = {
        type,
        name: type === 'radio' && id,
        value,
        checked: isSelected,
        disabled: !isEnabled,
      };
      const box = boxWithLabel(control, { id: id && `${id}_${index}`, text, attributes }, isLabelFirst);
      return isFlow
        ? [startsRow && index > 0 && '<br />', box]
        : [startsRow && '\n<tr>', '<td>', box, '</td>', endsRow && '</tr>'];
    });
    return { tag: isFlow ? 'span' : 'table', attributes: commonAttributes(control), inside };
  };

interface ListItem {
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
