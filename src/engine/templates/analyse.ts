/** The costly half of compiling. Plain data goes in and comes out, so it can be done on another thread. */
import { type Position, TemplateError, type TemplateErrorCode } from '../basics/errors.js';
import { type Name, toName } from '../basics/names.js';
import type { PropertyDefinition } from '../basics/properties.js';
import { type Declaration, readDeclarations } from './declarations.js';
import { ContextAnalysis } from './escaping/contexts.js';
import { type AssetUse, ExpressionReader, type Globals, type Vocabulary } from './expressions.js';
import { calleeOf, positionOf, type Program } from './handlebars.js';
import { type ComponentNode, controlsIn, type ElementNode, type OutlineNode } from './outline.js';
import { parse } from './parse.js';
import { checkControlIds, ServerTagLifter } from './server-tags.js';
import { Source } from './source.js';
import { StatementReader, TOP_LEVEL } from './statements.js';

/** What a source is for: a root or a nested layout, a page's block, or a component with these properties. */
export type TemplateRole = 'root' | 'nested' | 'block' | readonly PropertyDefinition[];

export interface ContentOutline {
  readonly placeholder: Name;
  readonly markup: readonly OutlineNode[];
  readonly at: Position;
}

export interface TemplateOutline {
  readonly markup: readonly OutlineNode[];
  readonly contents: readonly ContentOutline[];
  /** Every `{{component}}` in the source. */
  readonly components: readonly ComponentNode[];
  /** Every call of `asset` in the source. */
  readonly assets: readonly AssetUse[];
  /** Every server element in the source. */
  readonly elements: readonly ElementNode[];
  readonly declarations: readonly Declaration[];
  /** The placeholders with `inherit=true`. */
  readonly inheriting: readonly Name[];
}

interface Refusal {
  readonly code: TemplateErrorCode;
  readonly problem: string;
  readonly suggestion: string | undefined;
  readonly at: Position;
}

export type Analysis = TemplateOutline | Refusal;

export function analyse(text: string, role: TemplateRole, vocabulary: Vocabulary): Analysis {
  try {
    return new Analyser(new Source('', text), role, vocabulary).run();
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    const { code, problem, suggestion, at } = error;
    return { code, problem, suggestion, at: { line: at.line, column: at.column } };
  }
}

export function globalsOf(role: TemplateRole, common: Globals): Globals {
  if (role === 'block') return common;
  if (typeof role === 'string') return new Map([...common, ['layout', ['name', 'placeholderCount']]]);
  const namesOf = (declared: readonly PropertyDefinition[]): string[] =>
    declared.map((property) => property.name);
  const globals = new Map([...common, ['props', namesOf(role)]]);
  for (const list of role)
    if (list.fields !== undefined) globals.set(`props.${list.name}`, namesOf(list.fields));
  return globals;
}

class Analyser {
  readonly #kind: 'root' | 'nested' | 'other';
  readonly #reader: StatementReader;
  readonly #contexts: ContextAnalysis;
  readonly #lifter: ServerTagLifter;
  readonly #elements: ElementNode[] = [];

  constructor(
    private readonly source: Source,
    role: TemplateRole,
    { helpers, globals }: Vocabulary,
  ) {
    this.#kind = role === 'root' || role === 'nested' ? role : 'other';
    const expressions = new ExpressionReader(source, helpers, globalsOf(role, globals));
    this.#reader = new StatementReader(source, expressions, this.#kind);
    this.#contexts = new ContextAnalysis(source);
    this.#lifter = new ServerTagLifter(source);
  }

  run(): TemplateOutline {
    const program = parse(this.source);
    const markup = this.#kind === 'nested' ? [] : this.#outline(program);
    const contents = this.#kind === 'nested' ? this.#contents(program) : [];
    const { components, declarations, expressions } = this.#reader;
    const [filled] = expressions.filledCalls;
    if (filled !== undefined && this.#kind === 'other') {
      const problem = 'Only a layout has placeholders to ask about.';
      throw this.source.error('placeholder-outside-master', problem, filled.call.at);
    }
    return {
      markup,
      contents,
      components,
      assets: expressions.assets,
      elements: this.#elements,
      declarations: readDeclarations(this.#reader, this.source),
      inheriting: declarations.flatMap((node) =>
        node.kind === 'placeholder' && node.inherits === true ? (node.name ?? []) : [],
      ),
    };
  }

  #outline(program: Program | undefined): OutlineNode[] {
    const read = this.#reader.read(program, TOP_LEVEL);
    this.#contexts.analyse(read);
    const outline = this.#lifter.lift(read);
    for (const node of controlsIn(outline)) if (node.kind === 'element') this.#elements.push(node);
    checkControlIds(outline, this.source);
    return outline;
  }

  /** The top level of a nested layout: content blocks, comments and white space. */
  #contents(program: Program): ContentOutline[] {
    const contents = new Map<string, ContentOutline>();
    for (const statement of program.body) {
      const at = positionOf(statement);
      if (statement.type === 'CommentStatement') continue;
      if (statement.type === 'ContentStatement') {
        const markupStart = statement.original.search(/\S/);
        if (markupStart < 0) continue;
        throw this.#outsideContent(this.source.advance(at, markupStart));
      }
      if (statement.type !== 'BlockStatement' || calleeOf(statement) !== 'content')
        throw this.#outsideContent(at);

      const placeholder = toName(this.#reader.literalName(statement));
      const first = contents.get(placeholder.key);
      if (first !== undefined) {
        const problem = `"${placeholder.name}" is already filled on line ${first.at.line}.`;
        throw this.source.error('duplicate-content', problem, at);
      }
      contents.set(placeholder.key, {
        placeholder,
        markup: this.#outline(this.#reader.plainBody(statement)),
        at,
      });
    }
    return [...contents.values()];
  }

  #outsideContent(at: Position): Error {
    const problem =
      'A layout with a parent holds only {{#content "name"}} blocks, {{!-- comments --}} and white space. ' +
      'Move this into one of the blocks.';
    return this.source.error('content-outside-content', problem, at);
  }
}
