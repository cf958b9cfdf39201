/** A host application's classes and guards, as delivery needs them. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { CodeRuntime, ControlClass, Page } from '../engine/index.js';

export const APPLICATION_CODE = Symbol('ApplicationCode');

export interface ApplicationCode extends CodeRuntime {
  /** By path key. */
  readonly pages: ReadonlyMap<string, CodePage>;
  /** Undefined if it has no guards for pages. */
  readonly guards?: PageGuards | undefined;
}

/** A page that only code describes, served at a path of its own on every site. */
export interface CodePage {
  readonly path: string;
  readonly pageClass: ControlClass<Page>;
  /** The placeholders that it has declared it fills. */
  readonly declared: readonly string[];
}

export interface Exchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  /** What the guards are told was asked for: a page's own address, however the visitor spelled it. */
  readonly url: string;
}

/**
 * Asking takes the request through the application's middleware, and keeps whatever is then sent from shared caches.
 * A promise rejects only with a GuardRefusal.
 */
export interface PageGuards {
  /** Whether some guards stand before every page. */
  readonly coverAll: boolean;
  askAll(exchange: Exchange, pageClass: ControlClass<Page>): Promise<void>;
  /** Those that the class of a page or a layout names. Undefined if it names none. */
  askOwn(exchange: Exchange, type: ControlClass<object>): Promise<void> | undefined;
}

/** Its cause is what a guard threw. It has none if the application has answered the request by itself. */
export class GuardRefusal extends Error {
  override readonly name = 'GuardRefusal';

  constructor(
    /** Has the application answer, as it does when a guard refuses one of its own routes. */
    readonly respond: () => void,
    cause?: unknown,
  ) {
    super('The application did not let the request through.', { cause });
  }
}
