import { diffArrays } from 'diff';
import { ROOTS } from '../../html/outline.js';
import { firstFrom, groupBy, mapSome, type Some, sum } from '../conversion/lists.js';
import { CONTAINERS, type MainContent, type Outline, type PageNode } from './page-nodes.js';
import { type Cell, cut, inside, literal, type Piece, type Span } from './spans.js';
import { type FolderSizes, mergeStartTags } from './start-tags.js';

/** The shared source, in characters, that makes one more placeholder worth having. */
const WORTH_IN_FRAME = 80;
const WORTH_IN_HEAD = 150;
const WORTH_IN_CONTENT = 400;
/** How many shared stretches may split the differences among siblings: essential ones, and others. */
const MOST_ESSENTIALS = 6;
const MOST_ISLANDS = 2;
/** More siblings than this with gaps inside are a list of content, such as cards, and no frame. */
const MOST_OPENED = 4;
const FEW_SIBLINGS = 20;

export interface Merged {
  readonly pieces: readonly Piece[];
  readonly gaps: number;
  /** The length of the source that is shared. */
  readonly weight: number;
  /** Whether it holds something that belongs in a master whatever its size. */
  readonly essential: boolean;
}

interface Column extends Merged {
  readonly cells: Some<Cell>;
}

/** Lays pages over each other: what they share is kept, and what differs becomes as few gaps as is sensible. */
export class Merger {
  /** `own` is content to leave to its page even where all pages agree on it. */
  constructor(
    private readonly folders: FolderSizes,
    private readonly own?: ReadonlyMap<Outline, MainContent>,
  ) {}

  /** Undefined if the pages cannot share their `html`, `head` and `body` tags. */
  pages(pages: Some<Outline>): Merged | undefined {
    const wholes = mapSome(pages, (page) => inside({ page, node: page.root }));
    const merged = this.siblings(pages[0].root, wholes);
    const losesRoot = merged.pieces.some(
      (piece) =>
        piece.type === 'gap' && piece.spans.some(({ nodes }) => nodes.some(({ tag }) => ROOTS.has(tag))),
    );
    return losesRoot && pages.length > 1 ? undefined : merged;
  }

  siblings(parent: PageNode, spans: Some<Span>): Merged {
    const columns = align(spans).flatMap((cells) => {
      const merged = this.#column(cells, parent);
      return merged ? [{ ...merged, cells }] : [];
    });
    const merged = join(parent, spans, prune(parent, spans, withoutLists(columns)));
    const main = this.own?.get(spans[0].page);
    if (main?.parent !== parent || merged.gaps > 0) return merged;
    // A page with nothing of its own still needs a place for it.
    const ends = mapSome(spans, (span) => ({ ...span, nodes: [], start: span.end }));
    return { ...merged, pieces: [...merged.pieces, { type: 'gap', parent, spans: ends }], gaps: 1 };
  }

  #column(cells: Some<Cell>, parent: PageNode): Merged | undefined {
    const { page, node } = cells[0];
    if (cells.some((cell) => cell.node.tag !== node.tag || this.own?.get(cell.page)?.nodes.has(cell.node)))
      return undefined;
    const main = this.own?.get(page)?.parent;
    const holdsOwn = main !== undefined && node.start <= main.start && main.end <= node.end;
    if (!holdsOwn && cells.every((cell) => cell.node.hash === node.hash)) {
      const pieces = literal(page, node.start, node.end);
      const essential =
        node.holdsLandmark ||
        (node.tag === 'script' && parent.tag === 'body') ||
        pieces.some(({ type }) => type === 'title' || type === 'description');
      return { pieces, gaps: 0, weight: node.tag === '#comment' ? 0 : node.end - node.start, essential };
    }

