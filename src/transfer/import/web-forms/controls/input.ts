/** Fields and buttons. They become server elements, so a post keeps their values and runs their validators. */
import { decodeHTML } from 'entities';
import type { Control } from '../markup/control.js';
import type { AttributeList } from '../markup/element.js';
import { commonAttributes, nonEmpty } from '../markup/styles.js';
import { constantOf, type Value, writeValue } from '../markup/values.js';
import { choiceList, select } from './choices.js';
import { contentOf, type ElementConverter, imageAttributes } from './display.js';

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
