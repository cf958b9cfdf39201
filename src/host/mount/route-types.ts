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
export type Constraint<Value> =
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
