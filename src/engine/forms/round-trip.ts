/** What a form gives the visitor, which is all that its next post may name. */
import type { Control } from '../controls/control.js';
import { ancestorsOf, isShown, isWithin, STATE } from '../tree/control-state.js';
import { postedNameOf } from '../tree/naming.js';
import { contextOf } from '../controls/tree.js';
import { CAN_SUBMIT, type Submitter } from './buttons.js';
import type { FormState } from './form-state.js';
import { type HtmlField, SAVE, SAVE_AS_POSTED } from './html-field.js';
import { hasName } from '../tree/post-back.js';
import { rowItemsOf } from './row-items.js';
import { IS_SENT, UpdatePanel } from './update-panel.js';
import { CHECK } from './validator.js';

export interface Offer {
  readonly state: FormState;
  /** In the order of the document. */
  readonly buttons: readonly Submitter[];
}

/**
 * A control counts as given only if its name is really in the form's HTML. After a partial post the visitor
 * still has the earlier page outside the panels that are sent, so for those controls the earlier offer stands.
 */
export function offerOf(form: Control, html: string): Offer {
  const { forms, page, postBack, version, hasRepeaters } = contextOf(form);
  const written = new Map(Array.from(html.matchAll(/\sname="([^"]*)"/g), (match) => [match[1], match.index]));
  const earlier = postBack?.submission.isPartial === true ? postBack.submission.state : undefined;
  const isStale = (control: Control): boolean =>
    earlier !== undefined &&
    ![...ancestorsOf(control)].some((above) => above instanceof UpdatePanel && above[IS_SENT]());
  const isGiven = (control: Control & { postedName: string }): boolean =>
    isWithin(control, form) && written.has(control.postedName) && isShown(control);

  const fields = forms.fields.flatMap((field) => {
    if (!isWithin(field, page)) return [];
    const record =
      isStale(field) && isWithin(field, form) ? field[SAVE_AS_POSTED]() : field[SAVE](isGiven(field));
    return record === undefined ? [] : [[postedNameOf(field), record] as const];
  });
  const [earlierButtons, earlierChecks] = [new Set(earlier?.buttons), new Set(earlier?.checks.map(String))];
  const buttons = forms.buttons
    .filter((button) =>
      isStale(button) ? earlierButtons.has(button.postedName) : isGiven(button) && button[CAN_SUBMIT](),
    )
    .map((button) => ({ button, name: button.postedName }))
    .sort((a, b) => (written.get(a.name) ?? 0) - (written.get(b.name) ?? 0));
  const checks = forms.validators.flatMap((validator) => {
    const { check, isActive } = isWithin(validator, form) ? validator[CHECK]() : {};
    const isOffered = isStale(validator.field ?? validator) ? earlierChecks.has(String(check)) : isActive;
    return check !== undefined && isOffered === true ? [check] : [];
  });
  return {
    state: {
      version: earlier?.version ?? version,
      fields,
      buttons: buttons.map(({ name }) => name),
      checks,
      unseen: [
        ...new Set([
          ...(earlier?.unseen ?? []),
          ...forms.fields
            .filter((field) => isUnseen(field) && isWithin(field, form))
            .map((field) => postedNameOf(field)),
        ]),
      ],
      rows: hasRepeaters
        ? rowItemsOf(
            [...forms.fields, ...forms.buttons].filter((control) => isGiven(control) && !isStale(control)),
            earlier?.rows,
          )
        : undefined,
      changes: changesOf(page),
    },
    buttons: buttons.map(({ button }) => button),
  };
}

function isUnseen({ attributes }: HtmlField): boolean {
  return /^(?:password|hidden)$/i.test(attributes.get('type') ?? '');
}

function changesOf(page: Control): FormState['changes'] {
  return [...contextOf(page).stateful].flatMap((control) => {
    const isKept = [control, ...ancestorsOf(control)].every(({ enableViewState }) => enableViewState);
    const values =
      isKept && hasName(control) && isWithin(control, page) ? control[STATE].bag?.save() : undefined;
    return values === undefined || values.length === 0 ? [] : [[postedNameOf(control), values] as const];
  });
}
