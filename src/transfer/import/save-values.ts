/** What an import makes of a site's themes, strings and files. */
import { addContents, findContents } from '../../content/files/file-intake.js';
import type { FileContent } from '../../content/files/file.kind.js';
import { updateSite } from '../../content/sites/site.operations.js';
import type { StringContent } from '../../core/renames/carry-translations.js';
import type { Work } from '../../core/work/work.js';
import { MOST_STYLESHEETS, MOST_THEMES, type Theme, themeKind } from '../../design/themes/theme.kind.js';
import { encodeUrl } from '../../engine/index.js';
import type { SitePlan } from './conversion/plan.js';
import { rememberItems } from './earlier-items.js';
import { count, type Job } from './job.js';
import { addressOf } from './reading/source-folder.js';
import type { WantedData } from './save-data.js';
import type { StoredFiles } from './saving/store-files.js';

const MOST_LOCALES = 200;

/**
 * Adds the locales and themes that the site lacks, at once: drafts must be able to name them, and visitors see neither.
 * Returns the themes that the site has already, which change with the import's release.
 */
export async function widenSite(job: Job, work: Work, plan: SitePlan): Promise<WantedData<Theme>[]> {
  const { site } = work;
  const locales = [
    ...new Set([...site.locales, ...[...plan.pages, ...plan.strings].map(({ locale }) => locale)]),
  ].slice(0, MOST_LOCALES);
  if (locales.length > site.locales.length) await updateSite(work, { locales });

  const known = await themeKind.findByKeys(work, [...plan.themes.keys()]);
  const others: WantedData<Theme>[] = [];
  for (const [name, paths] of plan.themes) {
    const [file = '', item] = [paths[0], known.get(name)];
    const stylesheets = paths.slice(0, MOST_STYLESHEETS).map((path) => `~${encodeUrl(addressOf(path))}`);
    const content = { name, stylesheets };
    const fits = item !== undefined || Object.keys(work.site.themes).length < MOST_THEMES;
    if (paths.length > MOST_STYLESHEETS || !fits)
      job.report.warn(
        'limit-reached',
        { file },
        `A site may have ${MOST_THEMES} themes of ${MOST_STYLESHEETS} stylesheets, so "${name}" is not whole. Link the rest from a layout.`,
      );
    if (item !== undefined) others.push({ file, content });
    else if (fits)
      for (const { type, id, revisionId } of await themeKind.saveAlong(work, [
        { content, note: 'Imported' },
      ])) {
        await rememberItems(work, [{ type, key: name, itemId: id, revisionId }]);
        count(job, 'theme', 'created');
      }
  }
  return others;
}

export function stringValues(work: Work, { strings }: SitePlan): WantedData<StringContent>[] {
  return strings
    .filter(({ locale }) => work.site.locales.includes(locale))
    .map(({ locale, source, text }) => ({ file: '', content: { locale, source, text } }));
}

export async function fileValues(
  work: Work,
  { files, blobIds }: StoredFiles,
  assetIds: ReadonlyMap<string, string>,
): Promise<WantedData<FileContent>[]> {
  await addContents(work, blobIds);
  const contentIds = await findContents(
    work,
    files.map(({ hash }) => hash),
  );
  return files.map(({ address: { path }, file, asset, hash, type, isPrivate }) => {
    const source =
      asset === undefined
        ? { type, contentId: contentIds.get(hash) ?? null, assetId: null }
        : { type: 'text/css; charset=utf-8', contentId: null, assetId: assetIds.get(asset.key) ?? null };
    return { file: file.path, content: { path, ...source }, isPrivate };
  });
}
