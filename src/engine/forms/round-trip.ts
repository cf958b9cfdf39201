/** A server form saves which controls the visitor was given, and its next post may name only those. */
import { RefusedRequest } from '../basics/errors.js';
import type { Control } from '../controls/control.js';
import { controlsOf, type HtmlControl, isDisabled, isOff } from '../controls/html-control.js';
import { RepeaterRow } from '../controls/repeater.js';
import { ancestorsOf, contextOf, isShown, isWithin, STATE, type TreeNode } from '../tree/control-state.js';
import { postedNameOf } from '../tree/naming.js';
import { raiseEvent } from '../tree/phases.js';
import { hasName, type PostBack, versionOf } from '../tree/post-back.js';
import type { RenderContext } from '../tree/render-context.js';
import { fingerprintOf, type FormState } from '../tree/visitor.js';
import { Submitter } from './buttons.js';
import { HtmlField, SAVE, SAVE_AS_POSTED, SETTLE } from './fields.js';
import { IS_SENT, UpdatePanel } from './update-panel.js';
import { CHECK, validate, Validator } from './validation.js';

/**
 * A control counts as given only if its name is really in the form's HTML. After a partial post the visitor
 * still has the earlier page outside the panels that are sent, so for those controls the earlier state stands.
 */
export function describeForm(form: HtmlControl, html: string): { state: FormState; defaultButton: string } {
  const context = contextOf(form);
  const { page, submission, hasRepeaters } = context;
  const [allFields, allButtons] = [controlsOf(context, HtmlField), controlsOf(context, Submitter)];
  const written = new Map(Array.from(html.matchAll(/\sname="([^"]*)"/g), (match) => [match[1], match.index]));
  const earlier = submission?.isPartial === true ? submission.state : undefined;
  const isStale = (control: Control): boolean =>
    earlier !== undefined &&
    ![...ancestorsOf(control)].some((above) => above instanceof UpdatePanel && above[IS_SENT]());
  const isGiven = (control: HtmlField | Submitter): boolean =>
    isWithin(control, form) && written.has(control.postedName) && isShown(control);

  const fields = allFields.flatMap((field) => {
    if (!isWithin(field, page)) return [];
    const record =
      isStale(field) && isWithin(field, form) ? field[SAVE_AS_POSTED]() : field[SAVE](isGiven(field));
    return record === undefined ? [] : [[postedNameOf(field), record] as const];
  });
  const [earlierButtons, earlierChecks] = [new Set(earlier?.buttons), new Set(earlier?.checks.map(String))];
  const places = new Map(allButtons.map((button) => [button, written.get(button.postedName) ?? 0]));
  const buttons = allButtons
    .filter((button) =>
      isStale(button) ? earlierButtons.has(button.postedName) : isGiven(button) && !isDisabled(button),
    )
    .sort((a, b) => (places.get(a) ?? 0) - (places.get(b) ?? 0));
  const checks = controlsOf(context, Validator).flatMap((validator) => {
    const { check, isActive } = isWithin(validator, form) ? validator[CHECK]() : {};
    const isKept = isStale(validator.field ?? validator) ? earlierChecks.has(String(check)) : isActive;
    return check !== undefined && isKept === true ? [check] : [];
  });
  const unseen = allFields.filter((field) => isUnseen(field) && isWithin(field, form));
  const isSent = (control: HtmlField | Submitter): boolean => isGiven(control) && !isStale(control);
  return {
    state: {
      version: earlier?.version ?? versionOf(context),
      fields,
      buttons: buttons.map(({ postedName }) => postedName),
      checks,
      unseen: [...new Set([...(earlier?.unseen ?? []), ...unseen.map((field) => postedNameOf(field))])],
      rows: hasRepeaters
        ? rowItemsOf([...allFields, ...allButtons].filter(isSent), earlier?.rows)
        : undefined,
      changes: changesOf(page),
    },
    defaultButton: defaultButtonOf(form, buttons),
  };
}

function isUnseen({ attributes }: HtmlField): boolean {
  return /^(?:password|hidden)$/i.test(attributes.get('type') ?? '');
}

function changesOf(page: TreeNode): FormState['changes'] {
  return [...(contextOf(page).stateful ?? [])].flatMap((control) => {
    const isKept = [control, ...ancestorsOf(control)].every((one) => one[STATE].enableViewState);
    const values =
      isKept && hasName(control) && isWithin(control, page) ? control[STATE].bag?.save() : undefined;
    return values === undefined || values.length === 0 ? [] : [[postedNameOf(control), values] as const];
  });
}

/** Enter in a field presses a form's first button. Where that is the wrong one, a hidden one goes before it. */
function defaultButtonOf(form: HtmlControl, buttons: readonly Submitter[]): string {
  const id = form.attributes.get('defaultbutton');
  const named = id === undefined ? undefined : form.findControl(id);
  const chosen = buttons.find((button) => (id === undefined ? isForEnter(button) : button === named));
  if (chosen === buttons[0]) return '';
  const name = chosen === undefined ? '' : ` name="${chosen.postedName}"`;
  const validates = chosen !== undefined && !isOff(chosen.attributes, 'causesvalidation');
  return `<button${name} data-mp-default hidden style="display:none"${validates ? '' : ' formnovalidate'}></button>`;
}

/** A link, a `type="button"` or one row's button is not what anyone means by Enter. */
function isForEnter(button: Submitter): boolean {
  const type = button.attributes.get('type')?.toLowerCase() ?? 'submit';
  const isInRow = [...ancestorsOf(button)].some((above) => above[STATE].role === 'row');
  return button.tagName !== 'a' && ['submit', 'image'].includes(type) && !isInRow;
}

/** Changed events, then the validators, then the click if they all passed. */
export async function raisePostBackEvents(postBack: PostBack, context: RenderContext): Promise<void> {
  const fields = controlsOf(context, HtmlField);
  for (const field of fields) field[SETTLE]();
  const button = pressedButton(postBack, controlsOf(context, Submitter));
  const validates = button !== undefined && !isOff(button.attributes, 'causesvalidation');
  const group = button?.attributes.get('validationgroup') ?? '';
  if (validates) requireValidators(postBack, controlsOf(context, Validator), group);
  requireSameItems(postBack, button === undefined ? postBack.changed : [button, ...postBack.changed]);
  postBack.findStrandedText(fields);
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
  const given = new Set(state.buttons);
  const byName = new Map(buttons.map((button) => [postedNameOf(button), button]));
  const notGiven = [...byName].filter(([name]) => !given.has(name));
  const [pressed, second] = state.buttons.filter(wasPressed);
  if (second !== undefined || notGiven.some(([name]) => wasPressed(name)))
    throw new RefusedRequest(403, 'The form was sent with a button that this page did not show.');
  if (pressed === undefined) return undefined;

  const moved = notGiven.filter(([name]) => postBack.mayHaveMoved(pressed, name));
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
  return isShown(button) && !isDisabled(button);
}

const COMPARED_DEPTH = 3;

/**
 * A row that is known only by its position may show another item by the time its form is posted, so the state says
 * what each such row around these controls showed. `earlier` holds for the controls that are not sent again.
 */
function rowItemsOf(controls: readonly TreeNode[], earlier: FormState['rows'] = []): FormState['rows'] {
  const rows = [...positionalRows(controls)].map((row) => [postedNameOf(row), itemMark(row)] as const);
  return [...new Map([...earlier, ...rows])];
}

/** Refuses a post whose button or typing would otherwise be taken for another item's. */
function requireSameItems(postBack: PostBack, controls: readonly TreeNode[]): void {
  const { rows = [] } = postBack.submission.state;
  const shown = new Set(rows.map(([name]) => postBack.comparable(name)));
  const alike = new Set(rows.map(([name, mark]) => postBack.comparable(name) + mark));
  for (const row of positionalRows(controls)) {
    const name = postBack.comparable(postedNameOf(row));
    if (shown.has(name) && !alike.has(name + itemMark(row)))
      postBack.refuseAsChanged(`The item of the row "${name}" has changed, and its list has no key.`);
  }
}

function positionalRows(controls: readonly TreeNode[]): Set<RepeaterRow> {
  const above = controls.flatMap((control) => [...ancestorsOf(control)]);
  return new Set(above.filter((row): row is RepeaterRow => row instanceof RepeaterRow && row.isPositional));
}

function itemMark({ item }: RepeaterRow): string {
  return fingerprintOf(textsIn(item, COMPARED_DEPTH));
}

/** Not JSON, since an item that code made may hold itself. */
function textsIn(value: unknown, depth: number): string[] {
  if (typeof value !== 'object' || value === null) return [String(value)];
  if (value instanceof Date) return [String(value.getTime())];
  return depth === 0 ? [] : Object.values(value).flatMap((part) => textsIn(part, depth - 1));
}
