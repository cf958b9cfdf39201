import type { Frame } from '../helpers/frame.js';
import { callHelper } from '../helpers/runtime.js';
import type { Expression } from './outline.js';

/** The value of an expression. Controls use this for what they need as a value rather than as markup. */
export function evaluate(expression: Expression, frame: Frame): unknown {
  if (expression.kind === 'literal') return expression.value;
  if (expression.kind === 'call') {
    const args = expression.args.map((argument) => evaluate(argument, frame));
    return callHelper(expression.helper, args, evaluateAll(expression.hash, frame), frame, expression.at);
  }
  let start: Frame | undefined = frame;
  for (let depth = expression.depth; depth > 0; depth--) start = start?._parent;
  return expression.parts.reduce(ownProperty, start);
}

export function evaluateAll(
  expressions: ReadonlyMap<string, Expression>,
  frame: Frame,
): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const [name, expression] of expressions) values[name] = evaluate(expression, frame);
  return values;
}

export function ownProperty(holder: unknown, name: string): unknown {
  const holds = holder !== undefined && holder !== null && Object.hasOwn(holder, name);
  return holds ? (holder as Record<string, unknown>)[name] : undefined;
}

/** Whether it asks what a placeholder renders to, which is not settled before render. */
export function readsOutput(expression: Expression): boolean {
  if (expression.kind !== 'call') return false;
  return (
    expression.helper === 'filled' || [...expression.args, ...expression.hash.values()].some(readsOutput)
  );
}
