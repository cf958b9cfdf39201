import { structuredPatch } from 'diff';
import { isDeepStrictEqual } from 'node:util';
import type { Block } from '../../engine/index.js';
import type { Comparison } from './history.schemas.js';

/** Diffing is quadratic at worst, and runs where visitors are served. */
const DIFF_MILLISECONDS = 50;

/** The differences between two revisions, as the API shows their content. */
export function compareContent(before: object, after: object): Comparison['changes'] {
  const [old, recent] = [flatten(before), flatten(after)];
  const deadline = Date.now() + DIFF_MILLISECONDS;
  return [...new Set([...old.keys(), ...recent.keys()])].flatMap((field) => {
    const [was, is] = [old.get(field) ?? null, recent.get(field) ?? null];
    if (isDeepStrictEqual(was, is)) return [];
    return {
      field,
      before: was,
      after: is,
      diff: unifiedDiff(asText(field, was), asText(field, is), deadline),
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

function asText(field: string, value: unknown): string {
  if (value === null) return '';
  if (typeof value === 'string') return `${value}\n`;
  if (!field.includes('.') || !Array.isArray(value)) return `${JSON.stringify(value, null, 2)}\n`;
  return (value as Block[]).map((block) => `${blockText(block)}\n`).join('');
}

function blockText(block: Block): string {
  if (block.type === 'form') return `form ${block.form}`;
  if (block.type === 'template') return block.source;
  if (block.type === 'image') return JSON.stringify(block, null, 2);
  if (block.type === 'component') return `${block.name} ${JSON.stringify(block.properties, null, 2)}`;
  // Rich text is often one long line.
  return block.html.replace(/(<\/(?:p|h\d|li|tr|blockquote|div)>)(?=[^\n])/g, '$1\n');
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
