import type { Position } from '../basics/errors.js';
import { listNames, nearestName, unknownName } from '../basics/names.js';
import type { PropertyValues } from '../basics/properties.js';
import { type Call, calleeOf, type Path, positionOf, type Value } from './handlebars.js';
import { BLOCK_HELPERS, type CallExpression, type Expression } from './outline.js';
import type { Source } from './source.js';

/** An enclosing `each` or `with`. */
interface Subject {
  readonly helper: 'each' | 'with';
  readonly aliases: readonly string[];
  /** What its items hold, when it loops over a list property that declares that. */
  readonly fields: readonly string[] | undefined;
}

/** What the blocks around an expression make available to it. */
export interface Surroundings {
  /** Outermost first. */
  readonly subjects: readonly Subject[];
  /** Inside a `placeholders` block. */
  readonly numbered: boolean;
}

/** The fields of each global name, and under `props.NAME`, of the items of each list property. */
export type Globals = ReadonlyMap<string, readonly string[]>;

/** What can be checked of a helper's use before any render. */
export interface HelperSignature {
  /** What follows the helper's name, for error messages. */
  readonly usage: string;
  /** The least and the most values it takes. */
  readonly arity: readonly [number, number];
  readonly options?: readonly string[] | 'any';
  /** Its result is HTML, in which it has escaped every value. It can only be a tag of its own, between HTML tags. */
  readonly writesMarkup?: boolean;
  /** Throws a Fault at save for a written value that `call` would refuse. Computed ones are undefined here. */
  checkWritten?(args: readonly unknown[], options: PropertyValues): void;
}

/** The helpers and the global names that a source may use. A source that uses any other is refused. */
export interface Vocabulary {
  readonly helpers: ReadonlyMap<string, HelperSignature>;
  readonly globals: Globals;
}

export const STRUCTURE_HELPERS = ['placeholder', 'placeholders', 'content', 'component', 'raw'];

export const LOOP_VARIABLES = ['index', 'number', 'first', 'last', 'key'];
export const NUMBERED_VARIABLES = ['index', 'number', 'first', 'last', 'name', 'count'];
const PROTOTYPE_NAMES = /^(?:constructor|prototype|__\w+__)$/;

export interface AssetUse {
  readonly name: string;
  readonly at: Position;
}

/** Turns values and helper calls into expressions, refusing every name that is not known. */
export class ExpressionReader {
  /** Every use of `filled`, to be checked once all placeholders are known. */
  readonly filledCalls: { call: CallExpression; numbered: boolean }[] = [];
  readonly assets: AssetUse[] = [];

  constructor(
    private readonly source: Source,
    private readonly helpers: Vocabulary['helpers'],
    private readonly globals: Globals,
  ) {}

  /** What a `{{…}}` tag prints. A bare name is data, so an item's `url` or `date` needs no `this.`. */
  readTag(tag: Call, around: Surroundings): Expression {
    const bare = tag.params.length === 0 && tag.hash === undefined;
    const isMarkup =
      around.subjects.length === 0 && this.helpers.get(calleeOf(tag) ?? '')?.writesMarkup === true;
    return bare && !isMarkup ? this.read(tag.path, around) : this.#call(tag, around);
  }

  read(value: Value, around: Surroundings): Expression {
    if (value.type === 'SubExpression') {
      const call = this.#call(value, around);
      if (call.writesMarkup !== true) return call;
      const problem = `"${call.helper}" writes HTML, so it cannot be used as a value. Write {{${call.helper} …}}.`;
      throw this.source.invalid(problem, call.at);
    }
    if (value.type === 'PathExpression') return this.#path(value, around);
    if (typeof value.value === 'number' && !Number.isFinite(value.value)) {
      throw this.source.invalid('This number is too large.', positionOf(value));
    }
    return { kind: 'literal', value: value.value ?? null };
  }

  readHash(call: Call, around: Surroundings): Map<string, Expression> {
    const hash = new Map<string, Expression>();
    for (const pair of call.hash?.pairs ?? []) {
      this.#refusePrototypeNames([pair.key], positionOf(pair));
      if (hash.has(pair.key)) {
        throw this.source.invalid(`"${pair.key}" is given twice.`, positionOf(pair));
      }
      hash.set(pair.key, this.read(pair.value, around));
    }
    return hash;
  }

  /** The declared fields of the items of a list, if the expression names such a list. */
  itemFieldsOf(list: Expression): readonly string[] | undefined {
    const isProperty = list.kind === 'path' && list.parts[0] === 'root' && list.parts.length === 3;
    return isProperty ? this.globals.get(list.parts.slice(1).join('.')) : undefined;
  }

  unknownHelper(call: Call, known: readonly string[]): Error {
    const name = call.path.type === 'PathExpression' ? call.path.original : '';
    const at = positionOf(call);
    if (this.helpers.has(name)) {
      return this.source.invalid(`"${name}" is not a block. Write {{#if (${name} …)}}.`, at);
    }
    if ([...BLOCK_HELPERS, ...STRUCTURE_HELPERS].includes(name)) {
      const inline = name === 'component' || name.startsWith('placeholder');
      const form = inline ? `{{${name} …}}` : `{{#${name} …}}…{{/${name}}}`;
      return this.source.invalid(`"${name}" must be written as ${form}.`, at);
    }
    return this.source.error('unknown-helper', `There is no helper "${name}".`, at, nearestName(name, known));
  }

  #call(call: Call, around: Surroundings): CallExpression {
    const name = calleeOf(call) ?? '';
    const helper = this.helpers.get(name);
    if (helper === undefined) throw this.unknownHelper(call, [...this.helpers.keys(), ...STRUCTURE_HELPERS]);

