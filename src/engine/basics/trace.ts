export const PHASES = [
  'constructor',
  'frameworkInitialize',
  'preInit',
  'init',
  'load',
  'preRender',
  'render',
  'unload',
] as const;

export type Phase = (typeof PHASES)[number];

export interface TraceEvent {
  phase: Phase;
  /** `page`, or a layout's name. */
  owner: string;
  /** Tells the page from a layout that is named "page". */
  ownerType: 'page' | 'layout';
  action?: 'register' | 'attach' | 'instantiate';
  placeholder?: string;
  /** On `instantiate`: the owner whose content was built, or null for the placeholder's default. */
  filledBy?: string | null;
  /** Milliseconds since the trace began. */
  elapsed: number;
}

/** The record of one render, written as it runs. */
export class Trace {
  readonly events: TraceEvent[] = [];
  readonly #start = performance.now();

  record(event: Omit<TraceEvent, 'elapsed'>): void {
    this.events.push({ ...event, elapsed: Math.round((performance.now() - this.#start) * 1000) / 1000 });
  }
}
