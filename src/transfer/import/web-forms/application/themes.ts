import { foldCase } from '../../../../engine/index.js';
import { isInside, type SourceFolder } from '../../reading/source-folder.js';
import type { SourceText } from '../../reading/text-reader.js';
import { attributeOf, type Attributes, elementsIn } from '../syntax/nodes.js';
import { parseMarkup } from '../syntax/parse.js';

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
export function readThemes(files: SourceFolder, skinFiles: readonly SourceText[]): Map<string, Theme> {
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
