import { isDeepStrictEqual } from 'node:util';
import { checkValue, Fault, type PropertyDefinition, type PropertyValues } from '../../engine/index.js';
import { problemOf } from '../../platform/http/problem-of.js';
import { declaredFields } from '../pages/page-details.js';
import type { Work } from '../work/work.js';
import type { TakenStep } from './steps.js';

interface Arrival {
  readonly id: string;
  readonly path: string;
  readonly layoutId: string;
  readonly fields: PropertyValues;
  /** Those of the revision that it replaces, if that has the same layout. */
  readonly earlier: PropertyValues | null;
}

/** Refuses a page that goes live with a field that is missing or unsuitable. One that was live so already can still be fixed and moved. */
export async function checkFieldValues(work: Work, steps: readonly TakenStep[]): Promise<void> {
  const { live } = await work.design();
  if ([...live.layouts.values()].every(({ revision }) => revision.fields.length === 0)) return;
  const [fromIds, toIds] = [steps.map((step) => step.fromRevisionId), steps.map((step) => step.revisionId)];
  const arrivals = await work.db.$queryRaw<Arrival[]>`
    SELECT r.page_id AS id, r.path, r.layout_id AS "layoutId", r.fields, old.fields AS earlier
    FROM unnest(${fromIds}::uuid[], ${toIds}::uuid[]) AS step(from_id, to_id) JOIN page_revisions r ON r.id = to_id
    LEFT JOIN page_revisions old ON old.id = from_id AND old.layout_id = r.layout_id`;
  for (const { id, path, layoutId, fields, earlier } of arrivals) {
    for (const declared of declaredFields(live, layoutId)) {
      const { name } = declared;
      const valueIn = (values: PropertyValues): unknown =>
        Object.hasOwn(values, name) ? values[name] : undefined;
      if (earlier !== null && isDeepStrictEqual(valueIn(earlier), valueIn(fields))) continue;
      const problem = problemOf(() => {
        checkField(declared, valueIn(fields), `The page "${path}"`);
      });
      if (problem !== undefined) throw problem.with({ field: `fields.${name}`, page: { id, path } });
    }
  }
}

function checkField(declared: PropertyDefinition, value: unknown, owner: string): void {
  const { name, label = name, required, default: usual } = declared;
  if (value !== undefined) checkValue(declared, value, owner);
  else if (required === true && usual === undefined)
    throw new Fault('missing-property', `${owner} needs a value for its field "${label}".`);
}
