import type { CallExpression, Expression, PathExpression } from '../templates/outline.js';
import type { Frame } from './host.js';

export type Evaluator = (frame: Frame) => unknown;

const NO_OPTIONS = Object.freeze({});
/** The parts of a path that the step of its tag or helper pays for. */
const FREE_PARTS = 4;
const evaluators = new WeakMap<Expression, Evaluator>();

/** The value of an expression. Controls use this for what they need as a value rather than as markup. */
export function evaluate(expression: Expression, frame: Frame): unknown {
  if (expression.kind === 'literal') return expression.value;
  let evaluator = evaluators.get(expression);
  if (evaluator === undefined) evaluators.set(expression, (evaluator = toEvaluator(expression)));
  return evaluator(frame);
}

export function evaluateAll(
  expressions: ReadonlyMap<string, Expression>,
  frame: Frame,
): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const [name, expression] of expressions) values[name] = evaluate(expression, frame);
  return values;
}

export function toEvaluator(expression: Expression): Evaluator {
  if (expression.kind === 'call') return toCall(expression);
  if (expression.kind === 'path') return toLookup(expression);
  return () => expression.value;
}

/** Only own properties can be read, so nothing leads from data to a prototype or to code. */
function ownProperty(holder: unknown, name: string): unknown {
  const holds = holder !== undefined && holder !== null && Object.hasOwn(holder, name);
  return holds ? (holder as Record<string, unknown>)[name] : undefined;
}

function toLookup({ depth, parts }: PathExpression): Evaluator {
  const [field, ...path] = parts as [keyof Frame, ...string[]];
  const siteField = field === 'root' && path[0] === 'site' ? path.slice(1, 3).join('.') : undefined;
  return (frame) => {
    if (siteField !== undefined) frame.host.context.reads.site.add(siteField);
    if (path.length > FREE_PARTS) frame.host.context.budget.step(path.length / FREE_PARTS);
    let start: Frame | undefined = frame;
    for (let out = 0; out < depth; out++) start = start?.outer;
    let value = start?.[field];
    for (const name of path) value = ownProperty(value, name);
    return value;
  };
}

function toCall({ helper: name, args, hash, at }: CallExpression): Evaluator {
  const evaluateArgs = args.map(toEvaluator);
  return (frame) => {
    const { host } = frame;
    const helper = host.helpers.get(name);
    if (helper === undefined) throw new Error(`The helper "${name}" was compiled but cannot be called.`);
    try {
      const values = evaluateArgs.map((evaluator) => evaluator(frame));
      host.context.budget.step(1 + values.length + hash.size);
      return helper.call(values, hash.size === 0 ? NO_OPTIONS : evaluateAll(hash, frame), host);
    } catch (error) {
      throw host.source.locate(error, at);
    }
  };
}
