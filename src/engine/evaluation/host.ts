/** What an expression can read, and what a helper is given. */
import type { PropertyValues } from '../basics/properties.js';
import { toText } from '../basics/values.js';
import type { HelperSignature } from '../templates/expressions.js';
import type { Source } from '../templates/source.js';
import type { PageData, SiteData, TemplateContext } from './template-context.js';

/** The @variables of one turn of `{{#placeholders}}`. */
interface NumberedVariables {
  readonly name: string;
  readonly number: number;
  readonly index: number;
  readonly count: number;
  readonly first: boolean;
  readonly last: boolean;
}

/** The plain data that a template can read. */
export interface DataScope {
  readonly globals: {
    readonly page: PageData;
    readonly site: SiteData;
    readonly layout?: { readonly name: string; readonly placeholderCount: number };
    props?: PropertyValues | undefined;
    data: object;
  };
  /** The page, master or component whose markup it is. */
  readonly owner: { readonly data: object; readonly props?: PropertyValues };
  readonly numbered?: NumberedVariables;
  /** Adds the frames of the `each` and `with` blocks that the markup stands in. */
  readonly enclose?: (top: Frame) => Frame;
}

/** The control whose markup is being rendered, as helpers see it. */
export interface TemplateHost {
  readonly context: TemplateContext;
  readonly helpers: HelperTable;
  readonly scope: DataScope;
  readonly source: Source;
  renderSlot(index: number): string;
  isFilled(placeholder: string): boolean;
}

export interface ValueHelper extends HelperSignature {
  /** Pays the budget for any work that grows with its input. Throws a Fault for input it cannot use. */
  call(args: readonly unknown[], options: PropertyValues, host: TemplateHost): unknown;
}

export type HelperTable = ReadonlyMap<string, ValueHelper>;

/** As toText, for a helper that is about to read all of it. */
export function readText(value: unknown, host: TemplateHost): string {
  const text = toText(value);
  host.context.budget.handleText(text.length);
  return text;
}

/** All that an expression can read. Each `each` and `with` adds one. They are spelled out below, as a spread is far slower. */
export interface Frame extends Partial<NumberedVariables> {
  readonly host: TemplateHost;
  readonly root: object;
  readonly outer: Frame | undefined;
  readonly item: unknown;
  readonly key: string | number | undefined;
}

/** The frame that markup in `scope` starts from. */
export function frameOf(host: TemplateHost, scope: DataScope): Frame {
  const { globals: root, owner, numbered } = scope;
  // A class may have replaced its `data` to give it a type, and a component's `props` follow their expressions.
  root.data = owner.data;
  if (root.props !== undefined) root.props = owner.props;
  const top = {
    host,
    root,
    outer: undefined,
    item: undefined,
    key: undefined,
    index: numbered?.index,
    number: numbered?.number,
    first: numbered?.first,
    last: numbered?.last,
    name: numbered?.name,
    count: numbered?.count,
  };
  return scope.enclose === undefined ? top : scope.enclose(top);
}

export function itemFrame(
  parent: Frame,
  item: unknown,
  key: string | number = 0,
  index = 0,
  length = 1,
): Frame {
  const { host, root, name, count } = parent;
  const first = index === 0;
  const last = index === length - 1;
  return { host, root, outer: parent, item, key, index, number: index + 1, first, last, name, count };
}

/** The same scope, one `each` or `with` further in. */
export function innerScope<Scope extends DataScope>(scope: Scope, enter: (outer: Frame) => Frame): Scope {
  return { ...scope, enclose: (top: Frame) => enter(scope.enclose?.(top) ?? top) };
}
