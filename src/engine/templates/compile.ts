import type { Position } from '../errors.js';
import { ContextAnalysis } from '../escaping/contexts.js';
import { type Name, toName } from '../names.js';
import type { PropertyDefinition } from '../properties.js';
import { checkControlIds } from './control-ids.js';
import { type Declaration, readDeclarations } from './declarations.js';
import { type AssetUse, COMMON_GLOBALS, type Globals } from './expressions.js';
import { Fragment } from './fragment.js';
import type { ComponentNode, ElementNode } from './outline.js';
import { parse } from './parse.js';
import { ServerTagLifter } from './server-tags.js';
import { Source } from './source.js';
import { StatementReader, TOP_LEVEL } from './statements.js';
import { calleeOf, positionOf, type Program } from './syntax.js';

/** Compiled templates never change, so one serves every render of its revision. */
export interface CompiledTemplate {
  readonly source: Source;
  readonly markup: Fragment;
  /** Every `{{component}}` in the source. */
  readonly components: readonly ComponentNode[];
  /** Every call of `asset` in the source. */
  readonly assets: readonly AssetUse[];
  /** Every server element in the source. */
  readonly elements: readonly ElementNode[];
}

export interface CompiledContent {
  readonly placeholder: Name;
  readonly markup: Fragment;
  readonly at: Position;
}

/** A root layout has only `markup`, a nested one only `contents`. */
export interface CompiledLayout extends CompiledTemplate {
  readonly contents: readonly CompiledContent[];
  readonly declarations: readonly Declaration[];
  /** The placeholders with `inherit=true`. */
  readonly inheriting: readonly Name[];
}

export const LAYOUT_GLOBALS: Globals = new Map([...COMMON_GLOBALS, ['layout', ['name', 'placeholderCount']]]);

/** Throws a TemplateError for anything that can be known from the source alone, as do the two below. */
export function compileLayout(name: string, text: string, nested: boolean): CompiledLayout {
  const compiler = new Compiler(
    new Source(`layout "${name}"`, text),
    LAYOUT_GLOBALS,
    nested ? 'nested' : 'root',
  );
  const { source, reader } = compiler;
  const program = parse(source);
  const markup = compiler.fragment(nested ? undefined : program);
  const contents = nested ? compiler.contents(program) : [];
  return {
    source,
    markup,
    contents,
    components: reader.components,
    assets: reader.expressions.assets,
    elements: compiler.elements,
    declarations: readDeclarations(reader, source),
    inheriting: reader.declarations.flatMap((node) =>
      node.kind === 'placeholder' && node.inherits === true ? (node.name ?? []) : [],
    ),
  };
}

export function compileComponent(
  name: string,
  text: string,
  properties: readonly PropertyDefinition[],
): CompiledTemplate {
  const namesOf = (declared: readonly PropertyDefinition[]): string[] =>
    declared.map((property) => property.name);
  const globals = new Map([...COMMON_GLOBALS, ['props', namesOf(properties)]]);
  for (const list of properties)
    if (list.fields !== undefined) globals.set(`props.${list.name}`, namesOf(list.fields));
  return compileOther(new Source(`component "${name}"`, text), globals);
}

/** A page's `template` block. */
export function compileBlock(label: string, text: string): CompiledTemplate {
  return compileOther(new Source(label, text), COMMON_GLOBALS);
}

function compileOther(source: Source, globals: Globals): CompiledTemplate {
  const compiler = new Compiler(source, globals, 'other');
  const markup = compiler.fragment(parse(source));
  const [filled] = compiler.reader.expressions.filledCalls;
  if (filled !== undefined) {
    throw source.error(
      'placeholder-outside-master',
      'Only a layout has placeholders to ask about.',
      filled.call.at,
    );
  }
  const { reader, elements } = compiler;
  return { source, markup, components: reader.components, assets: reader.expressions.assets, elements };
}

class Compiler {
  readonly reader: StatementReader;
  /** Those of all its fragments. */
  readonly elements: ElementNode[] = [];
  readonly #contexts: ContextAnalysis;
  readonly #lifter: ServerTagLifter;

  constructor(
    readonly source: Source,
    globals: Globals,
    role: 'root' | 'nested' | 'other',
  ) {
    this.reader = new StatementReader(source, globals, role);
    this.#contexts = new ContextAnalysis(source);
    this.#lifter = new ServerTagLifter(source);
  }

  fragment(program: Program | undefined): Fragment {
    const outline = this.reader.read(program, TOP_LEVEL);
    this.#contexts.analyse(outline);
    const fragment = new Fragment(this.#lifter.lift(outline), this.source);
    for (const node of fragment.nodes()) if (node.kind === 'element') this.elements.push(node);
    checkControlIds(fragment);
    return fragment;
  }

  /** The top level of a nested layout: content blocks, comments and white space. */
  contents(program: Program): CompiledContent[] {
    const contents = new Map<string, CompiledContent>();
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

      const placeholder = toName(this.reader.literalName(statement));
      const first = contents.get(placeholder.key);
      if (first !== undefined) {
        const problem = `"${placeholder.name}" is already filled on line ${first.at.line}.`;
        throw this.source.error('duplicate-content', problem, at);
      }
      contents.set(placeholder.key, {
        placeholder,
        markup: this.fragment(this.reader.plainBody(statement)),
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
