/**
 * Turns an outline into closures that write it. Handlebars' own runtime sets its helpers up anew at every call
 * of a template, which for the dozens of small fragments in a page cost more than all the rest of a render.
 */
import { STEPS } from '../basics/budget.js';
import type { Position } from '../basics/errors.js';
import { ESCAPERS } from '../basics/escapers.js';
import { itemsOf, showsBody, toText } from '../basics/values.js';
import type { Fragment } from '../templates/fragment.js';
import type { BlockNode, ControlNode, Expression, OutlineNode, OutputNode } from '../templates/outline.js';
import { evaluate, evaluateAll, toEvaluator } from './evaluate.js';
import { type DataScope, type Frame, frameOf, itemFrame, type TemplateHost } from './host.js';

export type Renderer = (frame: Frame) => string;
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
