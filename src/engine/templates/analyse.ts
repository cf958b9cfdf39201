/** The costly half of compiling. Plain data goes in and comes out, so it can be done on another thread. */
import { Fault, type Position, TemplateError } from '../basics/errors.js';
import { type Name, toName } from '../basics/names.js';
import type { PropertyDefinition } from '../basics/properties.js';
import { type Declaration, readDeclarations } from './declarations.js';
import { ContextAnalysis } from './escaping.js';
import { type AssetUse, ExpressionReader, type Globals, type Vocabulary } from './expressions.js';
import { type BlockStatement, calleeOf, parse, positionOf, type Program } from './handlebars.js';
import { type ComponentNode, controlsIn, type ElementNode, type OutlineNode } from './outline.js';
import { checkControlIds, ServerTagLifter } from './server-tags.js';
import { Source } from './source.js';
import { StatementReader, TOP_LEVEL } from './statements.js';

/** What a source is for: a root or a nested layout, a page's block, or a component with these properties. */
export type TemplateRole = 'root' | 'nested' | 'block' | readonly PropertyDefinition[];

export interface ContentOutline<Markup = readonly OutlineNode[]> {
  readonly placeholder: Name;
  readonly markup: Markup;
  readonly at: Position;
}

/** A nested layout has only `contents`, and any other template only `markup`. */
export interface TemplateOutline<Markup = readonly OutlineNode[]> {
  readonly markup: Markup;
  readonly contents: readonly ContentOutline<Markup>[];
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

/** An outline, or the error that refuses the source. */
export type Analysis = TemplateOutline | Pick<TemplateError, 'code' | 'problem' | 'suggestion' | 'at'>;

export function analyse(text: string, role: TemplateRole, vocabulary: Vocabulary): Analysis {
  try {
    return outlineOf(new Source('', text), role, vocabulary);
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    const { code, problem, suggestion, at } = error;
    return { code, problem, suggestion, at };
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

function outlineOf(source: Source, role: TemplateRole, { helpers, globals }: Vocabulary): TemplateOutline {
  const kind = role === 'root' || role === 'nested' ? role : 'other';
  const expressions = new ExpressionReader(source, helpers, globalsOf(role, globals));
  const reader = new StatementReader(source, expressions, kind);
  const [contexts, lifter] = [new ContextAnalysis(source), new ServerTagLifter(source)];
  const elements: ElementNode[] = [];
  const outline = (program: Program | undefined): OutlineNode[] => {
    const read = reader.read(program, TOP_LEVEL);
    contexts.analyse(read);
    const lifted = lifter.lift(read);
    for (const node of controlsIn(lifted)) if (node.kind === 'element') elements.push(node);
    checkControlIds(lifted, source);
    return lifted;
  };

  const program = parse(source);
  const markup = kind === 'nested' ? [] : outline(program);
  const contents = new Map<string, ContentOutline>();
  for (const block of kind === 'nested' ? contentBlocksOf(program, source) : []) {
    const at = positionOf(block);
    source.checkAt(at, () => {
      const placeholder = toName(reader.literalName(block));
      const first = contents.get(placeholder.key);
      if (first !== undefined)
        throw new Fault(
          'duplicate-content',
          `"${placeholder.name}" is already filled on line ${first.at.line}.`,
        );
      contents.set(placeholder.key, { placeholder, markup: outline(reader.plainBody(block)), at });
    });
  }
  const [filled] = expressions.filledCalls;
  if (filled !== undefined && kind === 'other') {
    const problem = 'Only a layout has placeholders to ask about.';
    throw source.error('placeholder-outside-master', problem, filled.call.at);
  }
  return {
    markup,
    contents: [...contents.values()],
    components: reader.components,
    assets: expressions.assets,
    elements,
    declarations: readDeclarations(reader, source),
    inheriting: reader.declarations.flatMap((node) =>
      node.kind === 'placeholder' && node.inherits === true ? (node.name ?? []) : [],
    ),
  };
}

/** The top level of a nested layout holds only these, comments and white space. */
function* contentBlocksOf(program: Program, source: Source): Generator<BlockStatement> {
  for (const statement of program.body) {
    const start = statement.type === 'ContentStatement' ? statement.original.search(/\S/) : 0;
    if (statement.type === 'BlockStatement' && calleeOf(statement) === 'content') yield statement;
    else if (statement.type !== 'CommentStatement' && start >= 0) {
      const problem =
        'A layout with a parent holds only {{#content "name"}} blocks, {{!-- comments --}} and white space. ' +
        'Move this into one of the blocks.';
      throw source.error('content-outside-content', problem, source.advance(positionOf(statement), start));
    }
  }
}
