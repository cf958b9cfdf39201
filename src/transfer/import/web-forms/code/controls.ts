/** What code does to the controls in a page's markup, as far as it shows or hides them. */
import { foldCase } from '../../../../engine/index.js';
import { attributeOf, elementsIn, isHiddenInMarkup } from '../syntax/nodes.js';
import type { PageHost } from './runner.js';
import {
  dependingOn,
  either,
  type Instance,
  known,
  negation,
  operate,
  PLAIN,
  textOf,
  unknown,
  type Value,
} from './values.js';
import type { VisitState } from './visit-state.js';

/** An empty id stands for the whole page, master or user control. */
export interface ControlRef {
  readonly owner: Instance;
  readonly id: string;
}

export function controlKey({ owner, id }: ControlRef, property: string): string {
  return `${owner.id}#${id}.${property.toLowerCase()}`;
}

function refTo(value: Value): ControlRef | undefined {
  if (value.kind === 'control') return value;
  return value.kind === 'object' && value.instance.markup !== undefined
    ? { owner: value.instance, id: '' }
    : undefined;
}

function setVisible(state: VisitState, control: ControlRef, value: Value): void {
  const [key, element] = [controlKey(control, 'visible'), control.owner.markup?.elementWithId(control.id)];
  const before = state.readOr(key, () => known(element === undefined || !isHiddenInMarkup(element)));
  const { origin, isInDoubt } = state.now;
  state.write(key, dependingOn(origin, isInDoubt ? either(before, value, origin) : value));
  state.hiddenAt.set(key, state.place);
}

/** Shows the one view of a MultiView that fits, and hides the rest. */
function setView(
  state: VisitState,
  { owner, id }: ControlRef,
  fits: (index: number, id: string) => Value,
): void {
  for (const [index, view] of elementsIn(owner.markup?.elementWithId(id)?.children ?? []).entries()) {
    const own = foldCase(attributeOf(view, 'id') ?? '');
    if (own !== '') setVisible(state, { owner, id: own }, fits(index, own));
  }
}

/** False if it is no property that shows or hides a control. */
export function setControl(state: VisitState, of: Value, property: string, value: Value): boolean {
  const control = refTo(of);
  if (control === undefined || !/^(?:visible|activeviewindex)$/i.test(property)) return false;
  if (/^visible$/i.test(property)) setVisible(state, control, value);
  else setView(state, control, (index) => operate('==', value, known(index)));
  return true;
}

/** Undefined if it is no method that finds, loads or hides a control. `name` is in lower case. */
export function callControl(
  state: VisitState,
  host: PageHost,
  of: Value,
  name: string,
  [first, second]: readonly Value[],
): Value | undefined {
  const control = refTo(of);
  if (control === undefined) return undefined;
  if (name === 'findcontrol')
    return { kind: 'control', owner: control.owner, id: foldCase(textOf(first)), origin: PLAIN };
  if (name === 'loadcontrol') host.load(textOf(first));
  else if (name === 'setactiveview' && first?.kind === 'control')
    setView(state, control, (_, id) => known(id === first.id));
  else if (name === 'clear' && of.kind === 'control' && of.collection === 'controls')
    setVisible(state, control, known(false));
  else if (name === 'add' && second !== undefined && /^(?:display|visibility|style)$/i.test(textOf(first)))
    setVisible(state, control, negation(known(/none$|none;|hidden/i.test(textOf(second)), second.origin)));
  else if (of.kind !== 'control') return undefined;
  return unknown();
}
