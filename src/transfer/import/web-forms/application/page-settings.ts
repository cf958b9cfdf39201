import type { IdMode } from '../markup/naming.js';
import type { MarkupFile } from '../syntax/markup-file.js';
import type { Application, Site } from './application.js';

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
