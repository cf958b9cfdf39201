import { quoted } from '../../conversion/template-writer.js';

/** .NET's formats of one letter, and the methods that stand for them. */
const STYLES = new Map([
  ['d', 'short'],
  ['D', 'full'],
  ['t', 'time'],
  ['T', 'time'],
  ['', 'datetime'],
  ['f', 'datetime'],
  ['F', 'datetime'],
  ['g', 'datetime'],
  ['G', 'datetime'],
  ['y', 'MMMM yyyy'],
  ['Y', 'MMMM yyyy'],
  ['s', 'iso'],
]);
const FIELDS = new Map([
  ['dddd', 'EEEE'],
  ['ddd', 'EEE'],
  ['tt', 'a'],
  ['yyy', 'yyyy'],
  ...'yyyy yy MMMM MMM MM M dd d HH H hh h mm ss'.split(' ').map((field) => [field, field] as const),
]);

/** The call that shows a date in a format of .NET. Undefined for a format that has no counterpart. */
export function dateExpression(date: string, format: string): string | undefined {
  const parts = format.replace(/^%/, '').match(/'[^']*'|([a-z])\1*|[^a-z']+/gi) ?? [];
  const translated = parts.map((part) => (/^[a-z]/i.test(part) ? FIELDS.get(part) : part));
  const isPattern = format.length > 1 && format.length < 60 && !translated.includes(undefined);
  const form = STYLES.get(format) ?? (isPattern ? translated.join('') : undefined);
  return form === undefined ? undefined : `(date ${date} ${quoted(form)})`;
}
