import type { PropertyDefinition } from '../../engine/index.js';
import type { Library } from '../templates/library.js';

/** How a page appears in menus, listings and search engines. */
export interface PageDetails {
  /** Empty for the title. */
  readonly menuTitle: string;
  readonly showInMenus: boolean;
  /** ISO 8601, in UTC. Null for the time of its first publish. */
  readonly date: string | null;
  /** The id of an image in the media library. */
  readonly image: string | null;
  readonly canonical: string | null;
  readonly noIndex: boolean;
}

/** A revision stores only the details that differ from these. */
export const USUAL_DETAILS: PageDetails = {
  menuTitle: '',
  showInMenus: true,
  date: null,
  image: null,
  canonical: null,
  noIndex: false,
};

/** The custom fields of a layout and its ancestors, the root's first. Of two with one name, the nearer layout's counts. */
export function declaredFields(library: Library, layoutId: string): PropertyDefinition[] {
  const chain = new Set([layoutId]);
  for (const id of chain) chain.add(library.layouts.get(id)?.revision.parentId ?? id);
  const fields = [...chain].reverse().flatMap((id) => library.layouts.get(id)?.revision.fields ?? []);
  return [...new Map(fields.map((field) => [field.name, field])).values()];
}
