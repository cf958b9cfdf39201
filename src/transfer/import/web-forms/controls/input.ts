/** Fields and buttons. They become server elements, so a post keeps their values and runs their validators. */
import type { Control } from '../markup/control.js';
import { type AttributeList, type Element, shown } from '../markup/element.js';
import { commonAttributes, nonEmpty } from '../markup/styles.js';
import { constantOf, type Value } from '../markup/values.js';
import { textsIn } from '../syntax/nodes.js';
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
  const mode = control.choice('textmode') ?? '';
  const [rows = '2', columns] = [control.text('rows'), control.text('columns')];
  const text = nonEmpty(control.take('text') ?? (control.hasContent ? textsIn(control.node) : []));
  const limits = {
    maxlength: control.text('maxlength')?.replace(/^0$/, '') || undefined,
    readonly: control.flag('readonly'),
  };
  const common = commonAttributes(control, { isField: true });
  if (mode === 'multiline') {
    const attributes = [{ rows, cols: columns ?? '20' }, limits, common];
    return { tag: 'textarea', attributes, asServer: [], inside: shown(text, 'text') };
  }
  // A password was never written into the page.
  const own = { type: INPUT_TYPES.get(mode) ?? 'text', value: mode !== 'password' && text, size: columns };
  return { tag: 'input', attributes: [common, own, limits], asServer: [] };
};

/** An `input` with these attributes before those that all controls have. */
function field(control: Control, own: AttributeList, asServer: AttributeList = []): Element {
  return { tag: 'input', attributes: [own, commonAttributes(control, { isField: true })], asServer };
}

function validation(control: Control): AttributeList {
  return {
    causesvalidation: !control.flag('causesvalidation', true) && 'false',
    validationgroup: control.text('validationgroup'),
  };
}

/** A button that posted to another page leads there. */
function clickOf(control: Control): { onclick: Value | undefined; leadsAway: boolean } {
  const [script, url] = [control.take('onclientclick'), constantOf(control.url('postbackurl'))];
  if (url === undefined) return { onclick: nonEmpty(script), leadsAway: false };
  return { onclick: [`location.href = ${JSON.stringify(url)}; return false;`], leadsAway: true };
}

const button: ElementConverter = (control) => {
  const { onclick, leadsAway } = clickOf(control);
  const own = { type: leadsAway ? 'button' : 'submit', value: control.take('text') ?? '', onclick };
  return field(control, own, validation(control));
};

const imageButton: ElementConverter = (control) => {
  const { onclick } = clickOf(control);
  return field(control, [{ type: 'image' }, imageAttributes(control), { onclick }], validation(control));
};

const linkButton: ElementConverter = (control) => ({
  tag: 'a',
  attributes: [
    commonAttributes(control, { isInline: true }),
    { onclick: nonEmpty(control.take('onclientclick')), href: control.url('postbackurl') ?? '#' },
  ],
  inside: contentOf(control),
});

export const INPUT_ELEMENTS: Readonly<Record<string, ElementConverter>> = {
  'asp:textbox': textBox,
  'asp:button': button,
  'asp:imagebutton': imageButton,
  'asp:linkbutton': linkButton,
  'asp:dropdownlist': select,
  'asp:listbox': select,
  'asp:checkboxlist': choiceList,
  'asp:radiobuttonlist': choiceList,
  'asp:hiddenfield': (control) => ({
    tag: 'input',
    attributes: { type: 'hidden', value: control.take('value') },
    asServer: [],
  }),
  'asp:fileupload': (control) => field(control, { type: 'file', multiple: control.flag('allowmultiple') }),
};
