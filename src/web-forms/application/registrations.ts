import { resolvePath } from '../../conversion/source-folder.js';
import { foldCase } from '../../engine/index.js';
import type { MarkupFile } from '../syntax/markup-file.js';
import type { Application } from './application.js';

export type Registration =
  | { readonly kind: 'user-control'; readonly path: string }
  /** A class in some assembly. */
  | { readonly kind: 'compiled' };

/** What a prefixed tag stands for, by the file's own Register directives and by web.config. `tag` is in lower case. */
export function registrationOf(
  { configuration }: Application,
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
