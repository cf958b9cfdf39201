import type { PropertyDefinition } from '../../../../engine/index.js';
import type { MarkupFile } from '../syntax/markup-file.js';

/** A meta tag that a page's directive can set, and where a template finds its value. */
export interface PageMeta {
  readonly name: string;
  readonly expression: string;
  /** The custom field that holds it, which root layouts declare. */
  readonly field?: PropertyDefinition;
}

const PAGE_META: readonly PageMeta[] = [
  { name: 'description', expression: 'page.description' },
  {
    name: 'keywords',
    expression: 'page.fields.keywords',
    field: { name: 'keywords', type: 'text', label: 'Keywords' },
  },
];

/** Those that some page sets. The others stay as the masters have them. */
export function pageMetaIn(files: readonly MarkupFile[]): PageMeta[] {
  return PAGE_META.filter(({ name }) => files.some((file) => Boolean(file.setting(`meta${name}`))));
}
