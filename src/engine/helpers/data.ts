/** The helpers that compare, choose and build values. */
import {
  isDate,
  isMissing,
  isTruthy,
  maybeNumber,
  ownProperty,
  toList,
  toNumber,
  toText,
} from '../basics/values.js';
import { readText, type TemplateHost, type ValueHelper } from '../evaluation/host.js';

/** By number when one side is a number and the other is or spells one; otherwise as text. NaN if neither. */
function compare(left: unknown, right: unknown, host: TemplateHost): number {
  if (typeof left === 'number' || typeof right === 'number') {
    return (maybeNumber(left) ?? NaN) - (maybeNumber(right) ?? NaN);
  }
  if ([left, right].some((side) => typeof side === 'object' && side !== null))
    return left === right ? 0 : NaN;
  const [first, second] = [readText(left, host), readText(right, host)];
  return first === second ? 0 : first < second ? -1 : 1;
}

function comparison(holds: (order: number) => boolean): ValueHelper {
  return { usage: 'a b', arity: [2, 2], call: ([left, right], _, host) => holds(compare(left, right, host)) };
}

/** Escaped so that the text is inert in a script, even if its author wraps it in quotes of their own. */
const ACTIVE_IN_SCRIPT = /["\\<>&'`$()=*+;{}[\]\u2028\u2029\p{Cc}\p{Cs}]/gu;

function jsonString(text: string, host: TemplateHost): string {
  const escape = (sign: string): string => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `"${readText(text, host).replace(ACTIVE_IN_SCRIPT, escape)}"`;
}

/** Walks the value itself, since a template can build one that is small in memory and vast as text. */
function toJson(value: unknown, host: TemplateHost): string {
  if (typeof value === 'string' || typeof value === 'bigint' || isDate(value))
    return jsonString(toText(value), host);
  if (typeof value === 'function' || typeof value === 'symbol') return 'null';
  if (typeof value !== 'object' || value === null) return JSON.stringify(value ?? null);
  const { budget } = host.context;
  const isList = Array.isArray(value);
  let members = '';
  budget.enter();
  for (const [key, item] of Object.entries(value)) {
    if (item === undefined && !isList) continue;
    members += (members === '' ? '' : ',') + (isList ? '' : `${jsonString(key, host)}:`) + toJson(item, host);
    budget.step();
    budget.checkOutput(members.length);
  }
  budget.leave();
  return isList ? `[${members}]` : `{${members}}`;
}

export const DATA_HELPERS: Record<string, ValueHelper> = {
  eq: comparison((order) => order === 0),
  ne: comparison((order) => order !== 0),
  lt: comparison((order) => order < 0),
  lte: comparison((order) => order <= 0),
  gt: comparison((order) => order > 0),
  gte: comparison((order) => order >= 0),
  and: { usage: 'a b …', arity: [2, Infinity], call: (args) => args.every(isTruthy) },
  or: { usage: 'a b …', arity: [2, Infinity], call: (args) => args.some(isTruthy) },
  not: { usage: 'value', arity: [1, 1], call: ([value]) => !isTruthy(value) },
  default: {
    usage: 'value fallback …',
    arity: [2, Infinity],
    call: (args) => args.find((value) => !isMissing(value)),
  },
  choose: {
    usage: 'condition a b',
    arity: [2, 3],
    call: ([condition, yes, no]) => (isTruthy(condition) ? yes : no),
  },
  includes: {
    usage: 'listOrText value',
    arity: [2, 2],
    call([whole, part], _, host) {
      if (!Array.isArray(whole)) return readText(whole, host).includes(readText(part, host));
      host.context.budget.step(whole.length);
      return toList(whole).some((item) => compare(item, part, host) === 0);
    },
  },
  filled: {
    usage: '"placeholder"',
    arity: [0, 1],
    call: ([name], _, host) => host.isFilled(toText(name ?? host.scope.numbered?.name)),
  },

  json: { usage: 'value', arity: [1, 1], call: ([value], _, host) => toJson(value, host) },
  list: { usage: 'a b …', arity: [0, Infinity], call: (args) => args },
  object: { usage: 'name=value …', arity: [0, 0], options: 'any', call: (_, fields) => fields },
  length: {
    usage: 'listOrText',
    arity: [1, 1],
    call: ([value]) => (Array.isArray(value) ? value.length : toText(value).length),
  },
  lookup: {
    usage: 'listOrObject key',
    arity: [2, 2],
    call: ([holder, key], _, host) =>
      typeof holder === 'object' ? ownProperty(holder, readText(key, host)) : undefined,
  },
  slice: {
    usage: 'list start end',
    arity: [2, 3],
    call([list, start, end], _, host) {
      const items = toList(list);
      host.context.budget.step(items.length);
      return items.slice(toNumber(start, 'slice'), end === undefined ? undefined : toNumber(end, 'slice'));
    },
  },
  range: {
    usage: 'first last',
    arity: [2, 2],
    call([from, to], _, host) {
      const first = Math.trunc(toNumber(from, 'range'));
      const length = Math.max(0, Math.trunc(toNumber(to, 'range')) - first + 1);
      host.context.budget.step(length);
      return Array.from({ length }, (_item, index) => first + index);
    },
  },
};
