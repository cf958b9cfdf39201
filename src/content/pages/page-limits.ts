import { blocksIn, type Holder, templateSourcesIn } from '../../core/blocks/blocks.js';
import { LIMITS } from '../../engine/index.js';
import { Problem } from '../../platform/http/problem.js';

const MOST_BYTES = 5_000_000;
const MOST_BLOCKS = 10_000;

/** Run on a request before its blocks are sanitised and compiled, and on the whole page afterwards. */
export function checkPageSize(contents: readonly Holder[]): void {
  const blocks = blocksIn(contents);
  if (blocks.length > MOST_BLOCKS) throw refuse(MOST_BLOCKS, 'blocks');
  const sources = templateSourcesIn(contents).join('');
  if (sources.length > LIMITS.sourceLength)
    throw refuse(LIMITS.sourceLength, 'characters in its template blocks');
  if (sources.split('{{').length - 1 > LIMITS.tags)
    throw refuse(LIMITS.tags, '{{…}} tags in its template blocks');
  // Ids do not count, or a page that fits would stop fitting once it had them.
  const idBytes = blocks.reduce((sum, { id }) => sum + (id === undefined ? 0 : `"id":"${id}",`.length), 0);
  if (Buffer.byteLength(JSON.stringify(contents)) - idBytes > MOST_BYTES)
    throw refuse(MOST_BYTES, 'bytes of content');
}

function refuse(limit: number, unit: string): Problem {
  return Problem.of('request-too-large', `A page may hold ${limit.toLocaleString('en')} ${unit}.`, {
    field: 'contents',
  });
}
