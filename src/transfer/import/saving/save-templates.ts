import type { ContentOf } from '../../../core/items/contents.js';
import { findNamed, insertNamed, masterIdOf } from '../../../core/items/named-items.js';
import type { Step } from '../../../core/publishing/steps.js';
import { splitEnding } from '../../../core/templates/asset-names.js';
import { type Design, NAMED_TYPES, type NamedType } from '../../../core/templates/design.js';
import { attempt, type Work } from '../../../core/work/work.js';
import { assetKind } from '../../../design/assets/asset.kind.js';
import { componentKind } from '../../../design/components/component.kind.js';
import type { DesignKind } from '../../../design/design-kind.js';
import { layoutKind } from '../../../design/layouts/layout.kind.js';
import { foldCase } from '../../../engine/index.js';
import { isId } from '../../../platform/http/fields.js';
import { Problem } from '../../../platform/http/problem.js';
import type { Conversion, PlannedTemplate, SitePlan } from '../conversion/plan.js';
import type { ImportedItem } from '../import.schemas.js';
import { type Job, list } from '../job.js';
import { addressOf } from '../reading/source-folder.js';
import { decide, type EarlierItems, hashOf, type Imported, isDue, rememberItems } from './earlier-items.js';

interface SavedTemplates {
  readonly steps: Step[];
  /** By the key of the stylesheet's file. */
  readonly assetIds: Map<string, string>;
}

/** Saves assets, components and layouts as drafts, through the operations that check any other edit. */
export async function saveTemplates(
  job: Job,
  work: Work,
  plan: SitePlan,
  assets: readonly PlannedTemplate[],
  earlier: EarlierItems,
): Promise<SavedTemplates> {
  const saved: SavedTemplates = { steps: [], assetIds: new Map() };
  const remembered: Imported[] = [];

  async function take<Type extends NamedType, Changes>(
    kind: DesignKind<Type, Changes>,
    planned: PlannedTemplate,
    contentOf: (design: Design) => Partial<ContentOf[Type]>,
    detailsOf?: (design: Design) => Partial<ImportedItem>,
  ): Promise<void> {
    const { type, entry } = kind;
    const { key, name, file } = planned;
    const [hash, before] = [hashOf(planned), earlier.get(type, key)];
    const outcome = decide(job, file, hash !== before?.hash, before);
    let { itemId: id = '', revisionId = '' } = before ?? {};
    if (outcome === 'created' || outcome === 'updated') {
      const failure = await attempt(work, true, async () => {
        if (outcome === 'created') id = await insertNamed(work, type, name);
        const [note, { source }] = [`Imported from ${file}`, planned];
        const content = { ...entry.blank, source, description: note, ...contentOf(await work.design()) };
        await kind.saveDraft(work, { id, name }, content, { note });
        revisionId = (await findNamed(work, type, id)).draft.id;
      });
      if (failure !== undefined) {
        const problem = Problem.from(failure);
        if (problem === undefined) throw failure;
        job.report.error(
          problem.code,
          { file },
          `It does not fit the site as that is now, and is left out. ${problem.message}`,
        );
        list(job, { type, id: null, name, file, outcome: 'skipped' });
        return;
      }
      remembered.push({ type, key, itemId: id, revisionId, hash });
    }
    if (type === 'asset') saved.assetIds.set(key, id);
    if (isDue(job, outcome, before) && before?.liveId !== revisionId)
      saved.steps.push({ type, id, revisionId });
    list(job, { type, id, name, file, outcome, ...detailsOf?.(await work.design()) });
    job.progress('saving');
  }

  for (const asset of assets)
    await take(assetKind, asset, () => ({ description: `Served at ${addressOf(asset.file)}` }));
  for (const component of plan.components)
    await take(componentKind, component, () => ({ properties: component.properties }));
  for (const layout of plan.layouts) {
    const { name, parent, source, fields, isProposed, file } = layout;
    await take(
      layoutKind,
      layout,
      (design) => ({
        parentId: parent === null ? null : masterIdOf(design, parent, `layout "${name}"`, 'parent'),
        fields,
        sourceGenerated: false,
        ...(isProposed && { description: `What pages such as ${file} have in common` }),
      }),
      ({ drafts }) => ({
        layout: parent ?? undefined,
        placeholders: drafts.layout(name)?.placeholders.map((placeholder) => placeholder.name),
        source: isProposed ? source : undefined,
      }),
    );
  }
  await rememberItems(work, remembered);
  return saved;
}

const LONGEST_STEM = 88;

/** Gives each file the name that it had before, or one that nothing on the site has. */
export function nameGiver(design: Design, earlier: EarlierItems): Conversion['nameFor'] {
  const taken = new Set(
    NAMED_TYPES.flatMap((type) => design[`${type}s`].map(({ name }) => `${type} ${foldCase(name)}`)),
  );
  const given = new Map(
    earlier.all.flatMap(({ type, key, name, isDeleted }) => (isDeleted ? [] : [[`${type} ${key}`, name]])),
  );
  return (type, key, wanted) => {
    let name = given.get(`${type} ${key}`);
    const [stem, ending] = partsOf(type, wanted);
    for (let number = 1; name === undefined; number++) {
      const candidate = `${stem}${number === 1 ? '' : `-${number}`}${ending}`;
      if (!taken.has(`${type} ${foldCase(candidate)}`) && !isId(candidate)) name = candidate;
    }
    taken.add(`${type} ${foldCase(name)}`);
    given.set(`${type} ${key}`, name);
    return name;
  };
}

function partsOf(type: NamedType, wanted: string): [stem: string, ending: string] {
  const [whole, ending] = type === 'asset' ? splitEnding(wanted) : [wanted, ''];
  const parts = whole.slice(-LONGEST_STEM).split('/');
  const clean = parts.map(
    (part) => part.replace(/[^\p{L}\p{M}\p{N}_.-]+/gu, '-').replace(/^[\p{M}.-]+/u, '') || '_',
  );
  // An asset's name cannot look as if it had a fingerprint.
  return [clean.join('/').replace(/\.(?=[\da-f]{16}$)/i, '-'), ending.toLowerCase()];
}
