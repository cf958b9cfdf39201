import { posix } from 'node:path';
import { isSitesOwn, SERVER_FOLDERS } from '../../../../core/site/file-kinds.js';
import { splitAddress } from '../../../../core/site/paths.js';
import { foldCase, LIMITS } from '../../../../engine/index.js';
import { LinkUrl } from '../../../../platform/http/fields.js';
import { encodingNamed } from '../../../../platform/text/decode-text.js';
import { paced } from '../../../../platform/threads/turns.js';
import type { Conversion, PlannedMenuItem, SitePlan } from '../../conversion/plan.js';
import type { Report } from '../../conversion/report.js';
import {
  folderOf,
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
import { allNodes, attributeOf, type Attributes, elementsIn } from '../syntax/nodes.js';
import { parseMarkup } from '../syntax/parse.js';
import { CodeBehind, STRING, withoutComments } from './code-behind.js';
import { Configuration } from './configuration.js';
import { type PageMeta, pageMetaIn } from './page-settings.js';
import { RESOURCE_FILE, Resources } from './resources.js';
import { parseXml, select, type XmlElement } from './xml.js';

const DECLARATION = new RegExp(
  String.raw`\bnew\s+(?:Script|Style)?Bundle\s*\(\s*${STRING}|\bAddDefinition\s*\(\s*${STRING}|(?<!DebugPath\s{0,3}=\s{0,3})${STRING}`,
  'gi',
);
/** The scripts that NuGet packages give these names. */
const PACKAGED = new Map([
  ['jquery', '~/Scripts/jquery-{version}.js'],
  ['jquery.ui.combined', '~/Scripts/jquery-ui-{version}.js'],
  ['bootstrap', '~/Scripts/bootstrap.js'],
]);

/** The files behind the names of bundles and of a script manager's scripts, from Bundle.config and start-up code. */
export class Bundles {
  readonly #patterns = new Map<string, string[]>();

  constructor(
    files: readonly SourceText[],
    private readonly folder: SourceFolder,
    report: Report,
  ) {
    for (const [name, pattern] of PACKAGED) this.#patterns.set(name, [pattern]);
    for (const file of files) {
      if (!/\.config$/i.test(file.path)) this.#readCode(withoutComments(file.text, /\.vb$/i.test(file.path)));
      else {
        for (const { attributes, children } of parseXml(file, report).root.children)
          this.#patterns.set(
            foldCase(attributes.get('path') ?? ''),
            children.flatMap((child) => child.attributes.get('path') ?? []),
          );
      }
    }
  }

  /** The paths of the files in a bundle, or of the one file that the name is. */
  filesOf(name: string): string[] {
    return [
      ...new Set((this.#patterns.get(foldCase(name)) ?? [name]).flatMap((pattern) => this.#expand(pattern))),
    ];
  }

  /** Each path belongs to the declaration before it. */
  #readCode(code: string): void {
    let patterns: string[] = [];
    for (const [, bundle, definition, text] of code.matchAll(DECLARATION)) {
      const name = bundle ?? definition;
      if (name !== undefined) this.#patterns.set(foldCase(name), (patterns = []));
      else if (text?.startsWith('~/') === true) patterns.push(text);
    }
  }

  #expand(pattern: string): string[] {
    const path = resolvePath(pattern, '');
    if (!/[*{]/.test(path)) {
      const file = this.folder.get(path) ?? this.folder.get(path.replace(/\.\w+$/, '.min$&'));
      return file !== undefined && /\.(?:css|js)$/i.test(file.path) ? [file.path] : [];
    }
    const [before = '', after = ''] = foldCase(posix.basename(path)).split(/\*|\{version\}/);
    const matches = this.folder
      .matching(/(?<!\.intellisense|-vsdoc|\.debug)\.(?:css|js)$/i)
      .filter((file) => {
        const name = foldCase(posix.basename(file.path));
        const fits =
          name.startsWith(before) &&
          name.endsWith(after) &&
          foldCase(folderOf(file.path)) === foldCase(folderOf(path));
        return (
          fits &&
          (path.includes('*') ||
            /^\d+(?:\.\d+){1,3}(?:-\w+)?$/.test(name.slice(before.length, name.length - after.length)))
        );
      });
    const hasFullTwin = (file: string): boolean =>
      /\.min\.\w+$/i.test(file) && this.folder.get(file.replace(/\.min(?=\.\w+$)/i, '')) !== undefined;
    return matches.map((file) => file.path).filter((file) => !hasFullTwin(file));
  }
}

const START_UP =
  /^(?:bundle\.config|global\.asax(?:\.cs|\.vb)?|App_(?:Start|Code)\/(?:bundle|route)config\.(?:cs|vb))$/i;

/** What is needed to tell how a site's files hang together. */
export interface Site {
  readonly conversion: Conversion;
  /** By the case-folded path. */
  readonly files: ReadonlyMap<string, MarkupFile>;
  readonly configuration: Configuration;
  codeOf(file: MarkupFile): CodeBehind;
}

/** A Web Forms site, read but not yet converted. */
export interface Application extends Site {
  readonly guards: Guards;
  readonly resources: Resources;
  readonly bundles: Bundles;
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

  const sources = folder.files.filter(isMarkup);
  const texts = await reader.readAll(sources, (done) => {
    conversion.progress('reading', done, sources.length);
  });
  const files = new Map<string, MarkupFile>();
  for await (const text of paced(texts)) files.set(foldCase(text.path), new MarkupFile(text));

  const resources = new Resources(await read(RESOURCE_FILE), report);
  const [siteMaps, startUp] = [await read(/\.sitemap$/i), await read(START_UP)];
  const code = await SiteCode.read(conversion, configuration, [...files.values()]);
  const behind = new Map<MarkupFile, CodeBehind>();
  for await (const file of paced(files.values())) behind.set(file, codeBehindOf(file, code));
  const site: Site = {
    conversion,
    files,
    configuration,
    codeOf: (file) => behind.get(file) ?? new CodeBehind(''),
  };
  return {
    ...site,
    guards: await Guards.find(site, code),
    resources,
    bundles: new Bundles(startUp, folder, report),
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

function codeBehindOf(file: MarkupFile, code: SiteCode): CodeBehind {
  const scripts = [...allNodes(file.markup.nodes)].flatMap((node) =>
    node.kind === 'code' && node.form === 'script' ? node.code : [],
  );
  return new CodeBehind(
    withoutComments([code.sourceBehind(file)?.text ?? '', ...scripts].join('\n'), file.isBasic),
  );
}

const THEME_FILE = /^App_Themes\/([^/]+)\/.*\.(?:css|skin)$/i;

export interface Theme {
  readonly folder: string;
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
  const names = new Map(paths.map((path) => path.split('/')[1] ?? '').map((name) => [foldCase(name), name]));
  return new Map(
    Array.from(names, ([key, name]) => {
      const folder = `App_Themes/${name}`;
      const skins = new Map(
        skinFiles
          .flatMap(({ path, text }) => (isInside(path, folder) ? elementsIn(parseMarkup(text).nodes) : []))
          .map((skin) => [foldCase(`${skin.tag} ${attributeOf(skin, 'skinid') ?? ''}`), skin.attributes]),
      );
      const theme: Theme = {
        folder,
        name:
          name
            .replace(/[^\p{L}\p{N}_.-]+/gu, '-')
            .replace(/^[_.-]+/, '')
            .slice(0, 100) || 'theme',
        stylesheets: paths
          .filter((path) => isInside(path, folder) && /\.css$/i.test(path))
          .sort((a, b) => (foldCase(a) < foldCase(b) ? -1 : 1)),
        skinOf: (tag, skinId) => skins.get(foldCase(`${tag} ${skinId}`)),
      };
      return [key, theme];
    }),
  );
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
        const written = node.attributes.get(name) ?? '';
        const [, set, key = '', fallback = ''] =
          /^\$resources:([^,]+),([^,]+)(?:,(.*))?$/i.exec(written) ?? [];
        if (set !== undefined) return resources.find(set.trim(), key.trim())?.text ?? fallback;
        return (
          resources.find(file.path, `${node.attributes.get('resourcekey') ?? ''}.${name}`)?.text ?? written
        );
      };
      const url = urlOf(node.attributes.get('url') ?? '', file.path);
      const label = (textOf('title').trim() || stemOf(url ?? '') || '…')
        .slice(0, LONGEST_LABEL)
        .toWellFormed();
      return [
        { label, url, description: textOf('description').trim(), children: itemsOf(node, file, depth + 1) },
      ];
    });
  return itemsOf(parseXml(source, report).root, source, 1);
}

function urlOf(written: string, file: string): string | undefined {
  const { path, rest } = splitAddress(written.trim());
  if (path === '') return undefined;
  return LinkUrl.safeParse(/^[a-z][a-z\d+.-]*:/i.test(path) ? written : `/${resolvePath(path, file)}${rest}`)
    .data;
}
