import { ROOTS } from '../../html/outline.js';
import { commonest, isSome, mapSome, type Some, sum } from '../conversion/lists.js';
import type { Merger } from './merge.js';
import { foldersOf, LANDMARK_TAGS, type Outline, type PageNode } from './page-nodes.js';
import {
  type Cell,
  cut,
  type FoundLayout,
  type Gap,
  type LayoutPart,
  type Piece,
  type Span,
} from './spans.js';

/** How far from the edge of a gap a header or footer is looked for, in nodes. */
const EDGE = 8;

/** Turns gaps into placeholders and variables into fields, and gives each page its values. */
export function namePlaceholders(
  pages: Some<Outline>,
  merged: readonly Piece[],
  merger: Merger,
): Omit<FoundLayout, 'name'> {
  const values = new Map(
    pages.map(({ path, title, description }) => {
      const fields: Record<string, string> = {};
      const contents: Record<string, string> = {};
      return [path, { path, title, description, fields, contents }];
    }),
  );
  const pieces = merged.flatMap((piece): Piece[] =>
    piece.type === 'gap' ? splitOffLandmarks(piece) : [piece],
  );
  const main = mainGap(pieces);
  const names = new Names();
  const mainName = names.take('main');

  const toParts = (piece: Piece): LayoutPart[] => {
    if (piece.type === 'variable') {
      const name = names.take(piece.hint);
      for (const [path, { fields }] of values) fields[name] = piece.values.get(path) ?? '';
      return [{ type: 'field', name }];
    }
    if (piece.type !== 'gap') return [piece];
    const name = piece === main ? mainName : names.take(gapHint(piece));
    const { before, spans, after } = trim(piece.spans);
    const usual = piece === main ? undefined : findFallback(piece.parent, spans, merger);
    for (const { page, start, end } of spans) {
      const contents = values.get(page.path)?.contents;
      if (contents && (usual ? !usual.pages.has(page) : end > start))
        contents[name] = page.html.slice(start, end);
    }
    return [
      { type: 'html', html: before },
      { type: 'placeholder', name, fallback: compact(usual?.pieces.flatMap(toParts) ?? []) },
      { type: 'html', html: after },
    ];
  };
  return { parts: compact(pieces.flatMap(toParts)), pages: [...values.values()] };
}

/** The gap in the body with the most content in which most pages differ, or the one in the main element. */
export function mainGap(pieces: readonly Piece[]): Gap | undefined {
  const gaps = pieces.filter((piece) => piece.type === 'gap').filter((gap) => gap.parent.tag !== 'head');
  const size = ({ spans }: Gap): number =>
    sum(spans, ({ nodes }) =>
      sum(nodes, ({ tag, role, start, end }) =>
        tag === 'script' || tag === '#comment' ? 0 : (end - start) / (role === 'landmark' ? 10 : 1),
      ),
    );
  const isBare = ({ spans }: Gap): boolean => spans.every(({ nodes }) => nodes.length === 0);
  const candidates = gaps.filter((gap) => size(gap) > 0 || isBare(gap));
  const inMain = candidates.filter(({ parent }) => parent.tag === 'main');
  return (inMain.length > 0 ? inMain : candidates).sort((a, b) => size(b) - size(a))[0];
}

/** Leaves the indentation around a gap to the layout, unless it borders on a page's text. */
function trim(spans: Some<Span>): { before: string; spans: Some<Span>; after: string } {
  const trimsStart = spans.every(({ nodes }) => nodes[0]?.tag !== '#text');
  const trimsEnd = spans.every(({ nodes }) => !endsInText(nodes.at(-1)));
  const narrow = (span: Span): Span => {
    const [first, last] = [span.nodes[0], span.nodes.at(-1)];
    if (!first || !last) return { ...span, end: span.start };
    return { ...span, start: trimsStart ? first.start : span.start, end: trimsEnd ? last.end : span.end };
  };
  const model = spans.find(({ nodes }) => nodes.length > 0) ?? spans[0];
  const { start, end } = narrow(model);
  return {
    before: model.page.html.slice(model.start, start),
    spans: mapSome(spans, narrow),
    after: model.page.html.slice(end, model.end),
  };
}

/** White space after such a node would become part of its text. */
function endsInText(node: PageNode | undefined): boolean {
  if (!node || node.end > node.innerEnd) return false;
  return node.tag === '#text' || endsInText(node.children.at(-1));
}

function isMost(some: readonly unknown[], all: readonly unknown[]): boolean {
  return some.length > 1 && some.length * 2 > all.length;
}

/** What most pages have in a gap, allowing for their current menu items if that can be done. */
function findFallback(
  parent: PageNode,
  spans: Some<Span>,
  merger: Merger,
): { pieces: readonly Piece[]; pages: ReadonlySet<Outline> } | undefined {
  for (const key of ['shape', 'hash'] as const) {
    const usual = commonest(spans, ({ nodes }) => nodes.map((node) => node[key]).join());
    if (!isMost(usual, spans) || usual[0].nodes.length === 0) return undefined;
    const { pieces, gaps } = merger.siblings(parent, usual);
    if (gaps === 0) return { pieces, pages: new Set(usual.map(({ page }) => page)) };
  }
  return undefined;
}

