import { withoutAccents, WORDS } from '../../core/pages/search-words.js';

const CHARACTERS = 220;
const LEAD_IN = 60;
/** A word that goes on for longer after a stem is a compound, which the search did not match. */
const LONGEST_ENDING = 6;

/** What marks a match: whole words, the starts of words, and pieces of text in an unspaced script. */
export interface Marks {
  readonly words: ReadonlySet<string>;
  readonly stems: readonly string[];
  readonly runs: readonly string[];
}

type Span = readonly [start: number, end: number];

/** `terms` have lost their accents, and `stems` are what the dictionary made of their words. */
export function marksOf(terms: readonly string[], stems: readonly string[]): Marks {
  const found = terms.flatMap((term) => [...term.matchAll(WORDS)]);
  return {
    words: new Set(found.map(([word]) => word)),
    // A stemmer turns "happy" and "happiness" into "happi". A very short stem would mark unrelated words.
    stems: stems
      .map((stem) => withoutAccents(stem).replace(/(?<=...)i$/, ''))
      .filter((stem) => stem.length > 2),
    runs: found.flatMap(([, run]) => run ?? []),
  };
}

/** The text around the first match, in parts that take turns at not matching and matching. Its start, if there is none. */
export function snippetOf(text: string, marks: Marks): string[] {
  const matches: Span[] = [];
  for (const match of matchesIn(text, marks)) {
    if (match[0] > (matches[0]?.[0] ?? Infinity) + CHARACTERS) break;
    matches.push(match);
  }
  const [first = 0, firstEnd = 0] = matches[0] ?? [];
  const start = first <= LEAD_IN ? 0 : breakNear(text, first - LEAD_IN, first);
  const end =
    start + CHARACTERS >= text.length
      ? text.length
      : Math.max(firstEnd, breakNear(text, start + CHARACTERS, start + CHARACTERS + 30));

  const parts = [];
  let at = start;
  for (const [from, to] of matches) {
    if (from < at || to > end) continue;
    parts.push(text.slice(at, from), text.slice(from, (at = to)));
  }
  parts.push(text.slice(at, end).trimEnd() + (end < text.length ? '…' : ''));
  return parts.with(0, (start > 0 ? '…' : '') + (parts[0] ?? ''));
}

function* matchesIn(text: string, { words, stems, runs }: Marks): Generator<Span> {
  for (const { 0: word, 1: run, index } of text.matchAll(WORDS)) {
    if (run === undefined) {
      const plain = /^[a-z\d]*$/.test(word) ? word : withoutAccents(word);
      if (
        words.has(plain) ||
        stems.some((stem) => plain.startsWith(stem) && plain.length <= stem.length + LONGEST_ENDING)
      )
        yield [index, index + word.length];
    } else if (runs.length > 0) {
      // They hold only letters, marks and digits.
      for (const found of run.matchAll(new RegExp(runs.join('|'), 'gu')))
        yield [index + found.index, index + found.index + found[0].length];
    }
  }
}

/** After the first space from `wanted` on, if that is no later than `latest`. Otherwise between two signs. */
function breakNear(text: string, wanted: number, latest: number): number {
  const space = text.indexOf(' ', wanted);
  if (space >= 0 && space < latest) return space + 1;
  return wanted + (/^[\p{M}\uDC00-\uDFFF]*/u.exec(text.slice(wanted, latest))?.[0].length ?? 0);
}
