import { prefixClosedToPages } from '../../core/site/paths.js';
import type { Work } from '../../core/work/work.js';
import { NOT_FOUND_PATH } from '../../engine/index.js';
import { pageAt, parsePath } from './page-paths.js';

/** A sign of an unspaced script takes nine characters in a URL. */
const MOST_SIGNS = 60;

/** A title as a part of a path, in the title's own script. */
export function slugOf(title: string): string {
  const words = title
    .normalize('NFKC')
    .replaceAll('İ', 'i')
    .toLowerCase()
    .replace(/['’\u00ad\u200d\p{Variation_Selector}]/gu, '')
    .match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu);
  const start = new RegExp(`^(?:\\P{M}\\p{M}{0,8}){1,${MOST_SIGNS}}`, 'u').exec((words ?? []).join('-'));
  return start?.[0].replace(/-$/, '').normalize('NFC') ?? 'page';
}

/** The first of "/news/hello", "/news/hello-2", … that a new page can have. */
export async function freePathFor(work: Work, under: string, title: string): Promise<string> {
  const stem = `${parsePath(under, 'under').path}/${slugOf(title)}`;
  const parentIsClosed = prefixClosedToPages(parsePath(under).key, work.adminPath) !== undefined;
  for (let attempt = 1; ; attempt++) {
    const { path, key } = parsePath(attempt === 1 ? stem : `${stem}-${attempt}`);
    // No number helps there, and saving the page says why.
    if (parentIsClosed || (attempt > 2 && work.application.answers(path))) return path;
    const isClosed = key === NOT_FOUND_PATH || prefixClosedToPages(key, work.adminPath) !== undefined;
    if (!isClosed && !work.application.answers(path) && (await pageAt(work, key)) === undefined) return path;
  }
}
