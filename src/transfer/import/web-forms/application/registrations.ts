import { foldCase, type PropertyDefinition } from '../../../../engine/index.js';
import { Property } from '../../../../platform/http/properties.js';
import { getOrSet } from '../../conversion/lists.js';
import { resolvePath } from '../../reading/source-folder.js';
import type { MarkupFile } from '../syntax/markup-file.js';
import type { Application, Site } from './application.js';

const NOT_A_PROPERTY =
  /^(?:id|runat|visible|clientidmode|controlid|skinid|viewstatemode|enable(?:viewstate|theming)|on.*)$/;

export interface Registration {
  /** Of a user control. A class in some assembly has none. */
  readonly path?: string;
}

/** What a prefixed tag stands for, by the file's own Register directives and by web.config. `tag` is in lower case. */
export function registrationOf(site: Site, file: MarkupFile, tag: string): Registration | undefined {
  const [prefix, name] = tag.split(':');
  if (name === undefined) return undefined;
  const entries = [
    ...file.markup.directives.flatMap((directive) =>
      directive.name === 'register'
        ? new Map(Array.from(directive.attributes, ([key, { value }]) => [key, value]))
        : [],
    ),
    ...site.configuration.elements(file.path, 'system.web/pages/controls/add').map((add) => add.attributes),
  ].filter((entry) => foldCase(entry.get('tagprefix')?.trim() ?? '') === prefix);
  const source = entries.find((entry) => foldCase(entry.get('tagname')?.trim() ?? '') === name)?.get('src');
  if (source !== undefined) return { path: resolvePath(source, file.path) };
  return entries.some((entry) => entry.has('namespace')) ? {} : undefined;
}

/** By the key of a user control's file: the attributes that any of its uses gives it. */
export function propertiesGiven(application: Application): Map<string, PropertyDefinition[]> {
  const given = new Map<string, Map<string, PropertyDefinition>>();
  for (const file of application.files.values()) {
    for (const node of file.elements.filter(({ tag }) => !tag.startsWith('asp:content'))) {
      const path = registrationOf(application, file, node.tag)?.path;
      if (path === undefined) continue;
      const own = getOrSet(given, foldCase(path), () => new Map());
      for (const [key, { name }] of node.attributes)
        if (!own.has(key) && !NOT_A_PROPERTY.test(key) && Property.safeParse({ name }).success)
          own.set(key, { name, type: 'text' });
    }
  }
  return new Map(Array.from(given, ([key, own]) => [key, [...own.values()]]));
}
