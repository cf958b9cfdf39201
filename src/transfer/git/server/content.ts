/** What a file holds of an item, and when two of those count as the same. The server and the commands share it. */
import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { NamedType } from '../../../core/templates/design.js';
import { CreateAsset } from '../../../design/assets/asset.schemas.js';
import { CreateComponent } from '../../../design/components/component.schemas.js';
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
export type Content = ContentOf<'asset'> & Partial<ContentOf<'layout'> & ContentOf<'component'>>;

/** Without byte order marks, and with every line ending in LF. */
export function plainText(text: string): string {
  return text.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n');
}

/** The same on every server. Lock files hold these, so the recipe belongs to the folder's format. */
export function digestOf({ source, parent, ...rest }: Content): string {
  const settings = Object.entries({ ...rest, parent: parent && foldCase(parent) }).filter(([, value]) =>
    isSet(value),
  );
  return createHash('sha256')
    .update(`${JSON.stringify(Object.fromEntries(settings), sortKeys)}\n`)
    .update(plainText(source))
    .digest('hex')
    .slice(0, 20);
}

/** Defaults are left out of files and digests, so that a key which is added later changes neither. */
export function isSet(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

function sortKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1)));
}

/** What an item and its file have in common. */
export function itemKey({ type, name }: { readonly type: string; readonly name: string }): string {
  return `${type}:${foldCase(name)}`;
}
