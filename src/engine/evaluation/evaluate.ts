/**
 * Turns expressions and outlines into closures. Handlebars' own runtime sets its helpers up anew at every call of a
 * template, which for the dozens of small fragments in a page cost more than all the rest of a render.
 */
import type { Position } from '../basics/errors.js';
import { ESCAPERS } from '../basics/escapers.js';
import { STEPS } from '../basics/limits.js';
import { itemsOf, ownProperty, showsBody, toText } from '../basics/values.js';
import type { Fragment } from '../templates/fragment.js';
import type {
  BlockNode,
  CallExpression,
  ControlNode,
  Expression,
  OutlineNode,
  OutputNode,
  PathExpression,
} from '../templates/outline.js';
import {
  type DataScope,
  type Frame,
  frameOf,
  itemFrame,
  type TemplateHost,
  type ValueHelper,
} from './host.js';

type Evaluator = (frame: Frame) => unknown;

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

function evaluateAll(expressions: ReadonlyMap<string, Expression>, frame: Frame): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const [name, expression] of expressions) values[name] = evaluate(expression, frame);
  return values;
}

function toEvaluator(expression: Expression): Evaluator {
  if (expression.kind === 'call') return toCall(expression);
  if (expression.kind === 'path') return toLookup(expression);
  return () => expression.value;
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
  let helper: ValueHelper | undefined;
  return (frame) => {
    const { host } = frame;
    helper ??= host.helpers.get(name);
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

type Renderer = (frame: Frame) => string;
type Slots = ReadonlyMap<ControlNode, number>;

export function renderFragment(fragment: Fragment, host: TemplateHost, scope: DataScope): string {
  fragment.renderer ??= host.context.budget.untimed(() =>
    toRenderer(fragment.outline, new Map(fragment.slots.map(({ node }, index) => [node, index]))),
  );
  return (fragment.renderer as Renderer)(frameOf(host, scope));
}

/** `slots` numbers the outline's control nodes. */
function toRenderer(nodes: readonly OutlineNode[], slots: Slots): Renderer {
  const parts = nodes.map((node): string | Renderer => {
    if (node.kind === 'text') return node.text;
    if (node.kind === 'output') return toOutput(node);
    if (node.kind === 'block') return toBlock(node, slots);
    const index = slots.get(node) ?? -1;
    return ({ host }) => host.renderSlot(index);
  });
  return (frame) => {
    let html = '';
    for (const part of parts) html += typeof part === 'string' ? part : part(frame);
    return html;
  };
}

/** Every value passes through the escaper that was chosen for its place. */
function toOutput({ expression, escaper = 'text', at }: OutputNode): Renderer {
  const [evaluate, escape] = [toEvaluator(expression), ESCAPERS[escaper]];
  return (frame) => {
    const { context, source } = frame.host;
    try {
      const text = toText(evaluate(frame));
      context.budget.handleText(text.length);
      const escaped = escape(text);
      context.budget.checkOutput(escaped.length);
      context.budget.step(Math.abs(escaped.length - text.length) * STEPS.rewriting);
      return escaped;
    } catch (error) {
      throw source.locate(error, at);
    }
  };
}

function toBlock(node: BlockNode, slots: Slots): Renderer {
  const subject = toEvaluator(node.subject);
  const choose = BLOCKS[node.helper];
  const [body, otherwise] = [toRenderer(node.body, slots), toRenderer(node.otherwise, slots)];
  return (frame) => {
    const { context, source } = frame.host;
    try {
      context.budget.enter();
      return choose(subject(frame), frame, body) ?? otherwise(frame);
    } catch (error) {
      throw source.locate(error, node.at);
    } finally {
      context.budget.leave();
    }
  };
}

/** Each gives undefined for its `{{else}}`. */
const BLOCKS: Record<
  BlockNode['helper'],
  (value: unknown, frame: Frame, body: Renderer) => string | undefined
> = {
  if: (value, frame, body) => (showsBody('if', value) ? body(frame) : undefined),
  unless: (value, frame, body) => (showsBody('unless', value) ? body(frame) : undefined),
  with: (value, frame, body) => (showsBody('with', value) ? body(itemFrame(frame, value)) : undefined),
  each(collection, frame, body) {
    const { items, keys } = itemsOf(collection);
    const { budget } = frame.host.context;
    let html = '';
    for (let index = 0; index < items.length; index++) {
      budget.step();
      html += body(itemFrame(frame, items[index], keys?.[index] ?? index, index, items.length));
      budget.checkOutput(html.length);
    }
    return items.length === 0 ? undefined : html;
  },
};

/** The place in a source that made a control: where its errors point, and where its expressions get their values. */
export class Origin {
  constructor(
    private readonly host: TemplateHost,
    readonly scope: DataScope,
    private readonly at: Position,
  ) {}

  evaluate(expression: Expression): unknown {
    return evaluate(expression, frameOf(this.host, this.scope));
  }

  evaluateAll(expressions: ReadonlyMap<string, Expression>): Record<string, unknown> {
    return expressions.size === 0 ? {} : evaluateAll(expressions, frameOf(this.host, this.scope));
  }

  /** For markup that holds no controls. */
  render(fragment: Fragment): string {
    return renderFragment(fragment, this.host, this.scope);
  }

  locate(error: unknown): unknown {
    return this.host.source.locate(error, this.at);
  }
}
