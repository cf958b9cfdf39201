import { layoutContentOf } from '../../core/items/contents.js';
import { statusOf } from '../../core/items/items.js';
import type { Named } from '../../core/items/kind.js';
import { checkLayoutNotTrashed, masterIdOf } from '../../core/items/named-items.js';
import { BARE_LAYOUT, type LayoutRevision } from '../../core/items/revisions.js';
import { scheduleOf } from '../../core/items/scheduled.js';
import { copyLineages } from '../../core/publishing/lineages.js';
import { withLaterRenames } from '../../core/renames/carry-rename.js';
import { compileAhead } from '../../core/templates/compile-ahead.js';
import { type Design, loaded } from '../../core/templates/design.js';
import type { LibraryLayout } from '../../core/templates/library.js';
import { suggestPropertyRenames, suggestRenames } from '../../core/templates/rename-suggestions.js';
import { checkAgainstEither, checkUses } from '../../core/templates/trials.js';
import type { Work } from '../../core/work/work.js';
import { checkContents, Fault, foldCase } from '../../engine/index.js';
import type { List } from '../../platform/http/paging.js';
import { inField } from '../../platform/http/problem.js';
import { DesignKind } from '../design-kind.js';
import { addLayoutRevision, checkParent, type LayoutFields } from './layout-revisions.js';
import {
  CreateLayout,
  Layout,
  LayoutContent,
  LayoutList,
  type LayoutNode,
  LayoutQuery,
  UpdateLayout,
} from './layout.schemas.js';
import { sourceWithCurrentNames } from './rename-placeholder.js';

const NUMBERED = `{{#placeholders}}
  <div data-placeholder="{{@name}}">{{placeholder}}</div>
  {{/placeholders}}`;

const PLAIN_DOCUMENT = `<!doctype html>
<html lang="{{page.locale}}">
<head runat="server">
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>{{default page.title site.name}}</title>
</head>
<body>
  ${NUMBERED}
</body>
</html>
`;

const USUAL_MAIN_NAMES = ['main', 'body', 'content', 'maincontent'];

/** The source of a layout whose author gave none. A nested one goes into its parent's main placeholder. */
export function generateSource(parent: LibraryLayout | undefined, placeholderCount: number): string {
  if (parent === undefined) return PLAIN_DOCUMENT;
  // With nothing of its own to place, it leaves all the parent's defaults in view.
  if (placeholderCount === 0) return '';

  const elsewhere = new Set(
    parent.compiled().declarations.flatMap(({ name, inBody }) => (inBody ? [] : (name?.key ?? []))),
  );
  const candidates = parent.placeholders.filter(({ key }) => !elsewhere.has(key));
  const target =
    USUAL_MAIN_NAMES.flatMap((key) => candidates.filter((one) => one.key === key))[0] ?? candidates[0];
  if (target === undefined) {
    const problem = `The layout "${parent.name}" has no placeholder in its body for the numbered ones to go in.`;
    throw new Fault('placeholders-not-placed', problem);
  }
  return `{{#content "${target.name}"}}\n  ${NUMBERED}\n{{/content}}\n`;
}

export const layoutKind = new DesignKind<'layout', UpdateLayout>({
  type: 'layout',
  schemas: {
    resource: Layout,
    content: LayoutContent,
    list: LayoutList,
    create: CreateLayout,
    update: UpdateLayout,
    query: LayoutQuery,
  },
  blank: layoutContentOf(BARE_LAYOUT),
  contentOf: (_, revision) => layoutContentOf(revision),
  show: (revision, design) => ({ ...settingsOf(revision, design), source: revision.source }),
  detailsOf: ({ draft, published }, design) => ({
    ...settingsOf(draft, design),
    suggestedRenames: suggestRenames(published, draft),
    suggestedPropertyRenames: suggestPropertyRenames(published?.fields, draft.fields),
  }),
  change: applyChanges,
  addRevision: addLayoutRevision,
  checkDraft(work, id, design) {
    const layout = loaded(design.drafts.layouts, id);
    checkParent(design, layout, layout.revision.parentId);
    inField('source', () => {
      checkAgainstEither(design, (library) => {
        checkContents(layout, library);
      });
      checkUses(work, design, layout);
    });
  },
  async revive(work, id, revision) {
    if (revision.parentId !== null) await checkLayoutNotTrashed(work, revision.parentId);
    const source = (await sourceWithCurrentNames(work, revision)) ?? revision.source;
    return withLaterRenames(work, { type: 'layout', id, number: revision.number }, { ...revision, source });
  },
  checkUndeleted(item, { parentId }, design) {
    checkParent(design, item, parentId);
    return true;
  },
  afterCopy: copyLineages,
});

