import { DateTime } from 'luxon';
import { STEPS } from '../basics/budget.js';
import { Fault } from '../basics/errors.js';
import { isMissing, toText, unusable } from '../basics/values.js';
import { readText, type ValueHelper } from '../evaluation/host.js';

const STYLES = new Map<string, Intl.DateTimeFormatOptions>([
  ['short', { dateStyle: 'short' }],
  ['medium', { dateStyle: 'medium' }],
  ['long', { dateStyle: 'long' }],
  ['full', { dateStyle: 'full' }],
  ['time', { timeStyle: 'short' }],
  ['datetime', { dateStyle: 'medium', timeStyle: 'short' }],
]);
const SAMPLE = '2030-01-31';
const LONGEST_PATTERN = 100;
const PATTERN_FIELDS = 'yyyy yy MMMM MMM MM M dd d EEEE EEE HH H hh h mm ss a ZZZZ ZZ'.split(' ');

/** Other libraries give letters such as YYYY and DD other meanings, so a guess would print a wrong date. */
function checkPattern(pattern: string): void {
  const fields = pattern.replace(/'[^']*'/g, ' ').match(/([a-z])\1*/gi) ?? [];
  const unknown = fields.find((field) => field !== 'T' && !PATTERN_FIELDS.includes(field));
  if (unknown === undefined) return;
  const problem =
    `"${unknown}" is not part of a date pattern. Use a style (${[...STYLES.keys(), 'iso'].join(', ')}), ` +
    `or a pattern of ${PATTERN_FIELDS.join(' ')} with other letters in single quotes.`;
  const lowerCase = unknown.toLowerCase();
  throw new Fault('invalid-argument', problem, PATTERN_FIELDS.includes(lowerCase) ? lowerCase : undefined);
}

function format(date: DateTime<true>, form: string): string {
  if (form === 'iso') return date.toISO({ suppressMilliseconds: true });
  const style = STYLES.get(form);
  if (style !== undefined) return date.toLocaleString(style);
  checkPattern(form);
  // Luxon reads a bare T as the time; people write it for the T of ISO 8601.
  return date.toFormat(form.replace(/'[^']*'|T/g, (part) => (part === 'T' ? "'T'" : part)));
}

function showDate(value: unknown, form: string, zone: string, locale: string): string {
  const text = toText(value);
  const date = /^\d{4}-.{0,40}$/.test(text) ? DateTime.fromISO(text, { zone, locale }) : undefined;
  if (date?.invalidReason === 'unsupported zone')
    throw unusable('date', 'a time zone such as Europe/Oslo', zone);
  if (date?.isValid !== true) throw unusable('date', 'an ISO 8601 date such as 2030-01-31', value);
  if (form.length > LONGEST_PATTERN)
    throw unusable('date', `a pattern of up to ${LONGEST_PATTERN} characters`, form);
  try {
    return format(date, form);
  } catch (error) {
    throw error instanceof RangeError ? unusable('date', 'a locale such as en-GB', locale) : error;
  }
}

export const DATE_HELPERS: Record<string, ValueHelper> = {
  now: { usage: '', arity: [0, 0], call: (_args, _options, host) => host.context.readClock() },
  date: {
    usage: 'value "long" timeZone="Europe/Oslo" locale="nb"',
    arity: [1, 2],
    options: ['timeZone', 'locale'],
    checkWritten([value = SAMPLE, form], { timeZone, locale }) {
      if (isMissing(value)) return;
      showDate(value, toText(form ?? 'long'), toText(timeZone) || 'UTC', toText(locale) || 'en');
    },
    call([value, styleOrPattern], options, host) {
      if (isMissing(value)) return '';
      const form = readText(styleOrPattern ?? 'long', host);
      host.context.budget.step(STEPS.formatting * (1 + form.length / 8));
      const { page, site } = host.scope.globals;
      host.context.reads.site.add('timeZone');
      return showDate(
        value,
        form,
        toText(options.timeZone) || site.timeZone,
        toText(options.locale) || page.locale,
      );
    },
  },
};
