/** What code does to the controls in a page's markup, as far as it shows or hides them. */
import { foldCase } from '../../../../engine/index.js';
import { elementsIn, idOf, isOff } from '../syntax/nodes.js';
import type { Runner } from './runner.js';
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
  type Values,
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
  const before = state.readOr(key, () => known(element === undefined || !isOff(element, 'visible')));
  const { origin, isInDoubt } = state.now;
  state.write(key, dependingOn(origin, isInDoubt ? either(before, value, origin) : value));
  state.hiddenAt.set(key, state.place);
}

/** Shows the one view of a MultiView that fits, and hides the rest. */
function setView(state: VisitState, of: ControlRef, fits: (index: number, id: string) => Value): void {
  const views = elementsIn(of.owner.markup?.elementWithId(of.id)?.children ?? []);
  for (const [index, id] of views.map(idOf).entries())
    if (id !== '') setVisible(state, { owner: of.owner, id }, fits(index, id));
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
  { state, host }: Runner,
  of: Value,
  name: string,
  [first, second]: Values,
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
