import { decodeHTMLAttribute } from 'entities';
import { type Attribute, nameEnd, readAttributes } from '../../html/attributes.js';
import { ROOTS } from '../../html/outline.js';
import { commonest, getOrSet, groupBy, isSome, mapSome, type Some } from '../conversion/lists.js';
import { foldersOf } from './page-nodes.js';
import { ownerHint } from './placeholders.js';
import { type Cell, type LayoutPart, literal, type Piece } from './spans.js';

/** How many `current` parts one attribute may take: if a field could do instead, and if not. */
const FEW_CURRENTS = 8;
const MOST_CURRENTS = 40;

export const PLAIN_TEXT_ATTRIBUTE =
  /^(class|id|lang|xml:lang|dir|title|role|tabindex|aria-[a-z]+|data-(?!.*(src|url|href|link|bg|background|image|root|path))[a-z-]+)$/;

/** The number of a layout's pages below each folder. */
export type FolderSizes = ReadonlyMap<string, number>;

interface Tag extends Cell {
  readonly text: string;
  readonly attributes: readonly Attribute[];
}

interface Use {
  readonly tag: Tag;
  readonly attribute: Attribute;
}

export function folderSizes(paths: readonly string[]): FolderSizes {
  return new Map([...groupBy(paths.flatMap(foldersOf), String)].map(([folder, all]) => [folder, all.length]));
}

/** One start tag that serves for all the cells, if their differences are states or plain text. */
export function mergeStartTags(cells: Some<Cell>, folders: FolderSizes): Piece[] | undefined {
  const known = new Map<string, Attribute[]>();
  const tags = mapSome(cells, ({ page, node }): Tag => {
    const text = page.html.slice(node.start, node.innerStart);
    return { page, node, text, attributes: getOrSet(known, text, () => readAttributes(text)) };
  });
  const model = tags.reduce((best, tag) => (tag.attributes.length > best.attributes.length ? tag : best));
  const names = model.attributes.map(({ name }) => name);
  if (new Set(names).size < names.length || ![...known.values()].every((each) => follows(each, names)))
    return undefined;

  const all = tags.flatMap((tag) => tag.attributes.map((attribute) => ({ tag, attribute })));
  const uses = groupBy(all, ({ attribute }) => attribute.name);
  const pieces: Piece[] = [{ type: 'html', html: model.text.slice(0, nameEnd(model.text)) }];
  for (const name of names) {
    const used = uses.get(name) ?? [];
    const merged = isSome(used) && mergeAttribute(used, tags.length, folders);
    if (!merged) return undefined;
    pieces.push(...merged);
  }
  const endings = new Set(tags.map(ending));
  // A slash would join an unquoted value before it, and in SVG it closes the element.
  const plain = [...endings].every((each) => !each.includes('/'));
  if (!plain && (known.size > 1 || endings.size > 1)) return undefined;
  return [...pieces, { type: 'html', html: ending(model) }];
}

function ending({ text, attributes }: Tag): string {
  return text.slice(attributes.at(-1)?.end ?? nameEnd(text));
}

function follows(attributes: readonly Attribute[], names: readonly string[]): boolean {
  let place = 0;
  return attributes.every(({ name }) => (place = names.indexOf(name, place) + 1) > 0);
}

function mergeAttribute(uses: Some<Use>, pages: number, folders: FolderSizes): Piece[] | undefined {
  const { tag, attribute } = uses[0];
  if (uses.length === pages && commonest(uses, meaning).length === pages) return spaced(partsOf(uses[0]));
  if (uses.some((use) => partsOf(use).length > 1)) return undefined;

  if (uses.length === pages && PLAIN_TEXT_ATTRIBUTE.test(attribute.name)) {
    const states = attribute.name === 'class' && !ROOTS.has(tag.node.tag) && mergeClasses(uses, folders);
    return states || mergeAsField(uses);
  }
  // A style or handler that every page sets for itself is the page's own, like its text.
  if (uses.length === pages && !ROOTS.has(tag.node.tag)) return undefined;
  const parts = currents(uses, (use) => ` ${attribute.name}=${quoted(use.attribute)}`, folders);
  return parts.length <= MOST_CURRENTS ? parts : undefined;
}

