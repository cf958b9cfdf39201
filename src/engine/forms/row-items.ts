/** A row that is known only by its position may stand for another item by the time its form is posted. */
import type { Control } from '../controls/control.js';
import { ancestorsOf } from '../tree/control-state.js';
import { postedNameOf } from '../tree/naming.js';
import { RepeaterRow } from '../controls/repeater.js';
import { fingerprintOf, type FormState } from './form-state.js';
import type { PostBack } from '../tree/post-back.js';

const COMPARED_DEPTH = 3;

/** What each such row around these controls stands for. `earlier` holds for the controls that are not sent again. */
export function rowItemsOf(controls: readonly Control[], earlier: FormState['rows'] = []): FormState['rows'] {
  const rows = [...positionalRows(controls)].map((row) => [postedNameOf(row), itemMark(row)] as const);
  return [...new Map([...earlier, ...rows])];
}

/** Refuses a post whose button or typing would otherwise be taken for another item's. */
export function requireSameItems(postBack: PostBack, controls: readonly Control[]): void {
  const { rows = [] } = postBack.submission.state;
  const shown = new Set(rows.map(([name]) => postBack.comparable(name)));
  const alike = new Set(rows.map(([name, mark]) => postBack.comparable(name) + mark));
  for (const row of positionalRows(controls)) {
    const name = postBack.comparable(postedNameOf(row));
    if (shown.has(name) && !alike.has(name + itemMark(row)))
      postBack.refuseAsChanged(`The item of the row "${name}" has changed, and its list has no key.`);
  }
}

function positionalRows(controls: readonly Control[]): Set<RepeaterRow> {
  const above = controls.flatMap((control) => [...ancestorsOf(control)]);
  return new Set(above.filter((row): row is RepeaterRow => row instanceof RepeaterRow && row.isPositional));
}

function itemMark({ item }: RepeaterRow): string {
  return fingerprintOf(textsIn(item, COMPARED_DEPTH));
}

/** Not JSON, since an item that code made may hold itself. */
function textsIn(value: unknown, depth: number): string[] {
  if (typeof value !== 'object' || value === null) return [String(value)];
  if (value instanceof Date) return [String(value.getTime())];
  return depth === 0 ? [] : Object.values(value).flatMap((part) => textsIn(part, depth - 1));
}
