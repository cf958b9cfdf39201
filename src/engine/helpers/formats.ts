/** The helpers for numbers and dates. */
import { DateTime } from 'luxon';
import { invalidArgument } from '../basics/errors.js';
import { STEPS } from '../basics/limits.js';
import type { PropertyValues } from '../basics/properties.js';
import { isMissing, toNumber, toText, unusable } from '../basics/values.js';
import { readText, type ValueHelper } from '../evaluation/host.js';

function arithmetic(name: string, operate: (left: number, right: number) => number): ValueHelper {
  return {
    usage: 'a b',
    arity: [2, 2],
    call([left, right]) {
      const result = operate(toNumber(left, name), toNumber(right, name));
      return Number.isFinite(result) ? result : null;
    },
  };
}

function showNumber(
  value: unknown,
  { decimals, currency, locale }: PropertyValues,
  pageLocale: string,
): string {
  const number = toNumber(value, 'number');
  const digits = isMissing(decimals) ? undefined : toNumber(decimals, 'number');
  try {
    return number.toLocaleString(toText(locale) || pageLocale, {
      minimumFractionDigits: digits,
      maximumFractionDigits: digits,
      ...(isMissing(currency) ? {} : { style: 'currency', currency: toText(currency) }),
    });
  } catch (error) {
    throw invalidArgument(`"number" cannot use its options: ${(error as Error).message}.`);
  }
}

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
  throw invalidArgument(problem, PATTERN_FIELDS.includes(lowerCase) ? lowerCase : undefined);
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

export const FORMAT_HELPERS: Record<string, ValueHelper> = {
  add: arithmetic('add', (left, right) => left + right),
  subtract: arithmetic('subtract', (left, right) => left - right),
  multiply: arithmetic('multiply', (left, right) => left * right),
  divide: arithmetic('divide', (left, right) => left / right),
  mod: arithmetic('mod', (left, right) => left % right),
  number: {
    usage: 'value decimals=2 currency="EUR" locale="de"',
    arity: [1, 1],
    options: ['decimals', 'currency', 'locale'],
    checkWritten: ([value], options) => void showNumber(value, options, 'en'),
    call([value], options, host) {
      if (isMissing(value)) return '';
      host.context.budget.step(STEPS.formatting);
      return showNumber(value, options, host.scope.globals.page.locale);
    },
  },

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
      const zone = toText(options.timeZone) || site.timeZone;
      return showDate(value, form, zone, toText(options.locale) || page.locale);
    },
  },
};
