import { z } from 'zod';
import { SiteChoice } from './site-choice.js';

export interface List<Item> {
  items: Item[];
  next: string | null;
}

export interface Paging {
  readonly limit: number;
  /** The sort key of the last item already seen. */
  readonly cursor?: string | undefined;
}

const decodeCursor = (cursor: string): string => Buffer.from(cursor, 'base64url').toString();

/** The query of a list whose sort key looks like `keyShape`. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the schema is its own type
export function pagedQuery(keyShape: RegExp) {
  return SiteChoice.extend({
    limit: z.coerce.number().int().min(1).max(1000).default(50).describe('The most items to return.'),
    cursor: z
      .string()
      .describe('The `next` of the previous answer.')
      .transform(decodeCursor)
      .refine((key) => keyShape.test(key), 'This is not a cursor that this list gave out')
      .optional(),
  });
}

export const TextPagedQuery = pagedQuery(/^[^\0]+$/);
export const NumberPagedQuery = pagedQuery(/^\d{1,15}$/);

export function listOf<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; next: z.ZodNullable<z.ZodString> }> {
  return z.object({
    items: z.array(item),
    next: z.string().nullable().describe('Pass it as `cursor` for more. Null at the end.'),
  });
}

/** The field by which rows are sorted, or a function that gives that key. */
type SortKey<Row> = keyof Row | ((row: Row) => string | number | bigint);

function keyOf<Row>(row: Row, key: SortKey<Row>): string {
  return String(typeof key === 'function' ? key(row) : row[key]);
}

/** Makes a list from rows that were fetched in order with a limit of one more than was asked for. */
export function toList<Row, Item = Row>(
  rows: readonly Row[],
  { limit }: Paging,
  key: SortKey<Row>,
  present = (row: Row): Item => row as unknown as Item,
): List<Item> {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  const next = last === undefined ? null : Buffer.from(keyOf(last, key)).toString('base64url');
  return { items: rows.slice(0, limit).map(present), next };
}

/** Pages through rows that are all in memory. Their keys are compared as text. */
export function pageInMemory<Row, Item = Row>(
  rows: readonly Row[],
  paging: Paging,
  key: SortKey<Row>,
  present?: (row: Row) => Item,
): List<Item> {
  const remaining = rows.filter((row) => keyOf(row, key) > (paging.cursor ?? ''));
  remaining.sort((a, b) => (keyOf(a, key) < keyOf(b, key) ? -1 : 1));
  return toList(remaining, paging, key, present);
}
