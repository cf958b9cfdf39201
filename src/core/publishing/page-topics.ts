import { ancestorPaths } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { codeUseIn, hasOwnCode } from '../site/code-use.js';
import { pathKeyOf } from '../site/paths.js';
import { TOPICS } from '../site/topics.js';
import type { Library, LibraryLayout } from '../templates/library.js';
import type { Work } from '../work/work.js';
import type { TakenStep } from './steps.js';

/** The topics that pages' going live or leaving changes. An edit of their blocks alone outdates no menu and no listing. */
export async function topicsOfSteps(work: Work, steps: readonly TakenStep[]): Promise<string[]> {
  if (steps.length === 0) return [];
  const [fromIds, toIds] = [steps.map((step) => step.fromRevisionId), steps.map((step) => step.revisionId)];
  const use = codeUseIn((await work.design()).live);
  const touchesCode = Prisma.sql`(${hasOwnCode('a', use)} OR ${hasOwnCode('b', use)})`;
  const changed = await work.db.$queryRaw<
    { id: string; was: string | null; is: string | null; touchesCode: boolean }[]
  >`
    SELECT coalesce(a.page_id, b.page_id) AS id, a.path AS was, b.path AS is, ${touchesCode} AS "touchesCode"
    FROM unnest(${fromIds}::uuid[], ${toIds}::uuid[]) AS step(from_id, to_id)
    LEFT JOIN page_revisions a ON a.id = from_id LEFT JOIN page_revisions b ON b.id = to_id
    WHERE (a.path, a.title, a.description, a.locale, a.details, a.fields)
      IS DISTINCT FROM (b.path, b.title, b.description, b.locale, b.details, b.fields)
      OR ${touchesCode} OR (a.layout_id <> b.layout_id AND b.layout_id = ANY(${use.layoutIds}::uuid[]))`;
  const paths = changed.flatMap(({ was, is }) => [was ?? [], is ?? []].flat());
  const ids = changed.map(({ id }) => id);
  const code = changed.some((step) => step.touchesCode) ? [TOPICS.code] : [];
  return [
    TOPICS.pages,
    ...code,
    ...topicsOfPaths(paths.map(pathKeyOf)),
    ...(await topicsOfTranslations(work, ids)),
  ];
}

/** For a change in what other pages can know of those at these paths, or only in their order. */
export function topicsOfPaths(
  pathKeys: readonly string[],
  change: 'summary' | 'order' = 'summary',
): string[] {
  const topics = new Set<string>();
  for (const key of pathKeys) {
    const above = ancestorPaths(key);
    if (change === 'summary') topics.add(TOPICS.pageAt(key));
    for (const parent of above.slice(-1)) topics.add(TOPICS.children(parent));
    for (const ancestor of above) topics.add(TOPICS.descendants(ancestor));
  }
  return [...topics];
}

export async function topicsOfTranslations(work: Work, pageIds: readonly string[]): Promise<string[]> {
  if (pageIds.length === 0) return [];
  const members = await work.db.$queryRaw<{ id: string }[]>`
    SELECT id FROM pages WHERE translation_group IN (SELECT translation_group FROM pages WHERE id = ANY(${pageIds}::uuid[]))`;
  return members.map(({ id }) => TOPICS.translations(id));
}

/** For when a layout or component with code has changed: any menu may hold a page that it guards. */
export function topicsOfCode(before: Library, after: Library): string[] {
  const versionsIn = (library: Library): string => {
    const { layoutIds, components } = codeUseIn(library);
    const items = [
      ...layoutIds.map((id) => library.item(id)),
      ...components.map(({ key }) => library.component(key)),
    ];
    return items.map((item) => item?.revision.id).join();
  };
  if (versionsIn(before) === versionsIn(after)) return [];
  // What was made while the site had no code does not list that topic.
  return [versionsIn(before) === '' ? TOPICS.everything : TOPICS.code];
}

export function topicsOfLayouts(before: Library, after: Library): string[] {
  const namesOf = ({ placeholders }: LibraryLayout): string =>
    placeholders.map(({ id, key }) => id + key).join();
  const hasChanged = [...after.layouts.values()].some((layout) => {
    const old = before.layouts.get(layout.id) ?? layout;
    return old.revision !== layout.revision && namesOf(old) !== namesOf(layout);
  });
  return hasChanged ? [TOPICS.placeholders] : [];
}
