import type { Block } from './outline.js';
import { CONTAINERS } from './roles.js';

/** The children of `parent` that are a page's own. */
export interface MainContent {
  readonly parent: Block;
  readonly blocks: ReadonlySet<Block>;
}

const BACKSTAGE = new Set('#comment #doctype head title base meta link style script noscript'.split(' '));

export function bodyOf(root: Block): Block {
  const html = root.children.find(({ tag }) => tag === 'html') ?? root;
  return html.children.find(({ tag }) => tag === 'body') ?? html;
}

/** Goes by the markup alone, for when no other page shows what differs. */
export function guessMainContent(root: Block): MainContent {
  const body = bodyOf(root);
  return within(findMain(body) ?? body);
}

function findMain({ children }: Block): Block | undefined {
  for (const child of children) {
    if (child.role === 'landmark' || !CONTAINERS.has(child.tag)) continue;
    const main = child.role === 'main' ? child : findMain(child);
    if (main) return main;
  }
  return undefined;
}

function within(parent: Block): MainContent {
  const { children } = parent;
  const isOwn = (block: Block): boolean =>
    !BACKSTAGE.has(block.tag) && (block.role !== 'landmark' || hasHeadline(block));
  const own = children.slice(children.findIndex(isOwn), children.findLastIndex(isOwn) + 1);
  const [only] = own;
  if (only && own.length === 1 && only.framing && CONTAINERS.has(only.tag)) return within(only);
  return { parent, blocks: new Set(own) };
}

/** A header with a headline and no menu introduces the page, not the site. */
function hasHeadline(block: Block): boolean {
  const holds = (each: Block, tags: readonly string[]): boolean =>
    tags.includes(each.tag) || each.children.some((child) => holds(child, tags));
  return holds(block, ['h1']) && !holds(block, ['nav', 'ul']);
}
