import type { Location } from '../basics/errors.js';
import { exceeded, LIMITS, RenderBudget } from '../basics/limits.js';
import type { Region, Trace } from '../basics/trace.js';
import {
  type AssetDefinition,
  type ComponentDefinition,
  type LayoutDefinition,
  requireAsset,
  type TemplateLibrary,
} from '../templates/library.js';

const MINUTE = 60_000;

/** What templates read as `page`. A feature adds its own fields to this and the next interface. */
export interface PageData {
  readonly id: string;
  readonly path: string;
  readonly title: string;
  readonly description: string;
  readonly locale: string;
  /** ISO 8601, as is `updatedAt`. */
  readonly createdAt: string;
  readonly updatedAt: string;
}

/** What templates read as `site`. */
export interface SiteData {
  readonly key: string;
  readonly name: string;
  readonly timeZone: string;
  readonly settings: Readonly<Record<string, string>>;
  /** Each theme's stylesheets: a URL, or "asset:" and a name. */
  readonly themes?: Readonly<Record<string, readonly string[]>>;
}

/**
 * Records are what a render reads of its site beyond its own page and templates. A render never waits for one. It
 * goes on with a fallback value, and the lifecycle repeats that step once the missing records have been loaded.
 */
export interface RecordKind<Value> {
  readonly name: string;
  /** Used while the record is missing. */
  readonly fallback: Value;
  /** For a render that only checks markup. A list should have an item, so that the markup for one is checked too. */
  readonly sample?: Value;
  /** It tells of pages, and leaves out what a new visitor may not see. */
  readonly omitsGuardedPages?: boolean;
}

/** One render's access to records. What it has given once, it gives again. */
export interface RecordReader {
  /** Undefined if the record has yet to be loaded. */
  read<Value>(kind: RecordKind<Value>, key: string): Value | undefined;
  /** Undefined if nothing was missing. */
  loadMissing(): Promise<void> | undefined;
  /** From here on, records leave no guarded page out. */
  includeGuardedPages?(): void;
}

/** What a render has used, apart from its page and the clock. Its output holds for as long as these stay the same. */
export interface Reads {
  readonly layouts: LayoutDefinition[];
  readonly components: Set<ComponentDefinition>;
  assets?: Set<AssetDefinition>;
  /** Paths into the site's data, such as "name" or "settings.phone". The empty one is all of it. */
  readonly site: Set<string>;
  /** Each is a kind's name, a space and a key. */
  records?: Set<string>;
  /** The query's parameters, with their values. An absent one is empty. */
  query?: Map<string, string>;
}

/** What the server hands to a render. */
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
  /** Absent in a render that only checks markup, which reads samples. */
  readonly records?: RecordReader;
  /** The request's query string. */
  readonly query?: string;
  /** Called after a render that has used much of its budget, also if it failed. */
  readonly noteCost?: (() => void) | undefined;
}

/** What a feature keeps during one render, and how it takes part in writing the page. See `TemplateContext.plugin`. */
export interface RenderPlugin {
  /** Asked when the page has been written. True has it written again, with every other plugin reset. */
  needsRewrite?(): boolean;
  /** What has been written is thrown away, and will be written again. */
  reset?(): void;
  /** Gives the finished page, changed or as it is. */
  finish?(html: string): string;
}

/** What expressions and helpers can reach in one render. It notes all that they read. */
export class TemplateContext implements Location {
  readonly site: SiteData;
  readonly library: TemplateLibrary;
  readonly basePath: string;
  readonly requestPath: string | undefined;
  readonly budget = new RenderBudget();
  readonly reads: Reads = {
    layouts: [],
    components: new Set(),
    assets: undefined,
    site: new Set(),
    records: undefined,
    query: undefined,
  };
  plugins: Map<unknown, RenderPlugin> | undefined;
  dependsOnVisitor = false;
  /** When the output stops being true, by the clock or by the word of a class, in milliseconds since the epoch. */
  expiresAt = Infinity;
  /** The query asks for something that the page does not have. */
  isOutOfRange = false;
  protected readonly now: number;

  constructor(readonly environment: RenderEnvironment) {
    this.site = environment.site;
    this.library = environment.library;
    this.basePath = environment.basePath ?? '';
    this.requestPath = environment.requestPath;
    this.now = environment.now ?? Date.now();
  }

  /** This render's one instance of a plugin, which is made when it is first asked for. */
  plugin<Plugin extends object>(Type: new (context: this) => Plugin): Plugin {
    this.plugins ??= new Map();
    if (!this.plugins.has(Type)) this.plugins.set(Type, new Type(this));
    return this.plugins.get(Type) as Plugin;
  }

  /** Its fallback, if it has yet to be loaded. The lifecycle then loads it, and repeats the step. */
  record<Value>(kind: RecordKind<Value>, key: string): Value {
    this.budget.step();
    if ((this.reads.records ??= new Set()).add(`${kind.name} ${key}`).size > LIMITS.records)
      throw exceeded(LIMITS.records, 'lookups');
    const { records } = this.environment;
    const value = records === undefined ? kind.sample : records.read(kind, key);
    return value === undefined ? kind.fallback : value;
  }

  readQuery(name: string): string {
    const value = this.peekQuery(name);
    (this.reads.query ??= new Map()).set(name, value);
    return value;
  }

  /** As `readQuery`, but the output is not taken to depend on it. */
  peekQuery(name: string): string {
    const { query = '' } = this.environment;
    return query === '' ? '' : (new URLSearchParams(query).get(name) ?? '');
  }

  /** The time to the minute, so that a page which shows the year can still be cached. */
  readClock(): string {
    const minute = this.now - (this.now % MINUTE);
    this.expiresAt = Math.min(this.expiresAt, minute + MINUTE);
    return new Date(minute).toISOString();
  }

  assetUrl(name: string): string {
    const asset = requireAsset(this.library, name);
    (this.reads.assets ??= new Set()).add(asset);
    return this.basePath + asset.path;
  }
}
