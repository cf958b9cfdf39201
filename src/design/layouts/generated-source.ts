import type { LibraryLayout } from '../../core/templates/library.js';
import { Fault } from '../../engine/index.js';

const NUMBERED = `{{#placeholders}}
  <div data-placeholder="{{@name}}">{{placeholder}}</div>
  {{/placeholders}}`;

const PLAIN_DOCUMENT = `<!doctype html>
<html lang="{{page.locale}}">
<head runat="server">
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>{{default page.title site.name}}</title>
</head>
<body>
  ${NUMBERED}
</body>
</html>
`;

const USUAL_MAIN_NAMES = ['main', 'body', 'content', 'maincontent'];

/** The source of a layout whose author gave none. A nested one goes into its parent's main placeholder. */
export function generateSource(parent: LibraryLayout | undefined, placeholderCount: number): string {
  if (parent === undefined) return PLAIN_DOCUMENT;
  // With nothing of its own to place, it leaves all the parent's defaults in view.
  if (placeholderCount === 0) return '';

  const elsewhere = new Set(
    parent.compiled().declarations.flatMap(({ name, inBody }) => (inBody ? [] : (name?.key ?? []))),
  );
  const candidates = parent.placeholders.filter(({ key }) => !elsewhere.has(key));
  const target =
    USUAL_MAIN_NAMES.flatMap((key) => candidates.filter((one) => one.key === key))[0] ?? candidates[0];
  if (target === undefined) {
    const problem = `The layout "${parent.name}" has no placeholder in its body for the numbered ones to go in.`;
    throw new Fault('placeholders-not-placed', problem);
  }
  return `{{#content "${target.name}"}}\n  ${NUMBERED}\n{{/content}}\n`;
}
