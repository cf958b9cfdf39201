/** What an editor of templates needs to know: the words that a source may use, and where its structure stands. */
import { VALUE_HELPERS } from '../site/vocabulary.js';
import { LAYOUT_GLOBALS } from '../templates/analyse.js';
import { LOOP_VARIABLES, NUMBERED_VARIABLES } from '../templates/expressions.js';
import { tokensOf } from '../templates/handlebars.js';
import { BLOCK_HELPERS } from '../templates/outline.js';

export const VOCABULARY = {
  helpers: Array.from(VALUE_HELPERS, ([name, { usage }]) => ({ name, usage })),
  blocks: [...BLOCK_HELPERS],
  data: Object.fromEntries(Array.from(LAYOUT_GLOBALS, ([name, fields]) => [name, [...fields]])),
  variables: [...new Set([...LOOP_VARIABLES, ...NUMBERED_VARIABLES])],
};

export const LAYOUT_HELPERS = ['placeholder', 'placeholders', 'content'] as const;

/** Offsets in UTF-16 code units. `end` is the first one outside. */
export interface Span {
  start: number;
  end: number;
}

export interface LayoutTag extends Span {
  helper: (typeof LAYOUT_HELPERS)[number];
  name: string | null;
  /** What stands between a block's two tags. */
  body: Span | null;
  /** Inside a block other than `content`, so that it is not always shown. */
  enclosed: boolean;
}

/** The `placeholder`, `placeholders` and `content` tags of a source that compiles, in order. */
export function layoutTagsOf(source: string): LayoutTag[] {
  const tokens = tokensOf(source);
  const tags: LayoutTag[] = [];
  const openBlocks: (LayoutTag | undefined)[] = [];
  let closer = 0;
  for (const [index, { type, text, end: openerEnd }] of tokens.entries()) {
    if (!['OPEN', 'OPEN_BLOCK', 'OPEN_INVERSE', 'OPEN_ENDBLOCK'].includes(type)) continue;
    while (closer < index || (tokens[closer]?.type ?? 'CLOSE') !== 'CLOSE') closer++;
    const [start, end] = [openerEnd - text.length, tokens[closer]?.end ?? source.length];

    if (type === 'OPEN_ENDBLOCK') {
      const block = openBlocks.pop();
      if (block !== undefined) Object.assign(block, { end, body: { start: block.end, end: start } });
      continue;
    }
    const [callee, argument] = [tokens[index + 1], tokens[index + 2]];
    const helper = LAYOUT_HELPERS.find((name) => name === callee?.text.replace(/^\[|\]$/g, ''));
    const name = argument?.type === 'STRING' ? argument.text : null;
    // Inside a loop, {{content}} and {{placeholder.text}} read an item's fields.
    const isField = argument?.type === 'SEP' || (helper === 'content' && name === null);
    const enclosed = openBlocks.some((block) => block?.helper !== 'content');
    const tag =
      helper === undefined || isField ? undefined : { helper, name, start, end, body: null, enclosed };
    if (tag !== undefined) tags.push(tag);
    if (type !== 'OPEN') openBlocks.push(tag);
  }
  return tags;
}

/** The written texts that a source gives to `t`. */
export function translatableTextsOf(source: string): string[] {
  const tokens = tokensOf(source);
  return tokens.flatMap(({ type, text }, index) => {
    const [opening, helper] = [tokens[index - 2], tokens[index - 1]];
    const isArgument =
      helper?.type === 'ID' && helper.text === 't' && opening?.type.startsWith('OPEN') === true;
    return type === 'STRING' && isArgument ? text.normalize('NFC') : [];
  });
}
