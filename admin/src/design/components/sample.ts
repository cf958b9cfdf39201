import { api, type Schemas, send } from '../../app/api/client';
import { layoutsQuery, queryClient } from '../../app/api/queries';
import { bodyPlaceholders, readOutline } from '../layouts/outline';
import { createSamplePage } from '../studio/SamplePage';
import type { Property } from './property-rules';

function sampleValue({ name, label = name, type, options, fields }: Property): unknown {
  if (type === 'list')
    return [1, 2, 3].map((number) => (fields === undefined ? `Item ${number}` : sampleValues(fields)));
  const date = new Date().toISOString().slice(0, 10);
  return {
    text: `Sample ${label.toLowerCase()}`,
    number: 3,
    boolean: true,
    url: '/',
    date,
    choice: options?.[0],
    image: undefined,
  }[type];
}

/** A value for each property that has no default. */
function sampleValues(properties: readonly Property[]): Record<string, unknown> {
  return Object.fromEntries(
    properties
      .filter((property) => property.default === undefined)
      .map((property) => [property.name, sampleValue(property)]),
  );
}

function flatten(nodes: readonly Schemas['LayoutNode'][]): Schemas['LayoutNode'][] {
  return nodes.flatMap((node) => [node, ...flatten(node.children)]);
}

/** Places the component in the main placeholder of the layout that most pages use. */
export async function createComponentSample({ name, properties }: Schemas['Component']): Promise<void> {
  const layouts = await queryClient.query(layoutsQuery);
  const byUse = flatten((await send(api.GET('/api/layout-tree'))).items).sort(
    (a, b) => b.pageCount - a.pageCount,
  );
  for (const layout of byUse.flatMap(({ id }) => layouts.filter((one) => one.id === id))) {
    const [main] = bodyPlaceholders(layout, await readOutline(layout.id));
    if (main === undefined) continue;
    const block = { type: 'component' as const, name, properties: sampleValues(properties) };
    return createSamplePage(name, { layout: layout.id, contents: { [main]: [block] } });
  }
  throw new Error('A page needs a layout with a placeholder. Make one under Layouts first.');
}
