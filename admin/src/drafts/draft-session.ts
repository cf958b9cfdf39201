import { ApiError, type ProblemDocument, problemOf, type Tagged } from '../api/client';
import type { Backup, PendingChanges } from './backup';
import { type Conflict, type Fields, isSame, mergeValue } from './merge';

const AUTOSAVE_MS = 700;
const RETRY_MS = 3_000;

export interface DraftSource<Resource, Shape extends Fields> {
  fieldsOf(resource: Resource): Shape;
  /** Sends only what changed, with `etag` as If-Match. */
  save(changes: Partial<Shape>, etag: string): Promise<Tagged<Resource>>;
}

export interface DraftView<Resource, Shape extends Fields> extends Tagged<Resource> {
  /** What the editor shows: the saved draft with the unsaved changes over it. */
  readonly fields: Shape;
  /** `waiting`: the server cannot be reached, or the sign-in has ended. `refused`: see `problem`. */
  readonly state: 'saved' | 'unsaved' | 'waiting' | 'refused' | 'conflict';
  readonly problem: ProblemDocument | undefined;
  readonly conflicts: readonly Conflict[];
}

/**
 * One open editor's work. It saves by itself, merges with what others saved meanwhile, and until the server
 * has a change, keeps it in the browser.
 */
export class DraftSession<Resource extends { version: number }, Shape extends Fields> {
  view: DraftView<Resource, Shape>;
  #saved: Tagged<Resource>;
  #pending: PendingChanges = {};
  /** A save whose answer was lost may have arrived. Meeting it again is no conflict. */
  #unconfirmed: Fields[] = [];
  #conflicts: Conflict[] = [];
  #failure: unknown;
  #saving: Promise<void> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isOpen = false;
  readonly #listeners = new Set<() => void>();

  constructor(
    saved: Tagged<Resource>,
    private readonly source: DraftSource<Resource, Shape>,
    private readonly backup: Backup,
    private readonly tell: (event: 'recovered' | 'merged') => void,
  ) {
    this.#saved = saved;
    this.view = this.#describe();
  }

  /** Takes up what a closed tab left. Returns the function that closes the session. */
  open(): () => void {
    this.#isOpen = true;
    this.#pending = { ...this.backup.adopt(), ...this.#pending };
    this.#rebase(this.#saved);
    if (this.view.state !== 'saved') this.tell('recovered');
    return () => {
      this.#isOpen = false;
      void this.flush();
    };
  }

  subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  edit = (changes: Partial<Shape>): void => {
    const saved = this.source.fieldsOf(this.#saved.resource);
    for (const [field, mine = null] of Object.entries<unknown>(changes)) {
      const base = field in this.#pending ? this.#pending[field]?.base : (saved[field] ?? null);
      this.#pending[field] = { base, mine };
    }
    if (!(this.#failure instanceof ApiError && this.#failure.isPassing)) this.#failure = undefined;
    this.#rebase(this.#saved);
  };

  /** Saves now. Resolves to the saved resource, or to undefined if changes remain: `view` then says why. */
  flush = async (): Promise<Tagged<Resource> | undefined> => {
    await (this.#saving ??= this.#saveAll().finally(() => (this.#saving = undefined)));
    return this.view.state === 'saved' ? this.#saved : undefined;
  };

  /** Takes in a newer version from elsewhere: the answer to a publish, a rename or a restore, or a fresh read. */
  adopt = (latest: Tagged<Resource>): void => {
    if (latest.resource.version < this.#saved.resource.version || latest.etag === this.#saved.etag) return;
    // A read can overtake the answer to a save, and would look like someone else's edit.
    if (this.#saving === undefined) this.#rebase(latest);
    else void this.#saving.then(() => this.adopt(latest));
  };

  /** Ends the conflicts with a value for each of their fields. */
  resolve = (choices: Fields): void => {
    for (const { field, theirs } of this.#conflicts)
      this.#pending[field] = { base: theirs, mine: choices[field] ?? null };
    this.#rebase(this.#saved);
  };

  /** Gives up changes that the server refuses. */
  discard = (): void => {
    this.#pending = {};
    this.#rebase(this.#saved);
  };

  async #saveAll(): Promise<void> {
    while (Object.keys(this.#pending).length > 0 && this.#conflicts.length === 0) {
      const sent = this.#changes();
      try {
        this.#confirm(sent, await this.source.save(sent as Partial<Shape>, this.#saved.etag));
      } catch (error) {
        const { code, current, etag } = problemOf(error);
        if (code === 'version-conflict' && etag !== this.#saved.etag) {
          this.#rebase({ resource: current as Resource, etag: etag as string });
          if (this.view.state !== 'conflict' && this.#unconfirmed.length === 0) this.tell('merged');
          continue;
        }
        if (!(error instanceof ApiError) || error.isPassing)
          this.#unconfirmed = [...this.#unconfirmed.slice(-9), sent];
        else if (!isSame(sent, this.#changes())) continue;
        this.#failure = error;
        this.#changed();
        return;
      }
    }
  }

  /** What was typed while the save was under way now builds on what the server made of it. */
  #confirm(sent: Fields, saved: Tagged<Resource>): void {
    const stored = this.source.fieldsOf(saved.resource);
    const remaining = Object.entries(this.#pending).filter(
      ([field, { mine }]) => !(field in sent && isSame(mine, sent[field])),
    );
    this.#pending = Object.fromEntries(
      remaining.map(([field, change]) => [
        field,
        field in sent ? { base: stored[field] ?? null, mine: change.mine } : change,
      ]),
    );
    this.#unconfirmed = [];
    this.#failure = undefined;
    this.#rebase(saved);
  }

  /** Puts the pending changes on top of `latest`, and notes those that do not fit. */
  #rebase(latest: Tagged<Resource>): void {
    const stored = this.source.fieldsOf(latest.resource);
    const pending: PendingChanges = {};
    this.#conflicts = [];
    for (const [field, change] of Object.entries(this.#pending)) {
      const theirs = stored[field] ?? null;
      const isOwn = this.#unconfirmed.some((sent) => field in sent && isSame(sent[field], theirs));
      const sides = { field, base: isOwn ? theirs : change.base, mine: change.mine, theirs };
      const merged = mergeValue(sides);
      // Typing back to the saved value is still a change while another value may be on its way to the server.
      const mayDiffer = this.#saving !== undefined && latest === this.#saved;
      if (merged === undefined) this.#conflicts.push(sides);
      else if (isSame(merged.value, theirs) && !mayDiffer) continue;
      pending[field] = merged === undefined ? change : { base: theirs, mine: merged.value };
    }
    this.#saved = latest;
    this.#pending = pending;
    if (Object.keys(pending).length === 0) this.#failure = undefined;
    this.#changed();
  }

  #changed(): void {
    this.backup.write(this.#pending);
    this.view = this.#describe();
    clearTimeout(this.#timer);
    const delay = { unsaved: AUTOSAVE_MS, waiting: RETRY_MS }[this.view.state as string];
    if (delay !== undefined && this.#isOpen) this.#timer = setTimeout(() => void this.flush(), delay);
    for (const listener of this.#listeners) listener();
  }

  #changes(): Fields {
    return Object.fromEntries(Object.entries(this.#pending).map(([field, { mine }]) => [field, mine]));
  }

  #describe(): DraftView<Resource, Shape> {
    const fields = { ...this.source.fieldsOf(this.#saved.resource), ...this.#changes() };
    const problem = this.#failure === undefined ? undefined : problemOf(this.#failure);
    let state: DraftView<Resource, Shape>['state'] =
      Object.keys(this.#pending).length === 0 ? 'saved' : 'unsaved';
    if (this.#failure !== undefined)
      state = this.#failure instanceof ApiError && this.#failure.isPassing ? 'waiting' : 'refused';
    if (this.#conflicts.length > 0) state = 'conflict';
    return { ...this.#saved, fields, state, problem, conflicts: this.#conflicts };
  }
}
