import { isSitesOwn, SERVER_FOLDERS } from '../../../../core/site/file-kinds.js';
import { foldCase } from '../../../../engine/index.js';
import { encodingNamed } from '../../../../platform/text/decode-text.js';
import { paced } from '../../../../platform/threads/turns.js';
import type { Conversion, SitePlan } from '../../conversion/plan.js';
import { isInside, type SourceFile, type SourceFolder } from '../../reading/source-folder.js';
import type { SourceText } from '../../reading/text-reader.js';
import { Guards } from '../code/guards.js';
import { SiteCode } from '../code/site-code.js';
import { MARKUP_ENDING, MarkupFile } from '../syntax/markup-file.js';
import { allNodes, attributeOf, type Attributes, elementsIn } from '../syntax/nodes.js';
import { parseMarkup } from '../syntax/parse.js';
import { Bundles } from './bundles.js';
import { CodeBehind, withoutComments } from './code-behind.js';
import { Configuration } from './configuration.js';
import { type PageMeta, pageMetaIn } from './page-settings.js';
import { RESOURCE_FILE, Resources } from './resources.js';
import { menuNamesOf, readSiteMap } from './site-maps.js';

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
