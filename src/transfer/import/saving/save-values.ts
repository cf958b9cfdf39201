/** What an import makes of a site's themes, strings and files. */
import { posix } from 'node:path';
import { addContents, findContents } from '../../../content/files/file-intake.js';
import type { FileContent } from '../../../content/files/file.kind.js';
import type { MenuContent } from '../../../content/navigation/menu.schemas.js';
import { holdersOfPaths } from '../../../content/pages/page-paths.js';
import { updateSite } from '../../../content/sites/site.operations.js';
import type { RedirectContent } from '../../../core/publishing/old-addresses.js';
import type { StringContent } from '../../../core/renames/carry-translations.js';
import { pathKeyOf, prefixClosedToPages } from '../../../core/site/paths.js';
import { resolveReference } from '../../../core/site/url-finder.js';
import type { Work } from '../../../core/work/work.js';
import { MOST_STYLESHEETS, MOST_THEMES, type Theme, themeKind } from '../../../design/themes/theme.kind.js';
import { encodeUrl, foldCase, type MenuItem, NOT_FOUND_PATH } from '../../../engine/index.js';
import type { PlannedMenuItem, PlannedPage, SitePlan } from '../conversion/plan.js';
import type { ShortAddress } from '../conversion/short-addresses.js';
import { count, type Job } from '../job.js';
import { addressOf } from '../reading/source-folder.js';
import { rememberItems } from './earlier-items.js';
import type { WantedData } from './save-data.js';
import type { StoredFiles } from './store-files.js';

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

/** Lets pages answer at their short addresses, and leads a folder to its default document where that is a plain file. */
export async function addressValues(
  { report }: Job,
  work: Work,
  { defaultDocuments }: SitePlan,
  sources: {
    readonly addresses: readonly ShortAddress[];
    readonly pageIds: ReadonlyMap<PlannedPage, string>;
    readonly files: StoredFiles['files'];
  },
): Promise<WantedData<RedirectContent>[]> {
  const ofFiles = sources.files
    .filter(
      ({ address, isPrivate }) =>
        !isPrivate && defaultDocuments.includes(foldCase(posix.basename(address.path))),
    )
    .map(({ address: { path }, file }) => valueOf(posix.dirname(path), file.path, null, path));
  const ofPages = sources.addresses.flatMap(({ path, page }) => {
    const pageId = sources.pageIds.get(page);
    return pageId === undefined ? [] : valueOf(path, page.file, pageId, null);
  });
  const byKey = new Map(
    [...ofFiles, ...ofPages]
      .map((wanted) => [pathKeyOf(wanted.content.path), wanted] as const)
      .filter(([key]) => key !== NOT_FOUND_PATH && prefixClosedToPages(key, work.adminPath) === undefined),
  );

  for (const [key, { liveId }] of await holdersOfPaths(work, [...byKey.keys()])) {
    if (liveId === null) continue;
    const wanted = byKey.get(key);
    if (wanted === undefined || wanted.content.pageId === liveId) byKey.delete(key);
    else
      report.warn(
        'path-taken',
        { file: wanted.file },
        `The site has a page of its own at ${wanted.content.path}, which visitors get there instead of this. Unpublish that page to change it.`,
      );
  }
  return [...byKey.values()];
}

function valueOf(
  path: string,
  file: string,
  pageId: string | null,
  url: string | null,
): WantedData<RedirectContent> {
  const inPlace = pageId !== null;
  const content = { path, pageId, url, urlKey: null, permanent: inPlace, automatic: true, inPlace };
  return { file, content };
}

interface Converted {
  readonly item: MenuItem;
  /** It shows only once a person publishes its page. */
  readonly isPrivate: boolean;
}

/** No label of a private page or file shows in them, nor that of a heading which has only such below it. */
export function menuValues(
  plan: SitePlan,
  sources: {
    readonly addresses: readonly ShortAddress[];
    readonly pageIds: ReadonlyMap<PlannedPage, string>;
    readonly files: StoredFiles['files'];
  },
): WantedData<MenuContent>[] {
  const addresses = [...sources.addresses, ...plan.pages.map((page) => ({ path: page.path, page }))];
  const pages = new Map(addresses.map(({ path, page }) => [pathKeyOf(path), page]));
  const files = new Map(sources.files.map(({ address, isPrivate }) => [address.key, isPrivate]));

  const convert = ({ label, url, children: given }: PlannedMenuItem): Converted[] => {
    const below = given.flatMap(convert);
    const [children, isOpenBelow] = [
      below.map(({ item }) => item),
      below.some(({ isPrivate }) => !isPrivate),
    ];
    if (url === undefined)
      return given.length > 0 && !isOpenBelow ? below : [{ item: { label, children }, isPrivate: false }];

    const target = resolveReference(url, '/');
    const page = target && (pages.get(target.key) ?? pages.get(`${target.key}.aspx`));
    const id = page && sources.pageIds.get(page);
    const isPrivate = page
      ? page.heldBack === 'private'
      : target && (files.get(target.key) ?? plan.isPrivate(decodeURIComponent(target.path.slice(1))));
    // An item whose page is not live would take those below it along.
    if (isPrivate === true) {
      if (id === undefined) return below;
      const own = { item: { label, page: id, children: isOpenBelow ? [] : children }, isPrivate };
      return isOpenBelow ? [own, ...below] : [own];
    }
    const isHeading = page?.heldBack !== undefined && children.length > 0;
    const link = id === undefined || /[?#]/.test(url) ? { url } : { page: id };
    return [{ item: { label, ...(!isHeading && link), children }, isPrivate: false }];
  };
  return plan.menus.map(({ name, file, items }) => ({
    file,
    content: { name, items: items.flatMap(convert).map(({ item }) => item) },
  }));
}
