import { type List, pageInMemory } from '../api/paging.js';
import type { ComponentItem } from '../catalog/catalog.js';
import type { ComponentRevision } from '../catalog/revisions.js';
import { stateOf, statusOf } from '../editing/items.js';
import { findComponent, matchesSearch } from '../editing/named-items.js';
import type { Work } from '../editing/work.js';
import { foldCase } from '../engine/index.js';
import type { Component, ComponentContent, ComponentQuery } from './component.schemas.js';

export async function readComponent(work: Work, reference: string): Promise<Component> {
  const component = await findComponent(work, reference);
  return { ...summarise(component), source: component.draft.source };
}

export async function listComponents(
  work: Work,
  query: ComponentQuery,
): Promise<List<Omit<Component, 'source'>>> {
  const matches = (await work.catalog()).components.filter(
    (component) =>
      matchesSearch(component, query.q) &&
      (query.status === undefined || statusOf(component) === query.status),
  );
  return pageInMemory(matches, query, ({ name }) => foldCase(name), summarise);
}

export function componentContent({
  description,
  codeBehind,
  source,
  properties,
}: ComponentRevision): ComponentContent {
  return { description, codeBehind, source, properties: properties as ComponentContent['properties'] };
}

function summarise(component: ComponentItem): Omit<Component, 'source'> {
  const { description, codeBehind, properties } = componentContent(component.draft);
  return { ...stateOf(component), name: component.name, description, codeBehind, properties };
}
