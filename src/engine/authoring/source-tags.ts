/** What an editor of templates needs to know: the words that a source may use, and where its structure stands. */
import { foldCase } from '../basics/names.js';
import { SITE_VOCABULARY, VALUE_HELPERS } from '../site/vocabulary.js';
import { globalsOf } from '../templates/analyse.js';
import { LOOP_VARIABLES, NUMBERED_VARIABLES } from '../templates/expressions.js';
import type { CompiledTemplate } from '../templates/fragment.js';
import { tokensOf } from '../templates/handlebars.js';
import { BLOCK_HELPERS, controlsIn } from '../templates/outline.js';

export const VOCABULARY = {
  helpers: Array.from(VALUE_HELPERS, ([name, { usage }]) => ({ name, usage })),
  blocks: [...BLOCK_HELPERS],
  data: Object.fromEntries(
    Array.from(globalsOf('root', SITE_VOCABULARY.globals), ([name, fields]) => [name, [...fields]]),
  ),
  variables: [...new Set([...LOOP_VARIABLES, ...NUMBERED_VARIABLES])],
};

export const LAYOUT_HELPERS = ['placeholder', 'placeholders', 'content'] as const;

/** Offsets in UTF-16 code units. `end` is the first one outside. */
interface Span {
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

/** Each quoted text that comes first after a helper's name, with the offset of its closing quote. */
function firstArgumentsOf(source: string): { helper: string; text: string; end: number }[] {
  const tokens = tokensOf(source);
  return tokens.flatMap(({ type, text, end }, index) => {
    const [opening, helper] = [tokens[index - 2], tokens[index - 1]];
    if (type !== 'STRING' || helper?.type !== 'ID' || opening?.type.startsWith('OPEN') !== true) return [];
    return { helper: helper.text.replace(/^\[|\]$/g, ''), text, end: end - 1 };
  });
}

/** The written texts that a source gives to `t`. */
export function translatableTextsOf(source: string): string[] {
  return firstArgumentsOf(source).flatMap(({ helper, text }) =>
    helper === 't' ? text.normalize('NFC') : [],
  );
}

/** New names by old key: `own` for the layout's placeholders, `parent` for those that it fills. */
interface Renames {
  readonly own: ReadonlyMap<string, string>;
  readonly parent: ReadonlyMap<string, string>;
}

/** Changes the names in `placeholder`, `filled` and `content`, and not one character more. */
export function renameInSource(source: string, { own, parent }: Renames): string {
  let [result, copied] = ['', 0];
  for (const { helper, text, end } of firstArgumentsOf(source)) {
    const names =
      helper === 'content' ? parent : ['placeholder', 'filled'].includes(helper) ? own : undefined;
    const name = names?.get(foldCase(text));
    if (name === undefined) continue;
    result += source.slice(copied, end - text.length) + name;
    copied = end;
  }
  return result + source.slice(copied);
}

/** What a nested layout declares inside its content for one of its parent's placeholders. */
export function exposedInside(
  layout: CompiledTemplate,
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

/** The name of a setting or a field, where a source takes them all as one value and so may read any. */
export const ANY_NAME = '*';

export interface Mention {
  readonly type: 'component' | 'asset' | 'form' | 'menu' | 'string' | 'setting' | 'field' | 'url';
  readonly key: string;
}

const NAMING_HELPERS = ['component', 'asset', 'form', 'menu'] as const;
/** These take a path without the site's base path. */
const PATH_HELPERS = ['url', 'pageAt', 'listing'];
const HOLDERS = new Map<string, Mention['type']>([
  ['settings', 'setting'],
  ['fields', 'field'],
]);

/** What a source names in writing. It must parse. A name that it computes cannot be known before a render. */
export function mentionsIn(source: string): Mention[] {
  // Reading the tokens is a quarter of the cost of a save, and only a tag with one of these can name anything.
  if (!/\{\{[^{}]*?(?:["'[]|settings|fields)/.test(source)) return [];
  const tokens = tokensOf(source);
  const nameAt = (index: number): string => tokens[index]?.text.replace(/^\[(.*)\]$/, '$1') ?? '';
  return tokens.flatMap(({ type, text }, index) => {
    if (type !== 'ID' && type !== 'STRING') return [];
    const mentions: Mention[] = [];
    const holder = HOLDERS.get(nameAt(index));
    if (holder !== undefined)
      mentions.push({ type: holder, key: tokens[index + 1]?.type === 'SEP' ? nameAt(index + 2) : ANY_NAME });
    if (type === 'ID') return mentions;

    const helper = tokens[index - 2]?.type.startsWith('OPEN') === true ? nameAt(index - 1) : '';
    const named = NAMING_HELPERS.find((one) => one === helper);
    if (named !== undefined) mentions.push({ type: named, key: foldCase(text) });
    else if (helper === 't') mentions.push({ type: 'string', key: text.normalize('NFC') });
    else if (/^~?\//.test(text))
      mentions.push({ type: 'url', key: PATH_HELPERS.includes(helper) ? text.replace(/^\//, '~/') : text });
    return mentions;
  });
}
