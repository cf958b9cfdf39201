import { getOrSet, groupBy, isSome, type Some, sum } from '../conversion/lists.js';
import { bodyOf, hashNext, hashText, type Outline, type PageNode } from './page-nodes.js';

const MOST_TRAITS = 300;
const SKELETON_DEPTH = 2;

/** Groups pages that have at least `share` of the traits of one frame. Keeps their order within a group. */
export function groupByFrame(pages: Some<Outline>, share: number): Some<Outline>[] {
  const framed = gather(pages, landmarkTraits, share);
  const plain = gather(framed.alone, skeletonTraits, share);
  return [...framed.groups, ...plain.groups, ...plain.alone.map((page): Some<Outline> => [page])];
}

/** The most typical page left founds each group, which takes the pages with enough of its common traits. */
function gather(
  pages: readonly Outline[],
  traitsOf: (page: Outline) => number[],
  share: number,
): { groups: Some<Outline>[]; alone: Outline[] } {
  const holders = new Map<number, Set<Member>>();
  const members = pages.map((page, order): Member => ({ page, order, traits: [] }));
  for (const member of members) {
    const all = [...new Set(traitsOf(member.page))];
    if (all.length > MOST_TRAITS) all.splice(MOST_TRAITS / 2, all.length - MOST_TRAITS);
    for (const trait of all) member.traits.push(getOrSet(holders, trait, () => new Set()).add(member));
  }
  const founders = members
    .map((member) => ({ member, typical: sum(member.traits, ({ size }) => (size - 1) ** 2) }))
    .sort((a, b) => b.typical - a.typical);

  const groups: Some<Outline>[] = [];
  const placed = new Set<Outline>();
  for (const { member: founder } of founders) {
    if (placed.has(founder.page)) continue;
    const core = coreOf(founder.traits);
    const shared = groupBy(
      core.flatMap((holding) => [...holding]),
      (member) => member,
    );
    const alike = [...shared]
      .filter(([, { length }]) => length >= core.length * share)
      .map(([member]) => member);
    for (const member of [founder, ...alike]) for (const holding of member.traits) holding.delete(member);
    const group = alike.sort((a, b) => a.order - b.order).map(({ page }) => page);
    if (!isSome(group) || group.length < 2) continue;
    groups.push(group);
    for (const page of group) placed.add(page);
  }
  return { groups, alone: pages.filter((page) => !placed.has(page)) };
}

interface Member {
  readonly page: Outline;
  readonly order: number;
  /** For each of its traits, the pages that have it and no group yet. */
  readonly traits: Set<Member>[];
}

/** The commonest traits, weighing how many pages have them against how many they are. */
function coreOf(traits: readonly Set<Member>[]): Set<Member>[] {
  const ranked = traits.filter(({ size }) => size > 1).sort((a, b) => b.size - a.size);
  const scores = ranked.map(({ size }, index) => size * Math.sqrt(index + 1));
  return ranked.slice(0, scores.indexOf(Math.max(...scores)) + 1);
}

/** The links and words of a page's landmarks, each with the elements that lead to its landmark. */
function landmarkTraits({ root }: Outline): number[] {
  const traits: number[] = [];
  const visit = (node: PageNode, place: number, inLandmark: boolean): void => {
    if (inLandmark && ['a', 'img', '#text'].includes(node.tag)) traits.push(hashNext(place, node.shape));
    else if (inLandmark || node.holdsLandmark) {
      const next = inLandmark ? place : hashText(node.tag, place);
      for (const child of node.children) visit(child, next, inLandmark || node.role === 'landmark');
    }
  };
  for (const node of bodyOf(root).children) visit(node, 0, false);
  return traits;
}

/** For pages that share no landmarks: their styles, scripts, links and outermost elements. */
function skeletonTraits({ root }: Outline): number[] {
  // Pages with an empty body, such as a generator's redirects, are alike in that.
  if (bodyOf(root).children.every(({ tag }) => tag === 'head')) return [0];
  const traits: number[] = [];
  const visit = (node: PageNode, place: number, depth: number): void => {
    if (['link', 'style', 'script', 'a'].includes(node.tag)) traits.push(node.shape);
    else if (['html', 'head', 'body'].includes(node.tag))
      for (const child of node.children) visit(child, 0, 1);
    else if (!/^(#|meta$|title$)/.test(node.tag)) {
      const next = hashText(`${node.tag} ${node.name}`, place);
      if (depth <= SKELETON_DEPTH) traits.push(next);
      for (const child of node.children) visit(child, next, depth + 1);
    }
  };
  for (const node of root.children) visit(node, 0, 1);
  return traits;
}
