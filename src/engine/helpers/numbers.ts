import { STEPS } from '../basics/budget.js';
import { Fault } from '../basics/errors.js';
import type { PropertyValues } from '../basics/properties.js';
import { isMissing, toNumber, toText } from '../basics/values.js';
import type { ValueHelper } from '../evaluation/host.js';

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
    throw new Fault('invalid-argument', `"number" cannot use its options: ${(error as Error).message}.`);
  }
}

export const NUMBER_HELPERS: Record<string, ValueHelper> = {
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
};
