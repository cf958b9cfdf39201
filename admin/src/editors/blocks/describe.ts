import {
  type Icon,
  IconAlignLeft,
  IconBraces,
  IconComponents,
  IconForms,
  IconPhoto,
} from '@tabler/icons-react';
import type { Schemas } from '../../app/api/client';
import { knownFormName } from '../../content/forms/form-api';
import { slotsIn } from '../../design/studio/slots';
import { count } from '../../ui/words';
import { plainText } from '../rich-text/markup';
import type { Block } from './block-lists';
import { BLOCK_NAMES } from './block-names';
import { missingValues } from './properties';

export type Component = Schemas['ComponentSummary'];

export const BLOCK_ICONS: Record<Block['type'], Icon> = {
  html: IconAlignLeft,
  image: IconPhoto,
  component: IconComponents,
  form: IconForms,
  template: IconBraces,
};

export function kindOf(block: Block): string {
  return block.type === 'component' ? block.name : BLOCK_NAMES[block.type];
}

/** Enough of its words to tell it from its neighbours. */
export function summaryOf(block: Block): string {
  if (block.type === 'html') return plainText(block.html.slice(0, 2_000)).slice(0, 120);
  if (block.type === 'image') return (block.caption ?? block.alt ?? '').slice(0, 120);
  if (block.type === 'template') return templateSummary(block.source).slice(0, 120);
  if (block.type === 'form') return knownFormName(block.form);
  const texts = textsIn(block.properties);
  return (texts.find((text) => /\s/.test(text)) ?? texts[0] ?? '').slice(0, 120);
}

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

function templateSummary(source: string): string {
  const slots = slotsIn(source);
  const [first] = slots;
  if (first === undefined) return source;
  const beginsWithSlot = source.slice(0, first.offset).trim() === '';
  return beginsWithSlot
    ? `Not imported: ${first.original}`
    : `(${count(slots.length, 'part')} not imported) ${source}`;
}

export function componentOf(block: Block, components: readonly Component[]): Component | undefined {
  if (block.type !== 'component') return undefined;
  return components.find(({ name }) => name.toLowerCase() === block.name.toLowerCase());
}

/** "Needs Heading and Link", if required properties have no value. */
export function lackOf(block: Block, components: readonly Component[]): string | undefined {
  if (block.type !== 'component') return undefined;
  const missing = missingValues(componentOf(block, components)?.properties ?? [], block.properties);
  return missing.length === 0 ? undefined : `Needs ${new Intl.ListFormat('en').format(missing)}`;
}
