/** Stored values as plain text, for showing two versions of them. */
import type { Schemas } from '../../app/api/client';
import { knownFormName } from '../../content/forms/form-api';
import { BLOCK_NAMES } from '../../editors/blocks/block-names';

export type Block = Schemas['NewBlock'];

const BLOCK_TYPES: readonly unknown[] = Object.keys(BLOCK_NAMES);
const LINE_END = /<\/(?:p|h\d|li|tr|blockquote|div|pre|figcaption|dt|dd)>|<br\s*\/?>/gi;
const FIELD_NAMES: Partial<Record<string, string>> = {
  placeholderCount: 'Numbered placeholders',
  locale: 'Language',
  codeBehind: 'Code-behind',
  'options.theme': 'Theme',
  'options.session': 'Session state',
  'options.validateRequest': 'Request validation',
  'options.encoding': 'Response encoding',
  'options.clientIdMode': 'Client ids',
};

export function isBlockList(value: unknown): value is Block[] {
  return Array.isArray(value) && value.every((item?: Partial<Block>) => BLOCK_TYPES.includes(item?.type));
}

/** "Title" for `title`, "Content of main" for `contents.main`. */
export function fieldName(field: string): string {
  if (field.startsWith('contents.')) return `Content of ${field.slice('contents.'.length)}`;
  if (field.startsWith('unplaced.')) return `Unplaced content of ${field.split('.').at(-1) ?? ''}`;
  return FIELD_NAMES[field] ?? field.charAt(0).toUpperCase() + field.slice(1);
}

export function blockName(block: Block): string {
  const name = BLOCK_NAMES[block.type];
  return block.type === 'component' ? `${name} ${block.name}` : name;
}

/** With `markup`, rich text is given as HTML, which shows a changed link or emphasis too. */
export function blockText(block: Block, markup: boolean): string {
  if (block.type === 'image') return [block.media, block.alt ?? [], block.caption ?? []].flat().join('\n');
  if (block.type === 'template') return block.source;
  if (block.type === 'component') return propertyLines(block.properties).join('\n');
  if (block.type === 'form') return knownFormName(block.form) || block.form;
  const html = block.html.replace(LINE_END, '$&\n');
  return (markup ? html : wordsOf(html)).replace(/\s*\n\s*/g, '\n').trim();
}

export function valueText(value: unknown, markup = false): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean') return value ? 'On' : 'Off';
  if (!isBlockList(value)) return propertyLines(value).join('\n');
  return value
    .map((block) => `${block.type === 'html' ? '' : `[${blockName(block)}]\n`}${blockText(block, markup)}`)
    .join('\n\n');
}

/** A template's content is inert: it runs no script and loads nothing. */
function wordsOf(html: string): string {
  const template = document.createElement('template');
  template.innerHTML = html.replace(/<\/t[dh]>/gi, '$& ');
  for (const image of template.content.querySelectorAll('img')) image.replaceWith(`[Image: ${image.alt}]`);
  return template.content.textContent;
}

function propertyLines(value: unknown, path: readonly string[] = []): string[] {
  if (typeof value !== 'object' || value === null)
    return [path.length === 0 ? String(value) : `${path.join(' › ')}: ${String(value)}`];
  const entries = Array.isArray(value)
    ? value.map((item: unknown, index) => [String(index + 1), item] as const)
    : Object.entries(value).sort(([a], [b]) => a.localeCompare(b));
  return entries.flatMap(([key, item]) => propertyLines(item, [...path, key]));
}
