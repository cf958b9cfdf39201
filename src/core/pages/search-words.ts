/** How text becomes words for Postgres' full-text search, the same for a page and for a query. */

/** The dictionaries that every supported Postgres has, by language. */
const DICTIONARIES: Readonly<Partial<Record<string, string>>> = Object.fromEntries(
  `ar:arabic ca:catalan da:danish de:german el:greek en:english es:spanish eu:basque fi:finnish fr:french ga:irish
  hi:hindi hu:hungarian hy:armenian id:indonesian it:italian lt:lithuanian nb:norwegian ne:nepali nl:dutch nn:norwegian
  no:norwegian pt:portuguese ro:romanian ru:russian sr:serbian sv:swedish ta:tamil tr:turkish yi:yiddish`
    .split(/\s+/)
    .map((pair) => pair.split(':') as [string, string]),
);

/** Written without spaces. Korean has them, but joins particles to its words. */
const UNSPACED = String.raw`\p{scx=Hani}\p{scx=Hira}\p{scx=Kana}\p{sc=Hang}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}\p{sc=Tibt}`;
const WORD_SIGN = String.raw`[\p{L}\p{M}\p{N}]`;

/** A run of an unspaced script, which is captured, or else a word. */
export const WORDS = new RegExp(
  `((?:(?=${WORD_SIGN})[${UNSPACED}]){1,1000})|(?:(?![${UNSPACED}])${WORD_SIGN}){1,100}`,
  'gu',
);

/** In other scripts, such as those of India, a mark is a vowel and no accent. */
const ACCENTS = /(?<=[\p{sc=Latn}\p{sc=Grek}\p{sc=Cyrl}\p{sc=Arab}\p{sc=Hebr}])\p{M}+/gu;
/** Letters that Unicode does not take apart. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ħ: 'h',
  ı: 'i',
  ς: 'σ',
};

export function dictionaryOf(locale: string): string {
  return DICTIONARIES[locale.replace(/-.*/, '')] ?? 'simple';
}

export function withoutAccents(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(ACCENTS, '')
    .replace(/[ßæœøłđðþħıς]/g, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .normalize('NFC');
}

/** Each sign and the next, spelled in ASCII, so that no setting of the database can split or drop them. */
function pairsOf(run: string): string[] {
  const signs = singlesOf(run);
  return signs.slice(1).map((sign, index) => `${signs[index] ?? ''}${sign}`);
}

function singlesOf(run: string): string[] {
  return Array.from(run, (sign) => `u${sign.codePointAt(0) ?? 0}`);
}

/** Stemmers know words with their accents, and visitors often type them without, so there are two spellings. */
function spellingsOf(text: string): [written: string, plain: string] {
  return [text.normalize('NFKC').toLowerCase(), withoutAccents(text)];
}

export function wordsToIndex(text: string, mostCharacters: number): string {
  const [written = '', plain = ''] = spellingsOf(text).map((spelling) => spelling.slice(0, mostCharacters));
  const singles = new Set<string>();
  const words = Array.from(plain.matchAll(WORDS), ([word, run]) => {
    if (run === undefined) return word;
    for (const single of singlesOf(run)) singles.add(single);
    return pairsOf(run).join(' ');
  });
  const accented =
    written === plain
      ? []
      : Array.from(written.matchAll(WORDS), ([word, run]) =>
          run === undefined && /\P{ASCII}/u.test(word) ? word : '',
        );
  return [...words, ...accented, ...singles].join(' ');
}

/** One thing that a page must have, or must not. Any of its spellings counts. */
export interface SearchTerm {
  /** As it is found in text that has lost its accents. */
  readonly plain: string;
  readonly spellings: readonly string[];
  readonly isPhrase: boolean;
  readonly isExcluded: boolean;
}

/** Words, "phrases in quotes", and either with a minus before it. */
export function parseSearch(query: string): SearchTerm[] {
  return [...query.matchAll(/(-?)(?:["“„]([^"“”]*)["“”]|(\S+))/g)].flatMap(([, minus, phrase, word]) => {
    const [written, plain] = spellingsOf(phrase ?? word ?? '');
    const spell = (text: string): string =>
      Array.from(text.matchAll(WORDS), ([found, run]) =>
        run === undefined ? found : pairsOf(run).join(' ') || singlesOf(run).join(''),
      ).join(' ');
    const spellings = [...new Set([spell(written), spell(plain)])].filter((spelling) => spelling !== '');
    return spellings.length === 0
      ? []
      : { plain, spellings, isPhrase: phrase !== undefined, isExcluded: minus === '-' };
  });
}
