import { foldCase, LIMITS } from '../../../../engine/index.js';
import { quoted } from '../../conversion/template-writer.js';
import { resolvePath } from '../../reading/source-folder.js';
import type { Control } from '../markup/control.js';
import { type Content, templateBlock } from '../markup/element.js';
import type { Scope } from '../markup/scope.js';
import { attributeOf, isOff } from '../syntax/nodes.js';

/** The part of a site map that a control shows. */
export interface SiteMapSource {
  /** How many levels there can be. */
  readonly depth: number;
  /** A loop over the top level. */
  readonly each: (item: Content) => Content;
}

/** The call that gives the menu of a provider, or of the usual one. Undefined if the site has no such file. */
export function menuOfProvider({ application }: Scope, provider?: string): string | undefined {
  const { configuration, menus } = application;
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
  const masters = [...application.files.values()].filter(({ role }) => role === 'master');
  const [source] = [file, ...masters].flatMap((one) => one.elementWithId(id) ?? []);
  if (source?.tag !== 'asp:sitemapdatasource') return undefined;
  const menu = menuOfProvider(scope, attributeOf(source, 'sitemapprovider'));
  if (menu === undefined) return undefined;
  // Each level that is skipped is followed towards the page being shown.
  const offset = Math.max(0, Number(attributeOf(source, 'startingnodeoffset')) || 0);
  const hidesStart = isOff(source, 'showstartingnode');
  const skipped = Math.min(LIMITS.menuDepth - 1, offset + Number(hidesStart));
  const descend = (level: number, item: Content): Content => {
    const next = level < skipped ? descend(level + 1, item) : item;
    if (level === 0) return templateBlock(`each ${menu}`, next);
    return templateBlock('each children', level <= offset ? templateBlock('if isWithin', next) : next);
  };
  return { depth: LIMITS.menuDepth - skipped, each: (item) => descend(0, item) };
}
