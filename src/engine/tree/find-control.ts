import { foldCase } from '../basics/names.js';
import { ancestorsOf, maybeContextOf, STATE, type TreeNode } from './control-state.js';
import { isNamingContainer, namingContainerOf } from './naming.js';
import { ensureChildControls } from './phases.js';

/** Looks in the control's naming container, then in each one around it. "card$name" steps into a container. */
export function findControl(from: TreeNode, path: string): TreeNode | undefined {
  const [first = '', ...rest] = path.split('$');
  let found: TreeNode | undefined;
  let container: TreeNode | undefined = isNamingContainer(from[STATE])
    ? from
    : (namingContainerOf(from) ?? rootOf(from));
  while (container !== undefined && found === undefined) {
    found = findIn(container, first);
    // A component cannot count on what stands around it.
    container = container[STATE].isComponent ? undefined : namingContainerOf(container);
  }
  return rest.reduce<TreeNode | undefined>((holder, id) => holder && findIn(holder, id), found);
}

/** Every control below, in order, built first if need be. `enters` says whose children to go on to. */
export function descendantsOf(
  control: TreeNode,
  enters?: (child: TreeNode) => boolean,
  found: TreeNode[] = [],
): TreeNode[] {
  ensureChildControls(control[STATE]);
  for (const { control: child } of control[STATE].children) {
    found.push(child);
    if (enters?.(child) !== false) descendantsOf(child, enters, found);
  }
  return found;
}

/** Masters and placeholders are looked through. Of several matches, one in the container's own markup wins. */
function findIn(container: TreeNode, id: string): TreeNode | undefined {
  const state = container[STATE];
  const context = maybeContextOf(container);
  if (state.reachable === undefined || state.reachable.asOf !== context?.treeVersion) {
    const isOpen = (child: TreeNode): boolean => !['container', 'row'].includes(child[STATE].role);
    const named = descendantsOf(container, isOpen).filter((child) => child[STATE].id !== undefined);
    const ranked = named
      .map((control) => ({ control, rank: rankIn(container, control) }))
      .sort((a, b) => a.rank - b.rank);
    const controls = new Map(
      ranked.reverse().map(({ control }) => [foldCase(control[STATE].id ?? ''), control]),
    );
    state.reachable = { asOf: context?.treeVersion ?? NaN, controls };
  }
  return state.reachable.controls.get(foldCase(id));
}

function rankIn(container: TreeNode, control: TreeNode): number {
  const { role, origin } = control[STATE];
  if (role === 'placeholder') return 3;
  if (Object.is(origin?.scope.owner, container) || namingContainerOf(control) === container) return 0;
  return origin === undefined ? 1 : 2;
}

function rootOf(control: TreeNode): TreeNode {
  return [...ancestorsOf(control)].at(-1) ?? control;
}
