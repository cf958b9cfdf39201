import { compilePattern, Fault } from '../../../../engine/index.js';
import type { Control } from '../markup/control.js';
import { type AttributeList, type Content, converted, shown } from '../markup/element.js';
import { idModeOf } from '../markup/naming.js';
import { canBeServerElement, leaveSlot, type Scope } from '../markup/scope.js';
import { commonAttributes, nonEmpty } from '../markup/styles.js';
import { allElements, attributeOf } from '../syntax/nodes.js';

const FIELD = /^(?:asp:(?:textbox|dropdownlist|listbox|fileupload|radiobuttonlist)|input|select|textarea)$/;

const BOUNDS = new Map([
  ['greaterthanequal', 'min'],
  ['lessthanequal', 'max'],
]);

/** The native rule for each kind of validator. Undefined if there is none. */
const RULES: Readonly<Record<string, (control: Control) => AttributeList | undefined>> = {
  'asp:requiredfieldvalidator': (control) => {
    const unchosen = control.text('initialvalue')?.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
    return { required: true, pattern: unchosen && usable(`(?!${unchosen}$).*`) };
  },
  'asp:regularexpressionvalidator': (control) => {
    const pattern = usable(control.text('validationexpression'));
    return pattern === undefined ? undefined : { pattern };
  },
  'asp:rangevalidator': (control) => {
    const numeric = numericRule(control);
    return numeric && [numeric, { min: control.text('minimumvalue'), max: control.text('maximumvalue') }];
  },
  'asp:comparevalidator': (control) => {
    const [operator = 'equal', bound] = [control.choice('operator'), control.text('valuetocompare')];
    const other = fieldId(control.scope, control.text('controltocompare'));
    if (operator === 'equal' && other !== undefined) return { equals: other };
    const numeric = numericRule(control);
    if (operator === 'datatypecheck') return numeric;
    const side = BOUNDS.get(operator);
    return side === undefined || bound === undefined ? undefined : numeric && [numeric, { [side]: bound }];
  },
};

export function isValidator(tag: string): boolean {
  return /^asp:\w+validator$/.test(tag);
}

export function validator(control: Control): Content {
  const { scope, node } = control;
  const [target, rules] = [fieldId(scope, control.text('controltovalidate')), RULES[node.tag]?.(control)];
  if (target === undefined || rules === undefined || !canBeServerElement(scope)) {
    const message = `${control.id ?? node.name} has no native counterpart, so its check is not made. Write it as an <mp:Validator> with onservervalidate.`;
    leaveSlot(scope, node, { code: 'unsupported-control', message });
    return undefined;
  }
  const [text, message] = [nonEmpty(control.take('text')), control.take('errormessage')];
  const group = { validationgroup: control.text('validationgroup') };
  return {
    tag: 'mp:Validator',
    // Without an id it cannot clash with another, which would leave it a plain element that is always shown.
    control: { isHidden: !control.flag('enabled', true) },
    attributes: [{ for: target }, rules, group, commonAttributes(control)],
    asServer: [],
    inside:
      control.hasContent && message === undefined ? converted(node.children) : shown(message ?? text, 'html'),
  };
}

export function validationSummary(control: Control): Content {
  const inside = shown(control.take('headertext'), 'html');
  if (!control.flag('showsummary', true) || !canBeServerElement(control.scope)) return undefined;
  return { tag: 'mp:ValidationSummary', attributes: commonAttributes(control), asServer: [], inside };
}

function fieldId({ file, naming }: Scope, id = ''): string | undefined {
  const field = file.elementWithId(id);
  if (field === undefined || !FIELD.test(field.tag)) return undefined;
  const isList = field.tag === 'asp:radiobuttonlist';
  if (isList && !allElements(field.children).some(({ tag }) => tag === 'asp:listitem')) return undefined;
  // The first button of a list stands for its group.
  const own = (attributeOf(field, 'id') ?? id) + (isList ? '_0' : '');
  return naming.identity(own, idModeOf(attributeOf(field, 'clientidmode'))).id;
}

function numericRule(control: Control): AttributeList | undefined {
  const step = control.lookUp('type', { integer: '1', double: 'any', currency: 'any' });
  return step === undefined ? undefined : { type: 'number', step };
}

/** .NET lets any sign be escaped, and JavaScript's strict patterns only some. */
function usable(written: string | undefined): string | undefined {
  const pattern = written?.replace(/\\([^])/g, (escape, sign: string) =>
    /[\w\\^$.*+?()[\]{}|/]/.test(sign) ? escape : `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  try {
    if (pattern !== undefined) compilePattern(pattern);
    return pattern;
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}