    const isRoot = ROOTS.has(node.tag);
    if (!isRoot && !canOpen(cells)) return undefined;
    const open = mergeStartTags(cells, this.folders);
    if (!open) return undefined;
    const spans = mapSome(cells, inside);
    let inner = this.siblings(node, spans);
    if (inner.gaps > 0 && !isRoot && !holdsOwn && !isWorthOpening(node, inner)) {
      const sameTags = open.every(({ type }) => type === 'html' || type === 'url');
      const wraps = node.role === 'wrapper' && sameTags && !hasContentBeside(node, parent);
      if (node.role !== 'main' && !wraps) return undefined;
      inner = join(node, spans, []);
    }
    return {
      pieces: [...open, ...inner.pieces, ...literal(page, node.innerEnd, node.end)],
      gaps: inner.gaps,
      weight: inner.weight + node.innerStart - node.start,
      essential: isRoot || inner.essential || (node.role === 'landmark' && inner.gaps <= 2),
    };
  }
}

/** Whether the elements can share their tags while what is between them differs. */
function canOpen(cells: Some<Cell>): boolean {
  const { node } = cells[0];
  const isClosed = ({ innerEnd, end }: PageNode): boolean => end > innerEnd;
  if (node.tag.startsWith('#') || ['pre', 'title', 'script', 'style', 'svg'].includes(node.tag)) return false;
  return cells.every(
    (cell) => isClosed(cell.node) === isClosed(node) && cell.node.end > cell.node.innerStart,
  );
}

function isWorthOpening(node: PageNode, { gaps, weight, essential }: Merged): boolean {
  if (!CONTAINERS.has(node.tag) || node.tag === 'article') return false;
  if (essential) return true;
  if (node.role === 'main' || gaps > 2) return false;
  return weight >= gaps * (node.role === 'landmark' ? WORTH_IN_FRAME : WORTH_IN_CONTENT);
}

function hasContentBeside(node: PageNode, parent: PageNode): boolean {
  if (parent.children.length > FEW_SIBLINGS) return true;
  return parent.children.some((each) => each !== node && !each.holdsLandmark && CONTAINERS.has(each.tag));
}

function withoutLists(columns: readonly Column[]): readonly Column[] {
  const kindOf = ({ cells: [{ node }] }: Column): string => `${node.tag} ${node.role}`;
  const opened = columns.filter(({ gaps }) => gaps > 0);
  const lists = [...groupBy(opened, kindOf).values()].filter(({ length }) => length > MOST_OPENED);
  const listed = new Set(lists.flat());
  return columns.filter((column) => !listed.has(column));
}

/** What lies between two columns, or between a column and the edge. */
function between(spans: Some<Span>, before: Column | undefined, after: Column | undefined): Some<Span> {
  return mapSome(spans, (span, row) => {
    const start = before?.cells[row]?.node.end ?? span.start;
    const end = after?.cells[row]?.node.start ?? span.end;
    const nodes = span.nodes.slice(firstFrom(span.nodes, start), firstFrom(span.nodes, end));
    return { page: span.page, nodes, start, end };
  });
}

function differ(spans: Some<Span>): boolean {
  return spans.some(({ nodes }) => nodes.length > 0);
}

/** Gives up what pages share by chance in the middle of their differences, and text that borders on them. */
function prune(parent: PageNode, spans: Some<Span>, columns: readonly Column[]): Column[] {
  const runs: Column[][] = [[]];
  for (const [index, column] of [...columns, undefined].entries()) {
    if (differ(between(spans, columns[index - 1], column))) runs.push([]);
    if (column) runs.at(-1)?.push(column);
  }
  const weightOf = (run: Column[]): number => sum(run, ({ weight }) => weight);
  const isEssential = (run: Column[]): boolean =>
    run.some(({ essential, cells }) => essential || cells[0].node.role === 'main');
  const worth = parent.tag === 'head' ? WORTH_IN_HEAD : WORTH_IN_CONTENT;
  const inner = runs.slice(1, -1).sort((a, b) => weightOf(b) - weightOf(a));
  const isIsland = (run: Column[]): boolean =>
    !isEssential(run) && weightOf(run) >= worth && run.every(({ gaps }) => gaps === 0);
  const kept = new Set([
    ...inner.filter(isEssential).slice(0, MOST_ESSENTIALS),
    ...inner.filter(isIsland).slice(0, MOST_ISLANDS),
  ]);

  const isFirm = ({ cells: [{ node }], gaps, essential }: Column): boolean =>
    node.tag !== '#text' && (gaps === 0 || essential || node.role === 'main');
  return runs.flatMap((run, index) => {
    const [isFirst, isLast] = [index === 0, index === runs.length - 1];
    if (isFirst && isLast) return run;
    if (!isFirst && !isLast && !kept.has(run)) return [];
    if (!run.some(isFirm)) return [];
    const end = isLast ? run.length : run.findLastIndex(isFirm) + 1;
    return run.slice(isFirst ? 0 : run.findIndex(isFirm), end);
  });
}

