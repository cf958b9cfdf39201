/** Follows a name through a source: into loops, `with` blocks, aliases and the helpers that pass a value on. */
import { foldCase } from '../basics/names.js';
import {
  type BlockStatement,
  type Call,
  parseTokens,
  type Path,
  type Program,
  tokensOf,
  type Value,
} from '../templates/handlebars.js';

export interface Rename {
  /** The last three are named by the helper of that name. */
  readonly kind: 'property' | 'field' | 'setting' | 'menu' | 'form' | 'component';
  /** For a property: the case-folded name of its component. */
  readonly component?: string | undefined;
  /** A name, or a list's name and that of a field of its items. */
  readonly path: readonly string[];
  /** Given if what changes is this option of the choice at `path`. */
  readonly option?: string | undefined;
  readonly to: string;
}

/** Where a source finds the name. `own` is in its `props` or its `page`. `other` is on other pages, or anywhere else. */
export type Reach = 'own' | 'other';

export interface RenamedSource {
  readonly source: string;
  readonly reaches: readonly Reach[];
  /** It hands a value that holds the name to a component, or gets one from elsewhere, and so would stop fitting. */
  readonly isEntangled: boolean;
}

export function formerName({ path, option }: Rename): string {
  return option ?? path.at(-1) ?? '';
}

/** Changes the name wherever a source that compiles reads or passes it, and not one character more. */
export function renameReads(source: string, rename: Rename, includesOwn: boolean): RenamedSource {
  const tokens = tokensOf(source);
  const candidates = tokens.flatMap(({ type, text, end }, index) => {
    const name = type === 'ID' ? text.replace(/^\[(.*)\]$/, '$1') : text;
    const namesBlock = /^OPEN_(?!SEXPR|BLOCK_PARAMS)/.test(tokens[index - 1]?.type ?? '');
    if ((type !== 'ID' && type !== 'STRING') || namesBlock || foldCase(name) !== foldCase(formerName(rename)))
      return [];
    const quote = type === 'STRING' ? source.charAt(end - 1) : '';
    const length = (quote === '' ? text : quoted(text, quote)).length;
    return { start: end - length, end, quote, isEnclosed: quote !== '' || name !== text };
  });
  const rewrite = (change: (written: string, index: number) => string): string =>
    candidates
      .map(
        ({ start, end }, index) =>
          source.slice(candidates[index - 1]?.end ?? 0, start) + change(source.slice(start, end), index),
      )
      .join('') + source.slice(candidates.at(-1)?.end ?? 0);

  // The tree has no exact position for a part of a path, so each candidate goes into it with its number attached.
  const marked = rewrite((written, index) =>
    candidates[index]?.isEnclosed === true
      ? `${written.slice(0, -1)}${MARK}${index}${written.slice(-1)}`
      : `${written}${MARK}${index}`,
  );
  const finder = new Finder(rename, includesOwn);
  finder.program(parseTokens(marked), []);
  const renamed = rewrite((written, index) => {
    const [prefix, quote = ''] = [finder.prefixes.get(index), candidates[index]?.quote];
    if (prefix === undefined) return written;
    if (quote !== '') return quoted(rename.to, quote);
    return prefix + (/^\p{L}[\p{L}\p{M}\p{N}_-]*$/u.test(rename.to) ? rename.to : `[${rename.to}]`);
  });
  return { source: renamed, reaches: [...finder.reaches], isEntangled: finder.isEntangled };
}

const MARK = '\uE000';
const GLOBALS = ['page', 'site', 'data', 'now', 'props', 'layout'];
const ANY_ITEM = '*';
const FROM_HELPER = '?';

/** Where a value may come from, as steps from a global name or a helper's result. */
type Origins = readonly (readonly string[])[];

interface Frame {
  readonly item: Origins;
  readonly aliases: readonly string[];
}

class Finder {
  /** By the number of each candidate that is the name: what must stand before the new one. */
  readonly prefixes = new Map<number, string>();
  readonly reaches = new Set<Reach>();
  isEntangled = false;
  readonly #steps: readonly string[];

  constructor(
    private readonly rename: Rename,
    private readonly includesOwn: boolean,
  ) {
    this.#steps = rename.path.flatMap((name, index) => (index === 0 ? name : [ANY_ITEM, name]));
  }

  program(program: Program | undefined, frames: readonly Frame[]): void {
    for (const statement of program?.body ?? []) {
      if (statement.type === 'BlockStatement') this.#block(statement, frames);
      if (statement.type !== 'MustacheStatement') continue;
      if (statement.params.length === 0 && statement.hash === undefined) this.#value(statement.path, frames);
      else this.#call(statement, frames);
    }
  }

  #block(block: BlockStatement, frames: readonly Frame[]): void {
    const helper = helperOf(block);
    const subject = block.params.flatMap((param) => this.#value(param, frames));
    const item = helper === 'each' ? this.#step(subject, ANY_ITEM) : subject;
    for (const { key, value } of block.hash?.pairs ?? [])
      if (plain(key) === 'key') this.#step(item, textOf(value) ?? '');
    const frame = { item, aliases: block.program?.blockParams?.map(plain) ?? [] };
    this.program(block.program, helper === 'each' || helper === 'with' ? [...frames, frame] : frames);
    this.program(block.inverse, frames);
  }

