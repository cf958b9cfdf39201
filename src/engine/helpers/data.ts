import { isDate, toList, toNumber, toText } from '../basics/values.js';
import { readText, type TemplateHost, type ValueHelper } from '../evaluation/host.js';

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
    call([holder, key], _, host) {
      const name = readText(key, host);
      const holds = typeof holder === 'object' && holder !== null && Object.hasOwn(holder, name);
      return holds ? (holder as Record<string, unknown>)[name] : undefined;
    },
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
