import { Fault } from '../errors.js';
import { LIMITS } from '../limits.js';
import { foldCase } from '../names.js';
import type { CompiledLayout } from './compile.js';
import type { Fragment } from './fragment.js';
import { tokensOf } from './parse.js';

const IDENTIFIER = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]*$/u;

/** Placeholder names become JSON keys in the API, which is why `__proto__` is not one. */
export function checkPlaceholderName(name: string): void {
  if (name.length <= LIMITS.nameLength && IDENTIFIER.test(name) && foldCase(name) !== '__proto__') return;
  const rule = `Use up to ${LIMITS.nameLength} letters, digits, "_", "-" and ".", starting with a letter or digit.`;
  throw new Fault(
    'invalid-name',
    `"${name.slice(0, 120).toWellFormed()}" cannot name a placeholder. ${rule}`,
  );
}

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
  const visit = ({ slots }: Fragment): void => {
    for (const { node, body } of slots) {
      if (node.kind === 'numbered') exposed.numbered = true;
      if (node.kind === 'placeholder' && node.name !== undefined) exposed.keys.add(node.name.key);
      visit(body);
    }
  };
  for (const { placeholder, markup } of layout.contents) if (placeholder.key === contentKey) visit(markup);
  return exposed;
}
