import type { PageData, SiteData } from '../templates/library.js';
import type { PropertyValues } from '../basics/properties.js';
import type { RenderContext } from '../tree/render-context.js';
import type { Source } from '../templates/source.js';
import type { Frame } from '../helpers/frame.js';

/** The @variables of one turn of `{{#placeholders}}`. */
export interface NumberedVariables {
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
    readonly props?: PropertyValues;
    readonly data: object;
  };
  readonly numbered?: NumberedVariables;
  /** Brings `props` and `data` up to date. A class may have replaced its `data` to give it a type. */
  readonly refresh?: (() => void) | undefined;
  /** Adds the frames of the `each` and `with` blocks that the markup stands in. */
  readonly enclose?: (top: Frame) => Frame;
}

/** The control whose markup is being rendered, as helpers see it. */
export interface TemplateHost {
  readonly context: RenderContext;
  readonly scope: DataScope;
  readonly source: Source;
  renderSlot(index: number): string;
  isFilled(placeholder: string): boolean;
}

export interface ValueHelper {
  /** What follows the helper's name, for error messages. */
  readonly usage: string;
  /** The least and the most values it takes. */
  readonly arity: readonly [number, number];
  readonly options?: readonly string[] | 'any';
  /** Its result is HTML, in which it has escaped every value. It can only be a tag of its own, between HTML tags. */
  readonly writesMarkup?: boolean;
  /** Throws a Fault at save for a written value that `call` would refuse. Computed ones are undefined here. */
  checkWritten?(args: readonly unknown[], options: PropertyValues): void;
  /** Pays the budget for any work that grows with its input. Throws a Fault for input it cannot use. */
  call(args: readonly unknown[], options: PropertyValues, host: TemplateHost): unknown;
}
