/** Fields that offer a choice: selects, checkboxes, radio buttons and lists of those. */
import { Control } from '../markup/control.js';
import { type AttributeList, type Content, entriesOf, shown } from '../markup/element.js';
import { leaveSlot } from '../markup/scope.js';
import { commonAttributes } from '../markup/styles.js';
import type { Value } from '../markup/values.js';
import { allElements, textsIn } from '../syntax/nodes.js';
import type { ElementConverter } from './display.js';

export const select: ElementConverter = (control) => {
  const items = listItemsOf(control).filter(({ isEnabled }) => isEnabled);
  const size = control.node.tag === 'asp:listbox' && (control.text('rows') ?? '4');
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
  readonly isLabelFirst: boolean;
}

function boxType({ node }: Control): 'checkbox' | 'radio' {
  return node.tag.startsWith('asp:radio') ? 'radio' : 'checkbox';
}

function boxWithLabel({ scope: { naming }, idMode }: Control, choice: Choice): Content {
  const { id, text, attributes, isLabelFirst } = choice;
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
export function checkable(control: Control): Content {
  const [type, text] = [boxType(control), control.take('text') ?? []];
  const isLabelFirst = control.choice('textalign') === 'left';
  const attributes = {
    type,
    name: type === 'radio' && (control.text('groupname') ?? control.id),
    value: type === 'radio' && control.id,
    checked: control.flag('checked'),
    disabled: !control.flag('enabled', true),
    onclick: control.take('onclick'),
  };
  const around = commonAttributes(control, { isInline: true });
  const inside = boxWithLabel(control, { id: control.id, text, attributes, isLabelFirst });
  return entriesOf(around).length === 0 ? inside : { tag: 'span', attributes: around, inside };
}

export const choiceList: ElementConverter = (control) => {
  const [{ id }, type, items] = [control, boxType(control), listItemsOf(control)];
  const name = type === 'radio' && id;
  const isFlow = (control.choice('repeatlayout') ?? 'table') !== 'table';
  const isAcross = control.choice('repeatdirection') === 'horizontal';
  const columns = Number(control.text('repeatcolumns')) || (isAcross ? items.length : 1);
  const isLabelFirst = control.choice('textalign') === 'left';
  const inside = items.map(({ text, value, isSelected, isEnabled }, index) => {
    const startsRow = index % columns === 0;
    const endsRow = (index + 1) % columns === 0 || index === items.length - 1;
    const attributes = { type, name, value, checked: isSelected, disabled: !isEnabled };
    const box = boxWithLabel(control, { id: id && `${id}_${index}`, text, attributes, isLabelFirst });
    return isFlow
      ? [startsRow && index > 0 && '<br />', box]
      : [startsRow && '\n<tr>', '<td>', box, '</td>', endsRow && '</tr>'];
  });
  return { tag: isFlow ? 'span' : 'table', attributes: commonAttributes(control), inside };
};

interface ListItem {
  readonly text: Value;
  readonly value: Value;
  readonly isSelected: boolean;
  readonly isEnabled: boolean;
}

/** The items that are written out. Those that came from data get a slot. */
export function listItemsOf(list: Control): ListItem[] {
  const { scope, node } = list;
  const source = list.text('datasourceid') ?? list.text('selectmethod') ?? list.text('datatextfield');
  if (source !== undefined) {
    const message = `The items of ${list.id ?? node.name} came from data (${source}). Write them out, or give them from a code-behind.`;
    leaveSlot(scope, node, { code: 'data-control', message });
  }
  return allElements(node.children)
    .filter(({ tag }) => tag === 'asp:listitem')
    .map((child) => {
      const item = new Control(scope, child);
      const inner = textsIn(child).join('').trim();
      const [written, value] = [item.take('text') ?? (inner ? [inner] : undefined), item.take('value')];
      const text = written ?? value ?? [];
      const [isSelected, isEnabled] = [item.flag('selected'), item.flag('enabled', true)];
      return { text, value: value ?? text, isSelected, isEnabled };
    });
}
