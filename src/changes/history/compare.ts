import { structuredPatch } from 'diff';
import { isDeepStrictEqual } from 'node:util';
import {
  asWritten,
  type Block,
  blocksIn,
  mapBlocks,
  type NewBlock,
  typeOf,
} from '../../core/blocks/blocks.js';
import type { Comparison } from './history.schemas.js';

/** Diffing is quadratic at worst, and runs where visitors are served. */
const DIFF_MILLISECONDS = 50;

/** The differences between two revisions, as the API shows their content. */
export function compareContent(before: object, after: object): Comparison['changes'] {
  const [old, recent] = [flatten(before), flatten(after)];
  const deadline = Date.now() + DIFF_MILLISECONDS;
  return [...new Set([...old.keys(), ...recent.keys()])].flatMap((field) => {
    const [was, is] = [old.get(field) ?? null, recent.get(field) ?? null];
    const [from, to] = [withoutIds(field, was), withoutIds(field, is)];
    if (isDeepStrictEqual(from, to)) return [];
    return {
      field,
      before: was,
      after: is,
      diff: unifiedDiff(asText(field, from), asText(field, to), deadline),
    };
  });
}

/** A page's options and placeholders are compared one by one. */
function flatten(content: object): Map<string, unknown> {
  const {
    options = {},
    contents = {},
    unplaced = [],
    ...fields
  } = content as {
    options?: Record<string, unknown>;
    contents?: Record<string, Block[]>;
    unplaced?: { layout: string; placeholder: string; blocks: Block[] }[];
  };
  return new Map<string, unknown>([
    ...Object.entries(fields),
    ...Object.entries(options).map(([key, value]) => [`options.${key}`, value] as const),
    ...Object.entries(contents).map(([name, blocks]) => [`contents.${name}`, blocks] as const),
    ...unplaced.map(
      ({ layout, placeholder, blocks }) => [`unplaced.${layout}.${placeholder}`, blocks] as const,
    ),
  ]);
}

function holdsBlocks(field: string, value: unknown): value is NewBlock[] {
  return field.includes('.') && Array.isArray(value);
}

/** Another id is no change to what a block says. */
function withoutIds(field: string, value: unknown): unknown {
  return holdsBlocks(field, value) ? mapBlocks(value, asWritten) : value;
}

function asText(field: string, value: unknown): string {
  if (value === null) return '';
  if (typeof value === 'string') return `${value}\n`;
  if (!holdsBlocks(field, value)) return `${JSON.stringify(value, null, 2)}\n`;
  return blocksIn([{ blocks: value }])
    .map((block) => `${blockText(block)}\n`)
    .join('');
}

function blockText(block: NewBlock): string {
  return typeOf(block).diffText?.(block) ?? JSON.stringify(block, null, 2);
}

function unifiedDiff(before: string, after: string, deadline: number): string | null {
  const timeout = Math.max(1, deadline - Date.now());
  const patch = structuredPatch('', '', before, after, '', '', {
    timeout,
    stripTrailingCr: true,
    context: 3,
  });
  const hunks = patch?.hunks.map(
    (hunk) =>
      `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@\n${hunk.lines.join('\n')}\n`,
  );
  return hunks?.join('') ?? null;
}
