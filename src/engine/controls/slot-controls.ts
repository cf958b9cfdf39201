import { innerScope, itemFrame } from '../helpers/frame.js';
import { createElement } from '../html/create-element.js';
import { numberedName } from '../basics/names.js';
import { readsOutput } from '../evaluation/evaluate.js';
import type { Fragment, Slot } from '../templates/fragment.js';
import type { Identity, RepeaterNode } from '../templates/outline.js';
import { ContentPlaceHolder, NumberedPlaceHolders } from './placeholders.js';
import { Control } from './control.js';
import { STATE } from '../tree/control-state.js';
import type { Origin } from './origin.js';
import { FROM_MARKUP, IS_EMPTY, Repeater, type RepeaterRow } from './repeater.js';
import type { Template } from './template.js';
import { attach, contextOf } from './tree.js';

type ToTemplate = (fragment: Fragment) => Template;

/** The control for one place in markup. */
export function createSlotControl(slot: Slot, origin: Origin, toTemplate: ToTemplate): Control {
  const { node, body, second } = slot;
  const { scope } = origin;
  switch (node.kind) {
    case 'placeholder':
      return new ContentPlaceHolder(
        node.name ?? numberedName(scope.numbered?.number ?? 0),
        toTemplate(body),
        scope,
        node.prefixesIds,
      );
    case 'numbered':
      return new NumberedPlaceHolders(toTemplate(body), scope);
    case 'component': {
      const values = (): Record<string, unknown> => origin.evaluateAll(node.properties);
      return named(contextOf(scope.page).createComponent(node.name, values), node, origin);
    }
    case 'repeater':
      return named(createRepeater(node, origin, toTemplate(body), toTemplate(second)), node, origin);
    case 'element': {
      const element = createElement(node, second, origin);
      toTemplate(body).instantiateIn(element, scope);
      return named(element, node, origin);
    }
  }
}

/** Markup inside `{{#placeholders}}` is repeated, so its ids get the number. */
function named(control: Control, { controlId, clientIdMode }: Identity, { scope }: Origin): Control {
  const state = control[STATE];
  if (controlId !== undefined) state.id = `${controlId}${scope.numbered?.number ?? ''}`;
  state.clientIdMode ??= clientIdMode;
  return control;
}

function createRepeater(node: RepeaterNode, origin: Origin, row: Template, otherwise: Template): Repeater {
  const { scope } = origin;
  const repeater = new Repeater((control) => {
    const at = control as RepeaterRow;
    row.instantiateIn(
      at,
      innerScope(scope, (frame) => itemFrame(frame, at.item, at.position, at.index, at.count)),
    );
  }, node.key);
  const empty = new Control();
  empty[STATE].role = 'markup';
  empty[STATE].condition = () => repeater[IS_EMPTY];
  otherwise.instantiateIn(empty, scope);
  attach(repeater, empty);
  repeater[FROM_MARKUP] = {
    items: () => origin.evaluate(node.subject),
    isKnownEarly: !readsOutput(node.subject),
    empty,
  };
  return repeater;
}
