/** Holds what a page says against what its code let a new visitor have. */
import { type Block, blocksIn, templateSourcesIn, typeOf } from '../../core/blocks/blocks.js';
import { MOST_INDEXED_CHARACTERS, textOfHtml, textsOfProperties } from '../../core/blocks/plain-text.js';
import type { PageRevision } from '../../core/items/revisions.js';
import { declaredFields } from '../../core/pages/page-details.js';
import type { Library } from '../../core/templates/library.js';
import { escapeHtml, masterChain, type RenderedPage } from '../../engine/index.js';
import { OPEN, refusedDespite, type Verdict } from './verdict.js';

const SENTENCE_END = /(?<=[.!?]\s|[。！？])/;
const PRINTS_TITLE = /\bpage\.title\b|<head\b[^>]*\brunat\b/i;
/** A tag that is no mere condition. */
const PRINTING_TAG = /\{\{(?!~?\s*(?:#if|#unless|else)\b)[^{}]*/g;

/** Some of a page's text. One that markup would not print anyway, such as a keyword, is `unused` and not `hidden`. */
interface Piece {
  readonly text: string;
  readonly state: 'shown' | 'hidden' | 'unused';
}

/** A page as it was sent. */
export class Output {
  #letters: string | undefined;

  constructor(private readonly rendered: RenderedPage) {}

  /** What the placeholder came out as, unless that was then left out of the page. */
  of(placeholder: string): string | undefined {
    const html = this.rendered.outputOf(placeholder);
    if (html === undefined || this.has(html)) return html;
    // A render delegate may have changed the markup around the words.
    const text = textOfHtml(html, Infinity);
    return lettersOf(text) !== '' && this.says(text) ? html : undefined;
  }

  has(html: string): boolean {
    return this.rendered.html.includes(html);
  }

  says(text: string): boolean {
    if (this.has(escapeHtml(text))) return true;
    return (this.#letters ??= lettersOf(textOfHtml(this.rendered.html, Infinity))).includes(lettersOf(text));
  }
}

/** For a page that ran code, whatever its status. */
export function verdictOnContent(page: PageRevision, library: Library, rendered: RenderedPage): Verdict {
  const output = new Output(rendered);
  const blocksById = new Map(page.contents.map(({ placeholderId, blocks }) => [placeholderId, blocks]));
  const pieces: Piece[] = [];
  const [blankPlaceholders, guardedPlaceholders]: [string[], string[]] = [[], []];
  for (const { id, name, key } of library.layouts.get(page.layoutId)?.placeholders ?? []) {
    const isBlank = (output.of(name) ?? '').trim() === '';
    const blocks = blocksIn([{ blocks: blocksById.get(id) ?? [] }]);
    let isGuarded = isBlank && blocks.length > 0;
    for (const block of blocks) {
      const own = piecesOf(block, library, output, isBlank);
      for (const piece of own) pieces.push(piece);
      // A component's own code goes wherever the component goes.
      isGuarded ||= own.some(isHidden) && !hasCodeBehind(block, library);
    }
    if (isBlank) blankPlaceholders.push(key);
    if (isGuarded) guardedPlaceholders.push(id);
  }

  const sources = (): string[] => sourcesOf(page, library, rendered);
  const hiddenFields = [];
  for (const [name, text] of textsOfProperties(declaredFields(library, page.layoutId), page.fields)) {
    const piece = toPiece(text, output, () => prints(sources(), 'page.fields', name));
    pieces.push(piece);
    if (isHidden(piece)) hiddenFields.push(name);
  }

  const verdict = { ...OPEN, hiddenFields, blankPlaceholders, guardedPlaceholders };
  if (!pieces.some(isHidden) && guardedPlaceholders.length === 0) return verdict;
  const shownText = pieces
    .flatMap(({ text, state }) => (state === 'shown' ? text.trim() : []))
    .join(' ')
    .slice(0, MOST_INDEXED_CHARACTERS)
    .toWellFormed();
  // Such as a sign-in prompt that stands in for the whole page.
  if (shownText === '' && !output.says(page.title) && sources().some((source) => PRINTS_TITLE.test(source)))
    return refusedDespite(verdict);
  return { ...verdict, shownText: page.codeBehind === null ? shownText : '' };
}

function piecesOf(block: Block, library: Library, output: Output, isBlank: boolean): Piece[] {
  const type = typeOf(block);
  const placed = type.component?.(block);
  if (placed !== undefined) {
    const component = library.component(placed.name);
    const isMeantToShow = (name: string): boolean =>
      isBlank || hasCodeBehind(block, library) || prints([component?.revision.source ?? ''], 'props', name);
    return textsOfProperties(component?.properties ?? [], placed.properties).map(([name, text]) =>
      toPiece(text, output, () => isMeantToShow(name)),
    );
  }
  const text = (): string => type.searchText?.(block, library, MOST_INDEXED_CHARACTERS) ?? '';
  if (type.html !== undefined && output.has(type.html(block))) {
    // Most pages hide nothing, and their text is never asked for.
    return [
      {
        state: 'shown',
        get text() {
          return text();
        },
      },
    ];
  }
  return text()
    .split(SENTENCE_END)
    .flatMap((sentence) => (lettersOf(sentence) === '' ? [] : toPiece(sentence, output, () => true)));
}

function toPiece(text: string, output: Output, isMeantToShow: () => boolean): Piece {
  return { text, state: output.says(text) ? 'shown' : isMeantToShow() ? 'hidden' : 'unused' };
}

function isHidden({ state }: Piece): boolean {
  return state === 'hidden';
}

function hasCodeBehind(block: Block, library: Library): boolean {
  const placed = typeOf(block).component?.(block);
  return placed !== undefined && typeof library.component(placed.name)?.codeBehind === 'string';
}

/** The markup that the page has, and any that its code has chosen in place of that. */
function sourcesOf(page: PageRevision, library: Library, { reads }: RenderedPage): string[] {
  const layouts = [...masterChain(library, library.nameOf(page.layoutId)), ...reads.layouts];
  return [
    ...layouts.map(({ name }) => library.layout(name)?.revision.source ?? ''),
    ...Array.from(reads.components, ({ name }) => library.component(name)?.revision.source ?? ''),
    ...templateSourcesIn(page.contents),
  ];
}

/** Whether the markup can print `holder.name`, by that name or as part of the holder. */
function prints(sources: readonly string[], holder: string, name: string): boolean {
  const pathsIn = (tag: string): string[] => tag.match(/[\p{L}\p{N}_.]+/gu) ?? [];
  const isIt = (path: string): boolean => path.endsWith(holder) || `${path}.`.includes(`${holder}.${name}.`);
  return sources.some((source) => source.match(PRINTING_TAG)?.flatMap(pathsIn).some(isIt));
}

/** Without what markup, escaping and helpers may change. */
function lettersOf(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{M}\p{N}]+/gu, '');
}
