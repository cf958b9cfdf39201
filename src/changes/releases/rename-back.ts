import {
  type CarriedRename,
  optionsOf,
  type RenameRecord,
  type StoredRelease,
} from '../../core/publishing/stored-release.js';
import { reversed } from '../../core/renames/rename-content.js';
import { renameProperty } from '../../core/renames/rename-property.js';
import type { Work } from '../../core/work/work.js';
import { renamePlaceholder } from '../../design/layouts/rename-placeholder.js';
import { Problem } from '../../platform/http/problem.js';

/** The layout or component whose placeholder, property or field the release renamed. */
export function renamedIn(release: StoredRelease): string | undefined {
  const { rename = {} } = optionsOf(release);
  return 'layoutId' in rename ? rename.layoutId : (rename as CarriedRename).ownerId;
}

/** Undoes a rename with another. Returns false if nothing has the new name any more. */
export async function renameBack(
  work: Work,
  release: StoredRelease,
  rename: RenameRecord | CarriedRename,
): Promise<boolean> {
  const { layouts, components } = await work.design();
  if ('placeholderId' in rename) {
    const layout = layouts.find(({ id }) => id === rename.layoutId);
    const placeholder = [layout?.draft, layout?.published]
      .flatMap((revision) => revision?.placeholders ?? [])
      .find(({ id, name }) => id === rename.placeholderId && name === rename.to);
    if (layout === undefined || placeholder === undefined) return false;
    await renamePlaceholder(work, layout, placeholder, rename.from, release.id);
    return true;
  }
  const owner = [...layouts, ...components].find(({ id }) => id === rename.ownerId);
  if (owner === undefined) {
    const detail = `The release "${release.name}" only followed a new name. Roll back the change that gave that name, or give the old name again.`;
    throw Problem.of('wrong-state', detail);
  }
  const { path, option, to } = reversed({
    kind: 'property',
    path: rename.path,
    option: rename.option,
    to: rename.to,
  });
  try {
    await renameProperty(work, owner, path.join('.'), { option, to }, release.id);
    return true;
  } catch (error) {
    if (Problem.from(error)?.code === 'not-found') return false;
    throw error;
  }
}
