import type { RouteParameters } from './express-routes.js';

/** The types by which a wrong controller, method or parameter fails to compile. */

export type ControllerClass<Instance> = abstract new (...dependencies: never[]) => Instance;

export type MethodOf<Instance> = {
  [Name in keyof Instance]: Instance[Name] extends (...args: never[]) => unknown ? Name : never;
}[keyof Instance] &
  string;

/** A mapped method's first parameter. */
export type ValuesOf<Method> = Method extends (...args: infer Args) => unknown
  ? Args extends []
    ? NoValues
    : NonNullable<Args[0]>
  : never;

// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it has no keys, which is what is meant
interface NoValues {}

/** "id" | "tab" for "/products/:id/:tab". */
export type NamesIn<Pattern extends string> = Pattern extends `${string}/:${infer Rest}`
  ? Rest extends `${infer Name}/${infer Tail}`
    ? Name | NamesIn<`/${Tail}`>
    : Rest
  : never;

/** The values that it lists, a pattern that the whole text must match, or a parser that gives undefined or NaN to refuse. */
type Constraint<Value> =
  readonly Value[] | ((text: string) => Value | undefined) | (string extends Value ? RegExp : never);

type RequiredKeys<Values> = {
  [Name in keyof Values]-?: undefined extends Values[Name] ? never : Name;
}[keyof Values];
/** Any text will not do for these, so each needs a constraint that turns text into its type. */
type Narrow<Values, Names> = {
  [Name in keyof Values & Names]-?: string extends Values[Name] ? never : Name;
}[keyof Values & Names];

type Some<Shape, Needed extends keyof Shape, Key extends string> = [Needed] extends [never]
  ? Partial<Record<Key, Partial<Shape>>>
  : Record<Key, Partial<Shape> & Required<Pick<Shape, Needed>>>;

type Constraints<Values, Names> = { [Name in keyof Values & Names]: Constraint<NonNullable<Values[Name]>> };

export type RouteOptions<Values, Names> = Some<Values, Exclude<RequiredKeys<Values>, Names>, 'defaults'> &
  Some<Constraints<Values, Names>, Narrow<Values, Names> & keyof Values & Names, 'constraints'> & {
    /** GET by default, which also takes the postbacks of a TemplateResult. */
    readonly method?: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'ALL';
  };

/** An argument that may be left out when it has no required member. */
export type Argument<Shape, Rest extends unknown[] = []> = NoValues extends Shape
  ? [given?: keyof Shape extends never ? Record<string, never> : Shape, ...Rest]
  : [given: Shape, ...Rest];

/** The pattern itself, or a message in its place if it names what the method does not take. */
export type CheckedPattern<Pattern extends string, Values> = [
  Exclude<NamesIn<Pattern>, keyof Values>,
] extends [never]
  ? Pattern
  : `The method takes no "${Exclude<NamesIn<Pattern>, keyof Values>}"`;

export type Values = Readonly<Record<string, unknown>>;

export interface MappedOptions {
  readonly defaults?: Values;
  readonly constraints?: Readonly<Partial<Record<string, Constraint<unknown>>>>;
}

const SEGMENT = /^(?::[a-z_]\w*|[\w.~-]+)$/i;

/** One pattern of one method: from a path's parameters to the method's values, and back. */
export class MappedRoute {
  /** What Express is given, longest first. Segments at the end that have defaults may be left out. */
  readonly paths: readonly string[];
  readonly #segments: readonly string[];
  /** How many of them every path has. */
  readonly #shortest: number;
  readonly #defaults: Values;
  readonly #constraints: NonNullable<MappedOptions['constraints']>;

  constructor(
    pattern: string,
    { defaults = {}, constraints = {} }: MappedOptions,
    /** What stands before its paths. */
    public prefix: string,
  ) {
    const segments = pattern.split('/').filter((segment) => segment !== '');
    const odd = segments.find(
      (segment, index) =>
        !SEGMENT.test(segment) || (segment.startsWith(':') && segments.indexOf(segment) < index),
    );
    if (odd !== undefined || !pattern.startsWith('/'))
      throw new TypeError(
        `"${pattern}" is no route pattern. It is made of "/text" and "/:name", with each name once.`,
      );
    [this.#segments, this.#defaults, this.#constraints] = [segments, defaults, constraints];
    const isOptional = (segment: string): boolean =>
      segment.startsWith(':') && Object.hasOwn(defaults, segment.slice(1));
    this.#shortest = 1 + segments.findLastIndex((segment) => !isOptional(segment));
    this.paths = Array.from({ length: segments.length - this.#shortest + 1 }, (_, dropped) =>
      toPath(segments.slice(0, segments.length - dropped)),
    );
  }

  /** Undefined if a constraint is not met. */
  read(parameters: RouteParameters): Values | undefined {
    const values = { ...this.#defaults };
    for (const name of this.#names()) {
      const text = parameters[name];
      if (typeof text !== 'string') continue;
      values[name] = this.#parse(name, text);
      if (values[name] === undefined) return undefined;
    }
    return values;
  }

  /** The shortest path that reads back as these values, or else why there is none. */
  write(given: Values): { path: string } | { problem: string } {
    const values = {
      ...this.#defaults,
      ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
    };
    const names = this.#names();
    const stray = Object.keys(values).find(
      (name) => !names.includes(name) && values[name] !== this.#defaults[name],
    );
    if (stray !== undefined) return { problem: `it has no place for this "${stray}"` };
    const lastSet = this.#segments.findLastIndex(
      (segment) => values[segment.slice(1)] !== this.#defaults[segment.slice(1)],
    );

    const written = [];
    for (const segment of this.#segments.slice(0, Math.max(this.#shortest, lastSet + 1))) {
      const name = segment.slice(1);
      const text = segment.startsWith(':') ? textOf(values[name]) : segment;
      // A browser would read a dot or two as a step in the path, however they are encoded.
      if (segment.startsWith(':') && (/^\.{0,2}$/.test(text) || this.#parse(name, text) === undefined))
        return { problem: `"${name}" cannot be ${JSON.stringify(text)}` };
      written.push(encodeURIComponent(text.toWellFormed()));
    }
    return { path: written.length === 0 ? this.prefix || '/' : this.prefix + toPath(written) };
  }

  #names(): string[] {
    return this.#segments.flatMap((segment) => (segment.startsWith(':') ? segment.slice(1) : []));
  }

  #parse(name: string, text: string): unknown {
    const constraint = Object.hasOwn(this.#constraints, name) ? this.#constraints[name] : undefined;
    if (constraint === undefined) return text;
    if (typeof constraint === 'function') return parseWith(constraint, text);
    if (!('source' in constraint))
      return constraint.find((value) => textOf(value).toLowerCase() === text.toLowerCase());
    const whole = new RegExp(`^(?:${constraint.source})$`, constraint.flags.replace(/[gym]/g, ''));
    return whole.test(text) ? text : undefined;
  }
}

/** A parser refuses by throwing, too. A number must be spelled the one way: Number also reads " " and "0x10". */
function parseWith(parser: (text: string) => unknown, text: string): unknown {
  try {
    const value = parser(text);
    if (typeof value === 'number' && !Number.isFinite(value)) return undefined;
    return ['number', 'bigint'].includes(typeof value) && String(value) !== text ? undefined : value;
  } catch {
    return undefined;
  }
}

function toPath(segments: readonly string[]): string {
  return `/${segments.join('/')}`;
}

function textOf(value: unknown): string {
  return ['string', 'number', 'boolean', 'bigint'].includes(typeof value) ? String(value) : '';
}
