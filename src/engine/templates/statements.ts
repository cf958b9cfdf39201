import { Fault, invalidArgument } from '../basics/errors.js';
import { checkControlId, toName } from '../basics/names.js';
import { type ExpressionReader, STRUCTURE_HELPERS, type Surroundings } from './expressions.js';
import {
  type BlockStatement,
  type Call,
  calleeOf,
  type Content,
  type Mustache,
  positionOf,
  type Program,
  type Statement,
} from './handlebars.js';
import {
  BLOCK_HELPERS,
  type BlockNode,
  type ComponentNode,
  type Expression,
  type Identity,
  type NumberedNode,
  type OutlineNode,
  type PlaceholderNode,
  type TextNode,
  textNode,
} from './outline.js';
import type { Source } from './source.js';
import { readClientIdMode } from './tags.js';

const PLACEHOLDER_OPTIONS = ['inherit', 'idPrefix'];

export const TOP_LEVEL: Surroundings = { subjects: [], numbered: false };

/**
 * The allow-list for statements: turns Handlebars' syntax tree into an outline, and refuses all else. `read` gives a
 * Fault the place of its statement.
 */
export class StatementReader {
  /** In source order. */
  readonly declarations: (PlaceholderNode | NumberedNode)[] = [];
  readonly components: ComponentNode[] = [];

  constructor(
    private readonly source: Source,
    readonly expressions: ExpressionReader,
    private readonly role: 'root' | 'nested' | 'other',
  ) {}

  read(program: Program | undefined, around: Surroundings): OutlineNode[] {
    return (program?.body ?? []).flatMap((statement) =>
      this.source.checkAt(positionOf(statement), () => this.#statement(statement, around)),
    );
  }

  /** The quoted name that `placeholder`, `content` and `component` begin with. */
  literalName(call: Call): string {
    const [first, ...others] = call.params;
    const helper = calleeOf(call) ?? '';
    const strayOptions =
      helper !== 'component' &&
      call.hash?.pairs.some(({ key }) => helper !== 'placeholder' || !PLACEHOLDER_OPTIONS.includes(key)) ===
        true;
    if (first?.type === 'StringLiteral' && others.length === 0 && !strayOptions) return String(first.value);
    const example = first?.type === 'PathExpression' ? first.original : 'name';
    throw invalidArgument(`"${helper}" takes one name, written out in quotes: ${helper} "${example}".`);
  }

  /** The body of a block that has neither `{{else}}` nor `as |name|`. */
  plainBody(tag: Mustache | BlockStatement): Program | undefined {
    if (tag.type === 'MustacheStatement') return undefined;
    if (tag.inverse === undefined && tag.program?.blockParams === undefined) return tag.program;
    throw invalidArgument(`{{#${calleeOf(tag) ?? ''}}} takes neither {{else}} nor "as |name|".`);
  }

  #statement(statement: Statement, around: Surroundings): OutlineNode[] {
    switch (statement.type) {
      case 'ContentStatement':
        return statement.value === '' ? [] : [this.#text(statement)];
      case 'CommentStatement':
        return [];
      case 'MustacheStatement':
      case 'BlockStatement':
        return this.#tag(statement, around);
      case 'PartialStatement':
      case 'PartialBlockStatement':
        throw new Fault('forbidden-syntax', 'Partials are not available. Use {{component "name"}}.');
      case 'Decorator':
      case 'DecoratorBlock':
        throw new Fault('forbidden-syntax', 'Decorators and inline partials are not available.');
    }
  }

  #text(content: Content): TextNode {
    const trimmed = content.original.search(/\S|$/) - content.value.search(/\S|$/);
    return textNode(content.value, this.source.advance(positionOf(content), trimmed));
  }

  #tag(tag: Mustache | BlockStatement, around: Surroundings): OutlineNode[] {
    if (tag.type === 'MustacheStatement' && !tag.escaped) {
      const problem =
        'Raw output is not available: use two braces. HTML belongs in a placeholder or a component.';
      throw new Fault('forbidden-syntax', problem);
    }
    const name = calleeOf(tag);
    if (name === 'placeholder') return [this.#placeholder(tag, around)];
    if (name === 'placeholders') return [this.#numbered(tag, around)];
    if (name === 'content' && (tag.type === 'BlockStatement' || tag.params.length > 0))
      throw this.#strayContent();
    if (tag.type === 'BlockStatement') return name === 'raw' ? this.#raw(tag) : [this.#block(tag, around)];
    if (name === 'component') return [this.#component(tag, around)];
    return [{ kind: 'output', expression: this.expressions.readTag(tag, around), at: positionOf(tag) }];
  }

  #block(block: BlockStatement, around: Surroundings): BlockNode {
    const helper = BLOCK_HELPERS.find((name) => name === calleeOf(block));
    if (helper === undefined)
      throw this.expressions.unknownHelper(block, [...BLOCK_HELPERS, ...STRUCTURE_HELPERS]);

    const [subject, ...others] = block.params;
    const options = this.expressions.readHash(block, around);
    const identity = helper === 'each' ? { ...takeIdentity(options), key: takeText(options, 'key') } : {};
    if (subject === undefined || others.length > 0 || options.size > 0) {
      throw invalidArgument(
        `{{#${helper}}} takes exactly one value. A helper inside it needs parentheses: (eq a b).`,
      );
    }
    const aliases = block.program?.blockParams ?? [];
    const mostAliases = { if: 0, unless: 0, with: 1, each: 2 }[helper];
    if (aliases.length > mostAliases || block.inverse?.blockParams !== undefined) {
      throw invalidArgument(`{{#${helper}}} has too many names in "as |…|".`);
    }
    const expression = this.expressions.read(subject, around);
    const fields = helper === 'each' ? this.expressions.itemFieldsOf(expression) : undefined;
    const inside: Surroundings =
      helper === 'each' || helper === 'with'
        ? { ...around, subjects: [...around.subjects, { helper, aliases, fields }] }
        : around;
    return {
      kind: 'block',
      helper,
      subject: expression,
      ...identity,
      body: this.read(block.program, inside),
      otherwise: this.read(block.inverse, around),
      at: positionOf(block),
    };
  }

  #raw(block: BlockStatement): TextNode[] {
    return (this.plainBody(block)?.body ?? []).map((statement) => {
      if (statement.type === 'ContentStatement') return this.#text(statement);
      throw invalidArgument('A raw block is written with four braces: {{{{raw}}}}…{{{{/raw}}}}.');
    });
  }

