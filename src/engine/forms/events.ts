import { type ControlState, isShown } from '../tree/control-state.js';
import { postedNameOf } from '../tree/naming.js';
import { raiseEvent } from '../tree/phases.js';
import { RefusedRequest } from '../basics/errors.js';
import { isOff } from '../controls/attributes.js';
import type { RenderContext } from '../tree/render-context.js';
import { CAN_SUBMIT, type Submitter } from './buttons.js';
import { SETTLE } from './html-field.js';
import type { PostBack } from '../tree/post-back.js';
import { requireSameItems } from './row-items.js';
import { CHECK, validate, type Validator } from './validator.js';

/** Changed events, then the validators, then the click if they all passed. */
export async function raisePostBackEvents(_page: ControlState, context: RenderContext): Promise<void> {
  const { postBack, forms } = context;
  if (postBack === undefined) return;
  for (const field of forms.fields) field[SETTLE]();
  const button = pressedButton(postBack, forms.buttons);
  const validates = button !== undefined && !isOff(button.attributes, 'causesvalidation');
  const group = button?.attributes.get('validationgroup') ?? '';
  if (validates) requireValidators(postBack, forms.validators, group);
  requireSameItems(postBack, button === undefined ? postBack.changed : [button, ...postBack.changed]);
  postBack.findStrandedText(forms.fields);
  if (postBack.refusal !== undefined) return;

  postBack.source = button ?? postBack.changed.at(-1);
  for (const field of postBack.changed) {
    if (isShown(field)) await raiseEvent(field, context, 'change');
  }
  // A change handler may have taken the button away.
  if (button === undefined || !canRaise(button)) return;
  if (!validates || (await validate(context, group, button))) await raiseEvent(button, context, 'click');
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

  const moved = unoffered.filter(([name]) => postBack.mayHaveMoved(pressed, name));
  const button = byName.get(pressed) ?? (moved.length === 1 ? moved[0]?.[1] : undefined);
  if (button !== undefined && canRaise(button)) return button;
  postBack.refuseAsChanged(`The button "${pressed}" is gone, hidden or disabled.`);
  return undefined;
}

/** What the visitor had to pass must still be there to be passed, or the click would run unchecked. */
function requireValidators(postBack: PostBack, validators: readonly Validator[], group: string): void {
  const active = new Set(
    validators.flatMap((validator) => {
      const { check, isActive } = validator[CHECK]();
      return isActive && check[1] === group ? postBack.comparable(check[0]) : [];
    }),
  );
  const { checks } = postBack.submission.state;
  const missing = checks.find(
    ([name, itsGroup]) => itsGroup === group && !active.has(postBack.comparable(name)),
  );
  if (missing !== undefined)
    postBack.refuseAsChanged(
      `The validator of "${missing[0]}" is gone or hidden. What shows it must be set by data binding.`,
    );
}

function canRaise(button: Submitter): boolean {
  return isShown(button) && button[CAN_SUBMIT]();
}
