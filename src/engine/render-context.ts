import { RenderBudget } from './budget.js';
import type { SiteData, TemplateLibrary } from './definitions.js';
import type { Region } from './regions.js';
import type { Trace } from './trace.js';

const MINUTE = 60_000;

export interface RenderEnvironment {
  readonly site: SiteData;
  readonly library: TemplateLibrary;
  readonly trace?: Trace;
  /** Given a list, the render fills it and marks each placeholder in its output. */
  readonly regions?: Region[];
  /** Milliseconds since the epoch; the system clock by default. */
  readonly now?: number;
}

/** What every control of one render shares. */
export class RenderContext {
  readonly site: SiteData;
  readonly library: TemplateLibrary;
  readonly trace: Trace | undefined;
  readonly regions: Region[] | undefined;
  readonly budget = new RenderBudget();
  /** When the output stops being true because it read the clock. */
  expiresAt = Infinity;
  readonly #now: number;

  constructor(environment: RenderEnvironment) {
    this.site = environment.site;
    this.library = environment.library;
    this.trace = environment.trace;
    this.regions = environment.regions;
    this.#now = environment.now ?? Date.now();
  }

  /** The time to the minute, so that a page which shows the year can still be cached. */
  readClock(): string {
    const minute = this.#now - (this.#now % MINUTE);
    this.expiresAt = minute + MINUTE;
    return new Date(minute).toISOString();
  }
}
