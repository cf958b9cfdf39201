import type { PageContent } from '../../core/items/revisions.js';
import { LIMITS } from '../../engine/index.js';
import { Problem } from '../../platform/http/problem.js';
import type { ContentsInput } from './page.schemas.js';

const MOST_BYTES = 5_000_000;
const MOST_BLOCKS = 10_000;

/** Run on a request before its blocks are sanitised and compiled, and on the whole page afterwards. */
export function checkPageSize(contents: ContentsInput | readonly PageContent[]): void {
  const lists: unknown[] = Array.isArray(contents)
    ? contents.map(({ blocks }: PageContent) => blocks)
    : Object.values(contents);
  const blocks = lists.flat() as ({ source?: string } | string | null)[];
  if (blocks.length > MOST_BLOCKS) throw refuse(MOST_BLOCKS, 'blocks');
  const sources = blocks
    .flatMap((block) => (typeof block === 'object' ? (block?.source ?? []) : []))
    .join('');
  if (sources.length > LIMITS.sourceLength)
    throw refuse(LIMITS.sourceLength, 'characters in its template blocks');
  if (sources.split('{{').length - 1 > LIMITS.tags)
    throw refuse(LIMITS.tags, '{{…}} tags in its template blocks');
  if (Buffer.byteLength(JSON.stringify(contents)) > MOST_BYTES) throw refuse(MOST_BYTES, 'bytes of content');
}

function refuse(limit: number, unit: string): Problem {
  return Problem.of('request-too-large', `A page may hold ${limit.toLocaleString('en')} ${unit}.`, {
    field: 'contents',
  });
}