  #component(tag: Mustache, around: Surroundings): ComponentNode {
    const [name, at] = [this.literalName(tag), positionOf(tag)];
    const properties = this.expressions.readHash(tag, around);
    const node: ComponentNode = { kind: 'component', name, ...takeIdentity(properties), properties, at };
    this.components.push(node);
    return node;
  }

  #placeholder(tag: Mustache | BlockStatement, around: Surroundings): PlaceholderNode {
    const bare = around.numbered && tag.params.length === 0 && tag.hash === undefined;
    this.#checkDeclarable(around.subjects.length > 0 || (around.numbered && !bare));
    const name = bare ? undefined : toName(this.literalName(tag));
    const at = positionOf(tag);
    const options = this.expressions.readHash(tag, around);
    const flag = (option: string, usual: boolean): boolean => {
      const given = options.get(option) ?? { kind: 'literal', value: usual };
      if (given.kind === 'literal' && typeof given.value === 'boolean') return given.value;
      throw invalidArgument(`"${option}" is written out: ${option}=${String(!usual)}.`);
    };
    const [inherits, prefixesIds] = [flag('inherit', false), flag('idPrefix', true)];
    return this.#declare({ kind: 'placeholder', name, inherits, prefixesIds, body: [], at }, tag, around);
  }

  #numbered(tag: Mustache | BlockStatement, around: Surroundings): NumberedNode {
    const at = positionOf(tag);
    this.#checkDeclarable(around.subjects.length > 0 || around.numbered);
    if (tag.params.length > 0 || tag.hash !== undefined) {
      throw invalidArgument(`"placeholders" takes no values: their number is the layout's placeholderCount.`);
    }
    const body: OutlineNode[] =
      tag.type === 'MustacheStatement' ? [{ kind: 'placeholder', body: [], at }] : [];
    const node = this.#declare({ kind: 'numbered', body, at }, tag, { ...around, numbered: true });
    if (tag.type === 'BlockStatement' && this.declarations.at(-1) === node) {
      const problem = 'A {{#placeholders}} block needs a bare {{placeholder}} to mark where each one goes.';
      throw new Fault('placeholders-not-placed', problem);
    }
    return node;
  }

  /** Lists the node before reading its body, so that declarations stay in source order. */
  #declare<Node extends PlaceholderNode | NumberedNode>(
    node: Node & { body: OutlineNode[] },
    tag: Mustache | BlockStatement,
    around: Surroundings,
  ): Node {
    this.declarations.push(node);
    for (const child of this.read(this.plainBody(tag), around)) node.body.push(child);
    return node;
  }

  #checkDeclarable(repeats: boolean): void {
    if (this.role === 'other')
      throw new Fault('placeholder-outside-master', 'Only a layout can declare placeholders.');
    if (repeats) {
      const problem =
        'A placeholder has one place, so it cannot stand inside {{#each}} or {{#with}}, nor have a name inside ' +
        '{{#placeholders}}. To repeat one, set placeholderCount and use a bare {{placeholder}} in {{#placeholders}}.';
      throw new Fault('placeholder-in-loop', problem);
    }
  }

  #strayContent(): Fault {
    return this.role === 'nested'
      ? new Fault('misplaced-content', '{{#content}} cannot stand inside another block.')
      : new Fault('content-without-master', 'Only a layout that has a parent can hold {{#content}}.');
  }
}

/** Takes the options that name a control out of `options`. */
function takeIdentity(options: Map<string, Expression>): Identity {
  const [controlId, mode] = [takeText(options, 'controlId'), takeText(options, 'clientIdMode')];
  if (controlId !== undefined) checkControlId(controlId);
  return { controlId, clientIdMode: readClientIdMode(mode) };
}

function takeText(options: Map<string, Expression>, name: string): string | undefined {
  const value = options.get(name);
  options.delete(name);
  if (value === undefined) return undefined;
  if (value.kind === 'literal' && typeof value.value === 'string') return value.value;
  throw invalidArgument(`"${name}" must be written out in quotes.`);
}
