import { foldCase, type PropertyDefinition } from '../../../../engine/index.js';
import { Property } from '../../../../platform/http/properties.js';
import { resolvePath } from '../../reading/source-folder.js';
import type { MarkupFile } from '../syntax/markup-file.js';
import type { Application, Site } from './application.js';

const NOT_A_PROPERTY =
  /^(?:id|runat|visible|clientidmode|controlid|skinid|viewstatemode|enable(?:viewstate|theming)|on.*)$/;

export type Registration =
  | { readonly kind: 'user-control'; readonly path: string }
  /** A class in some assembly. */
  | { readonly kind: 'compiled' };

/** What a prefixed tag stands for, by the file's own Register directives and by web.config. `tag` is in lower case. */
export function registrationOf(
  { configuration }: Site,
  file: MarkupFile,
  tag: string,
): Registration | undefined {
  const [prefix, name] = tag.split(':');
  const entries = [
    ...file.markup.directives.flatMap((directive) =>
      directive.name === 'register'
        ? new Map(Array.from(directive.attributes, ([key, { value }]) => [key, value]))
        : [],
    ),
    ...configuration.elements(file.path, 'system.web/pages/controls/add').map(({ attributes }) => attributes),
  ].filter((entry) => foldCase(entry.get('tagprefix')?.trim() ?? '') === prefix);
  const source = entries.find((entry) => foldCase(entry.get('tagname')?.trim() ?? '') === name)?.get('src');
  if (source !== undefined) return { kind: 'user-control', path: resolvePath(source, file.path) };
  return entries.some((entry) => entry.has('namespace')) ? { kind: 'compiled' } : undefined;
}

/** By the key of a user control's file: the attributes that any of its uses gives it. */
export function propertiesGiven(application: Application): Map<string, PropertyDefinition[]> {
  const given = new Map<string, Map<string, PropertyDefinition>>();
  for (const file of application.files.values()) {
    for (const node of file.elements.filter(
      ({ tag }) => tag.includes(':') && !tag.startsWith('asp:content'),
    )) {
      const registration = registrationOf(application, file, node.tag);
      if (registration?.kind !== 'user-control') continue;
      const own = given.get(foldCase(registration.path)) ?? new Map<string, PropertyDefinition>();
      given.set(foldCase(registration.path), own);
      for (const [key, { name }] of node.attributes)
        if (!own.has(key) && !NOT_A_PROPERTY.test(key) && Property.safeParse({ name }).success)
          own.set(key, { name, type: 'text' });
    }
  }
  return new Map(Array.from(given, ([key, own]) => [key, [...own.values()]]));
}
