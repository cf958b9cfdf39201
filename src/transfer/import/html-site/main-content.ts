import { CONTAINERS, type PageNode } from './page-nodes.js';

/** The children of `parent` that are a page's own. */
export interface MainContent {
  readonly parent: PageNode;
  readonly nodes: ReadonlySet<PageNode>;
}

const UNSEEN = new Set('#comment #doctype head title base meta link style script noscript'.split(' '));

export function bodyOf(root: PageNode): PageNode {
  const html = root.children.find(({ tag }) => tag === 'html') ?? root;
  return html.children.find(({ tag }) => tag === 'body') ?? html;
}

/** Goes by the markup alone, for when no other page shows what differs. */
export function guessMainContent(root: PageNode): MainContent {
  const body = bodyOf(root);
  return within(findMain(body) ?? body);
}

function findMain({ children }: PageNode): PageNode | undefined {
  for (const child of children) {
    if (child.role === 'landmark' || !CONTAINERS.has(child.tag)) continue;
    const main = child.role === 'main' ? child : findMain(child);
    if (main) return main;
  }
  return undefined;
}

function within(parent: PageNode): MainContent {
  const { children } = parent;
  const isOwn = (node: PageNode): boolean =>
    !UNSEEN.has(node.tag) && (node.role !== 'landmark' || hasHeadline(node));
  const own = children.slice(children.findIndex(isOwn), children.findLastIndex(isOwn) + 1);
  const [only] = own;
  if (only && own.length === 1 && only.holdsLandmark && CONTAINERS.has(only.tag)) return within(only);
  return { parent, nodes: new Set(own) };
}

/** A header with a headline and no menu introduces the page, not the site. */
function hasHeadline(node: PageNode): boolean {
  const holds = (each: PageNode, tags: readonly string[]): boolean =>
    tags.includes(each.tag) || each.children.some((child) => holds(child, tags));
  return holds(node, ['h1']) && !holds(node, ['nav', 'ul']);
}
