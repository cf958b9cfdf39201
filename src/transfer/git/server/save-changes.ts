import { itemsOf, lookUp } from '../../../core/items/named-items.js';
import type { Step } from '../../../core/publishing/steps.js';
import { importsOf } from '../../../core/site/url-finder.js';
import { importedName, kindOfAsset } from '../../../core/templates/asset-names.js';
import { analyseAhead } from '../../../core/templates/compile-ahead.js';
import { loaded } from '../../../core/templates/design.js';
import type { Work } from '../../../core/work/work.js';
import { assetKind } from '../../../design/assets/asset.kind.js';
import { componentKind } from '../../../design/components/component.kind.js';
import { layoutKind } from '../../../design/layouts/layout.kind.js';
import {
  compileComponent,
  compileLayout,
  Fault,
  outsideSource,
  TemplateError,
} from '../../../engine/index.js';
import { Problem, problemOf } from '../../../platform/http/problem.js';
import { paced } from '../../../platform/threads/turns.js';
import { hasSource, itemKey, PORTABLE } from './content.js';
import type { Holdings } from './holdings.js';
import { joinTranslations, reservePage } from './page-shelf.js';
import type { Change, CreatePush } from './push.schemas.js';
import { openUpload } from './uploads.js';

const MOST_PROBLEMS = 100;

/**
 * Saves the drafts, each after those that it builds on, so that each is checked against the rest of the push. Returns each
 * change's steps. A refusal lists under `problems` what is wrong with every one that does not merely follow from another.
 */
export async function saveChanges(
  site: Holdings,
  push: CreatePush,
  warn: (change: Change, message: string, isUnfinished?: boolean) => void,
): Promise<Map<Change, Step[]>> {
  const { work } = site;
  await checkVersions(site, push.changes);
  await site.ids.makeRoomFor(push.changes);
  const changes = push.changes.map((change) => ({ ...change, content: site.ids.toSite(change.content) }));
  const [steps, problems, failed] = [new Map<Change, Step[]>(), [] as Problem[], new Set<string>()];
  const refuse = ({ type, name }: Change, error: unknown): void => {
    const problem = Problem.from(error);
    if (problem === undefined) throw error;
    problems.push(problem.with({ item: { type, name } }));
    failed.add(itemKey({ type, name }));
  };
  const tryEach = async (
    some: readonly Change[],
    use: (change: Change) => Promise<unknown>,
  ): Promise<void> => {
    for await (const change of paced(some))
      if (!failed.has(itemKey(change)))
        await use(change).catch((error: unknown) => {
          refuse(change, error);
        });
  };
  const save = async (change: Change): Promise<void> => {
    const received = change.upload === undefined ? undefined : await openUpload(work, change, change.upload);
    steps.set(
      change,
      await site.shelf(change.type).save(change, { received, warn: warn.bind(null, change) }),
    );
  };

  const templates = new Map(
    changes.flatMap((change) => (hasSource(change.type) ? [[itemKey(change), change]] : [])),
  );
  const needs = new Map<string, string[]>();
  for await (const [key, change] of paced(templates)) needs.set(key, await needsOf(change));
  await tryEach([...templates.values()], (change) => rename(work, change));
  const order = inOrderOfNeed(needs, (keys) => {
    const circle = keys.map((key) => loaded(templates, key));
    if (circle[0] !== undefined && circle[0].type !== 'asset')
      refuse(circle[0], circleProblem(circle[0], circle));
  });
  for (const key of order)
    if (loaded(needs, key).some((need) => failed.has(need))) failed.add(key);
    else await tryEach([loaded(templates, key)], save);

  const ofType = (type: string): Change[] => changes.filter((change) => change.type === type);
  const unchanged = work.site;
  if (problems.length === 0) await tryEach(ofType('page'), (page) => reservePage(work, page));
  await tryEach([...PORTABLE.keys()].flatMap(ofType), save);
  if (problems.length === 0) await tryEach(ofType('page'), save);
  // It has stood for the site as the release will leave it.
  work.site = unchanged;
  const listed = problems.slice(0, MOST_PROBLEMS).map((problem) => problem.toDocument());
  if (problems[0] !== undefined) throw problems[0].with({ problems: listed });

  const added = new Set(changes.flatMap((change) => (change.item === undefined ? itemKey(change) : [])));
  for (const paths of push.translations ?? [])
    await joinTranslations(work, paths, (page) => added.has(itemKey(page)));
  return steps;
}

/** The caller has judged each item as it was listed, so any change since then is a conflict. */
async function checkVersions(site: Holdings, changes: readonly Change[]): Promise<void> {
  const [listed, holdings] = [new Set<string>(), await site.find(changes)];
  for (const [index, { type, name, item, content }] of changes.entries()) {
    const keys = [itemKey({ type, name }), ...(item === undefined ? [] : [item.id])];
    const invalid = (detail: string): Problem =>
      Problem.of('invalid-request', detail, { field: `changes.${index}` });
    if (keys.some((key) => listed.has(key))) throw invalid(`The ${type} "${name}" is listed twice.`);
    if (item === undefined && content === null)
      throw invalid(`Deleting the ${type} "${name}" takes its "item".`);
    for (const key of keys) listed.add(key);

    // A template that is being renamed has its old name still.
    const current = hasSource(type)
      ? lookUp(await itemsOf(site.work, type), item?.id ?? name)
      : holdings.get(itemKey({ type, name }))?.item;
    if (current?.id === item?.id && current?.version === item?.version) continue;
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
  if (!hasSource(type) || item === undefined || content === null) return;
  const current = lookUp(await itemsOf(work, type), item.id);
  if (current === undefined || current.name === name) return;
  await { layout: layoutKind, component: componentKind, asset: assetKind }[type].rename(work, current, name);
}

/** The keys of what the content builds on. A source that does not compile is refused when it is saved. */
export async function needsOf({ type, name, content }: Change): Promise<string[]> {
  if (content === null) return [];
  const { source = '', parent = null, properties = [] } = content;
  if (type === 'asset') {
    const urls = importsOf(source, kindOfAsset(name));
    return urls.map((url) => itemKey({ type, name: importedName(name, url) }));
  }
  const needs = parent === null ? [] : [itemKey({ type, name: parent })];
  await analyseAhead(source, type === 'component' ? properties : parent === null ? 'root' : 'nested');
  problemOf(() => {
    const { components, assets } =
      type === 'layout'
        ? compileLayout(name, source, parent !== null)
        : compileComponent(name, source, properties);
    needs.push(
      ...components.map((use) => itemKey({ type: 'component', name: use.name })),
      ...assets.map((use) => itemKey({ type: 'asset', name: use.name })),
    );
  });
  return needs;
}

/** Each key after those that it needs. A circle is cut where it is found, and reported from there. */
export function inOrderOfNeed(
  needs: ReadonlyMap<string, readonly string[]>,
  onCircle?: (keys: string[]) => void,
): string[] {
  const ordered = new Set<string>();
  for (const start of needs.keys()) {
    const trail = [start];
    for (let key = trail.at(-1); key !== undefined; key = trail.at(-1)) {
      const open = (needs.get(key) ?? []).filter((need) => needs.has(need) && !ordered.has(need));
      const next = open.find((need) => !trail.includes(need));
      if (next !== undefined) {
        trail.push(next);
        continue;
      }
      if (open[0] !== undefined && !ordered.has(key))
        onCircle?.([key, ...trail.slice(trail.indexOf(open[0]))]);
      ordered.add(key);
      trail.pop();
    }
  }
  return [...ordered];
}
