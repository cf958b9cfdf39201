import { CLUTTER, PACKAGES } from '../../../../core/site/file-kinds.js';
import { foldCase } from '../../../../engine/index.js';
import { getOrSet } from '../../conversion/lists.js';
import { folderOf, foldersAbove, isInside, type SourceFolder } from '../../reading/source-folder.js';
import type { SourceText } from '../../reading/text-reader.js';

const ROOTED = /\b(?:MasterPageFile|Src)\s*=\s*["']~[/\\]([^"'<>]{1,500}\.(?:master|ascx))["']/gi;
const ROOT_MARK = /(?:^|\/)(?:web\.config|global\.asax|[^/]*\.(?:cs|vb)proj|web\.sitemap)$/i;
/** What a repository has beside a site. */
const BESIDE = /(?:^|\/)(?:readme|licen[sc]e|changelog|dockerfile)[^/]*$|\.(?:md|sln|suo|ya?ml)$/i;

/** The folder that holds all of a site's files, whatever is wrapped around them. */
export function commonFolder(folder: SourceFolder): string {
  const paths = folder.files
    .map(({ path }) => path)
    .filter((path) => !CLUTTER.test(path) && !BESIDE.test(path));
  return (
    foldersAbove(paths[0] ?? '').find((candidate) => paths.every((path) => isInside(path, candidate))) ?? ''
  );
}

/**
 * The folder that "~/" stands for. A file counts for a folder above it if all that it names from the root is there, and
 * against it if not. Of equals, one that looks like a root wins, and then the outermost.
 */
export function findApplicationRoot(folder: SourceFolder, markup: readonly SourceText[]): string {
  const scores = new Map<string, { path: string; score: number; isLikely: boolean }>();
  const marked = new Set(folder.matching(ROOT_MARK).map(({ path }) => foldCase(folderOf(path))));
  for (const { path, text } of markup.filter((file) => !PACKAGES.test(file.path))) {
    const named = Array.from(text.matchAll(ROOTED), ([, target = '']) => target.replaceAll('\\', '/'));
    const fitting = foldersAbove(path).filter((above) =>
      named.every((target) => folder.get(above === '' ? target : `${above}/${target}`) !== undefined),
    );
    const isWholeBelow = fitting.some((above) => above !== '');
    for (const above of foldersAbove(path)) {
      const key = foldCase(above);
      const entry = getOrSet(scores, key, () => ({ path: above, score: 0, isLikely: marked.has(key) }));
      const isWhole = fitting.includes(above);
      entry.score += !isWhole && isWholeBelow ? -1 : 1;
      entry.isLikely ||= isWhole && named.length > 0;
    }
  }
  const common = foldCase(commonFolder(folder));
  const candidates = [...scores].flatMap(([key, entry]) => (entry.isLikely || key === common ? entry : []));
  candidates.sort(
    (a, b) => b.score - a.score || Number(b.isLikely) - Number(a.isLikely) || a.path.length - b.path.length,
  );
  return candidates[0]?.path ?? '';
}
