/** Fields and buttons. They become server elements, so a post keeps their values and runs their validators. */
import { decodeHTML } from 'entities';
import type { Control } from '../markup/control.js';
import { type AttributeList, writeElement } from '../markup/element.js';
import { commonAttributes, nonEmpty } from '../markup/styles.js';
import { constantOf, type Value, writeValue } from '../markup/values.js';
import { contentOf, type ElementConverter, imageAttributes } from './display.js';
import { listItemsOf } from './list-items.js';

const INPUT_TYPES = new Map([
  ['phone', 'tel'],
  ['datetimelocal', 'datetime-local'],
  ...'password color date datetime email month number range search time url week'
    .split(' ')
    .map((type) => [type, type] as const),
]);

const textBox: ElementConverter = (control) => {
  const { scope, node } = control;
  const [mode = '', rows, columns] = [
    control.choice('textmode'),
    control.text('rows'),
    control.text('columns'),
  ];
  const inner = node.children.flatMap((child) =>
    child.kind === 'text' && control.hasContent ? decodeHTML(child.text) : [],
  );
  const text = nonEmpty(control.take('text') ?? inner);
  const limits: AttributeList = [
    ['maxlength', control.text('maxlength')?.replace(/^0$/, '') || undefined],
    ['readonly', control.flag('readonly')],
  ];
  const common = commonAttributes(control, { isField: true });
  if (mode === 'multiline') {
    const attributes: AttributeList = [
      ['rows', rows ?? '2'],
      ['cols', columns ?? '20'],
      ...limits,
      ...common,
    ];
    return {
      tag: 'textarea',
      attributes,
      asServer: [],
      inside() {
        writeValue(scope, text ?? [], 'text');
      },
    };
  }
  // A password was never written into the page.
  const own: AttributeList = [['value', mode !== 'password' && text], ['size', columns], ...limits];
  return {
    tag: 'input',
    attributes: [...common, ['type', INPUT_TYPES.get(mode) ?? 'text'], ...own],
    asServer: [],
  };
};

function validation(control: Control): AttributeList {
  return [
    ['causesvalidation', !control.flag('causesvalidation', true) && 'false'],
    ['validationgroup', control.text('validationgroup')],
  ];
}

/** A button that posted to another page leads there. */
function clickOf(control: Control): { onclick: Value | string | undefined; leadsAway: boolean } {
  const [script, url] = [control.take('onclientclick'), constantOf(control.url('postbackurl'))];
  if (url === undefined) return { onclick: nonEmpty(script), leadsAway: false };
  return { onclick: `location.href = ${JSON.stringify(url)}; return false;`, leadsAway: true };
}

const button: ElementConverter = (control) => {
  const [asServer, { onclick, leadsAway }, text] = [
    validation(control),
    clickOf(control),
    control.take('text'),
  ];
  const own: AttributeList = [
    ['type', leadsAway ? 'button' : 'submit'],
    ['value', text ?? ''],
    ['onclick', onclick],
  ];
  return { tag: 'input', attributes: [...own, ...commonAttributes(control, { isField: true })], asServer };
};

const imageButton: ElementConverter = (control) => {
  const [asServer, { onclick }, own] = [validation(control), clickOf(control), imageAttributes(control)];
  return {
    tag: 'input',
    attributes: [
      ['type', 'image'],
      ...own,
      ['onclick', onclick],
      ...commonAttributes(control, { isField: true }),
    ],
    asServer,
  };
};

const linkButton: ElementConverter = (control) => {
  const own: AttributeList = [
    ['onclick', nonEmpty(control.take('onclientclick'))],
    ['href', control.url('postbackurl') ?? '#'],
  ];
  const inside = contentOf(control);
  return { tag: 'a', attributes: [...commonAttributes(control, { isInline: true }), ...own], inside };
};

const select =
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

const choiceList =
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

export const INPUT_ELEMENTS: Readonly<Record<string, ElementConverter>> = {
  'asp:textbox': textBox,
  'asp:button': button,
  'asp:imagebutton': imageButton,
  'asp:linkbutton': linkButton,
  'asp:dropdownlist': select(false),
  'asp:listbox': select(true),
  'asp:checkboxlist': choiceList('checkbox'),
  'asp:radiobuttonlist': choiceList('radio'),
  'asp:hiddenfield': (control) => ({
    tag: 'input',
    attributes: [
      ['type', 'hidden'],
      ['value', control.take('value')],
    ],
    asServer: [],
  }),
  'asp:fileupload': (control) => {
    const own: AttributeList = [
      ['type', 'file'],
      ['multiple', control.flag('allowmultiple')],
    ];
    return {
      tag: 'input',
      attributes: [...own, ...commonAttributes(control, { isField: true })],
      asServer: [],
    };
  },
};
