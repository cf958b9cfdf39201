import { findLayout } from '../../core/items/named-items.js';
import { isNumbered } from '../../core/items/revisions.js';
import {
  findDependants,
  type State,
  type Subject,
  toUsage,
  type Usage,
} from '../../core/references/dependants.js';
import { placeholderReference, type Reference, targetOf } from '../../core/references/references.js';
import type { Library } from '../../core/templates/library.js';
import { referencesReaching } from '../../core/templates/theme-assets.js';
import type { Work } from '../../core/work/work.js';
import { findPlaceholder } from '../../design/layouts/rename-placeholder.js';
import { exposedInside } from '../../engine/index.js';
import { type List, type Paging, toList } from '../../platform/http/paging.js';

/** How the subject is reached in one library. */
interface Reach {
  /** The layouts, components and assets that use it, each with the id of the one that it does so through. */
  readonly through: ReadonlyMap<string, string | undefined>;
  /** What leads to the subject, nearest first, each with the id of the item that it leads to. */
  readonly ways: ReadonlyMap<Reference, string>;
}

export async function directUsers(work: Work, subject: Subject, paging: Paging): Promise<List<Usage>> {
  return toList(
    await findDependants(work, subject, paging),
    paging,
    ({ key }) => key,
    (user) => toUsage(user),
  );
}

/** Everything that builds on a layout, component or asset, at any remove. */
export function usersOfTemplate(work: Work, id: string, paging: Paging): Promise<List<Usage>> {
  return usersAtAnyRemove(work, id, paging, (library) => {
    const through = library.withDependants([id]);
    return { through, ways: referencesReaching(work.site, library, through.keys()) };
  });
}

/** Everything whose content comes out in a placeholder, through any layouts that expose it again. */
export async function usersOfPlaceholder(
  work: Work,
  reference: string,
  name: string,
  paging: Paging,
): Promise<List<Usage>> {
  const layout = await findLayout(work, reference);
  const subject = findPlaceholder(layout, name);
  return usersAtAnyRemove(work, layout.id, paging, (library) => {
    const through = library.withDependants([layout.id]);
    const owners = new Map([[subject.id, layout.id]]);
    // Parents come before their children, so each child finds its parent's placeholders already listed.
    for (const child of [...through.keys()].flatMap((id) => library.layouts.get(id) ?? [])) {
      for (const content of child.revision.contents.filter((filled) => owners.has(filled.id))) {
        const { keys, numbered } = exposedInside(child.compiled(), content.key);
        for (const one of child.placeholders)
          if (keys.has(one.key) || (numbered && isNumbered(one, child.revision)))
            owners.set(one.id, child.id);
      }
    }
    const ways = new Map(Array.from(owners, ([id, ownerId]) => [placeholderReference(ownerId, id), ownerId]));
    return { through, ways };
  });
}

async function usersAtAnyRemove(
  work: Work,
  id: string,
  paging: Paging,
  reachIn: (library: Library) => Reach,
): Promise<List<Usage>> {
  const { live, drafts } = await work.design();
  const [inLive, inDrafts] = [reachIn(live), reachIn(drafts)];
  const reachOf = (state: State): Reach => (state === 'live' ? inLive : inDrafts);
  const users = await findDependants(
    work,
    { id, references: (state) => [...reachOf(state).ways.keys()] },
    paging,
  );
  return toList(
    users,
    paging,
    ({ key }) => key,
    (user) => {
      const state = (['draft', 'live'] as const).find((one) => one in user.targets) ?? 'scheduled';
      const { through, ways } = reachOf(state);
      const via = [];
      let next = [...ways].find(([way]) => user.targets[state]?.includes(targetOf(way)))?.[1];
      for (; next !== undefined && next !== id; next = through.get(next)) via.push(drafts.nameOf(next));
      return toUsage(user, via);
    },
  );
}
