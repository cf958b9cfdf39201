import { type ControlState, isShown } from '../controls/internals.js';
import { localPart, postedNameOf } from '../controls/naming.js';
import { raiseEvent } from '../controls/phases.js';
import { RefusedRequest } from '../errors.js';
import { isOff } from '../html/attributes.js';
import type { RenderContext } from '../render-context.js';
import { CAN_SUBMIT, type Submitter } from './buttons.js';
import { SETTLE } from './html-field.js';
import type { PostBack } from './post-back.js';
import { VALIDATE } from './validator.js';

/** Changed events, then the validators, then the click if they all passed. */
export async function raisePostBackEvents(_page: ControlState, context: RenderContext): Promise<void> {
  const { postBack, forms } = context;
  if (postBack === undefined) return;
  for (const field of forms.fields) field[SETTLE]();
  const button = pressedButton(postBack, forms.buttons);
  if (postBack.refusal !== undefined) return;

  postBack.source = button ?? postBack.changed.at(-1);
  for (const field of postBack.changed) {
    if (isShown(field)) await raiseEvent(field, context, 'change');
  }
  if (button === undefined) return;

  const group = button.attributes.get('validationgroup');
  for (const validator of isOff(button.attributes, 'causesvalidation') ? [] : forms.validators) {
    if (!(await validator[VALIDATE](button, group))) postBack.failed.push(validator);
  }
  if (postBack.isValid) await raiseEvent(button, context, 'click');
}

/** A button counts only if the visitor was given it, and would be given it now. */
function pressedButton(postBack: PostBack, buttons: readonly Submitter[]): Submitter | undefined {
  const { state, values } = postBack.submission;
  const posted = new Set(values.keys());
  const wasPressed = (name: string): boolean => posted.has(name) || posted.has(`${name}.x`);
  const offered = new Set(state.buttons);
  const byName = new Map(buttons.map((button) => [postedNameOf(button), button]));
  const unoffered = [...byName].filter(([name]) => !offered.has(name));
  const [pressed, second] = state.buttons.filter(wasPressed);
  if (second !== undefined || unoffered.some(([name]) => wasPressed(name)))
    throw new RefusedRequest(403, 'The form was sent with a button that this page did not show.');
  if (pressed === undefined) return undefined;

  const moved = unoffered.filter(([name]) => localPart(name) === localPart(pressed));
  const button = byName.get(pressed) ?? (moved.length === 1 ? moved[0]?.[1] : undefined);
  if (button !== undefined && isShown(button) && button[CAN_SUBMIT]()) return button;
  const cause = `The button "${pressed}" is gone, hidden or disabled. Its click was not raised.`;
  postBack.refusal ??= { reason: 'changed', status: 409, cause };
  return undefined;
}
