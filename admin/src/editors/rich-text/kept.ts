export interface Tag {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string>>;
}

/**
 * What an element had that the editor has no use for. It rides along on the node or mark, shows in the admin's
 * DOM only as JSON in this attribute, and is written back on save.
 */
export interface Kept extends Partial<Tag> {
  /** A mark's place in the source. It orders marks that cover the same text, and keeps neighbours apart. */
  readonly serial?: number;
  /** On a paragraph that stands for loose text: the tag of the element that the text stood in. */
  readonly looseIn?: string;
  /** Markup that is kept whole: an embedded element, or a table's caption and columns. */
  readonly html?: string;
  /** A row's thead, tbody or tfoot. */
  readonly section?: Tag;
  /** The code element in a pre, or null if it had none. */
  readonly code?: Tag | null;
}

export const KEPT = 'data-kept';

export function readKept(element: Element): Kept | null {
  try {
    return JSON.parse(element.getAttribute(KEPT) ?? 'null') as Kept | null;
  } catch {
    return null;
  }
}

export function keptOf({ attrs }: { attrs: Readonly<Record<string, unknown>> }): Kept {
  return attrs.kept ?? {};
}
