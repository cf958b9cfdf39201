/** Brings one edit of an item into another version of it. Each version is what its author wrote, as JSON. */
import { parseFragment, serialize } from 'parse5';
import { alignThreeWays, distanceBetween, type Sides, type TouchRule } from './three-way.js';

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
    return { merged: mergeValues(JSON.parse(json) as Sides<unknown>, []) };
  } catch (error) {
    if (error instanceof Clash)
      return { clash: error.path[0] ?? '', words: error.words.trim().slice(0, 80).toWellFormed() };
    throw error;
  }
}

/** Whether our side has made none of the changes that theirs has. If it had, the two would be closer. */
export function areApart(json: string): boolean {
  const { ours, base, theirs } = mapSides(JSON.parse(json) as Sides<unknown>, wordsOf);
  const between = distanceBetween(ours, theirs);
  return between < Infinity && between >= distanceBetween(base, ours) + distanceBetween(base, theirs);
}

function mergeValues(sides: Sides<unknown>, path: readonly string[]): unknown {
  const { ours, base, theirs } = mapSides(sides, canonical);
  if (theirs === base || theirs === ours) return sides.ours;
  if (ours === base) return sides.theirs;
  if (areAll(sides, (side) => typeof side === 'string')) return mergeTexts(sides, path);
  if (areAll(sides, (side): side is unknown[] => Array.isArray(side))) return mergeLists(sides, path);
  if (!areAll(sides, isRecord)) throw new Clash(path);
  const keys = new Set([
    ...Object.keys(sides.theirs),
    ...Object.keys(sides.ours),
    ...Object.keys(sides.base),
  ]);
  const merge = (key: string): unknown =>
    mergeValues(
      mapSides(sides, (side) => (Object.hasOwn(side, key) ? side[key] : undefined)),
      [...path, key],
    );
  return Object.fromEntries(
    [...keys].map((key) => [key, merge(key)]).filter(([, value]) => value !== undefined),
  );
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

function mergeLists(sides: Sides<unknown[]>, path: readonly string[]): unknown[] {
  const parse = (item: string): unknown => JSON.parse(item);
  /** Each item that our side has edited is merged with what the other side has made of it. */
  const settle = ({ ours, base, theirs }: Sides<string[]>): string[] => {
    if (ours.length !== base.length) throw new Clash(path);
    const merged = [...theirs];
    for (const [index, item] of base.entries()) {
      if (ours[index] === item) continue;
      const place = nearest(item, theirs);
      const other = theirs[place];
      if (other === undefined || nearest(other, base) !== index) throw new Clash(path);
      const versions = mapSides({ ours: ours[index] ?? '', base: item, theirs: other }, parse);
      if (kindOf(versions.ours) !== kindOf(versions.base)) throw new Clash(path);
      merged[place] = canonical(mergeValues(versions, path));
    }
    return merged;
  };
  return mergeRuns(
    mapSides(sides, (list) => list.map(canonical)),
    ITEMS_TOUCH,
    settle,
  ).map(parse);
}

/** `settle` gets the stretches that both sides changed. */
function mergeRuns(
  sides: Sides<string[]>,
  joinsOnTouch: TouchRule,
  settle: (stretch: Sides<string[]>) => string[],
): string[] {
  return alignThreeWays(sides, joinsOnTouch).flatMap((stretch) => {
    const { ours, base, theirs } = mapSides(stretch, (run) => run.join(''));
    if (theirs === base || theirs === ours) return stretch.ours;
    return ours === base ? stretch.theirs : settle(stretch);
  });
}

/** The place of the item of the same kind that differs least, or -1. */
function nearest(item: string, among: readonly string[]): number {
  const wanted: unknown = JSON.parse(item);
  const distances = among.map((json) => {
    const other: unknown = JSON.parse(json);
    return kindOf(other) === kindOf(wanted) ? distanceBetween(wordsOf(wanted), wordsOf(other)) : Infinity;
  });
  const least = Math.min(...distances);
  return least === Infinity ? -1 : distances.indexOf(least);
}

/** Blocks, and declared properties, are versions of each other only if they agree in these. */
function kindOf(item: unknown): string {
  return isRecord(item) && 'type' in item ? canonical([item.type, item.name]) : '';
}

function tagsOf(html: string): string {
  return html.match(/<\/?\w+/g)?.join('') ?? '';
}

function wordsOf(value: unknown): string[] {
  return canonical(value).replaceAll('\\n', '\n').match(WORDS) ?? [];
}

function canonical(value: unknown): string {
  if (value === undefined) return '';
  return JSON.stringify(value, (_, item: unknown) =>
    isRecord(item) ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item,
  );
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function mapSides<From, To>({ ours, base, theirs }: Sides<From>, change: (side: From) => To): Sides<To> {
  return { ours: change(ours), base: change(base), theirs: change(theirs) };
}

function areAll<Value>(sides: Sides<unknown>, test: (side: unknown) => side is Value): sides is Sides<Value> {
  return [sides.ours, sides.base, sides.theirs].every(test);
}