    const at = positionOf(call);
    const args = call.params.map((param) => this.read(param, around));
    const hash = this.readHash(call, around);
    const [least, most] = helper.arity;
    if (args.length < least || args.length > most) {
      const problem = `"${name}" was given ${args.length} ${args.length === 1 ? 'value' : 'values'}.`;
      throw this.source.invalid(`${problem} It is written: ${name} ${helper.usage}`, at);
    }
    const { options = [] } = helper;
    const unknown = options === 'any' ? undefined : [...hash.keys()].find((key) => !options.includes(key));
    if (unknown !== undefined) {
      const problem = `"${name}" has no option "${unknown}".`;
      throw this.source.invalid(problem, at, nearestName(unknown, options));
    }

    const written = (value: Expression): unknown => (value.kind === 'literal' ? value.value : undefined);
    const writtenOptions = Object.fromEntries([...hash].map(([key, value]) => [key, written(value)]));
    this.source.checkAt(at, () => helper.checkWritten?.(args.map(written), writtenOptions));

    const expression: CallExpression = {
      kind: 'call',
      helper: name,
      args,
      hash,
      writesMarkup: helper.writesMarkup,
      at,
    };
    if (name === 'filled') this.filledCalls.push({ call: expression, numbered: around.numbered });
    if (name === 'asset') this.assets.push({ name: args.map(written)[0] as string, at });
    return expression;
  }

  #path(path: Path, around: Surroundings): Expression {
    const { parts, depth } = path;
    const at = positionOf(path);
    this.#refusePrototypeNames(parts, at);
    if (path.data)
      return parts[0] === 'root' ? this.#global(parts.slice(1), at) : this.#variable(path, around);

    const head = parts[0] ?? '';
    const scoped = depth > 0 || /^(?:\.|this(?:$|[./]))/.test(path.original);
    const { subjects } = around;
    const level = scoped ? -1 : subjects.findLastIndex(({ aliases }) => aliases.includes(head));
    if (level >= 0) {
      const isItem = subjects[level]?.aliases[0] === head;
      if (isItem) this.#checkItemField(subjects[level], parts[1], at);
      return {
        kind: 'path',
        depth: subjects.length - 1 - level,
        parts: parts.with(0, isItem ? 'item' : 'key'),
      };
    }
    const isGlobal = !scoped && (this.globals.has(head) || head === 'now');
    if (isGlobal || depth >= subjects.length) return this.#global(parts, at);
    this.#checkItemField(subjects.at(-1 - depth), parts[0], at);
    return { kind: 'path', depth, parts: ['item', ...parts] };
  }

  #checkItemField(subject: Subject | undefined, field: string | undefined, at: Position): void {
    if (subject?.fields === undefined || field === undefined || subject.fields.includes(field)) return;
    const problem = `The items of this list have no "${field}". They have ${listNames(subject.fields)}.`;
    throw this.source.error('unknown-property', problem, at, nearestName(field, subject.fields));
  }

  #global(parts: readonly string[], at: Position): Expression {
    const [head = 'this', field] = parts;
    if (head === 'now' && field === undefined)
      return { kind: 'call', helper: 'now', args: [], hash: new Map(), at };
    const fields = this.globals.get(head);
    if (fields === undefined) throw this.#unknownGlobal(head, at);
    if (field !== undefined && head !== 'data' && !fields.includes(field)) {
      const code = head === 'props' ? 'unknown-property' : 'unknown-variable';
      const fault = unknownName(
        code,
        `"${head}" has no "${field}".`,
        field,
        fields,
        'Declare it under "properties".',
      );
      throw this.source.locate(fault, at);
    }
    return { kind: 'path', depth: 0, parts: ['root', ...parts] };
  }

  #unknownGlobal(name: string, at: Position): Error {
    const globals = [...this.globals].filter(([global]) => !global.includes('.'));
    const names = [...globals.map(([global]) => global), 'now'];
    const holder = globals.findLast(([, fields]) => fields.includes(name))?.[0];
    const otherwise = this.helpers.has(name)
      ? `(${name})`
      : nearestName(name, [...names, ...STRUCTURE_HELPERS]);
    const suggestion = holder === undefined ? otherwise : `${holder}.${name}`;
    const problem = `There is no "${name}" here. This template can read ${listNames(names)}.`;
    return this.source.error('unknown-variable', problem, at, suggestion);
  }

  #variable(path: Path, around: Surroundings): Expression {
    const { parts, depth } = path;
    // Each `../` leads out of one loop, past any `with`. Beyond the last loop is the top frame.
    const loops = around.subjects.toReversed().flatMap(({ helper }, out) => (helper === 'each' ? out : []));
    const known = [
      ...(depth < loops.length ? LOOP_VARIABLES : []),
      ...(around.numbered && depth <= loops.length ? NUMBERED_VARIABLES : []),
    ];
    const name = parts.join('.');
    if (known.includes(name)) return { kind: 'path', depth: loops[depth] ?? around.subjects.length, parts };
    const problem = `There is no "${path.original}" here. Such variables come from {{#each}} and {{#placeholders}}.`;
    const nearest = nearestName(name, known);
    throw this.source.error('unknown-variable', problem, positionOf(path), nearest && `@${nearest}`);
  }

  #refusePrototypeNames(names: readonly string[], at: Position): void {
    const name = names.find((candidate) => PROTOTYPE_NAMES.test(candidate));
    if (name !== undefined)
      throw this.source.error('forbidden-syntax', `Templates cannot use the name "${name}".`, at);
  }
}
