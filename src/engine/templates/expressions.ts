import { Fault, invalidArgument, type Position } from '../basics/errors.js';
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

  /** It gives a Fault the place of the value. */
  read(value: Value, around: Surroundings): Expression {
    return this.source.checkAt(positionOf(value), () => {
      if (value.type === 'PathExpression') return this.#path(value, around);
      if (value.type === 'SubExpression') {
        const call = this.#call(value, around);
        if (call.writesMarkup !== true) return call;
        throw invalidArgument(
          `"${call.helper}" writes HTML, so it cannot be used as a value. Write {{${call.helper} …}}.`,
        );
      }
      if (typeof value.value === 'number' && !Number.isFinite(value.value))
        throw invalidArgument('This number is too large.');
      return { kind: 'literal', value: value.value ?? null };
    });
  }

  readHash(call: Call, around: Surroundings): Map<string, Expression> {
    const hash = new Map<string, Expression>();
    for (const pair of call.hash?.pairs ?? []) {
      this.source.checkAt(positionOf(pair), () => {
        refusePrototypeNames([pair.key]);
        if (hash.has(pair.key)) throw invalidArgument(`"${pair.key}" is given twice.`);
      });
      hash.set(pair.key, this.read(pair.value, around));
    }
    return hash;
  }

  /** The declared fields of the items of a list, if the expression names such a list. */
  itemFieldsOf(list: Expression): readonly string[] | undefined {
    const isProperty = list.kind === 'path' && list.parts[0] === 'root' && list.parts.length === 3;
    return isProperty ? this.globals.get(list.parts.slice(1).join('.')) : undefined;
  }

  unknownHelper(call: Call, known: readonly string[]): Fault {
    const name = call.path.type === 'PathExpression' ? call.path.original : '';
    if (this.helpers.has(name))
      return invalidArgument(`"${name}" is not a block. Write {{#if (${name} …)}}.`);
    if ([...BLOCK_HELPERS, ...STRUCTURE_HELPERS].includes(name)) {
      const inline = name === 'component' || name.startsWith('placeholder');
      const form = inline ? `{{${name} …}}` : `{{#${name} …}}…{{/${name}}}`;
      return invalidArgument(`"${name}" must be written as ${form}.`);
    }
    return new Fault('unknown-helper', `There is no helper "${name}".`, nearestName(name, known));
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
      throw invalidArgument(`${problem} It is written: ${name} ${helper.usage}`);
    }
    const { options = [], writesMarkup } = helper;
    const unknown = options === 'any' ? undefined : [...hash.keys()].find((key) => !options.includes(key));
    if (unknown !== undefined)
      throw invalidArgument(`"${name}" has no option "${unknown}".`, nearestName(unknown, options));

    const written = (value: Expression): unknown => (value.kind === 'literal' ? value.value : undefined);
    const writtenOptions = Object.fromEntries([...hash].map(([key, value]) => [key, written(value)]));
    helper.checkWritten?.(args.map(written), writtenOptions);

    const expression: CallExpression = { kind: 'call', helper: name, args, hash, writesMarkup, at };
    if (name === 'filled') this.filledCalls.push({ call: expression, numbered: around.numbered });
    if (name === 'asset') this.assets.push({ name: args.map(written)[0] as string, at });
    return expression;
  }

  #path(path: Path, around: Surroundings): Expression {
    const { parts, depth } = path;
    const at = positionOf(path);
    refusePrototypeNames(parts);
    if (path.data)
      return parts[0] === 'root' ? this.#global(parts.slice(1), at) : this.#variable(path, around);

    const head = parts[0] ?? '';
    const scoped = depth > 0 || /^(?:\.|this(?:$|[./]))/.test(path.original);
    const { subjects } = around;
    const level = scoped ? -1 : subjects.findLastIndex(({ aliases }) => aliases.includes(head));
    if (level >= 0) {
      const isItem = subjects[level]?.aliases[0] === head;
      if (isItem) checkItemField(subjects[level], parts[1]);
      const inFrame = parts.with(0, isItem ? 'item' : 'key');
      return { kind: 'path', depth: subjects.length - 1 - level, parts: inFrame };
    }
    const isGlobal = !scoped && (this.globals.has(head) || head === 'now');
    if (isGlobal || depth >= subjects.length) return this.#global(parts, at);
    checkItemField(subjects.at(-1 - depth), parts[0]);
    return { kind: 'path', depth, parts: ['item', ...parts] };
  }

  #global(parts: readonly string[], at: Position): Expression {
    const [head = 'this', field] = parts;
    if (head === 'now' && field === undefined)
      return { kind: 'call', helper: 'now', args: [], hash: new Map(), at };
    const fields = this.globals.get(head);
    if (fields === undefined) throw this.#unknownGlobal(head);
    if (field !== undefined && head !== 'data' && !fields.includes(field)) {
      const code = head === 'props' ? 'unknown-property' : 'unknown-variable';
      const problem = `"${head}" has no "${field}".`;
      throw unknownName(code, problem, field, fields, 'Declare it under "properties".');
    }
    return { kind: 'path', depth: 0, parts: ['root', ...parts] };
  }

  #unknownGlobal(name: string): Fault {
    const globals = [...this.globals].filter(([global]) => !global.includes('.'));
    const names = [...globals.map(([global]) => global), 'now'];
    const holder = globals.findLast(([, fields]) => fields.includes(name))?.[0];
    const otherwise = this.helpers.has(name)
      ? `(${name})`
      : nearestName(name, [...names, ...STRUCTURE_HELPERS]);
    const suggestion = holder === undefined ? otherwise : `${holder}.${name}`;
    const problem = `There is no "${name}" here. This template can read ${listNames(names)}.`;
    return new Fault('unknown-variable', problem, suggestion);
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
    throw new Fault('unknown-variable', problem, nearest && `@${nearest}`);
  }
}

function checkItemField(subject: Subject | undefined, field: string | undefined): void {
  if (subject?.fields === undefined || field === undefined || subject.fields.includes(field)) return;
  const problem = `The items of this list have no "${field}". They have ${listNames(subject.fields)}.`;
  throw new Fault('unknown-property', problem, nearestName(field, subject.fields));
}

function refusePrototypeNames(names: readonly string[]): void {
  const name = names.find((candidate) => PROTOTYPE_NAMES.test(candidate));
  if (name !== undefined) throw new Fault('forbidden-syntax', `Templates cannot use the name "${name}".`);
}
