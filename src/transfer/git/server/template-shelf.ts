import { isDeepStrictEqual } from 'node:util';
import { listRevisionIds } from '../../../core/items/items.js';
import { loadRevision, type RevisionOf } from '../../../core/items/load-revisions.js';
import { findNamed, insertNamed, itemsOf, masterIdOf } from '../../../core/items/named-items.js';
import { loadAssetSource } from '../../../core/items/revision-store.js';
import type { NamedType } from '../../../core/templates/design.js';
import type { Work } from '../../../core/work/work.js';
import { assetKind } from '../../../design/assets/asset.kind.js';
import { componentKind } from '../../../design/components/component.kind.js';
import { checkParent } from '../../../design/layouts/layout-revisions.js';
import { generateSource, layoutKind } from '../../../design/layouts/layout.kind.js';
import { foldCase } from '../../../engine/index.js';
import { inField } from '../../../platform/http/problem.js';
import { type Content, type ContentOf, plainText } from './content.js';
import type { Shelf, State } from './shelf.js';
/** Layouts, components and assets. */

type NamedRevision = RevisionOf[NamedType];

export function templateShelf(work: Work, type: NamedType): Shelf {
  const stateOf = (revision: NamedRevision): State => ({
    revision: revision.number,
    ...('fingerprint' in revision && { fingerprint: revision.fingerprint }),
    isGenerated: 'sourceGenerated' in revision && revision.sourceGenerated,
    content: () => contentOf(work, revision),
  });
  return {
    async find(keys) {
      const wanted = keys && new Set(keys);
      const items = (await itemsOf(work, type)).filter(({ name }) => wanted?.has(foldCase(name)) ?? true);
      return items.map(({ id, version, name, draft, published }) => ({
        type,
        name,
        item: { id, version },
        itemIds: [id],
        liveRevisionIds: published === undefined ? [] : [published.id],
        live: published && stateOf(published),
        draft:
          draft.id === published?.id
            ? undefined
            : { ...stateOf(draft), by: draft.createdBy, at: draft.createdAt },
        async *earlier() {
          for (const row of await listRevisionIds(work, type, id))
            yield stateOf(await loadRevision(work, type, row.id));
        },
      }));
    },

    async save({ name, item, content }) {
      if (content !== null) await saveDraft(work, type, name, item?.id, content as ContentOf<'layout'>);
      const { id, draft } = await findNamed(work, type, item?.id ?? name);
      return [{ type, id, revisionId: content === null ? null : draft.id }];
    },
  };
}

async function contentOf(work: Work, revision: NamedRevision): Promise<Content> {
  if ('fingerprint' in revision) return { source: await loadAssetSource(work.db, revision.id) };
  const { source, description, codeBehind } = revision;
  const common = { source, description, codeBehind };
  if ('properties' in revision) return { ...common, properties: revision.properties } as Content;
  const { parentId, placeholderCount, fields } = revision;
  const parent = parentId === null ? null : (await work.design()).drafts.nameOf(parentId);
  return { ...common, parent, placeholderCount, fields } as Content;
}

async function saveDraft(
  work: Work,
  type: NamedType,
  name: string,
  id: string | undefined,
  content: ContentOf<'layout'>,
): Promise<unknown> {
  if (type === 'layout') return saveLayout(work, name, id, content);
  const kind = type === 'asset' ? assetKind : componentKind;
  return id === undefined ? kind.create(work, { ...content, name }) : kind.update(work, id, content);
}

/** Unlike a `PATCH`, this never rewrites a source for a new parent: the layout must end up as its file has it. */
async function saveLayout(
  work: Work,
  name: string,
  knownId: string | undefined,
  content: ContentOf<'layout'>,
): Promise<void> {
  const design = await work.design();
  const previous = design.drafts.layouts.get(knownId ?? '')?.revision;
  if (previous !== undefined && isDeepStrictEqual(await contentOf(work, previous), content)) return;

  const layout = { id: knownId ?? (await insertNamed(work, 'layout', name)), name };
  const { parent, source: given, ...settings } = content;
  const parentId = parent === null ? null : masterIdOf(design, parent, `layout "${name}"`, 'parent');
  checkParent(design, layout, parentId);
  const isBlank = given.trim() === '';
  const source = isBlank
    ? inField('parent', () =>
        generateSource(design.drafts.layouts.get(parentId ?? ''), content.placeholderCount),
      )
    : given;
  const sourceGenerated =
    isBlank || (previous?.sourceGenerated === true && plainText(given) === previous.source);
  await layoutKind.saveDraft(work, layout, { ...settings, parentId, source, sourceGenerated }, {}, previous);
  await work.audit(previous === undefined ? 'layout.create' : 'layout.update', layout.id, { name });
}
