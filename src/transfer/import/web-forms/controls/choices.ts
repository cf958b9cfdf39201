/** Fields that offer a choice: selects, checkboxes, radio buttons and lists of those. */
import type { Control } from '../markup/control.js';
import { type AttributeList, writeElement } from '../markup/element.js';
import { commonAttributes } from '../markup/styles.js';
import { type Value, writeValue } from '../markup/values.js';
import type { ElementConverter } from './display.js';
import { listItemsOf } from './list-items.js';

export const select =
  (isListBox: boolean): ElementConverter =>
  (control) => {
    const { scope } = control;
    const items = listItemsOf(control).filter(({ isEnabled }) => isEnabled);
    const own: AttributeList = [
      ['size', isListBox && (control.text('rows') ?? '4')],
      ['multiple', control.choice('selectionmode') === 'multiple'],
    ];
    return {
      tag: 'select',
      attributes: [...own, ...commonAttributes(control, { isField: true })],
      asServer: [],
      inside() {
        for (const { text, value, isSelected } of items) {
          scope.out.html('\n');
          writeElement(scope, {
            tag: 'option',
            attributes: [
              ['selected', isSelected],
              ['value', value],
            ],
            inside() {
              writeValue(scope, text, 'text');
            },
          });
        }
      },
    };
  };

interface Choice {
  readonly id: string | undefined;
  readonly text: Value;
  readonly attributes: AttributeList;
}

function writeChoice(control: Control, { id, text, attributes }: Choice, isLabelFirst: boolean): void {
  const { scope, idMode } = control;
  const writeLabel = (): void => {
    const target = id && scope.naming.clientId(id, idMode);
    const asServer = scope.naming.around.containers === undefined ? [] : undefined;
    if (text.length > 0)
      writeElement(scope, {
        tag: 'label',
        attributes: [['for', target]],
        asServer,
        inside() {
          writeValue(scope, text, 'html');
        },
      });
  };
  if (isLabelFirst) writeLabel();
  writeElement(scope, { tag: 'input', control: { id, idMode, isHidden: false }, attributes, asServer: [] });
  if (!isLabelFirst) writeLabel();
}

/** The span around a box and its label is written only if it has attributes. */
export const writeCheckable =
  (type: 'checkbox' | 'radio') =>
  (control: Control): void => {
    const [text, isLabelFirst] = [control.take('text') ?? [], control.choice('textalign') === 'left'];
    const attributes: AttributeList = [
      ['type', type],
      ['name', type === 'radio' && (control.text('groupname') ?? control.id)],
      ['value', type === 'radio' && control.id],
      ['checked', control.flag('checked')],
      ['disabled', !control.flag('enabled', true)],
      ['onclick', control.take('onclick')],
    ];
    const around = commonAttributes(control, { isInline: true }).filter(([, value]) => Boolean(value));
    const inside = (): void => {
      writeChoice(control, { id: control.id, text, attributes }, isLabelFirst);
    };
    if (around.length === 0) inside();
    else writeElement(control.scope, { tag: 'span', attributes: around, inside });
  };

export const choiceList =
  (type: 'checkbox' | 'radio'): ElementConverter =>
  (control) => {
    const { scope, id } = control;
    const items = listItemsOf(control);
    const [isFlow, isAcross] = [
      (control.choice('repeatlayout') ?? 'table') !== 'table',
      control.choice('repeatdirection') === 'horizontal',
    ];
    const columns = Number(control.text('repeatcolumns')) || (isAcross ? items.length : 1);
    const isLabelFirst = control.choice('textalign') === 'left';
    return {
      tag: isFlow ? 'span' : 'table',
      attributes: commonAttributes(control),
      inside() {
        for (const [index, { text, value, isSelected, isEnabled }] of items.entries()) {
          const [startsRow, endsRow] = [
            index % columns === 0,
            (index + 1) % columns === 0 || index === items.length - 1,
          ];
          scope.out.html(
            isFlow ? (startsRow && index > 0 ? '<br />' : '') : `${startsRow ? '\n<tr>' : ''}<td>`,
          );
          const attributes: AttributeList = [
            ['type', type],
            ['name', type === 'radio' && id],
            ['value', value],
            ['checked', isSelected],
            ['disabled', !isEnabled],
          ];
          writeChoice(control, { id: id && `${id}_${index}`, text, attributes }, isLabelFirst);
          scope.out.html(isFlow ? '' : `</td>${endsRow ? '</tr>' : ''}`);
        }
      },
    };
  };
