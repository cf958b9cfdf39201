import { isMissing, isTruthy, maybeNumber, toList, toText } from '../basics/values.js';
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

export const LOGIC_HELPERS: Record<string, ValueHelper> = {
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
};
