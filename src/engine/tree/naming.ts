/** The three names of a control: its id, its id in the browser, and its name in a post. */
import { Fault, LifecycleError } from '../basics/errors.js';
import { foldCase } from '../basics/names.js';
import { type ControlState, isWithin, maybeContextOf, STATE, type TreeNode } from './control-state.js';

export function namingContainerOf(control: TreeNode): TreeNode | undefined {
  let above = control[STATE].parent;
  while (above !== undefined && !isNamingContainer(above)) above = above.parent;
  return above?.control;
}

export function isNamingContainer({ role }: ControlState): boolean {
  return role !== 'plain' && role !== 'markup';
}

/** Claims the control's id in its naming container. Placeholders and rows have names of their own. */
export function register({ control, id, namePrefix, role, origin }: ControlState): void {
  if (id === undefined && namePrefix !== undefined) nameOf(control);
  if (id === undefined || role === 'placeholder' || role === 'row') return;
  const container = namingContainerOf(control);
  if (container === undefined) return;
  const ids = (container[STATE].ids ??= new Map<string, TreeNode>());
  const holder = ids.get(foldCase(id));
  if (holder !== undefined && holder !== control && isWithin(holder, container)) {
    const problem = `Two controls in one naming container have the id "${id}".`;
    throw origin === undefined ? new LifecycleError(problem) : new Fault('duplicate-id', problem);
  }
  ids.set(foldCase(id), control);
}

/** Its id, or else a name such as "input2" that counts its like in the naming container. */
function nameOf(control: TreeNode): string {
  const state = control[STATE];
  const known = state.id ?? state.autoId;
  if (known !== undefined) return known;
  const { namePrefix = 'control' } = state;
  const container = namingContainerOf(control);
  if (container === undefined) return namePrefix;
  const counts = (container[STATE].prefixCounts ??= new Map<string, number>());
  const count = (counts.get(namePrefix) ?? 0) + 1;
  counts.set(namePrefix, count);
  return (state.autoId = `${toNamePart(namePrefix)}${count}`);
}

/** Any text, spelled with the signs that an id may hold. Different texts stay different. */
export function toNamePart(text: string): string {
  if (/^[\w-]*$/.test(text)) return text;
  return text.replace(/[^\p{L}\p{N}_-]/gu, (sign) => `.${(sign.codePointAt(0) ?? 0).toString(16)}.`);
}

/** As .NET 4 has it: the ids of the naming containers before the control's own, and a row's key after it. */
export function clientIdOf(control: TreeNode): string {
  const container = namingContainerOf(control);
  const id = nameOf(control);
  if (container === undefined || hasStaticId(control)) return id;
  const isInRow = container[STATE].role === 'row';
  let named = isInRow ? namingContainerOf(container) : container;
  while (named?.[STATE].prefixesIds === false) named = namingContainerOf(named);
  const prefix = named === undefined || named[STATE].role === 'owner' ? '' : `${clientIdOf(named)}_`;
  return prefix + id + (isInRow ? `_${nameOf(container)}` : '');
}

/** The mode is inherited from naming containers only, and in the end from the page. */
function hasStaticId(control: TreeNode): boolean {
  let source: TreeNode | undefined = control;
  while (source !== undefined && source[STATE].clientIdMode === undefined) source = namingContainerOf(source);
  return (source?.[STATE].clientIdMode ?? maybeContextOf(control)?.options.clientIdMode) === 'static';
}

/**
 * Such as "Body:Main:cart$7$quantity". The placeholders come first and apart, because they are the part that a
 * new layout changes. After them, "@" tells a layout's control from the page's. `own` replaces the id.
 */
export function postedNameOf(control: TreeNode, own = nameOf(control)): string {
  if (control[STATE].role === 'owner') return `@@${control[STATE].autoId ?? ''}`;
  let [places, name] = ['', own];
  let holder: TreeNode | undefined;
  for (let above = namingContainerOf(control); above !== undefined; above = namingContainerOf(above)) {
    const { role } = above[STATE];
    if (role === 'placeholder' || role === 'owner') holder ??= above;
    else name = `${nameOf(above)}$${name}`;
    if (role === 'placeholder') places = `${nameOf(above)}:${places}`;
  }
  return places + (holder?.[STATE].holdsPageContent === false ? '@' : '') + name;
}

/** What is left of a posted name without its placeholders. */
export function localPart(postedName: string): string {
  return postedName.slice(postedName.lastIndexOf(':') + 1);
}
