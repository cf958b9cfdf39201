/** A field with no validator is held to its own attributes, as far as a browser would hold it to them. */
import { isShown } from '../tree/control-state.js';
import { contextOf } from '../controls/tree.js';
import { isDisabled } from './form-member.js';
import { fingerprintOf } from './form-state.js';
import type { HtmlField } from './html-field.js';
import { HtmlInput } from './html-input.js';
import { meetsRules } from './rules.js';

const LENGTHS = ['required', 'minlength', 'maxlength'];
const BOUNDS = ['required', 'type', 'min', 'max', 'step'];
const TEXT = [...LENGTHS, 'type', 'pattern'];

/** The attributes that count, by an input's type or another field's tag. Any other type is text. */
const RULES_OF = new Map<string, readonly string[]>([
  ['hidden', []],
  ['color', ['type']],
  ['textarea', LENGTHS],
  ...['select', 'checkbox', 'radio', 'file'].map((kind) => [kind, ['required']] as const),
  ...['number', 'range', 'date', 'month', 'week', 'time', 'datetime-local'].map(
    (kind) => [kind, BOUNDS] as const,
  ),
]);

/** What rules are held against. An unchecked box has no value, and a radio button has that of its group. */
export function valueToCheck(field: HtmlField): string {
  if (!(field instanceof HtmlInput) || !['checkbox', 'radio'].includes(field.type)) return field.value;
  return groupOf(field).find((one) => (one as HtmlInput).checked)?.value ?? '';
}

/** The field, and with a radio button the others of its group. */
export function groupOf(field: HtmlField): readonly HtmlField[] {
  const isRadio = field instanceof HtmlInput && field.type === 'radio';
  return isRadio ? contextOf(field).forms.radiosLike(field) : [field];
}

export function breaksOwnRules(field: HtmlField): boolean {
  const [fingerprint] = contextOf(field).postBack?.recordOf(field)?.[1] ?? [];
  if (fingerprint === undefined || !isShown(field) || isDisabled(field)) return false;
  const { attributes } = field;
  const kind = field instanceof HtmlInput ? field.type : field.tagName;
  const rules = RULES_OF.get(kind) ?? TEXT;
  // Without a least value, browsers count steps from the value that the field was shown with.
  const hasOwnBase = !attributes.has('min') && fingerprint !== fingerprintOf(['']);
  const rule = (name: string): string | undefined => {
    if (name === 'step' && hasOwnBase) return 'any';
    return rules.includes(name) ? attributes.get(name) : undefined;
  };
  const value = valueToCheck(field);
  const parts = kind === 'email' && attributes.has('multiple') ? value.split(/\s*,\s*/) : [value];
  return !parts.every((part) => meetsRules(part, rule));
}
