import { isSitesOwn } from '../../../core/site/file-kinds.js';
import { listNames } from '../../../engine/index.js';
import { Problem } from '../../../platform/http/problem.js';
import { HTML_ENDING } from '../html-site/convert-html-site.js';
import type { Job } from '../job.js';
import { commonFolder, findApplicationRoot, isMarkup } from '../web-forms/index.js';
import {
  folderOf,
  foldersAbove,
  isInside,
  resolvePath,
  type SourceFile,
  type SourceFolder,
} from './source-folder.js';
import { TextReader } from './text-reader.js';

/** Finds the site in an archive, and notes what it found. Returns the site's own folder. */
export async function chooseSite(
  { options, report, findings }: Job,
  archive: SourceFolder,
): Promise<SourceFolder> {
  const isPage = (file: SourceFile): boolean => HTML_ENDING.test(file.path) && isSitesOwn(file);
  const markup = archive.files.filter(isMarkup);
  const pages = (markup.length > 0 ? markup : archive.files.filter(isPage)).map(({ path }) => path);
  let root = options.root === undefined ? undefined : resolvePath(options.root, '');
  // What cannot be read is reported when it is read for its own sake.
  if (markup.length > 0) root ??= findApplicationRoot(archive, await new TextReader().readAll(markup));
  root ??= htmlRoot(archive, pages);

  const folder = archive.below(root);
  const isWebForms = folder.files.some(isMarkup);
  if (!isWebForms && !folder.files.some(isPage)) {
    const where = options.root === undefined ? 'The archive' : `The folder "${root}" of the archive`;
    throw Problem.of(
      'invalid-archive',
      `${where} has no .aspx, .master, .ascx or .html file. Give the folder that holds the site's pages.`,
    );
  }
  const outside = pages.filter((path) => !isInside(path, root));
  const others = new Set(outside.map(folderOf));
  Object.assign(findings, {
    kind: isWebForms ? 'web-forms' : 'html',
    root,
    roots: [...others]
      .filter((one) => !foldersAbove(one).some((above) => above !== one && others.has(above)))
      .slice(0, 50),
    masters: folder.files.filter(isMarkup).flatMap(({ path }) => (/\.master$/i.test(path) ? path : [])),
  });
  if (options.root === undefined && outside.length > 0)
    report.warn(
      'other-site',
      { file: '' },
      `The site was taken to be "${root}", so the pages in ${listNames(findings.roots, 3)} are left out. To import those, choose that root.`,
    );
  const master = folder.get(resolvePath(options.master ?? '', ''));
  if (options.master !== undefined && !/\.master$/i.test(master?.path ?? ''))
    throw Problem.of(
      'invalid-request',
      `There is no master "${options.master}". The site has ${listNames(findings.masters) || 'none'}.`,
      { field: 'master' },
    );
  return folder;
}

/** The outermost folder with a home page, which in a theme's package is often "dist" beside its sources. */
function htmlRoot(archive: SourceFolder, pages: readonly string[]): string {
  const common = commonFolder(archive);
  const homes = pages.filter((path) => /(?:^|\/)(?:index|default)\.html?$/i.test(path)).map(folderOf);
  const countIn = (folder: string): number => pages.filter((path) => isInside(path, folder)).length;
  if (pages.some((path) => folderOf(path) === common)) return common;
  const isSource = (folder: string): number => Number(/(?:^|\/)(?:src|sources?)$/i.test(folder));
  const [best] = homes
    .slice(0, 200)
    .sort((a, b) => isSource(a) - isSource(b) || countIn(b) - countIn(a) || a.length - b.length);
  const hasOwnFiles = archive.files.some(({ path }) => /\.css$/i.test(path) && isInside(path, best ?? ''));
  return best !== undefined && hasOwnFiles ? best : common;
}