/** Classes that all pages begin with stay in the layout, so that a new page has them too. */
function mergeAsField(uses: Some<Use>): Piece[] {
  const { tag, attribute } = uses[0];
  let shared = attribute.name === 'class' ? (/^[^"&]* /.exec(attribute.value)?.[0] ?? '') : '';
  for (const { attribute: other } of uses) {
    let length = 0;
    while (length < shared.length && other.value[length] === shared[length]) length++;
    shared = shared.slice(0, shared.slice(0, length).lastIndexOf(' ') + 1);
  }
  const values = new Map(
    uses.map((use) => [use.tag.page.path, decodeHTMLAttribute(use.attribute.value.slice(shared.length))]),
  );
  return [
    { type: 'html', html: ` ${attribute.name}="${shared}` },
    { type: 'variable', hint: `${ownerHint(tag)}-${attribute.name}`, values },
    { type: 'html', html: '"' },
  ];
}

function partsOf({ tag: { page, node }, attribute }: Use): LayoutPart[] {
  return literal(page, node.start + attribute.start, node.start + attribute.end);
}

function meaning(use: Use): string {
  const part = partsOf(use)[1];
  return part ? JSON.stringify(part) : `=${use.attribute.value}`;
}

/** Minified tags run attributes together, which only works after a quote. */
function spaced(parts: LayoutPart[]): LayoutPart[] {
  const [first] = parts;
  return first?.type === 'html' && !/^\s/.test(first.html) ? [{ type: 'html', html: ' ' }, ...parts] : parts;
}

function quoted({ value }: Attribute): string {
  return `"${value.replaceAll('"', '&quot;')}"`;
}

/** The classes that all pages have, and those that a few add at one place. */
function mergeClasses(uses: Some<Use>, folders: FolderSizes): Piece[] | undefined {
  if (uses.some(({ attribute }) => /["&]/.test(attribute.value))) return undefined;
  const base = uses.map(({ attribute }) => attribute.value).reduce((a, b) => (b.length < a.length ? b : a));
  const marked = uses.filter(({ attribute }) => attribute.value !== base);
  const breaks = [base.length, 0, ...[...base.matchAll(/ /g)].slice(0, 20).map(({ index }) => index)];
  const at = breaks.find((place) =>
    marked.every(
      ({ attribute: { value } }) =>
        value.startsWith(base.slice(0, place)) && value.endsWith(base.slice(place)),
    ),
  );
  if (at === undefined) return undefined;
  const added = ({ attribute: { value } }: Use): string => value.slice(at, at + value.length - base.length);
  const parts = currents(marked, added, folders);
  if (parts.length > FEW_CURRENTS || parts.length > Math.max(2, uses.length / 2)) return undefined;
  return [
    { type: 'html', html: ` class="${base.slice(0, at)}` },
    ...parts,
    { type: 'html', html: `${base.slice(at)}"` },
  ];
}

/** Shows each use's text on its page alone, naming a folder where all its pages agree. */
function currents(uses: readonly Use[], textOf: (use: Use) => string, folders: FolderSizes): LayoutPart[] {
  return [...groupBy(uses, textOf)].flatMap(([html, group]) => {
    const paths = group.map(({ tag }) => tag.page.path);
    const sizes = folderSizes(paths);
    const isWhole = (folder: string): boolean =>
      sizes.get(folder) === folders.get(folder) && sizes.get(folder) !== 1;
    const places = new Set(paths.map((path) => foldersOf(path).find(isWhole) ?? path));
    return Array.from(places, (path) => ({ type: 'current', path, within: path.endsWith('/'), html }));
  });
}
