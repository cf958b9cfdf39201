/** What the server hands to a render. */
import type { MasterPage } from './controls/master-page.js';
import type { Page } from './controls/page.js';
import type { UserControl } from './controls/user-control.js';
import type { SiteData, TemplateLibrary } from './templates/library.js';
import type { HtmlControl } from './controls/html-control.js';
import type { Location } from './basics/locations.js';
import type { RecordReader } from './records/records.js';
import type { Region } from './regions.js';
import type { FormEntry } from './site/forms/review.js';
import type { Trace } from './basics/trace.js';
import type { Visitor } from './tree/visitor.js';

export interface CodeBehindClasses {
  page: Page;
  layout: MasterPage;
  component: UserControl;
}

export type ControlClass<Made> = (new (...dependencies: never[]) => Made) & { readonly cacheSeconds: number };

/** The application's classes. The two lookups throw a Fault for a name that is not registered. */
export interface CodeRuntime {
  /** No stored page, layout or component can have code. */
  readonly isEmpty?: boolean;
  codeBehindClass<Kind extends keyof CodeBehindClasses>(
    kind: Kind,
    name: string,
  ): ControlClass<CodeBehindClasses[Kind]>;
  controlClass(name: string): ControlClass<HtmlControl>;
  /** A new instance, with its dependencies. */
  create<Made>(type: ControlClass<Made>): Made;
}

export interface RenderEnvironment extends Partial<Location> {
  readonly site: SiteData;
  readonly library: TemplateLibrary;
  readonly trace?: Trace;
  /** Given a list, the render fills it and marks each placeholder in its output. */
  readonly regions?: Region[];
  /** Milliseconds since the epoch; the system clock by default. */
  readonly now?: number;
  /** The render is of a piece of a page, which may count on a form that is not there. */
  readonly isFragment?: boolean;
  /** Without it, every record is its stand-in. */
  readonly records?: RecordReader;
  /** The request's query string. */
  readonly query?: string;
  /** What the visitor posted in one of the editors' forms. */
  readonly entry?: FormEntry | undefined;
  /** Called after a render that has used much of its budget, also if it failed. */
  readonly noteCost?: (() => void) | undefined;
}

/** A render without these is of markup alone: it runs no code, and has no side effects. */
export interface LiveEnvironment extends RenderEnvironment {
  readonly code: CodeRuntime;
  /** Called only if the render turns out to depend on the visitor. */
  readonly visitor: () => Visitor;
  readonly isPostBack: boolean;
  /** Asked before a page or a master of that class is made. A promise means that it depends on the visitor, and rejects to refuse them. */
  readonly admit?: ((type: ControlClass<Page | MasterPage>) => Promise<void> | undefined) | undefined;
}