/** A header or footer that a few pages lack or change gets a gap of its own, and so a fallback. */
function splitOffLandmarks(gap: Gap): Gap[] {
  const split = (spans: Some<Span>, at: (span: Span) => number): [Some<Span>, Some<Span>] => [
    mapSome(spans, (span) => {
      const head = cut(span, 0, at(span));
      return { ...head, end: head.nodes.at(-1)?.end ?? head.start };
    }),
    mapSome(spans, (span) => cut(span, at(span), span.nodes.length)),
  ];
  const leading = landmarkEdge(gap.spans, (nodes) => nodes.slice(0, EDGE));
  const [header, rest] = split(gap.spans, leading);
  const trailing = landmarkEdge(rest, (nodes) => nodes.slice(-EDGE).reverse());
  const [middle, footer] = split(rest, (span) => span.nodes.length - trailing(span));
  const filled = [header, middle, footer].filter((spans) => spans.some(({ nodes }) => nodes.length > 0));
  const hasText = gap.spans.some(({ nodes }) => nodes.some(endsInText));
  return filled.length > 1 && !hasText ? filled.map((spans) => ({ ...gap, spans })) : [gap];
}

/** How many nodes at one edge of a span are the landmarks that most spans have there, or its version of them. */
function landmarkEdge(
  spans: Some<Span>,
  edgeOf: (nodes: readonly PageNode[]) => PageNode[],
): (span: Span) => number {
  let agreeing = spans.map(({ nodes }) => edgeOf(nodes));
  let landmark: { node: PageNode; index: number } | undefined;
  for (let index = 0; index < EDGE; index++) {
    const long = agreeing.filter((edge) => edge.length > index);
    agreeing = isSome(long) ? [...commonest(long, (edge) => edge[index]?.shape)] : [];
    const node = agreeing[0]?.[index];
    if (!node || !isMost(agreeing, spans)) break;
    if (node.holdsLandmark) landmark = { node, index };
  }
  return ({ nodes }) => {
    if (!landmark) return 0;
    const { node, index } = landmark;
    const edge = edgeOf(nodes).slice(0, index + 2);
    const same = edge.findIndex(({ shape }) => shape === node.shape);
    return (
      1 + (same >= 0 ? same : edge.findIndex(({ tag, holdsLandmark }) => holdsLandmark && tag === node.tag))
    );
  };
}

function compact(parts: readonly LayoutPart[]): LayoutPart[] {
  const joined: LayoutPart[] = [];
  for (const part of parts) {
    const last = joined.at(-1);
    if (part.type !== 'html') joined.push(part);
    else if (last?.type === 'html') joined[joined.length - 1] = { type: 'html', html: last.html + part.html };
    else if (part.html) joined.push(part);
  }
  return joined;
}

const LONGEST_NAME = 40;
/** Classes that tell how something is laid out, not what it is. */
const LAYOUT_NAME = /^(container|row|col|inner|wrap|section$|clearfix|(d|bg|text|[pm][xytbse]?)-|$)/;

/** Hands out lower-case names, each once. */
export class Names {
  // Names become keys of plain objects, all of which have a `constructor`.
  readonly #uses = new Map([['constructor', 1]]);

  take(hint: string): string {
    const words = hint.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase().slice(0, LONGEST_NAME);
    const base =
      /[a-z].*/.exec(words.match(/[a-z0-9]+/g)?.join('-') ?? '')?.[0] ??
      `page-${words.replace(/\D/g, '') || 1}`;
    let name = base;
    let count = this.#uses.get(base) ?? 1;
    while (this.#uses.has(name)) name = `${base}-${++count}`;
    this.#uses.set(name, 1).set(base, count);
    return name;
  }
}

/** The folder that the pages share, or else the shortest of their names. */
export function layoutHint(paths: Some<string>): string {
  const folder = foldersOf(paths[0]).findLast((each) => paths.every((path) => path.startsWith(each)));
  const stems = paths.map((path) => path.replace(/(\/index)?\.[^./]*$/, '').replace(/^index$/, 'home'));
  const hint = folder && paths.length > 1 ? folder : stems.reduce((a, b) => (b.length < a.length ? b : a));
  return hint.split('/').findLast((step) => /[a-z]/i.test(step)) ?? hint;
}

function gapHint({ parent, spans }: Gap): string {
  const elements = spans.flatMap(({ nodes }) => nodes.filter(({ tag }) => tag !== '#comment'));
  if (!isSome(elements)) return 'comments';
  if (parent.tag === 'head') return 'head';
  if (elements.every(({ tag }) => tag === 'script' || tag === 'noscript')) return 'scripts';
  const [usual] = commonest(elements, nodeHint);
  return nodeHint(usual) || nodeHint(parent) || 'section';
}

/** What to call the element that a field belongs to. Menu items go by their words. */
export function ownerHint({ page, node }: Cell): string {
  if (ROOTS.has(node.tag)) return node.tag;
  const words = ({ tag, start, end, children }: PageNode): string =>
    tag === '#text' ? page.html.slice(start, end).trim() : (children.map(words).find(Boolean) ?? '');
  const label = node.tag === 'li' || node.tag === 'a' ? words(node).slice(0, LONGEST_NAME / 2) : '';
  return label ? `${label}-${node.tag === 'a' ? 'link' : 'item'}` : node.name || node.tag;
}

function nodeHint({ tag, name, role }: PageNode): string {
  if (role === 'landmark' && LANDMARK_TAGS.has(tag)) return tag;
  if (/^h[1-6]$/.test(tag)) return 'heading';
  return LAYOUT_NAME.test(name) ? '' : name;
}
