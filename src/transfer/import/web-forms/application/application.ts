import { isSitesOwn, SERVER_FOLDERS } from '../../../../core/site/file-kinds.js';
import { splitAddress } from '../../../../core/site/paths.js';
import { foldCase, LIMITS } from '../../../../engine/index.js';
import { LinkUrl } from '../../../../platform/http/fields.js';
import { encodingNamed } from '../../../../platform/text/decode-text.js';
import { paced } from '../../../../platform/threads/turns.js';
import type { Conversion, PlannedMenuItem, SitePlan } from '../../conversion/plan.js';
import type { Report } from '../../conversion/report.js';
import {
  isInside,
  resolvePath,
  type SourceFile,
  type SourceFolder,
  stemOf,
} from '../../reading/source-folder.js';
import type { SourceText } from '../../reading/text-reader.js';
import { Guards } from '../code/guards.js';
import { SiteCode } from '../code/site-code.js';
import { MARKUP_ENDING, MarkupFile } from '../syntax/markup-file.js';
import { attributeOf, type Attributes, elementsIn } from '../syntax/nodes.js';
import { parseMarkup } from '../syntax/parse.js';
import { STRING, withoutComments } from './code-behind.js';
import { Configuration } from './configuration.js';
import { type PageMeta, pageMetaIn } from './page-settings.js';
import { RESOURCE_FILE, Resources } from './resources.js';
import { parseXml, select, type XmlElement } from './xml.js';

const DECLARATION = new RegExp(
  String.raw`\bnew\s+(?:Script|Style)?Bundle\s*\(\s*${STRING}|\bAddDefinition\s*\(\s*${STRING}|(?<!DebugPath\s{0,3}=\s{0,3})${STRING}`,
  'gi',
);
/** The scripts that NuGet packages give these names. */
const PACKAGED = {
  jquery: ['~/Scripts/jquery-{version}.js'],
  'jquery.ui.combined': ['~/Scripts/jquery-ui-{version}.js'],
  bootstrap: ['~/Scripts/bootstrap.js'],
};

/** Patterns of paths by the case-folded names of bundles and scripts, from Bundle.config and start-up code. */
function readBundles(files: readonly SourceText[], report: Report): Map<string, string[]> {
  const bundles = new Map(Object.entries(PACKAGED));
  for (const file of files) {
    if (/\.config$/i.test(file.path)) {
      for (const { attributes, children } of parseXml(file, report).root.children) {
        const patterns = children.flatMap((child) => child.attributes.get('path') ?? []);
        bundles.set(foldCase(attributes.get('path') ?? ''), patterns);
      }
      continue;
    }
    // Each path belongs to the declaration before it.
    let patterns: string[] = [];
    const code = withoutComments(file.text, /\.vb$/i.test(file.path));
    for (const [, bundle, definition, text] of code.matchAll(DECLARATION)) {
      const name = bundle ?? definition;
      if (name !== undefined) bundles.set(foldCase(name), (patterns = []));
      else if (text?.startsWith('~/') === true) patterns.push(text);
    }
  }
  return bundles;
}

/** The paths of the files in a bundle, or of the one file that the name is. */
export function bundledFiles({ bundles, conversion }: Application, name: string): string[] {
  const patterns = bundles.get(foldCase(name)) ?? [name];
  return [...new Set(patterns.flatMap((pattern) => expand(resolvePath(pattern, ''), conversion.folder)))];
}

