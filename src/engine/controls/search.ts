import { foldCase } from '../names.js';
import type { Control } from './control.js';
import { ancestorsOf, STATE } from './internals.js';
import { isNamingContainer, namingContainerOf } from './naming.js';
import { ensureChildControls } from './phases.js';

/** Looks in the control's naming container, then in each one around it. "card$name" steps into a container. */
export function findControl(from: Control, path: string): Control | undefined {
  const [first = '', ...rest] = path.split('$');
  let found: Control | undefined;
  let container: Control | undefined = isNamingContainer(from[STATE])
    ? from
    : (namingContainerOf(from) ?? rootOf(from));
  while (container !== undefined && found === undefined) {
    found = findIn(container, first);
    // A component cannot count on what stands around it.
    container = container[STATE].isComponent ? undefined : namingContainerOf(container);
  }
  return rest.reduce<Control | undefined>((holder, id) => holder && findIn(holder, id), found);
}

/** Every control below, in order, built first if need be. `enters` says whose children to go on to. */
export function descendantsOf(
  control: Control,
  enters?: (child: Control) => boolean,
  found: Control[] = [],
): Control[] {
  ensureChildControls(control[STATE]);
  for (const { control: child } of control[STATE].children) {
    found.push(child);
    if (enters?.(child) !== false) descendantsOf(child, enters, found);
  }
  return found;
}

/** Masters and placeholders are looked through. Of several matches, one in the container's own markup wins. */
function findIn(container: Control, id: string): Control | undefined {
  const key = foldCase(id);
  const isOpen = (child: Control): boolean => !['container', 'row'].includes(child[STATE].role);
  const matches = descendantsOf(container, isOpen).filter((child) => {
    const own = child[STATE].id;
    return own !== undefined && foldCase(own) === key;
  });
  const rank = (match: Control): number => {
    const { role, origin } = match[STATE];
    if (role === 'placeholder') return 3;
    if (origin?.scope.owner === container || namingContainerOf(match) === container) return 0;
    return origin === undefined ? 1 : 2;
  };
  return matches.sort((a, b) => rank(a) - rank(b))[0];
}

function rootOf(control: Control): Control {
  return [...ancestorsOf(control)].at(-1) ?? control;
}
