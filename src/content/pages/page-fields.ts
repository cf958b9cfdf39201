import { DateTime } from 'luxon';
import { isDeepStrictEqual } from 'node:util';
import { declaredFields, type PageDetails, USUAL_DETAILS } from '../../core/pages/page-details.js';
import type { Design } from '../../core/templates/design.js';
import type { Work } from '../../core/work/work.js';
import {
  checkValue,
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