function join(parent: PageNode, spans: Some<Span>, columns: readonly Column[]): Merged {
  const pieces: (readonly Piece[])[] = [];
  let gaps = sum(columns, (column) => column.gaps);
  for (const [index, column] of [...columns, undefined].entries()) {
    const rest = between(spans, columns[index - 1], column);
    const [{ page, start, end }] = rest;
    if (differ(rest)) pieces.push([{ type: 'gap', parent, spans: rest }]);
    else pieces.push([{ type: 'html', html: page.html.slice(start, end) }]);
    gaps += Number(differ(rest));
    pieces.push(column?.pieces ?? []);
  }
  return {
    pieces: pieces.flat(),
    gaps,
    weight: sum(columns, ({ weight }) => weight),
    essential: columns.some(({ essential }) => essential),
  };
}

const MOST_EDITS = 200;

type KeyOf = (node: PageNode) => string | number;

const byShape: KeyOf = ({ shape }) => shape;
const byName: KeyOf = ({ tag, name }) => `${tag} ${name}`;
const byTag: KeyOf = ({ tag, role }) => `${tag} ${role}`;
const bySubstance: KeyOf = (node) => (node.tag.startsWith('#') ? node.tag : node.shape);

/** Surest first. Each pass looks only between the matches of those before it. */
const PASSES = [bySubstance, byName, byShape, byTag, byShape];

/** Finds the nodes that every span has a version of, in order. */
function align(spans: Some<Span>, pass = 0): Some<Cell>[] {
  const keyOf = PASSES[pass];
  if (!keyOf || spans.some(({ nodes }) => nodes.length === 0)) return [];
  const columns: Some<Cell>[][] = [];
  let from = spans.map(() => 0);
  const alignUpTo = (to: readonly number[]): void => {
    if (to.every((end, row) => end > (from[row] ?? 0))) {
      const between = mapSome(spans, (span, row) => cut(span, from[row] ?? 0, to[row] ?? 0));
      columns.push(align(between, pass + 1));
    }
    from = to.map((end) => end + 1);
  };
  for (const positions of match(spans, keyOf)) {
    alignUpTo(positions);
    columns.push([
      mapSome(spans, ({ page, nodes }, row) => ({ page, node: nodes[positions[row] ?? 0] }) as Cell),
    ]);
  }
  alignUpTo(spans.map(({ nodes }) => nodes.length));
  return columns.flat();
}

/** Positions by span. A key counts only if every span has it equally often, which leaves no choice to make. */
function match(spans: Some<Span>, keyOf: KeyOf): number[][] {
  const index = ({ nodes }: Span): Map<string | number, [number, PageNode][]> =>
    // Text and comments repeat too often to be matched by anything but their words.
    groupBy(
      [...nodes.entries()].filter(([, { tag }]) => keyOf === byShape || !tag.startsWith('#')),
      ([, node]) => keyOf(node),
    );
  let matches = [...index(spans[0])]
    .flatMap(([key, all]) => all.map(([at], nth) => ({ key, nth, count: all.length, at, positions: [at] })))
    .sort((a, b) => a.at - b.at);
  for (const span of spans.slice(1)) {
    if (matches.length === 0) break;
    const found = index(span);
    matches = matches.filter(({ key, count }) => found.get(key)?.length === count);
    for (const each of matches) {
      each.at = found.get(each.key)?.[each.nth]?.[0] ?? 0;
      each.positions.push(each.at);
    }
    const here = matches.toSorted((a, b) => a.at - b.at);
    if (here.every((each, place) => each === matches[place])) continue;
    const changes = diffArrays(matches, here, { maxEditLength: MOST_EDITS }) ?? [];
    matches = changes.flatMap(({ added, removed, value }) => (added || removed ? [] : value));
  }
  return matches.map(({ positions }) => positions);
}