function expand(pattern: string, folder: SourceFolder): string[] {
  if (!/[*{]/.test(pattern)) {
    const file = folder.get(pattern) ?? folder.get(pattern.replace(/\.\w+$/, '.min$&'));
    return file !== undefined && /\.(?:css|js)$/i.test(file.path) ? [file.path] : [];
  }
  const [before = '', after = ''] = foldCase(pattern).split(/\*|\{version\}/);
  const wildcard = pattern.includes('*') ? /^[^/]*$/ : /^\d+(?:\.\d+){1,3}(?:-\w+)?$/;
  const fits = (key: string): boolean =>
    key.startsWith(before) &&
    key.endsWith(after) &&
    wildcard.test(key.slice(before.length, key.length - after.length));
  const hasFullTwin = (path: string): boolean =>
    /\.min\.\w+$/i.test(path) && folder.get(path.replace(/\.min(?=\.\w+$)/i, '')) !== undefined;
  return folder
    .matching(/(?<!\.intellisense|-vsdoc|\.debug)\.(?:css|js)$/i)
    .flatMap(({ path }) => (fits(foldCase(path)) && !hasFullTwin(path) ? path : []));
}

const START_UP =
  /^(?:bundle\.config|global\.asax(?:\.cs|\.vb)?|App_(?:Start|Code)\/(?:bundle|route)config\.(?:cs|vb))$/i;

/** What is needed to tell how a site's files hang together. */
export interface Site {
  readonly conversion: Conversion;
  /** By the case-folded path. */
  readonly files: ReadonlyMap<string, MarkupFile>;
  readonly configuration: Configuration;
  readonly code: SiteCode;
}

/** A Web Forms site, read but not yet converted. */
export interface Application extends Site {
  readonly guards: Guards;
  readonly resources: Resources;
  readonly bundles: ReadonlyMap<string, readonly string[]>;
  readonly themes: ReadonlyMap<string, Theme>;
  readonly menus: SitePlan['menus'];
  readonly hasFriendlyUrls: boolean;
  readonly pageMeta: readonly PageMeta[];
}

export function isMarkup({ path }: SourceFile): boolean {
  return MARKUP_ENDING.test(path) && isSitesOwn({ path }) && !SERVER_FOLDERS.test(path);
}

export async function readApplication(conversion: Conversion): Promise<Application> {
  const { folder, reader, report } = conversion;
  const read = (pattern: RegExp): Promise<SourceText[]> =>
    reader.readAll(folder.matching(pattern).filter(isSitesOwn));

  const configuration = await Configuration.read(conversion);
  reader.configured = ['fileencoding', 'requestencoding']
    .map((name) => encodingNamed(configuration.setting('', 'system.web/globalization', name) ?? ''))
    .find((encoding) => encoding?.startsWith('utf') === false);

  const texts = await reader.readAll(folder.files.filter(isMarkup), conversion.progress);
  const files = new Map<string, MarkupFile>();
  for await (const text of paced(texts)) files.set(foldCase(text.path), new MarkupFile(text));

  const resources = new Resources(await read(RESOURCE_FILE), report);
  const [siteMaps, startUp] = [await read(/\.sitemap$/i), await read(START_UP)];
  const code = await SiteCode.read(conversion, configuration, [...files.values()]);
  const site: Site = { conversion, files, configuration, code };
  return {
    ...site,
    guards: await Guards.find(site),
    resources,
    bundles: readBundles(startUp, report),
    themes: readThemes(folder, await read(/^App_Themes\/.*\.skin$/i)),
    menus: Array.from(menuNamesOf(siteMaps), ([map, name]) => ({
      name,
      file: map.path,
      items: readSiteMap(map, siteMaps, resources, report),
    })),
    hasFriendlyUrls:
      startUp.some(({ text }) => text.includes('EnableFriendlyUrls')) ||
      folder.matching(/FriendlyUrls\.dll$/i).length > 0,
    pageMeta: pageMetaIn([...files.values()]),
  };
}

const THEME_FILE = /^App_Themes\/([^/]+)\/.*\.(?:css|skin)$/i;

export interface Theme {
  /** As a site's theme may be named. */
  readonly name: string;
  /** In the order that ASP.NET links them: by name. */
  readonly stylesheets: readonly string[];
  /** What its skins give a control. */
  skinOf(tag: string, skinId: string): Attributes | undefined;
}

/** By the case-folded name of its folder in App_Themes. */
function readThemes(files: SourceFolder, skinFiles: readonly SourceText[]): Map<string, Theme> {
  const paths = files.matching(THEME_FILE).map(({ path }) => path);
  const folders = paths.map((path) => path.split('/')[1] ?? '');
  const names = new Map(folders.map((name) => [foldCase(name), name]));
  return new Map(Array.from(names, ([key, name]) => [key, themeOf(name, paths, skinFiles)]));
}

function themeOf(name: string, paths: readonly string[], skinFiles: readonly SourceText[]): Theme {
  const isOwn = (path: string): boolean => isInside(path, `App_Themes/${name}`);
  const skins = new Map(
    skinFiles
      .flatMap(({ path, text }) => (isOwn(path) ? elementsIn(parseMarkup(text).nodes) : []))
      .map((skin) => [foldCase(`${skin.tag} ${attributeOf(skin, 'skinid') ?? ''}`), skin.attributes]),
  );
  const plainName = name.replace(/[^\p{L}\p{N}_.-]+/gu, '-').replace(/^[_.-]+/, '');
  return {
    name: plainName.slice(0, 100) || 'theme',
    stylesheets: paths
      .filter((path) => isOwn(path) && /\.css$/i.test(path))
      .sort((a, b) => (foldCase(a) < foldCase(b) ? -1 : 1)),
    skinOf: (tag, skinId) => skins.get(foldCase(`${tag} ${skinId}`)),
  };
}

const MOST_ITEMS = 500;
const LONGEST_LABEL = 200;

/** "sitemap" for Web.sitemap, and for any other its own name. Of those with one name, the outermost keeps it. */
function menuNamesOf(files: readonly SourceText[]): Map<SourceText, string> {
  const [names, taken] = [new Map<SourceText, string>(), new Set<string>()];
  for (const file of files.toSorted((a, b) => a.path.split('/').length - b.path.split('/').length)) {
    const own = stemOf(file.path)
      .replace(/[^\p{L}\p{N}_]+/gu, '-')
      .replace(/^-/, '')
      .slice(0, 80)
      .toWellFormed();
    const stem = /^(?:web)?$/i.test(own) ? 'sitemap' : own;
    let name = stem;
    for (let number = 2; taken.has(foldCase(name)); number++) name = `${stem}-${number}`;
    taken.add(foldCase(name));
    names.set(file, name);
  }
  return names;
}

/** The root node, with the nodes of any site map that it includes. */
function readSiteMap(
  source: SourceText,
  all: readonly SourceText[],
  resources: Resources,
  report: Report,
): PlannedMenuItem[] {
  let count = 0;
  const itemsOf = (parent: XmlElement, file: SourceText, depth: number): PlannedMenuItem[] =>
    select(parent, 'sitemapnode').flatMap((node): PlannedMenuItem[] => {
      if (depth > LIMITS.menuDepth || ++count > MOST_ITEMS) {
        const message = `A menu may have ${MOST_ITEMS} items and ${LIMITS.menuDepth} levels, and the rest is left out. Make further menus of it.`;
        report.warn('menu-too-large', { file: source.path }, message);
        return [];
      }
      const includedKey = foldCase(resolvePath(node.attributes.get('sitemapfile') ?? '/', file.path));
      const included = all.find(({ path }) => foldCase(path) === includedKey);
      if (included !== undefined) return itemsOf(parseXml(included, report).root, included, depth);
      const textOf = (name: string): string => {
        const [written = '', own = ''] = [node.attributes.get(name), node.attributes.get('resourcekey')];
        const [, set, key = '', fallback = ''] =
          /^\$resources:([^,]+),([^,]+)(?:,(.*))?$/i.exec(written) ?? [];
        if (set !== undefined) return resources.find(set.trim(), key.trim())?.text ?? fallback;
        return resources.find(file.path, `${own}.${name}`)?.text ?? written;
      };
      const url = urlOf(node.attributes.get('url') ?? '', file.path);
      const [title, description] = [textOf('title').trim(), textOf('description').trim()];
      const label = (title || stemOf(url ?? '') || '…').slice(0, LONGEST_LABEL).toWellFormed();
      return [{ label, url, description, children: itemsOf(node, file, depth + 1) }];
    });
  return itemsOf(parseXml(source, report).root, source, 1);
}

function urlOf(written: string, file: string): string | undefined {
  const { path, rest } = splitAddress(written.trim());
  if (path === '') return undefined;
  return LinkUrl.safeParse(/^[a-z][a-z\d+.-]*:/i.test(path) ? written : `/${resolvePath(path, file)}${rest}`)
    .data;
}