function settingsOf(revision: LayoutRevision, { drafts }: Design): object {
  const { parentId, description, codeBehind, sourceGenerated, placeholderCount, fields } = revision;
  const parent = parentId === null ? null : drafts.nameOf(parentId);
  const placeholders = revision.placeholders.map(({ id, name }) => ({ id, name }));
  return { parent, description, codeBehind, placeholderCount, fields, placeholders, sourceGenerated };
}

async function applyChanges(
  work: Work,
  layout: Named,
  current: LayoutFields,
  input: UpdateLayout,
): Promise<LayoutFields> {
  const design = await work.design();
  const {
    placeholderCount = current.placeholderCount,
    fields = current.fields,
    description = current.description,
    codeBehind = current.codeBehind,
  } = input;
  const parentId = input.parent === undefined ? current.parentId : findParent(design, layout, input.parent);
  // Before a source is generated, so that a cycle is named as one.
  if (parentId !== current.parentId) checkParent(design, layout, parentId);
  const given = input.source === undefined ? current.source : (input.source ?? '');
  // Sending a generated source back unchanged does not make it the author's.
  const sourceGenerated = given.trim() === '' || (current.sourceGenerated && given === current.source);
  // Once written it stays, lest a change to the parent move this layout to another of its placeholders.
  const regenerate = sourceGenerated && (given.trim() === '' || parentId !== current.parentId);
  const parent = design.drafts.layouts.get(parentId ?? '');
  if (regenerate && parent !== undefined) await compileAhead(design.drafts, [parent.id]);
  const source = regenerate ? inField('parent', () => generateSource(parent, placeholderCount)) : given;
  return { parentId, source, sourceGenerated, placeholderCount, fields, description, codeBehind };
}

function findParent(design: Design, { id, name }: Named, reference: string | null): string | null {
  if (reference === null) return null;
  // A new layout is not in the design yet, but naming itself is still a cycle.
  return foldCase(reference) === foldCase(name)
    ? id
    : masterIdOf(design, reference, `layout "${name}"`, 'parent');
}

/** The root layouts with their descendants, by their drafts' parents. */
export async function layoutTree(work: Work): Promise<List<LayoutNode>> {
  const { layouts } = await work.design();
  const where = { draftOf: { siteId: work.site.id, deletedAt: null } };
  const rows = await work.db.pageRevision.groupBy({ by: 'layoutId', where, _count: true });
  const pageCounts = new Map(rows.map(({ layoutId, _count }) => [layoutId, _count]));
  const schedule = await scheduleOf(work, 'layout', layouts);
  const childrenOf = (parentId: string | null): LayoutNode[] =>
    layouts
      .filter(({ draft }) => draft.parentId === parentId)
      .map((layout) => {
        const { id, name, draft } = layout;
        const [children, pageCount] = [childrenOf(id), pageCounts.get(id) ?? 0];
        const totalPageCount = children.reduce((sum, child) => sum + child.totalPageCount, pageCount);
        const placeholders = draft.placeholders.map((placeholder) => placeholder.name);
        return {
          id,
          name,
          status: statusOf(layout),
          scheduled: schedule(id),
          placeholders,
          pageCount,
          totalPageCount,
          children,
        };
      });
  return { items: childrenOf(null), next: null };
}
