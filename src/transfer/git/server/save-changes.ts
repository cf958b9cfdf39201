import { isDeepStrictEqual } from 'node:util';
import { insertNamed, itemsOf, lookUp, masterIdOf } from '../../../core/items/named-items.js';
import { loaded } from '../../../core/templates/design.js';
import { checkNewCodeBehind } from '../../../core/templates/named-code.js';
import type { Work } from '../../../core/work/work.js';
import { assetKind } from '../../../design/assets/asset.kind.js';
import { componentKind } from '../../../design/components/component.kind.js';
import { generateSource } from '../../../design/layouts/generated-source.js';
import { checkParent, saveLayoutDraft } from '../../../design/layouts/layout-revisions.js';
import { layoutKind } from '../../../design/layouts/layout.kind.js';
import { Fault, foldCase, outsideSource, TemplateError } from '../../../engine/index.js';
import { inField, Problem } from '../../../platform/http/problem.js';
import { paced } from '../../../platform/threads/turns.js';
import { inOrderOfNeed, needsOf } from './change-order.js';
import { type ContentOf, itemKey, plainText } from './content.js';
import type { Change } from './push.schemas.js';
import { contentOf } from './revision-content.js';

const MOST_PROBLEMS = 100;

/**
 * Saves the drafts, each after those that it builds on, so that each is checked against the rest of the push.
 * A refusal lists under `problems` what is wrong with every one that does not merely follow from another.
 */
export async function saveChanges(work: Work, changes: readonly Change[]): Promise<void> {
  await checkVersions(work, changes);
  const byKey = new Map(changes.map((change) => [itemKey(change), change]));
  const problems: Problem[] = [];
  const failed = new Set<string>();
  const refuse = ({ type, name }: Change, error: unknown): void => {
    const problem = Problem.from(error);
    if (problem === undefined) throw error;
    problems.push(problem.with({ item: { type, name } }));
    failed.add(itemKey({ type, name }));
  };

  const needs = new Map<string, string[]>();
  for await (const change of paced(changes)) {
    needs.set(itemKey(change), await needsOf(change));
    await rename(work, change).catch((error: unknown) => {
      refuse(change, error);
    });
  }
  const order = inOrderOfNeed(needs, (keys) => {
    const circle = keys.map((key) => loaded(byKey, key));
    if (circle[0] !== undefined && circle[0].type !== 'asset')
      refuse(circle[0], circleProblem(circle[0], circle));
  });
  for (const key of order) {
    const change = loaded(byKey, key);
    if (failed.has(key) || loaded(needs, key).some((need) => failed.has(need))) failed.add(key);
    else
      await save(work, change).catch((error: unknown) => {
        refuse(change, error);
      });
  }
  const listed = problems.slice(0, MOST_PROBLEMS).map((problem) => problem.toDocument());
  if (problems[0] !== undefined) throw problems[0].with({ problems: listed });
}

/** The caller has judged each item as it was listed, so any change since then is a conflict. */
async function checkVersions(work: Work, changes: readonly Change[]): Promise<void> {
  const listed = new Set<string>();
  for (const [index, { type, name, item, content }] of changes.entries()) {
    const keys = [itemKey({ type, name }), ...(item === undefined ? [] : [item.id])];
    const invalid = (detail: string): Problem =>
      Problem.of('invalid-request', detail, { field: `changes.${index}` });
    if (keys.some((key) => listed.has(key))) throw invalid(`The ${type} "${name}" is listed twice.`);
    if (item === undefined && content === null)
      throw invalid(`Deleting the ${type} "${name}" takes its "item".`);
    for (const key of keys) listed.add(key);

    const current = lookUp(await itemsOf(work, type), item?.id ?? name);
    if (current?.version === item?.version) continue;
    throw Problem.of('version-conflict', `The ${type} "${name}" has changed since it was listed.`, {
      item: { type, name },
    });
  }
}

function circleProblem({ type, name }: Change, circle: readonly Change[]): Problem | undefined {
  const loop = circle.map((change) => change.name).join(' > ');
  const fault =
    type === 'layout'
      ? new Fault('master-cycle', `It would be its own parent: ${loop}.`)
      : new Fault('component-cycle', `It would contain itself: ${loop}.`);
  const problem = Problem.from(new TemplateError(fault, outsideSource(`${type} "${name}"`)));
  return type === 'layout' ? problem?.with({ field: 'parent' }) : problem;
}

async function rename(work: Work, { type, name, item, content }: Change): Promise<void> {
  const current = item && lookUp(await itemsOf(work, type), item.id);
  if (current === undefined || content === null || current.name === name) return;
  await { layout: layoutKind, component: componentKind, asset: assetKind }[type].rename(work, current, name);
}

async function save(work: Work, { type, name, item, content }: Change): Promise<void> {
  if (content === null) return;
  if (type === 'layout') await saveLayout(work, name, item?.id, content);
  else if (item !== undefined && type === 'asset') await assetKind.update(work, item.id, content);
  else if (item !== undefined) await componentKind.update(work, item.id, content);
  else if (type === 'asset') await assetKind.create(work, { ...content, name });
  else await componentKind.create(work, { ...content, name });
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
  checkNewCodeBehind(work, 'layout', content, previous);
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
  await saveLayoutDraft(work, layout, { ...settings, parentId, source, sourceGenerated });
  await work.audit(previous === undefined ? 'layout.create' : 'layout.update', layout.id, { name });
}
