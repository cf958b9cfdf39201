import { Problem } from '../api/problem.js';
import { declaredFields } from '../catalog/page-details.js';
import type { Work } from '../editing/work.js';
import { Fault, type PropertyValues } from '../engine/index.js';
import type { TakenStep } from './steps.js';

interface Arrival {
  readonly id: string;
  readonly path: string;
  readonly layoutId: string;
  readonly fields: PropertyValues;
  /** Those of the revision that it replaces, if that has the same layout. */
  readonly earlier: PropertyValues | null;
}

/** Refuses a page that goes live without a required field. One that was live without it already can still be fixed and moved. */
export async function checkRequiredFields(work: Work, steps: readonly TakenStep[]): Promise<void> {
  const { live } = await work.catalog();
  if ([...live.layouts.values()].every(({ revision }) => revision.fields.length === 0)) return;
  const [fromIds, toIds] = [steps.map((step) => step.fromRevisionId), steps.map((step) => step.revisionId)];
  const arrivals = await work.db.$queryRaw<Arrival[]>`
    SELECT r.page_id AS id, r.path, r.layout_id AS "layoutId", r.fields, old.fields AS earlier
    FROM unnest(${fromIds}::uuid[], ${toIds}::uuid[]) AS step(from_id, to_id) JOIN page_revisions r ON r.id = to_id
    LEFT JOIN page_revisions old ON old.id = from_id AND old.layout_id = r.layout_id`;
  for (const { id, path, layoutId, fields, earlier } of arrivals) {
    for (const { name, label = name, required, default: usual } of declaredFields(live, layoutId)) {
      const isLacking = required === true && usual === undefined && !Object.hasOwn(fields, name);
      if (!isLacking || (earlier !== null && !Object.hasOwn(earlier, name))) continue;
      const fault = new Fault(
        'missing-property',
        `The page "${path}" needs a value for its field "${label}".`,
      );
      throw Problem.from(fault)?.with({ field: `fields.${name}`, page: { id, path } }) ?? fault;
    }
  }
}
