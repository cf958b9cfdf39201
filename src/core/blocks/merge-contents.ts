/** Brings one edit of an item into another version of it. Each version is what its author wrote, as JSON. */
import { parseFragment, serialize } from 'parse5';
import { canonical, isRecord, kindOf, pairUp, type Version } from './pair-up.js';
import { distanceBetween, mapSides, mergeRuns, type Sides, type TouchRule } from './three-way.js';

/** `clash` names the field, such as "source", in which both sides changed the same thing, and `words` is our side's text there. */
export type Merge = { readonly merged: unknown } | { readonly clash: string; readonly words: string };

const LINES = /[^\n]*\n|[^\n]+/g;
const WORDS = /[\p{L}\p{M}\p{N}_]+|\s+|[^]/gu;
/** Sanitised HTML has no angle bracket inside a tag. Tags and entities stay whole, so a merge makes no new ones. */
const TAGS_AND_WORDS = /<[^<>]*>|&#?\w+;|[\p{L}\p{M}\p{N}_]+|\s+|[^]/gu;

/** Words that are added right beside the other side's change most likely belong to it. */
const WORDS_TOUCH: TouchRule = ({ ours }) => ours;
/** Only the order of two items that are added at one place is in doubt. */
const ITEMS_TOUCH: TouchRule = ({ ours, theirs }) => ours && theirs;

/** While sides are merged, a block's id is under this key, where no comparison takes it for a change. */
const ID = Symbol('id');

class Clash extends Error {
  constructor(
    readonly path: readonly string[],
    readonly words = '',
  ) {
    super();
  }
}

/** `json` holds the three sides. It is text so that a long one can be merged on another thread. */
export function mergeContents(json: string): Merge {
  try {
    const merged = JSON.stringify(mergeValues(parseSides(json), []), (_, value: unknown) =>
      isRecord(value) && ID in value ? { ...value, id: value[ID] } : value,
    );
    return { merged: JSON.parse(merged) };
  } catch (error) {
    if (error instanceof Clash)
      return { clash: error.path[0] ?? '', words: error.words.trim().slice(0, 80).toWellFormed() };
    throw error;
  }
}

/** Whether our side has made none of the changes that theirs has. If it had, the two would be closer. */
export function areApart(json: string): boolean {
  const { ours, base, theirs } = mapSides(parseSides(json), wordsOf);
  const between = distanceBetween(ours, theirs);
  return between < Infinity && between >= distanceBetween(base, ours) + distanceBetween(base, theirs);
}

function parseSides(json: string): Sides<unknown> {
  return JSON.parse(json, (key, value: unknown) => {
    if (key === 'contents' && isRecord(value))
      for (const block of Object.values(value).flat().filter(isRecord)) {
        Object.assign(block, { [ID]: block.id });
        delete block.id;
      }
    return value;
  }) as Sides<unknown>;
}

function mergeValues(sides: Sides<unknown>, path: readonly string[]): unknown {
  const { ours, base, theirs } = mapSides(sides, canonical);
  if (theirs === base || theirs === ours) return sides.ours;
  if (ours === base) return sides.theirs;
  if (areAll(sides, (side) => typeof side === 'string')) return mergeTexts(sides, path);
  if (areAll(sides, (side): side is unknown[] => Array.isArray(side))) return mergeLists(sides, path);
  const isOneKind = [sides.ours, sides.theirs].every((side) => kindOf(side) === kindOf(sides.base));
  if (!areAll(sides, isRecord) || !isOneKind) throw new Clash(path);
  const keys = Object.keys({ ...sides.theirs, ...sides.ours, ...sides.base });
  const merge = (key: string): unknown =>
    mergeValues(
      mapSides(sides, (side) => (Object.hasOwn(side, key) ? side[key] : undefined)),
      [...path, key],
    );
  // Their side gives the id.
  return { ...sides.theirs, ...Object.fromEntries(keys.map((key) => [key, merge(key)])) };
}

function mergeTexts(sides: Sides<string>, path: readonly string[]): string {
  const field = path.at(-1);
  const clash = (stretch?: Sides<string[]>): never => {
    throw new Clash(path, stretch?.ours.join(''));
  };
  // An address, a date or an id means something only as a whole.
  const isProse = field === 'source' || field === 'html' || (field !== 'path' && /\s/.test(sides.base));
  if (!isProse) clash();
  const mergeBy = (
    pattern: RegExp,
    texts: Sides<string>,
    settle: (runs: Sides<string[]>) => string[],
  ): string[] =>
    mergeRuns(
      mapSides(texts, (text) => [...(text.match(pattern) ?? [])]),
      WORDS_TOUCH,
      settle,
    );
  if (field !== 'html') {
    const byWords = (lines: Sides<string[]>): string[] =>
      mergeBy(
        WORDS,
        mapSides(lines, (run) => run.join('')),
        clash,
      );
    return mergeBy(LINES, sides, byWords).join('');
  }
  const html = mergeBy(TAGS_AND_WORDS, sides, clash).join('');
  const tags = tagsOf(html);
  const isWellNested = tags === tagsOf(sides.theirs) || tags === tagsOf(serialize(parseFragment(html)));
  return isWellNested ? html : clash();
}

/** The order is merged apart from the items, so an item that one side has moved takes the other side's edit along. */
function mergeLists(sides: Sides<unknown[]>, path: readonly string[]): unknown[] {
  const toVersion = (value: unknown): Version => ({ id: (value as { [ID]?: string } | null)?.[ID], value });
  const base = sides.base.map(toVersion);
  /** An item of the base goes by its place there, and a new one by what it holds. */
  const keys = mapSides(sides, (list) =>
    (list === sides.base ? [...list.keys()] : pairUp(list.map(toVersion), base)).map((place, index) =>
      place === undefined ? `+${canonical(list[index])}` : `#${place}`,
    ),
  );
  const byKey = (side: keyof Sides<unknown>): Map<string, unknown> =>
    new Map(keys[side].map((key, index) => [key, sides[side][index]]));
  const items = { ours: byKey('ours'), base: byKey('base'), theirs: byKey('theirs') };
  const merge = (key: string): unknown =>
    mergeValues(
      mapSides(items, (side) => side.get(key)),
      path,
    );
  // One that a side has removed is merged too, since the other may have edited it.
  const kept = new Map(keys.base.map((key) => [key, merge(key)]));
  return mergeRuns(keys, ITEMS_TOUCH, () => {
    throw new Clash(path);
  }).flatMap((key) => {
    const item = items.base.has(key) ? kept.get(key) : merge(key);
    kept.delete(key);
    return item === undefined ? [] : [item];
  });
}

function tagsOf(html: string): string {
  return html.match(/<\/?\w+/g)?.join('') ?? '';
}

function wordsOf(value: unknown): string[] {
  return canonical(value).replaceAll('\\n', '\n').match(WORDS) ?? [];
}

function areAll<Value>(sides: Sides<unknown>, test: (side: unknown) => side is Value): sides is Sides<Value> {
  return [sides.ours, sides.base, sides.theirs].every(test);
}
