/** What a file holds of an item, and when two of those count as the same. The server and the commands share it. */
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { KINDS } from '../../../changes/kinds.js';
import { canonical } from '../../../core/blocks/pair-up.js';
import type { Portable } from '../../../core/items/portable.js';
import { DataKind } from '../../../core/publishing/data-kind.js';
import type { NamedType } from '../../../core/templates/design.js';
import { CreateAsset } from '../../../design/assets/asset.kind.js';
import { CreateComponent } from '../../../design/components/component.kind.js';
import { CreateLayout } from '../../../design/layouts/layout.schemas.js';
import { foldCase } from '../../../engine/index.js';
import { CodeBehind, Description, Reference, TemplateSource } from '../../../platform/http/fields.js';

const template = {
  description: Description.default(''),
  codeBehind: CodeBehind.default(null),
  source: TemplateSource,
};

/** In the order in which a file lists the keys. */
export const CONTENT = {
  layout: z.strictObject({
    parent: Reference.nullable().default(null),
    placeholderCount: CreateLayout.shape.placeholderCount.default(0),
    ...template,
    fields: CreateLayout.shape.fields.default([]),
  }),
  component: z.strictObject({ ...template, properties: CreateComponent.shape.properties.default([]) }),
  asset: z.strictObject({ source: CreateAsset.shape.source }),
} as const;

export type ContentOf<Type extends NamedType> = z.output<(typeof CONTENT)[Type]>;
/** Of any kind. These are the keys that the commands themselves look at. */
export type Content = Partial<ContentOf<'layout'> & ContentOf<'component'>> & { readonly sha256?: string };

export interface Named {
  readonly type: string;
  readonly name: string;
}

/** The data kinds that a folder holds, by type. */
export const PORTABLE: ReadonlyMap<string, Portable> = new Map(
  KINDS.flatMap((kind) => {
    const portable = kind instanceof DataKind ? (kind as DataKind<object>).entry.portable : undefined;
    return portable === undefined ? [] : [[kind.type, portable]];
  }),
);

/** Layouts, components and assets have a source, and are all that a folder of format 1 holds. */
export function hasSource(type: string): type is NamedType {
  return Object.hasOwn(CONTENT, type);
}

export function isPlainFile({ type }: Pick<Named, 'type'>): boolean {
  return PORTABLE.get(type)?.bytes !== undefined;
}

/** Without byte order marks, and with every line ending in LF. */
export function plainText(text: string): string {
  return text.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n');
}

/** The same on every server. Lock files hold these, so the recipe belongs to the folder's format. */
export function digestOf(type: string, content: Content): string {
  const text = hasSource(type)
    ? textOf(content)
    : canonical(PORTABLE.get(type)?.compared?.(content) ?? content);
  return createHash('sha256').update(text).digest('hex').slice(0, 20);
}

function textOf({ source = '', parent, ...rest }: Content): string {
  const settings = Object.entries({ ...rest, parent: parent && foldCase(parent) });
  return `${canonical(Object.fromEntries(settings.filter(([, value]) => isSet(value))))}\n${plainText(source)}`;
}

/** Defaults are left out of files and digests, so that a key which is added later changes neither. */
export function isSet(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

export function keyOf({ type, name }: Named): string {
  return PORTABLE.get(type)?.keyOf?.(name) ?? foldCase(name);
}

/** What an item and its file have in common. */
export function itemKey(item: Named): string {
  return `${item.type}:${keyOf(item)}`;
}
