import type { LayoutRevision, Placeholder } from '../../core/items/revisions.js';
import { currentPlaceholders } from '../../core/templates/placeholders.js';
import { readSource } from '../../core/templates/source-jobs.js';
import type { Work } from '../../core/work/work.js';

/**
 * The source of an old revision, with the names that its placeholders and its parent's have since been given.
 * Undefined if no rename has touched it. Only those in `respelled` are changed for letter case alone.
 */
export async function sourceWithCurrentNames(
  work: Work,
  revision: LayoutRevision,
  respelled: readonly string[] = [],
): Promise<string | undefined> {
  const renamesOf = async (placeholders: readonly Placeholder[]): Promise<Map<string, string>> => {
    const current = await currentPlaceholders(
      work,
      placeholders.map(({ id }) => id),
    );
    return new Map(
      placeholders.flatMap(({ id, key }) => {
        const now = current.get(id);
        return now === undefined || (now.id === id && now.key === key && !respelled.includes(id))
          ? []
          : [[key, now.name]];
      }),
    );
  };
  const [own, parent] = [await renamesOf(revision.placeholders), await renamesOf(revision.contents)];
  return own.size + parent.size === 0
    ? undefined
    : readSource('renameInSource', revision.source, { own, parent });
}
