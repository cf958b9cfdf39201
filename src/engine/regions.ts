import type { Position } from './basics/errors.js';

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
