/** What a render can report about itself: the steps that it took, and where each placeholder came out. */
import type { Position } from './errors.js';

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

/** A placeholder as it came out in one render. Its position is in the source of the layout that declares it. */
export interface Region extends Position {
  readonly layout: string;
  /** How deep that layout stands: 0 for the root. */
  readonly level: number;
  readonly placeholder: string;
  /** `page`, `layout` for a nested layout's content, or `default`. */
  readonly filledBy: 'page' | 'layout' | 'default';
}

const MARKS = /<!--\/?masterpage:\d+-->/g;

/** Lists the region, and puts its HTML between comments that carry its index in the list. */
export function markRegion(regions: Region[], region: Region, html: string): string {
  const index = regions.push(region) - 1;
  return `<!--masterpage:${index}-->${html}<!--/masterpage:${index}-->`;
}

export function withoutMarks(html: string): string {
  return html.replace(MARKS, '');
}
