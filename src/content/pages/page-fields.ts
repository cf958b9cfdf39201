import { isDeepStrictEqual } from 'node:util';
import { DateTime } from 'luxon';
import { templateSourcesIn } from '../../core/blocks/blocks.js';
import { declaredFields, type PageDetails, USUAL_DETAILS } from '../../core/pages/page-details.js';
import type { PageFields } from '../../core/pages/page-store.js';
import type { Design } from '../../core/templates/design.js';
import { checkCodeInSource, checkNewPageNames, type PageCode } from '../../core/templates/named-code.js';
import type { Work } from '../../core/work/work.js';
import {
  checkValue,
  compileBlock,
  Fault,
  nearestName,
  type PropertyDefinition,
  type PropertyValues,
  whatItHas,
} from '../../engine/index.js';
import { inField, Problem } from '../../platform/http/problem.js';
import { parsePath } from './page-paths.js';
import type { Page, UpdatePage } from './page.schemas.js';

/** A page's details after a request, without those that are as usual. */
export function changeDetails(
  work: Work,
  current: Partial<PageDetails>,
  input: UpdatePage,
): Partial<PageDetails> {
  const given = {
    ...input,
    date: typeof input.date === 'string' ? toInstant(input.date, work.site.timeZone) : input.date,
    canonical:
      input.canonical?.startsWith('/') === true
        ? parsePath(input.canonical, 'canonical').path
        : input.canonical,
  };
  const names = Object.keys(USUAL_DETAILS) as (keyof PageDetails)[];
  const details = names.map(
    (name) => [name, given[name] === undefined ? current[name] : given[name]] as const,
  );
  return Object.fromEntries(
    details.filter(([name, value]) => value !== undefined && value !== USUAL_DETAILS[name]),
  );
}

/** A date or time with no offset is in the site's zone. */
function toInstant(text: string, zone: string): string {
  const date = DateTime.fromISO(text, { zone }).toUTC();
  if (/^\d{4}-/.test(text) && date.isValid && date.year >= 1 && date.year <= 9999) return date.toISO();
  throw Problem.of('invalid-request', `"${text}" is not a date such as 2030-01-31 or 2030-01-31T09:00Z.`, {
    field: 'date',
  });
}

/** Those of the layouts' drafts, and those that only the live layouts still have. */
export function fillableFields({ drafts, live }: Design, layoutId: string): PropertyDefinition[] {
  const fields = declaredFields(drafts, layoutId);
  return [
    ...fields,
    ...declaredFields(live, layoutId).filter((old) => fields.every(({ name }) => name !== old.name)),
  ];
}

/** Merged by name: null or empty text takes a value away. One whose field has gone is kept until then. */
export function changeFields(
  design: Design,
  layoutId: string,
  current: PropertyValues,
  { fields = {}, allowUnfinished = false }: UpdatePage,
  warnings: NonNullable<Page['warnings']>,
): PropertyValues {
  const declared = fillableFields(design, layoutId);
  const values = new Map(Object.entries(current));
  for (const [name, value] of Object.entries(fields)) {
    if (value === null || value === '') values.delete(name);
    if (value === null || value === '' || isDeepStrictEqual(value, values.get(name))) continue;
    const field = `fields.${name}`;
    inField(field, () => {
      const declaration = declared.find((one) => one.name === name);
      if (declaration === undefined)
        throw unknownField(
          name,
          declared.map((one) => one.name),
        );
      try {
        checkValue(declaration, value, 'The page');
      } catch (error) {
        if (!(allowUnfinished && error instanceof Fault)) throw error;
        warnings.push({ field, message: error.message });
      }
    });
    values.set(name, value);
  }
  return Object.fromEntries(values);
}

function unknownField(name: string, known: readonly string[]): Fault {
  const has = whatItHas(known, 'It declares none.');
  return new Fault(
    'unknown-property',
    `The page's layout has no field "${name}". ${has}`,
    nearestName(name, known),
  );
}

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
