import { importsOf } from '../../../core/site/url-finder.js';
import { importedName, kindOfAsset } from '../../../core/templates/asset-names.js';
import { analyseAhead } from '../../../core/templates/compile-ahead.js';
import { compileComponent, compileLayout } from '../../../engine/index.js';
import { problemOf } from '../../../platform/http/problem.js';
import { itemKey } from './content.js';
import type { Change } from './push.schemas.js';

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
