import { ApiError, type ProblemDocument, problemOf, type Tagged } from '../../app/api/client';
import type { Backup } from './backup';
import { type Conflict, type Fields, isSame } from './merge';
import { type PendingChange, type PendingChanges, rebaseChange, withoutDoubt } from './pending';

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
  /** Saves in a row that got no answer. */
  #silences = 0;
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
    const { version } = this.#saved.resource;
    for (const [field, mine = null] of Object.entries<unknown>(changes))
      this.#pending[field] = { base: saved[field] ?? null, version, ...this.#pending[field], mine };
    if (!isPassing(this.#failure)) this.#failure = undefined;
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
    const { version } = this.#saved.resource;
    for (const { field, theirs } of this.#conflicts)
      this.#pending[field] = { base: theirs, mine: choices[field] ?? null, version };
    this.#rebase(this.#saved);
  };

  /** Gives up changes that the server refuses. */
  discard = (): void => {
    this.#pending = {};
    this.#rebase(this.#saved);
  };

  async #saveAll(): Promise<void> {
    while (Object.keys(this.#pending).length > 0 && this.#conflicts.length === 0 && !this.#isSuperseded()) {
      const before = this.#pending;
      const sent = mapValues(before, (change) => this.#valueToSend(change));
      this.#pending = mapValues(before, (change) => ({ sent: change.mine, ...change }));
      this.backup.write(this.#pending);
      try {
        this.#confirm(sent, await this.source.save(sent as Partial<Shape>, this.#saved.etag));
      } catch (error) {
        this.#silences = isPassing(error) ? this.#silences + 1 : 0;
        const { code, current, etag } = problemOf(error);
        if (code === 'version-conflict' && etag !== this.#saved.etag) {
          this.#overtaken(before, { resource: current as Resource, etag: etag as string });
          continue;
        }
        if (!isPassing(error)) {
          this.#pending = mapValues(this.#pending, withoutDoubt);
          this.#rebase(this.#saved);
          if (!isSame(sent, this.#changes())) continue;
        }
        this.#failure = error;
        this.#changed();
        return;
      }
    }
  }

  /**
   * Nothing newer is sent while a save is unanswered, so that there is only ever one value in doubt. It is sent
   * again; and in case the value itself is what breaks the call, the one before it then asks where the server stands.
   */
  #valueToSend({ base, mine, sent }: PendingChange): unknown {
    if (sent === undefined) return mine;
    return this.#silences < 2 ? sent : base;
  }

  /** What was typed while the save was under way now builds on what the server made of it. */
  #confirm(sent: Fields, saved: Tagged<Resource>): void {
    const stored = this.source.fieldsOf(saved.resource);
    this.#pending = mapValues(this.#pending, (change, field) => {
      if (!(field in sent)) return change;
      const base = stored[field] ?? null;
      return {
        base,
        mine: isSame(change.mine, sent[field]) ? base : change.mine,
        version: saved.resource.version,
      };
    });
    this.#silences = 0;
    this.#failure = undefined;
    this.#rebase(saved);
  }

  /** This save did not go through, though one that was unanswered `before` it may have. */
  #overtaken(before: PendingChanges, latest: Tagged<Resource>): void {
    const wasSure = (field: string): boolean => before[field]?.sent === undefined;
    this.#pending = mapValues(this.#pending, (change, field) =>
      wasSure(field) ? withoutDoubt(change) : change,
    );
    this.#failure = undefined;
    this.#rebase(latest);
    if (this.view.state !== 'conflict' && Object.keys(before).every(wasSure)) this.tell('merged');
  }

  /** Puts the pending changes on top of `latest`, and notes those that do not fit. */
  #rebase(latest: Tagged<Resource>): void {
    const stored = this.source.fieldsOf(latest.resource);
    const pending: PendingChanges = {};
    this.#conflicts = [];
    for (const [field, earlier] of Object.entries(this.#pending)) {
      const theirs = stored[field] ?? null;
      const { change, conflicts } = rebaseChange(earlier, theirs, latest.resource.version) ?? {};
      if (change === undefined) continue;
      pending[field] = change;
      if (conflicts === true) this.#conflicts.push({ field, base: change.base, mine: change.mine, theirs });
    }
    this.#saved = latest;
    this.#pending = pending;
    if (Object.keys(pending).length === 0) this.#failure = undefined;
    this.#changed();
  }

  /** A closed session finishes saving, unless the item was opened again and that editor took over its changes. */
  #isSuperseded(): boolean {
    return !this.#isOpen && this.backup.isTakenOver;
  }

  #changed(): void {
    if (!this.#isSuperseded()) this.backup.write(this.#pending);
    this.view = this.#describe();
    clearTimeout(this.#timer);
    const delay = { unsaved: AUTOSAVE_MS, waiting: RETRY_MS }[this.view.state as string];
    if (delay !== undefined && this.#isOpen) this.#timer = setTimeout(() => void this.flush(), delay);
    for (const listener of this.#listeners) listener();
  }

  #changes(): Fields {
    return mapValues(this.#pending, ({ mine }) => mine);
  }

  #describe(): DraftView<Resource, Shape> {
    const fields = { ...this.source.fieldsOf(this.#saved.resource), ...this.#changes() };
    const problem = this.#failure === undefined ? undefined : problemOf(this.#failure);
    let state: DraftView<Resource, Shape>['state'] =
      Object.keys(this.#pending).length === 0 ? 'saved' : 'unsaved';
    if (this.#failure !== undefined) state = isPassing(this.#failure) ? 'waiting' : 'refused';
    if (this.#conflicts.length > 0) state = 'conflict';
    return { ...this.#saved, fields, state, problem, conflicts: this.#conflicts };
  }
}

function isPassing(error: unknown): boolean {
  return error instanceof ApiError && error.isPassing;
}

function mapValues<Value>(
  changes: PendingChanges,
  map: (change: PendingChange, field: string) => Value,
): Record<string, Value> {
  return Object.fromEntries(Object.entries(changes).map(([field, change]) => [field, map(change, field)]));
}
