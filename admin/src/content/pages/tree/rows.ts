import type { Schemas } from '../../../app/api/client';
import type { List } from '../../../ui/use-list';

export type PageNode = Schemas['PageNode'];

export type Row =
  | { readonly key: string; readonly depth: number; readonly node: PageNode; readonly isOpen: boolean }
  /** Stands for the part of a level that has not been loaded. */
  | { readonly key: string; readonly depth: number; readonly rest: List<PageNode> | undefined };

/** The tree from top to bottom, as far as it is open. `levels` holds the children of each open path. */
export function rowsOf(
  levels: ReadonlyMap<string, List<PageNode>>,
  open: ReadonlySet<string>,
  under = '/',
  depth = 0,
): Row[] {
  const level = levels.get(under);
  const rows = (level?.data ?? []).flatMap((node): Row[] => {
    const isOpen = node.descendantCount > 0 && open.has(node.path);
    return [
      { key: node.path, depth, node, isOpen },
      ...(isOpen ? rowsOf(levels, open, node.path, depth + 1) : []),
    ];
  });
  const isComplete = level?.data !== undefined && level.loadMore === undefined;
  return isComplete ? rows : [...rows, { key: `rest of ${under}`, depth, rest: level }];
}
