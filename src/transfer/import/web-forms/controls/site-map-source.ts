import { foldCase, LIMITS } from '../../../../engine/index.js';
import { quoted } from '../../conversion/template-writer.js';
import { resolvePath } from '../../reading/source-folder.js';
import type { Control } from '../markup/control.js';
import { type Content, templateBlock } from '../markup/element.js';
import type { Scope } from '../markup/scope.js';
import { attributeOf } from '../syntax/nodes.js';

/** The part of a site map that a control shows. */
export interface SiteMapSource {
  /** How many levels there can be. */
  readonly depth: number;
  /** A loop over the top level. */
  readonly each: (item: Content) => Content;
}

/** The call that gives the menu of a provider, or of the usual one. Undefined if the site has no such file. */
export function menuOfProvider(
  { application: { configuration, menus } }: Scope,
  provider?: string,
): string | undefined {
  const name = provider ?? configuration.setting('', 'system.web/sitemap', 'defaultprovider');
  const entry = configuration
    .elements('', 'system.web/sitemap/providers/add')
    .find(({ attributes }) => attributes.get('name') === name);
  const key = foldCase(resolvePath(entry?.attributes.get('sitemapfile') ?? 'Web.sitemap', ''));
  const menu = menus.find(({ file }) => foldCase(file) === key);
  return menu && `(menu ${quoted(menu.name)})`;
}

/** Undefined unless the control is bound to a SiteMapDataSource, in its own file or in a master. */
export function siteMapSourceOf({ scope, node }: Control): SiteMapSource | undefined {
  const { file, application } = scope;
  const id = attributeOf(node, 'datasourceid') ?? '';
  const source =
    file.elementWithId(id) ??
    [...application.files.values()].flatMap((other) =>
      other.role === 'master' ? (other.elementWithId(id) ?? []) : [],
    )[0];
  const menu =
    source?.tag === 'asp:sitemapdatasource'
      ? menuOfProvider(scope, attributeOf(source, 'sitemapprovider'))
      : undefined;
  if (menu === undefined) return undefined;
  // Each level that is skipped is followed towards the page being shown.
  const offset = Math.max(0, Number(attributeOf(source, 'startingnodeoffset')) || 0);
  const skipped = Math.min(
    LIMITS.menuDepth - 1,
    offset + Number(attributeOf(source, 'showstartingnode')?.toLowerCase() === 'false'),
  );
  const descend = (level: number, item: Content): Content => {
    const next = level < skipped ? descend(level + 1, item) : item;
    const isFollowed = level > 0 && level <= offset;
    return templateBlock(
      `each ${level === 0 ? menu : 'children'}`,
      isFollowed ? templateBlock('if isWithin', next) : next,
    );
  };
  return { depth: LIMITS.menuDepth - skipped, each: (item) => descend(0, item) };
}
