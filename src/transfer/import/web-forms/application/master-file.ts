import type { MarkupFile } from '../syntax/markup-file.js';
import { attributeOf, isContent } from '../syntax/nodes.js';
import type { Site } from './application.js';
import { pageSetting } from './page-settings.js';

/** A page with Content controls may get its master from web.config or from code. */
export function masterFileOf(application: Site, file: MarkupFile): string | undefined {
  const { conversion, files } = application;
  const named = file.setting('masterpagefile') || undefined;
  const contents = file.markup.nodes.filter(isContent);
  if (named !== undefined || contents.length === 0) return named;
  const known = pageSetting(application, file, 'masterpagefile') || application.codeOf(file).masterFile;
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
