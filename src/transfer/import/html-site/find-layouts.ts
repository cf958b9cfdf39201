import { escapeUTF8 } from 'entities';
import type { DefaultTreeAdapterTypes as Tree } from 'parse5';
import { parseWithinLimits } from '../../../core/blocks/rich-text/parse-html.js';
import { Problem } from '../../../platform/http/problem.js';
import { readAttributes } from '../../html/attributes.js';
import { ROOTS } from '../../html/outline.js';
import { groupBy, isSome, type Some, sum } from '../conversion/lists.js';
import { Merger } from './merge.js';
import { groupByFrame } from './page-groups.js';
import {
  foldersOf,
  guessMainContent,
  type MainContent,
  type Outline,
  outline,
  type PageNode,
  URL_ATTRIBUTES,
} from './page-nodes.js';
import { layoutHint, mainGap, namePlaceholders, Names } from './placeholders.js';
import type { FittedPage, FoundLayout, HtmlPage, LayoutPart } from './spans.js';
import { folderSizes, PLAIN_TEXT_ATTRIBUTE } from './start-tags.js';

/** The share of a frame's traits that a page needs to join it: at first, and when outsiders spoil the layout. */
const LOOSE = 0.5;
const STRICT = 0.9;

type Draft = Omit<FoundLayout, 'name'>;

/**
 * Finds the frames that pages share, largest first. Every page is in one layout, and filling that layout with
 * its values gives its tree again, up to white space between tags and the spelling of URLs. Paths must differ.
 */
export function findLayouts(pages: readonly HtmlPage[]): FoundLayout[] {
  const resolveUrls = new Set(pages.map(({ path }) => foldersOf(path).at(-1))).size > 1;
  const outlines = pages.toSorted(byPath).map((page) => outline(page, resolveUrls));
  const names = new Names();
  return [...groupBy(outlines, (page) => frameKey(page, () => '')).values()]
    .flatMap((group) => groupByFrame(group, LOOSE))
    .flatMap(draftGroup)
    .sort(
      (a, b) => b.pages.length - a.pages.length || hasHome(b) - hasHome(a) || byPath(a.pages[0], b.pages[0]),
    )
    .map((layout, index) => {
      const paths = layout.pages.map(({ path }) => path);
      return { name: names.take(index > 0 && isSome(paths) ? layoutHint(paths) : 'site'), ...layout };
    });
}

function byPath(a: { path: string } | undefined, b: { path: string } | undefined): number {
  return (a?.path ?? '') < (b?.path ?? '') ? -1 : 1;
}

function hasHome({ pages }: Draft): number {
  return Number(pages.some(({ path }) => /^index\.html?$/.test(path)));
}

/** A few outsiders can leave little to share, in which case the others do better without them. */
function draftGroup(pages: Some<Outline>): Draft[] {
  const together = draft(pages);
  const closer = groupByFrame(pages, STRICT);
  if (closer.length === 1 || !closer.some(({ length }) => length * 2 > pages.length)) return together;
  const apart = closer.flatMap(draft);
  return sharedSource(apart) > 2 * sharedSource(together) ? apart : together;
}

/** How much source the pages are spared from repeating. */
function sharedSource(drafts: readonly Draft[]): number {
  const lengthOf = (parts: readonly LayoutPart[]): number =>
    sum(parts, (part) =>
      part.type === 'placeholder' ? lengthOf(part.fallback) : 'html' in part ? part.html.length : 0,
    );
  return sum(drafts, ({ parts, pages }) => lengthOf(parts) * (pages.length - 1));
}

/** One layout for the pages if they can have one, and otherwise several. */
function draft(pages: Some<Outline>): Draft[] {
  const folders = folderSizes(pages.map(({ path }) => path));
  const merger = new Merger(folders);
  const ownContent = (page: Outline): [Outline, MainContent] => [page, guessMainContent(page.root)];
  let merged = merger.pages(pages);
  if (merged && !mainGap(merged.pieces))
    merged = new Merger(folders, new Map(pages.map(ownContent))).pages(pages);
  if (!merged) {
    const groups = [...groupBy(pages, (page) => frameKey(page, fixedAttributes)).values()];
    return groups.length > 1 ? groups.flatMap(draft) : pages.flatMap((page) => draft([page]));
  }

  const layout = namePlaceholders(pages, merged.pieces, merger);
  if (pages.length === 1) return [layout];
  const kept = layout.pages.filter((values, index) => fits(layout.parts, values, pages[index] as Outline));
  const paths = new Set(kept.map(({ path }) => path));
  const misfits = pages.filter(({ path }) => !paths.has(path)).flatMap((page) => draft([page]));
  return kept.length > 0 ? [{ parts: layout.parts, pages: kept }, ...misfits] : misfits;
}

