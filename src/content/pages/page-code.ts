import { templateSourcesIn } from '../../core/blocks/blocks.js';
import type { PageFields } from '../../core/pages/page-store.js';
import { checkCodeInSource, checkNewPageNames, type PageCode } from '../../core/templates/named-code.js';
import type { Work } from '../../core/work/work.js';
import { compileBlock } from '../../engine/index.js';
import { inField } from '../../platform/http/problem.js';
import type { UpdatePage } from './page.schemas.js';

export const NO_CODE: PageCode = { codeBehind: null, options: {} };

/** A page's code-behind and options after a request. Options are merged by key, and null takes one away. */
export function changeCode(work: Work, current: PageCode, input: UpdatePage): PageCode {
  const { codeBehind = current.codeBehind } = input;
  const merged = Object.entries({ ...current.options, ...input.options });
  const changed = { codeBehind, options: Object.fromEntries(merged.filter(([, value]) => value !== null)) };
  const field = designersChange(current, changed);
  if (field !== undefined) {
    inField(field, () => {
      work.requireRole('designer', `Changing a page's "${field}"`);
    });
  }
  checkNewPageNames(work, changed, current);
  return changed;
}

/** The first field in which the two differ, of those that decide what code runs and how. A theme is only looks. */
export function designersChange(before: PageCode, after: PageCode): string | undefined {
  if (before.codeBehind !== after.codeBehind) return 'codeBehind';
  const keys = Object.keys({ ...before.options, ...after.options }) as (keyof PageCode['options'])[];
  const key = keys.find((one) => one !== 'theme' && before.options[one] !== after.options[one]);
  return key === undefined ? undefined : `options.${key}`;
}

/** A new code-behind must have the handlers that the page's template blocks name. */
export function checkBlocksAgainstCode(work: Work, { path, contents, codeBehind }: PageFields): void {
  inField('codeBehind', () => {
    for (const source of templateSourcesIn(contents))
      checkCodeInSource(work, 'page', compileBlock(`page "${path}"`, source), codeBehind);
  });
}
