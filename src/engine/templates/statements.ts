import type { Position } from '../basics/errors.js';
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

/** The allow-list for statements: turns Handlebars' syntax tree into an outline, and refuses all else. */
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
    return (program?.body ?? []).flatMap((statement) => this.#statement(statement, around));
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
    const problem = `"${helper}" takes one name, written out in quotes: ${helper} "${example}".`;
    throw this.source.invalid(problem, positionOf(call));
  }

  /** The body of a block that has neither `{{else}}` nor `as |name|`. */
  plainBody(tag: Mustache | BlockStatement): Program | undefined {
    if (tag.type === 'MustacheStatement') return undefined;
    if (tag.inverse === undefined && tag.program?.blockParams === undefined) return tag.program;
    const problem = `{{#${calleeOf(tag) ?? ''}}} takes neither {{else}} nor "as |name|".`;
    throw this.source.invalid(problem, positionOf(tag));
  }

  #statement(statement: Statement, around: Surroundings): OutlineNode[] {
    const at = positionOf(statement);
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
        throw this.source.error(
          'forbidden-syntax',
          'Partials are not available. Use {{component "name"}}.',
          at,
        );
      case 'Decorator':
      case 'DecoratorBlock':
        throw this.source.error('forbidden-syntax', 'Decorators and inline partials are not available.', at);
    }
  }

  #text(content: Content): TextNode {
    const trimmed = content.original.search(/\S|$/) - content.value.search(/\S|$/);
    return textNode(content.value, this.source.advance(positionOf(content), trimmed));
  }

  #tag(tag: Mustache | BlockStatement, around: Surroundings): OutlineNode[] {
    const at = positionOf(tag);
    if (tag.type === 'MustacheStatement' && !tag.escaped) {
      const problem =
        'Raw output is not available: use two braces. HTML belongs in a placeholder or a component.';
      throw this.source.error('forbidden-syntax', problem, at);
    }
    const name = calleeOf(tag);
    if (name === 'placeholder') return [this.#placeholder(tag, around)];
    if (name === 'placeholders') return [this.#numbered(tag, around)];
    if (name === 'content' && (tag.type === 'BlockStatement' || tag.params.length > 0))
      throw this.#strayContent(at);
    if (tag.type === 'BlockStatement') return name === 'raw' ? this.#raw(tag) : [this.#block(tag, around)];
    if (name === 'component') return [this.#component(tag, around)];
    return [{ kind: 'output', expression: this.expressions.readTag(tag, around), at }];
  }

  #block(block: BlockStatement, around: Surroundings): BlockNode {
    const helper = BLOCK_HELPERS.find((name) => name === calleeOf(block));
    if (helper === undefined)
      throw this.expressions.unknownHelper(block, [...BLOCK_HELPERS, ...STRUCTURE_HELPERS]);

    const at = positionOf(block);
    const [subject, ...others] = block.params;
    const options = this.expressions.readHash(block, around);
    const identity =
      helper === 'each' ? { ...this.#identity(options, at), key: this.#take(options, 'key', at) } : {};
    if (subject === undefined || others.length > 0 || options.size > 0) {
      const problem = `{{#${helper}}} takes exactly one value. A helper inside it needs parentheses: (eq a b).`;
      throw this.source.invalid(problem, at);
    }
    const aliases = block.program?.blockParams ?? [];
    const mostAliases = { if: 0, unless: 0, with: 1, each: 2 }[helper];
    if (aliases.length > mostAliases || block.inverse?.blockParams !== undefined) {
      throw this.source.invalid(`{{#${helper}}} has too many names in "as |…|".`, at);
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
      at,
    };
  }

  #raw(block: BlockStatement): TextNode[] {
    return (this.plainBody(block)?.body ?? []).map((statement) => {
      if (statement.type === 'ContentStatement') return this.#text(statement);
      const problem = 'A raw block is written with four braces: {{{{raw}}}}…{{{{/raw}}}}.';
      throw this.source.invalid(problem, positionOf(block));
    });
  }

  #component(tag: Mustache, around: Surroundings): ComponentNode {
    const [name, at] = [this.literalName(tag), positionOf(tag)];
    const properties = this.expressions.readHash(tag, around);
    const node: ComponentNode = {
      kind: 'component',
      name,
      ...this.#identity(properties, at),
      properties,
      at,
    };
    this.components.push(node);
    return node;
  }

  /** Takes the options that name a control out of `options`. */
  #identity(options: Map<string, Expression>, at: Position): Identity {
    const [controlId, mode] = [this.#take(options, 'controlId', at), this.#take(options, 'clientIdMode', at)];
    return this.source.checkAt(at, () => {
      if (controlId !== undefined) checkControlId(controlId);
      return { controlId, clientIdMode: readClientIdMode(mode) };
    });
  }

  #take(options: Map<string, Expression>, name: string, at: Position): string | undefined {
    const value = options.get(name);
    options.delete(name);
    if (value === undefined) return undefined;
    if (value.kind === 'literal' && typeof value.value === 'string') return value.value;
    throw this.source.invalid(`"${name}" must be written out in quotes.`, at);
  }

  #placeholder(tag: Mustache | BlockStatement, around: Surroundings): PlaceholderNode {
    const bare = around.numbered && tag.params.length === 0 && tag.hash === undefined;
    this.#checkDeclarable(tag, around.subjects.length > 0 || (around.numbered && !bare));
    const name = bare ? undefined : toName(this.literalName(tag));
    const at = positionOf(tag);
    const options = this.expressions.readHash(tag, around);
    const flag = (option: string, usual: boolean): boolean => {
      const given = options.get(option) ?? { kind: 'literal', value: usual };
      if (given.kind === 'literal' && typeof given.value === 'boolean') return given.value;
      throw this.source.invalid(`"${option}" is written out: ${option}=${String(!usual)}.`, at);
    };
    const [inherits, prefixesIds] = [flag('inherit', false), flag('idPrefix', true)];
    return this.#declare({ kind: 'placeholder', name, inherits, prefixesIds, body: [], at }, tag, around);
  }

  #numbered(tag: Mustache | BlockStatement, around: Surroundings): NumberedNode {
    const at = positionOf(tag);
    this.#checkDeclarable(tag, around.subjects.length > 0 || around.numbered);
    if (tag.params.length > 0 || tag.hash !== undefined) {
      const problem = `"placeholders" takes no values: their number is the layout's placeholderCount.`;
      throw this.source.invalid(problem, at);
    }
    const body: OutlineNode[] =
      tag.type === 'MustacheStatement' ? [{ kind: 'placeholder', body: [], at }] : [];
    const node = this.#declare({ kind: 'numbered', body, at }, tag, { ...around, numbered: true });
    if (tag.type === 'BlockStatement' && this.declarations.at(-1) === node) {
      const problem = 'A {{#placeholders}} block needs a bare {{placeholder}} to mark where each one goes.';
      throw this.source.error('placeholders-not-placed', problem, at);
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

  #checkDeclarable(tag: Call, repeats: boolean): void {
    if (this.role === 'other') {
      throw this.source.error(
        'placeholder-outside-master',
        'Only a layout can declare placeholders.',
        positionOf(tag),
      );
    }
    if (repeats) {
      const problem =
        'A placeholder has one place, so it cannot stand inside {{#each}} or {{#with}}, nor have a name inside ' +
        '{{#placeholders}}. To repeat one, set placeholderCount and use a bare {{placeholder}} in {{#placeholders}}.';
      throw this.source.error('placeholder-in-loop', problem, positionOf(tag));
    }
  }

  #strayContent(at: Position): Error {
    return this.role === 'nested'
      ? this.source.error('misplaced-content', '{{#content}} cannot stand inside another block.', at)
      : this.source.error(
          'content-without-master',
          'Only a layout that has a parent can hold {{#content}}.',
          at,
        );
  }
}
