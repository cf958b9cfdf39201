/** What the admin and public/inspector.js say to each other. A draft's own scripts can send these too. */

interface RegionName {
  readonly layout: string;
  readonly placeholder: string;
}

/** A placeholder as it came out. `line` and `column` are in the source of `layout`; `level` is 0 for the root. */
export interface Region extends RegionName {
  readonly level: number;
  readonly filledBy: 'page' | 'layout' | 'default';
  readonly line: number;
  readonly column: number;
  /** It rendered nothing. Reliable in `ready` only. */
  readonly isEmpty?: boolean;
}

/** A run of text that was clicked, with its white space collapsed. */
export interface Words {
  readonly text: string;
  /** Where in it the click fell. */
  readonly offset: number;
  /** How often the placeholder has the same text before it. */
  readonly occurrence: number;
}

export interface Outlines {
  /** `wireframe` outlines every placeholder; `edit` only those of `layout`; `lost` those listed. */
  readonly mode: 'off' | 'wireframe' | 'edit' | 'lost';
  readonly layout?: string;
  readonly selected?: RegionName;
  readonly lost?: readonly RegionName[];
}

type FromFrame =
  | { readonly type: 'ready'; readonly regions: Region[] }
  | { readonly type: 'select'; readonly region: Region; readonly words?: Words }
  | { readonly type: 'scroll'; readonly y: number }
  | { readonly type: 'save' }
  | { readonly type: 'palette' };

function isRegion(value: unknown): boolean {
  const { layout, placeholder, level, line, column } = (value ?? {}) as Partial<Region>;
  return (
    [layout, placeholder].every((text) => typeof text === 'string') &&
    [level, line, column].every(Number.isInteger)
  );
}

function isWords(value: unknown): boolean {
  const { text, offset = -1, occurrence } = (value ?? {}) as Partial<Words>;
  return typeof text === 'string' && offset >= 0 && [offset, occurrence].every(Number.isInteger);
}

export function isFromFrame(data: unknown): data is FromFrame {
  const { type, regions, region, words, y } = (data ?? {}) as Record<string, unknown>;
  if (type === 'ready') return Array.isArray(regions) && regions.every(isRegion);
  if (type === 'select') return isRegion(region) && (words === undefined || isWords(words));
  return type === 'scroll' ? typeof y === 'number' : type === 'save' || type === 'palette';
}
