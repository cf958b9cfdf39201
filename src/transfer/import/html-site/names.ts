import { ROOTS } from '../../html/outline.js';
import { commonest, type Some } from '../conversion/lists.js';
import type { PageNode } from './page-nodes.js';
import type { Cell, Gap } from './spans.js';
import { foldersOf } from './urls.js';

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

export function gapHint({ parent, spans }: Gap): string {
  const elements = spans.flatMap(({ nodes }) => nodes.filter(({ tag }) => tag !== '#comment'));
  const [first, ...others] = elements;
  if (!first) return 'comments';
  if (parent.tag === 'head') return 'head';
  if (elements.every(({ tag }) => tag === 'script' || tag === 'noscript')) return 'scripts';
  const [usual] = commonest([first, ...others], nodeHint);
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
  if (role === 'landmark' && ['header', 'nav', 'aside', 'footer'].includes(tag)) return tag;
  if (/^h[1-6]$/.test(tag)) return 'heading';
  return LAYOUT_NAME.test(name) ? '' : name;
}
