/** What one rename does to what the author of a revision wrote. */
import {
  formerName,
  type PropertyDefinition,
  type PropertyValues,
  type Rename,
  type RenamedSource,
} from '../../engine/index.js';
import type { Renaming } from '../blocks/block-type.js';
import { type Block, changed, mapBlocksInTurn, typeOf } from '../blocks/blocks.js';
import type { ContentOf } from '../items/contents.js';
import { readSource } from '../templates/source-jobs.js';

/** The kinds of item that can hold a name. */
export const RENAMED_TYPES = ['layout', 'component', 'page'] as const;
export type RenamedType = (typeof RENAMED_TYPES)[number];

export interface Change extends Rename {
  /** The component whose property it is. */
  readonly ownerId?: string;
  /** For a field: the layouts, with their pages, in which the old or the new name means something else. */
  readonly sparedIds?: readonly string[];
  /** The draft had the new name already, so a value under it is the newer one. */
  readonly joins?: boolean;
}

/** Is told what each source does with the name. */
export type Observer = (found: RenamedSource) => void;

export function declares(
  properties: readonly PropertyDefinition[],
  { path, option }: Pick<Rename, 'path' | 'option'>,
): boolean {
  const [name, ...inner] = path;
  const property = properties.find((one) => one.name === name);
  if (property === undefined) return false;
  if (inner.length > 0) return declares(property.fields ?? [], { path: inner, option });
  return option === undefined || property.options?.includes(option) === true;
}

/** The rename that undoes it. */
export function reversed<Given extends Rename>(rename: Given): Given {
  const { path, option, to } = rename;
  return {
    ...rename,
    ...(option === undefined ? { path: path.with(-1, to) } : { option: to }),
    to: formerName(rename),
  };
}

type Rewriter<Content> = (
  content: Content,
  id: string,
  change: Change,
  observe?: Observer,
) => Promise<Content>;

export const REWRITERS: { [Type in RenamedType]: Rewriter<ContentOf[Type]> } = {
  async layout(layout, id, change, observe) {
    const isOwn = hasField(change, id);
    const source = await renameIn(layout.source, change, isOwn, observe);
    return { ...layout, source, fields: isOwn ? renameDeclared(layout.fields, change) : layout.fields };
  },
  async component(component, id, change, observe) {
    const isOwn = id === change.ownerId;
    const source = await renameIn(component.source, change, isOwn || change.kind === 'field', observe);
    return {
      ...component,
      source,
      properties: isOwn ? renameDeclared(component.properties, change) : component.properties,
    };
  },
  async page(page, _id, change, observe) {
    const isOwn = hasField(change, page.layoutId);
    const renaming: Renaming = {
      change,
      inSource: (source) => renameIn(source, change, isOwn, observe),
      inValues: (values) => renameValues(values, change),
    };
    const contents: Record<string, Block[]> = {};
    for (const [placeholderId, blocks] of Object.entries(page.contents))
      contents[placeholderId] = await mapBlocksInTurn(blocks, async (block) =>
        changed(block, await typeOf(block).rename?.(block, renaming)),
      );
    return { ...page, contents, fields: isOwn ? renameValues(page.fields, change) : page.fields };
  },
};

function hasField({ kind, sparedIds = [] }: Change, layoutId: string): boolean {
  return kind === 'field' && !sparedIds.includes(layoutId);
}

async function renameIn(
  source: string,
  change: Change,
  includesOwn: boolean,
  observe?: Observer,
): Promise<string> {
  if (!source.includes(change.kind === 'property' ? '{{' : change.kind)) return source;
  const found = await readSource('renameReads', source, change, includesOwn);
  observe?.(found);
  return found.source;
}

function renameDeclared(
  properties: readonly PropertyDefinition[],
  change: Change,
): readonly PropertyDefinition[] {
  const { path, option, to } = change;
  const [name = '', ...inner] = path;
  if (!declares(properties, change) || declares(properties, reversed(change))) return properties;
  return properties.map((property) => {
    if (property.name !== name) return property;
    if (inner.length === 0 && option === undefined) return { ...property, name: to };
    return {
      ...property,
      ...('default' in property && { default: renameValues({ [name]: property.default }, change)[name] }),
      ...(inner.length > 0
        ? { fields: renameDeclared(property.fields ?? [], { ...change, path: inner }) }
        : { options: property.options?.map((one) => (one === option ? to : one)) }),
    };
  });
}

function renameValues(values: PropertyValues, change: Change): PropertyValues {
  const { path, option, to, joins = false } = change;
  const [name = '', ...inner] = path;
  const value = Object.hasOwn(values, name) ? values[name] : undefined;
  if (inner.length > 0) {
    const renameItem = (item: unknown): unknown =>
      typeof item === 'object' && item !== null
        ? renameValues(item as PropertyValues, { ...change, path: inner })
        : item;
    return Array.isArray(value) ? { ...values, [name]: value.map(renameItem) } : values;
  }
  if (option !== undefined) return value === option ? { ...values, [name]: to } : values;

  // A value that an earlier property of the new name left behind stays out of view.
  let aside = to;
  while (Object.hasOwn(values, aside)) aside += '-former';
  const isSuperseded = joins && Object.hasOwn(values, to);
  return Object.fromEntries(
    Object.entries(values).flatMap(([key, item]) => {
      if (key === name) return isSuperseded ? [] : [[to, item]];
      return [[key === to && !joins ? aside : key, item]];
    }),
  );
}
