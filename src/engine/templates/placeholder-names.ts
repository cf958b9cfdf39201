import { foldCase } from '../basics/names.js';
import type { CompiledLayout } from '../compile.js';
import { tokensOf } from './handlebars.js';
import { controlsIn } from './outline.js';

/** New names by old key: `own` for the layout's placeholders, `parent` for those that it fills. */
export interface Renames {
  readonly own: ReadonlyMap<string, string>;
  readonly parent: ReadonlyMap<string, string>;
}

/** Changes the names in `placeholder`, `filled` and `content`, and not one character more. */
export function renameInSource(source: string, { own, parent }: Renames): string {
  const namesByHelper = new Map([
    ['placeholder', own],
    ['filled', own],
    ['content', parent],
  ]);
  const tokens = tokensOf(source);
  let [result, copied] = ['', 0];
  for (const [index, { type, text, end }] of tokens.entries()) {
    const [opening, helper] = [tokens[index - 2], tokens[index - 1]];
    if (type !== 'STRING' || helper?.type !== 'ID' || opening?.type.startsWith('OPEN') !== true) continue;
    const name = namesByHelper.get(helper.text.replace(/^\[|\]$/g, ''))?.get(foldCase(text));
    if (name === undefined) continue;
    const closingQuote = end - 1;
    result += source.slice(copied, closingQuote - text.length) + name;
    copied = closingQuote;
  }
  return result + source.slice(copied);
}

/** What a nested layout declares inside its content for one of its parent's placeholders. */
export function exposedInside(
  layout: CompiledLayout,
  contentKey: string,
): { keys: Set<string>; numbered: boolean } {
  const exposed = { keys: new Set<string>(), numbered: false };
  const content = layout.contents.find(({ placeholder }) => placeholder.key === contentKey);
  for (const node of controlsIn(content?.markup.outline ?? [])) {
    if (node.kind === 'numbered') exposed.numbered = true;
    if (node.kind === 'placeholder' && node.name !== undefined) exposed.keys.add(node.name.key);
  }
  return exposed;
}
