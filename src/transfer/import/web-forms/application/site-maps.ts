import { splitAddress } from '../../../../core/site/paths.js';
import { foldCase, LIMITS } from '../../../../engine/index.js';
import { LinkUrl } from '../../../../platform/http/fields.js';
import type { PlannedMenuItem } from '../../conversion/plan.js';
import type { Report } from '../../conversion/report.js';
import { resolvePath, stemOf } from '../../reading/source-folder.js';
import type { SourceText } from '../../reading/text-reader.js';
import type { Resources } from './resources.js';
import { parseXml, select, type XmlElement } from './xml.js';

const MOST_ITEMS = 500;
const LONGEST_LABEL = 200;

/** "sitemap" for Web.sitemap, and for any other its own name. Of those with one name, the outermost keeps it. */
export function menuNamesOf(files: readonly SourceText[]): Map<SourceText, string> {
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
export function readSiteMap(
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
