/** What a page gets from its directive, from web.config or from its code. */
import type { PropertyDefinition } from '../../../../engine/index.js';
import type { IdMode } from '../markup/naming.js';
import type { MarkupFile } from '../syntax/markup-file.js';
import { attributeOf, isContent } from '../syntax/nodes.js';
import type { Application, Site } from './application.js';
import { literalGivenTo } from './code-behind.js';

/** From a page's own directive, or else from web.config. */
export function pageSetting({ configuration }: Site, file: MarkupFile, name: string): string | undefined {
  return (
    (file.role === 'page' ? file.setting(name) : undefined) ??
    configuration.setting(file.path, 'system.web/pages', name)
  );
}

/** Before ASP.NET 4, ids began with "ctl00", and the stylesheets and scripts of such a site count on that. */
export function usualIdMode({ configuration, files }: Application): IdMode {
  if (configuration.setting('', 'system.web/compilation', 'targetframework') !== undefined)
    return 'predictable';
  const assemblies = configuration.elements('', 'system.web/compilation/assemblies/add');
  const isOld = assemblies.some(({ attributes }) =>
    /^System\..*Version=[23]\./.test(attributes.get('assembly') ?? ''),
  );
  return isOld || [...files.values()].some(({ text }) => text.includes('ctl00_')) ? 'autoid' : 'predictable';
}

/** A page with Content controls may get its master from web.config or from code. */
export function masterFileOf(application: Site, file: MarkupFile): string | undefined {
  const { conversion, files } = application;
  const named = file.setting('masterpagefile') || undefined;
  const contents = file.markup.nodes.filter(isContent);
  if (named !== undefined || contents.length === 0) return named;
  const configured = pageSetting(application, file, 'masterpagefile');
  const known = configured || literalGivenTo('MasterPageFile', application.code.behind(file));
  if (known !== undefined || conversion.master !== undefined) return known ?? `~/${conversion.master ?? ''}`;
  if (file.setting('inherits') === undefined) return undefined;

  const ids = contents.map((content) => attributeOf(content, 'contentplaceholderid') ?? '');
  const fitting = [...files.values()].filter(
    (other) =>
      other.role === 'master' && ids.every((id) => other.elementWithId(id)?.tag === 'asp:contentplaceholder'),
  );
  const [guess] = fitting.sort((a, b) => a.path.length - b.path.length);
  if (guess === undefined) return undefined;
  const message = `Code chose its master. It now has ${guess.path}, whose placeholders fit. If that is wrong, change its layout.`;
  conversion.report.warn('guessed-master', file.placeOf(file.directive), message);
  return `~/${guess.path}`;
}

/** A meta tag that a page's directive can set, and where a template finds its value. */
export interface PageMeta {
  readonly name: string;
  readonly expression: string;
  /** The custom field that holds it, which root layouts declare. */
  readonly field?: PropertyDefinition;
}

const PAGE_META: readonly PageMeta[] = [
  { name: 'description', expression: 'page.description' },
  {
    name: 'keywords',
    expression: 'page.fields.keywords',
    field: { name: 'keywords', type: 'text', label: 'Keywords' },
  },
];

/** Those that some page sets. The others stay as the masters have them. */
export function pageMetaIn(files: readonly MarkupFile[]): PageMeta[] {
  return PAGE_META.filter(({ name }) => files.some((file) => Boolean(file.setting(`meta${name}`))));
}
