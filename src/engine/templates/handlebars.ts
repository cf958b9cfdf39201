import { runInThisContext } from 'node:vm';
import Handlebars from 'handlebars';
import type { Position } from '../errors.js';
import { frameOf } from '../helpers/frame.js';
import type { DataScope, TemplateHost } from '../helpers/host.js';
import { runtimeHelper } from '../helpers/runtime.js';
import { type ControlNode, type Expression, isControl, type OutlineNode } from './outline.js';

export type Renderer = (host: TemplateHost, scope: DataScope) => string;

/** Private, and stripped of the built-in helpers: each template is given just the ones it uses. */
const handlebars = Handlebars.create();
for (const name of Object.keys(handlebars.helpers)) handlebars.unregisterHelper(name);

/** Compiles an outline. `slots` numbers its control nodes. */
export function toRenderer(
  outline: readonly OutlineNode[],
  slots: ReadonlyMap<ControlNode, number>,
): Renderer {
  if (outline.every((node) => node.kind === 'text' || isControl(node))) return joinParts(outline, slots);

  const writer = new TreeWriter(slots);
  const program = writer.program(outline);
  const helpers = Object.fromEntries([...writer.helpers].map(([key, name]) => [key, runtimeHelper(name)]));
  const knownHelpers = Object.fromEntries(Object.keys(helpers).map((key) => [key, true]));
  // Unlike compile(), precompile() does its work now rather than in the middle of the first render.
  const code = handlebars.precompile(program, {
    knownHelpers,
    knownHelpersOnly: true,
    ignoreStandalone: true,
  });
  const template = handlebars.template(runInThisContext(`(${code as string})`) as TemplateSpecification);
  return (host, scope) =>
    template(undefined, {
      helpers,
      data: frameOf(host, scope),
      allowProtoMethodsByDefault: false,
      allowProtoPropertiesByDefault: false,
    });
}

/** Markup with nothing to evaluate needs no Handlebars call. */
function joinParts(outline: readonly OutlineNode[], slots: ReadonlyMap<ControlNode, number>): Renderer {
  const parts = outline.map((node) =>
    node.kind === 'text' ? node.text : (slots.get(node as ControlNode) ?? -1),
  );
  return (host) => {
    let html = '';
    for (const part of parts) html += typeof part === 'string' ? part : host.renderSlot(part);
    return html;
  };
}

/** Writes an outline as a Handlebars tree in which every value passes through its escaper. */
class TreeWriter {
  /** The helpers used, by their key in the template.  */
  readonly helpers = new Map<string, string>();

  constructor(private readonly slots: ReadonlyMap<ControlNode, number>) {}

  program(nodes: readonly OutlineNode[]): object {
    return { type: 'Program', body: nodes.map((node) => this.#statement(node)), strip: {} };
  }

  #statement(node: OutlineNode): object {
    const tag = { type: 'MustacheStatement', escaped: false, strip: {} };
    switch (node.kind) {
      case 'text':
        return { type: 'ContentStatement', value: node.text, original: '', loc: location(node.at) };
      case 'output':
        return { ...tag, ...this.#call(`escape:${node.escaper ?? 'text'}`, node.at, [node.expression]) };
      case 'block':
        return {
          type: 'BlockStatement',
          ...this.#call(node.helper, node.at, [node.subject]),
          program: this.program(node.body),
          inverse: node.otherwise.length > 0 ? this.program(node.otherwise) : undefined,
          openStrip: {},
          inverseStrip: {},
          closeStrip: {},
        };
      default: {
        const index: Expression = { kind: 'literal', value: this.slots.get(node) ?? -1 };
        return { ...tag, ...this.#call('slot', node.at, [index]) };
      }
    }
  }

  #call(
    helper: string,
    at: Position,
    args: readonly Expression[],
    hash?: ReadonlyMap<string, Expression>,
  ): object {
    const key = `$${helper}`;
    this.helpers.set(key, helper);
    // Handlebars fills a hash in reverse, so reversing it here keeps the author's order.
    const pairs = [...(hash ?? [])]
      .reverse()
      .map(([name, value]) => ({ type: 'HashPair', key: name, value: this.#expression(value, at) }));
    return {
      path: { type: 'PathExpression', data: false, depth: 0, parts: [key], original: key, loc: location(at) },
      params: args.map((argument) => this.#expression(argument, at)),
      hash: pairs.length > 0 ? { type: 'Hash', pairs, loc: location(at) } : undefined,
      loc: location(at),
    };
  }

  #expression(expression: Expression, at: Position): object {
    const loc = location(at);
    if (expression.kind === 'call') {
      return {
        type: 'SubExpression',
        ...this.#call(expression.helper, expression.at, expression.args, expression.hash),
      };
    }
    if (expression.kind === 'literal')
      return { type: literalType(expression.value), value: expression.value, loc };
    const { depth, parts } = expression;
    return { type: 'PathExpression', data: true, depth, parts, original: 'this', loc };
  }
}

function literalType(value: string | number | boolean | null): string {
  if (typeof value === 'string') return 'StringLiteral';
  if (typeof value === 'number') return 'NumberLiteral';
  return value === null ? 'NullLiteral' : 'BooleanLiteral';
}

/** Helpers get this back as `options.loc`. */
function location(at: Position): object {
  return { start: at, end: at };
}
