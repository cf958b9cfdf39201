/**
 * Revisions name code-behind classes and themes, and either can go away under them. So a name is checked only
 * where it is new: one that has gone must not keep anybody from fixing the text beside it.
 */
import {
  checkCodeUses,
  type CodeKind,
  type CompiledTemplate,
  listNames,
  nearestName,
  requireCodeBehind,
  withSuggestion,
} from '../../engine/index.js';
import { inField, Problem } from '../../platform/http/problem.js';
import type { PageRevision, Revision } from '../items/revisions.js';
import type { Work } from '../work/work.js';

export type PageCode = Pick<PageRevision, 'codeBehind' | 'options'>;

export function checkNewCodeBehind(
  work: Work,
  type: CodeKind,
  { codeBehind }: Pick<Revision, 'codeBehind'>,
  previous: Pick<Revision, 'codeBehind'> | undefined,
): void {
  if (codeBehind === null || codeBehind === previous?.codeBehind) return;
  inField('codeBehind', () => requireCodeBehind(work.application, type, codeBehind));
}

/** The handlers and custom controls that a source names must be registered. Throws a TemplateError. */
export function checkCodeInSource(
  work: Work,
  type: CodeKind,
  compiled: CompiledTemplate,
  codeBehind: string | null,
): void {
  const { application } = work;
  const hasGone =
    codeBehind !== null &&
    !application.codeBehind.some(({ name, kind }) => name === codeBehind && kind === type);
  if (!hasGone) checkCodeUses(compiled, application, type, codeBehind);
}

export function checkNewPageNames(work: Work, page: PageCode, previous: PageCode | undefined): void {
  checkNewCodeBehind(work, 'page', page, previous);
  const { theme } = page.options;
  if (theme === undefined || theme === previous?.options.theme) return;
  const names = Object.keys(work.site.themes).sort();
  if (names.includes(theme)) return;
  const suggestion = nearestName(theme, names);
  const detail = `The site has no theme "${theme}". It has ${names.length > 0 ? listNames(names) : 'none'}.`;
  throw Problem.of('unknown-theme', withSuggestion(detail, suggestion), {
    field: 'options.theme',
    suggestion,
  });
}