/** The doctype and the `html`, `head` and `body` tags that a page spells out, which no placeholder can vary. */
function frameKey({ root, html }: Outline, describeTag: (startTag: string) => string): string {
  const keyOf = ({ tag, hash, start, innerStart, innerEnd, end, children }: PageNode): string => {
    if (tag === '#doctype') return String(hash);
    if (!ROOTS.has(tag)) return '';
    return `${tag}(${describeTag(html.slice(start, innerStart))}${children.map(keyOf).join('')})${end > innerEnd ? '/' : ''}`;
  };
  return root.children.map(keyOf).join('');
}

function fixedAttributes(startTag: string): string {
  return JSON.stringify(
    readAttributes(startTag).map(({ name, value }) =>
      PLAIN_TEXT_ATTRIBUTE.test(name) ? name : [name, value],
    ),
  );
}

/** Whether the filled layout parses as the page does. URLs are not compared: they cannot change a tree's form. */
function fits(parts: readonly LayoutPart[], page: FittedPage, { html, isMalformed }: Outline): boolean {
  if (!isMalformed) return true;
  const filled = fill(parts, page);
  const treeOf = (source: string): string => describe(parseWithinLimits(source).document);
  try {
    return filled === html || treeOf(filled) === treeOf(html);
  } catch (error) {
    // It is too large or too deep to be parsed.
    if (error instanceof Problem) return false;
    throw error;
  }
}

function fill(parts: readonly LayoutPart[], page: FittedPage): string {
  const textOf = (part: LayoutPart): string => {
    switch (part.type) {
      case 'html':
        return part.html;
      case 'title':
      case 'description':
        return escapeUTF8(page[part.type]);
      case 'url':
        return escapeUTF8(part.path) + part.suffix;
      case 'current':
        return (part.within ? page.path.startsWith(part.path) : page.path === part.path) ? part.html : '';
      case 'field':
        return escapeUTF8(page.fields[part.name] ?? '');
      case 'placeholder':
        return page.contents[part.name] ?? fill(part.fallback, page);
    }
  };
  return parts.map(textOf).join('');
}

function describe(node: Tree.Node, inPre = false): string {
  if ('value' in node) return inPre || /[^\t\n\f\r ]/.test(node.value) ? JSON.stringify(node.value) : '';
  if (!('childNodes' in node)) return JSON.stringify(['data' in node ? node.data : node.name]);
  const attributes = 'attrs' in node ? node.attrs.filter(({ name }) => !URL_ATTRIBUTES.has(name)) : [];
  const { childNodes } = 'content' in node ? node.content : node;
  const children = childNodes.map((child) => describe(child, inPre || node.nodeName === 'pre'));
  return `(${node.nodeName}${JSON.stringify(attributes)}${children.join('')})`;
}

/** False for fragments and includes: a document opens with a doctype, `html`, `head` or `body`, and goes on past its head. */
export function isWholeDocument(html: string): boolean {
  const prologue = /\s+|<!--[^]*?-->|<\?[^>]*>/y;
  let start = 0;
  while (prologue.test(html)) start = prologue.lastIndex;
  const rest = html.slice(start);
  if (!/^<(!doctype\s+html|html|head|body)[\s>]/i.test(rest)) return false;
  if (/<\/(body|html)\s*>/i.test(rest)) return true;
  // Those end tags are optional, but a header include leaves them out too: it has no content, or stops in a div.
  const count = (pattern: RegExp): number => rest.match(pattern)?.length ?? 0;
  return /<(p|h[1-6]|article|table|pre)[\s>]/i.test(rest) && count(/<div[\s>]/gi) <= count(/<\/div/gi);
}