  #value(value: Value, frames: readonly Frame[]): Origins {
    if (value.type === 'SubExpression') return this.#call(value, frames);
    return value.type === 'PathExpression' ? this.#path(value, frames) : [];
  }

  /** Resolves a name as `ExpressionReader` does. */
  #path({ data, depth, parts, original }: Path, frames: readonly Frame[]): Origins {
    const follow = (start: Origins, steps: readonly string[]): Origins =>
      steps.reduce((origins, step) => this.#step(origins, step), start);
    const [first = '', ...rest] = parts;
    const head = plain(first);
    if (data) return head === 'root' ? follow([[]], rest) : [];
    const isBare = depth === 0 && !/^(?:\.|this(?:$|[./]))/.test(original);
    const aliased = isBare ? frames.findLast(({ aliases }) => aliases.includes(head)) : undefined;
    if (aliased !== undefined) return aliased.aliases[0] === head ? follow(aliased.item, rest) : [];
    const frame = frames.at(-1 - depth);
    if (frame === undefined || (isBare && GLOBALS.includes(head))) return follow([[]], parts);
    const { to } = this.rename;
    const isShadowed =
      [...GLOBALS, ...frames.flatMap(({ aliases }) => aliases)].includes(to) || to.startsWith('else');
    return parts.length === 0
      ? frame.item
      : follow(this.#step(frame.item, first, isBare && isShadowed ? 'this.' : ''), rest);
  }

  #step(origins: Origins, step: string, prefix = ''): Origins {
    const next = origins.map((steps) => [...steps, /^\d+$/.test(step) ? ANY_ITEM : plain(step)]);
    if (this.rename.option === undefined && this.#reads(next, this.#steps)) this.#take(step, prefix);
    return next;
  }

  #call(call: Call, frames: readonly Frame[]): Origins {
    const { kind, option, path } = this.rename;
    const helper = helperOf(call);
    const args = call.params.map((param) => this.#value(param, frames));
    const passed = (call.hash?.pairs ?? []).flatMap(({ value }) => this.#value(value, frames));
    const [first = '', second] = call.params.map(textOf);
    if (helper === kind && this.#take(first)) this.reaches.add('other');
    if (helper === 'component') {
      const holders = [
        ...(path.length > 1 ? [path.slice(0, 1)] : []),
        ...(option === undefined ? [] : [this.#steps]),
      ];
      if (holders.some((steps) => this.#reads(passed, steps))) this.isEntangled = true;
      if (foldCase(plain(first)) === this.rename.component) this.#given(call, path);
    }
    if ((helper === 'eq' || helper === 'ne') && option !== undefined && this.#reads(args.flat(), this.#steps))
      for (const param of call.params) this.#takeOption(param);
    if (helper === 'lookup') return this.#step(args[0] ?? [], second ?? ANY_ITEM);
    return ['default', 'choose', 'slice'].includes(helper) ? args.flat() : [[FROM_HELPER]];
  }

  /** In the values that a source writes out for the component, or for one item of a list of it. */
  #given(call: Call, [name, ...inner]: readonly string[]): void {
    const pair = call.hash?.pairs.find(({ key }) => plain(key) === name);
    if (pair === undefined) return;
    this.reaches.add('other');
    const { key, value } = pair;
    if (inner.length > 0) {
      const items = isCallOf('list', value) ? value.params : [value];
      for (const item of items) {
        if (isCallOf('object', item)) this.#given(item, inner);
        else this.isEntangled = true;
      }
    } else if (this.rename.option === undefined) this.#take(key);
    else if (!this.#takeOption(value)) this.isEntangled = true;
  }

  /** False unless every result that the value can have is written out. */
  #takeOption(value: Value): boolean {
    if (isCallOf('choose', value))
      return value.params
        .slice(1)
        .map((param) => this.#takeOption(param))
        .every(Boolean);
    const text = textOf(value);
    if (text !== undefined && plain(text) === this.rename.option) this.#take(text);
    return text !== undefined;
  }

  /** Whether the value may be the one at `steps` among the properties, fields or settings. Notes how it is reached. */
  #reads(origins: Origins, steps: readonly string[]): boolean {
    const { kind } = this.rename;
    const reaches = origins.flatMap((all): Reach | [] => {
      if (all.slice(-steps.length).join() !== steps.join()) return [];
      const holder = all.slice(0, -steps.length).join('.');
      if (holder === (kind === 'property' ? 'props' : kind === 'field' && 'page.fields'))
        return this.includesOwn ? 'own' : [];
      const isOtherPage = kind === 'field' && holder.startsWith(FROM_HELPER) && holder.endsWith('.fields');
      return isOtherPage || (kind === 'setting' && holder === 'site.settings') ? 'other' : [];
    });
    for (const reach of reaches) this.reaches.add(reach);
    return reaches.length > 0;
  }

  #take(marked: string, prefix = ''): boolean {
    const [, number] = marked.split(MARK);
    if (number !== undefined) this.prefixes.set(Number(number), prefix);
    return number !== undefined;
  }
}

function plain(marked: string): string {
  return marked.split(MARK)[0] ?? '';
}

function quoted(text: string, quote: string): string {
  return quote + text.replaceAll(quote, `\\${quote}`) + quote;
}

function helperOf({ path }: Call): string {
  return path.type === 'PathExpression' ? plain(path.original) : '';
}

function isCallOf(helper: string, value: Value): value is Value & Call {
  return value.type === 'SubExpression' && helperOf(value) === helper;
}

function textOf(value: Value): string | undefined {
  return value.type === 'StringLiteral' ? String(value.value) : undefined;
}
