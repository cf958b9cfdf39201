/** A menu as the flat list that its editor shows. A row's children are the deeper rows that follow it. */
import type { Schemas } from '../../app/api/client';

type Item = Schemas['Menu']['items'][number];

const DEEPEST = 3;

export interface Row {
  readonly key: number;
  readonly depth: number;
  readonly label: string;
  readonly address: string;
  /** Kept until the address is changed, since a page in the trash has none. */
  readonly page?: string | undefined;
}

let keys = 0;

export function newRow(depth = 0): Row {
  return { key: keys++, depth, label: '', address: '' };
}

export function toRows(items: readonly Item[], depth = 0): Row[] {
  return items.flatMap(({ label = '', page, path, url, children = [] }) => [
    { ...newRow(depth), label, address: path ?? url ?? '', page },
    ...toRows(children, depth + 1),
  ]);
}

/** `fields` gets each row's place in the request, by which a refusal names it. */
export function toItems(rows: readonly Row[]): { items: Item[]; fields: string[] } {
  const items: Item[] = [];
  const open = [{ list: items, field: 'items' }];
  const fields = rows.map(({ depth, label, address, page }) => {
    open.length = Math.min(open.length, depth + 1);
    const { list = items, field = 'items' } = open.at(-1) ?? {};
    const target = page === undefined ? { url: address.trim() || undefined } : { page };
    const children: Item[] = [];
    const place = `${field}.${list.push({ label: label.trim() || undefined, ...target, children }) - 1}`;
    open.push({ list: children, field: `${place}.children` });
    return place;
  });
  return { items, fields };
}

/** The index after a row's last descendant. */
function endOf(rows: readonly Row[], index: number): number {
  const depth = rows[index]?.depth ?? 0;
  const next = rows.findIndex((row, at) => at > index && row.depth <= depth);
  return next < 0 ? rows.length : next;
}

function swapWithNext(rows: readonly Row[], index: number): Row[] | undefined {
  const middle = endOf(rows, index);
  if (index < 0 || rows[middle]?.depth !== rows[index]?.depth) return undefined;
  const end = endOf(rows, middle);
  return [
    ...rows.slice(0, index),
    ...rows.slice(middle, end),
    ...rows.slice(index, middle),
    ...rows.slice(end),
  ];
}

/** What each move would give, or undefined where it cannot be made. A row takes its descendants along. */
export function movesOf(
  rows: readonly Row[],
  index: number,
): Record<'up' | 'down' | 'in' | 'out' | 'remove', Row[] | undefined> {
  const depth = rows[index]?.depth ?? 0;
  const end = endOf(rows, index);
  const shift = (by: number): Row[] =>
    rows.map((row, at) => (at >= index && at < end ? { ...row, depth: row.depth + by } : row));
  const before = rows.findLastIndex((row, at) => at < index && row.depth <= depth);
  const hasElder = rows[before]?.depth === depth;
  return {
    up: hasElder ? swapWithNext(rows, before) : undefined,
    down: swapWithNext(rows, index),
    in: hasElder && rows.slice(index, end).every((row) => row.depth < DEEPEST) ? shift(1) : undefined,
    out: depth > 0 ? shift(-1) : undefined,
    // Its children move up a level rather than go with it.
    remove: shift(-1).toSpliced(index, 1),
  };
}

/** A line for each item, for showing two versions of a menu. */
export function menuLines(items: readonly Item[]): string {
  return toRows(items)
    .map(({ depth, label, address, page }) => {
      const target = page !== undefined && address === '' ? 'a page in the trash' : address;
      return '    '.repeat(depth) + [label, target].filter(Boolean).join(' → ');
    })
    .join('\n');
}
