import type { RenderPlugin } from '../evaluation/template-context.js';
import { maybeContextOf, STATE, type TreeNode } from './control-state.js';
import { descendantsOf } from './find-control.js';
import { localPart, postedNameOf } from './naming.js';
import type { RenderContext } from './render-context.js';
import {
  type FieldRecord,
  fingerprintOf,
  type SavedValues,
  type Submission,
  unknownChoice,
  withPlainLineEnds,
} from './visitor.js';

/** Why the events of a post were withheld. The page is shown again, with all that was typed. */
export interface PostRefusal {
  readonly reason: 'changed' | 'markup';
  readonly status: 400 | 409;
  /** For the log. */
  readonly cause: string;
}

/** Undefined unless the render is of a postback. */
export function postBackOf(control: TreeNode): PostBack | undefined {
  const context = maybeContextOf(control);
  return context?.submission && context.plugin(PostBack);
}

/** The revisions of the page and its layouts, which decide where its controls stand. */
export function versionOf(context: RenderContext): string {
  return fingerprintOf([context, ...context.reads.layouts].map(({ revisionId = '' }) => revisionId));
}

/** One post of a server form, and what has come of it so far. */
export class PostBack {
  readonly submission: Submission;
  /** The button or field that sent it. */
  source: TreeNode | undefined;
  refusal: PostRefusal | undefined;
  /** The validators that failed. Undefined until they have been run. */
  failed: ReadonlySet<TreeNode> | undefined;
  /** The same, by field. */
  readonly faults = new Map<TreeNode, TreeNode[]>();
  /** The fields with no validator that break their own rules. */
  broken: ReadonlySet<TreeNode> = new Set();
  readonly changed: TreeNode[] = [];
  /** What was typed in fields that a new layout lacks. */
  strandedText: readonly string[] = [];
  readonly #fields: Saved<FieldRecord>;
  readonly #changes: Saved<SavedValues>;
  #namesAtStart: ReadonlySet<string> | undefined;
  #knownVersion: string | undefined;

  constructor(private readonly context: RenderContext) {
    const submission = (this.submission = context.submission as Submission);
    this.#fields = new Saved(submission.state.fields);
    this.#changes = new Saved(submission.state.changes);
    checkRadioGroups(submission);
  }

  get #version(): string {
    return (this.#knownVersion ??= versionOf(this.context));
  }

  get isValid(): boolean {
    return this.failed?.size === 0 && this.broken.size === 0 && this.refusal === undefined;
  }

  /** `what` is for the log. */
  refuseAsChanged(what: string): void {
    this.refusal ??= { reason: 'changed', status: 409, cause: `${what} No event was raised.` };
  }

  /** Refuses a post that a new layout would take only in part, so that the visitor gets the rest back. */
  findStrandedText(fields: readonly TreeNode[]): void {
    const { state, values } = this.submission;
    if (state.version === this.#version || state.unseen === undefined) return;
    const placed = new Set([...state.unseen, ...fields.map((field) => this.recordOf(field)?.[0])]);
    const gone = new Set(
      state.fields.flatMap(([name, [, choices]]) => (choices || placed.has(name) ? [] : name)),
    );
    const typed = [...values].filter(([name, text]) => gone.has(name) && text.trim() !== '');
    this.strandedText = typed.map(([, text]) => text);
    if (typed[0] !== undefined)
      this.refuseAsChanged(`The field "${typed[0][0]}" is gone, and was filled in.`);
  }

  /** The part of a name that still holds: after a new layout has gone live, not its placeholders. */
  comparable(name: string): string {
    return this.submission.state.version === this.#version ? name : localPart(name);
  }

  /** Whether the control now called `name` can be the one that the visitor was given as `old`. */
  mayHaveMoved(old: string, name: string): boolean {
    // Rows come late, so it is their repeater that says whether the old place is still taken.
    return this.comparable(old) === this.comparable(name) && !this.#names().has(old.split('$', 1)[0] ?? '');
  }

  savedValuesOf(control: TreeNode): SavedValues | undefined {
    return hasName(control) ? this.#find(this.#changes, control)?.[1] : undefined;
  }

  /** How the field was shown, and under which name. Undefined if it was not. */
  recordOf(field: TreeNode): readonly [name: string, record: FieldRecord] | undefined {
    return this.#find(this.#fields, field);
  }

  #find<Value>(saved: Saved<Value>, control: TreeNode): readonly [string, Value] | undefined {
    if (saved.byName.size === 0) return undefined;
    const name = postedNameOf(control);
    const exact = saved.byName.get(name);
    if (exact !== undefined) return [name, exact];
    const orphans = saved.alike(name).filter(([old]) => this.mayHaveMoved(old, name));
    return orphans.length === 1 ? orphans[0] : undefined;
  }

  #names(): ReadonlySet<string> {
    return (this.#namesAtStart ??= new Set(
      descendantsOf(this.context.page).flatMap((control) => (hasName(control) ? postedNameOf(control) : [])),
    ));
  }
}

/** A browser posts at most one value for a group, and one of those that it was given. */
function checkRadioGroups({ state, values }: Submission): void {
  const groups = new Map<string, Set<string>>();
  for (const [, [, choices = [], group]] of state.fields) {
    if (group !== undefined)
      groups.set(group, (groups.get(group) ?? new Set<string>()).add(choices[0] ?? ''));
  }
  const chosen = new Set<string>();
  for (const [name, value] of values) {
    if (!groups.has(name)) continue;
    if (chosen.has(name) || groups.get(name)?.has(withPlainLineEnds(value)) !== true) throw unknownChoice();
    chosen.add(name);
  }
}

/** Only a control with a name can be found again in the next request. */
export function hasName(control: TreeNode): boolean {
  const { id, namePrefix, role } = control[STATE];
  return id !== undefined || namePrefix !== undefined || role === 'owner';
}

class Saved<Value> {
  readonly byName: ReadonlyMap<string, Value>;
  readonly #byLocalPart = new Map<string, (readonly [string, Value])[]>();

  constructor(entries: readonly (readonly [string, Value])[]) {
    this.byName = new Map(entries);
    for (const entry of entries) {
      const key = localPart(entry[0]);
      const alike = this.#byLocalPart.get(key);
      if (alike === undefined) this.#byLocalPart.set(key, [entry]);
      else alike.push(entry);
    }
  }

  alike(name: string): readonly (readonly [string, Value])[] {
    return this.#byLocalPart.get(localPart(name)) ?? [];
  }
}

/** What a partial postback sends in place of the page. It is gathered while the page is written. */
export class UpdateParts implements RenderPlugin {
  /** The inner HTML of each panel, by client id. */
  readonly panels = new Map<string, string>();
  /** The hidden field of each form, by the form's name. */
  readonly states = new Map<string, string>();
  hasScript = false;

  reset(): void {
    this.panels.clear();
    this.states.clear();
    this.hasScript = false;
  }

  toJSON(): object {
    return { panels: [...this.panels], states: [...this.states] };
  }
}
