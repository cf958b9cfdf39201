/** Finds the files that only private pages use, or only markup that was hidden from visitors. */
import { referencesIn, resolveReference } from '../../../core/site/url-finder.js';
import { foldCase } from '../../../engine/index.js';
import { paced } from '../../../platform/threads/turns.js';
import { addressOf, type SourceFile } from '../reading/source-folder.js';
import { convertedTextsOf } from './named-files.js';
import type { Conversion, SitePlan } from './plan.js';
import { Report } from './report.js';

/** A script or a code-behind has its URLs in strings. */
const QUOTED_PATH = /(?<=["'])[^"'<>\n]{1,300}\.\w{2,5}(?=["'?#])/g;
const NAMES_OTHERS = /\.(?:css|m?js|x?html?)$/i;
const HTML = /\.x?html?$/i;

/** Each file, with one that uses it. */
type Uses = Map<SourceFile, string>;

export async function findMembersFiles(conversion: Conversion, plan: SitePlan): Promise<Uses> {
  const { folder, basePath } = conversion;
  const reader = conversion.reader.reportingTo(new Report());
  const [ofMembers, ofEveryone] = [new Map<SourceFile, string>(), new Map<SourceFile, string>()];

  const take = async (
    file: SourceFile | undefined,
    page: string,
    into: Uses,
    user: string,
  ): Promise<void> => {
    if (file === undefined || into.has(file) || plan.texts.has(file.path)) return;
    into.set(file, user);
    if (!NAMES_OTHERS.test(file.path)) return;
    // A script's URLs start from the page that runs it.
    await follow(
      (await reader.read(file)) ?? '',
      [/js$/i.test(file.path) ? page : addressOf(file.path)],
      into,
      user,
    );
  };
  const follow = async (text: string, pages: readonly string[], into: Uses, user: string): Promise<void> => {
    const quoted = Array.from(text.matchAll(QUOTED_PATH), ([path]) => path.replace(/\\+/g, '/'));
    for (const url of new Set([...referencesIn(text), ...quoted]))
      for (const page of pages) {
        const target = resolveReference(url, page, url.startsWith(`${basePath}/`) ? basePath : '');
        await take(target && folder.get(decodeURIComponent(target.path.slice(1))), page, into, user);
      }
  };
  const followThemes = async (arePrivate: boolean, into: Uses): Promise<void> => {
    const pages = plan.pages.filter(({ heldBack }) => (heldBack === 'private') === arePrivate);
    for (const theme of new Set(pages.map(({ options }) => options.theme ?? '')))
      for (const path of plan.themes.get(theme) ?? [])
        await take(folder.get(path), '/', into, `the theme ${theme}`);
  };

  const holders = convertedTextsOf(plan).map(({ file, text, shownAt }) => {
    const places = [...shownAt.values()];
    const open = places.flatMap(({ path, isPublic }) => (isPublic ? path : []));
    return {
      file,
      text,
      open,
      all: [...places.map(({ path }) => path), ...(places.length > 0 ? [addressOf(file)] : [])],
    };
  });
  for await (const { file, text, open, all } of paced(holders)) {
    const { whole = '', forMembers = '' } = plan.originalsOf?.(file) ?? {};
    await follow(open.length > 0 ? forMembers : `${text}\n${whole}`, all, ofMembers, file);
  }
  await followThemes(true, ofMembers);
  if (ofMembers.size === 0) return ofMembers;

  for await (const { file, text, open } of paced(holders)) await follow(text, open, ofEveryone, file);
  await followThemes(false, ofEveryone);
  for (const file of folder.matching(HTML)) {
    const isHome = plan.defaultDocuments.includes(foldCase(file.path));
    if ((isHome || !ofMembers.has(file)) && !plan.isPrivate(file.path))
      await take(file, '/', ofEveryone, file.path);
  }
  return new Map([...ofMembers].filter(([file]) => !ofEveryone.has(file)));
}
