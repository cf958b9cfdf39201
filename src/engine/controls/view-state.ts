import type { Control } from './control.js';
import { maybeContextOf, Stage, STATE } from '../tree/control-state.js';

export type Json = string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json };

/** A type that survives JSON. Unlike Json, it also takes one that was declared as an interface. */
export type Storable<Value> = Value extends string | number | boolean | null
  ? Value
  : Value extends ((...args: never[]) => unknown) | bigint | symbol | undefined
    ? never
    : { readonly [Key in keyof Value]: Storable<Exclude<Value[Key], undefined>> | (Value[Key] & undefined) };

/** Values that come back with the next postback. They travel in the page, so keep them small. */
export interface ViewState {
  get(key: string): Json | undefined;
  set<Value>(key: string, value: Value & Storable<Value>): void;
  delete(key: string): void;
}

export type SavedValues = readonly (readonly [key: string, value: Json])[];

/** Keeps an application's keys apart from those of the control's own properties. */
const APPLICATION = '.';

/** What has been set on one control, in two layers: what every request sets anew, and what must be carried over. */
export class StateBag {
  readonly #initial = new Map<string, Json>();
  readonly #changed = new Map<string, Json>();

  constructor(private readonly control: Control) {}

  static of(control: Control): StateBag {
    return (control[STATE].bag ??= new StateBag(control));
  }

  get(key: string): Json | undefined {
    return this.#changed.has(key) ? this.#changed.get(key) : this.#initial.get(key);
  }

  keys(): Set<string> {
    return new Set([...this.#initial.keys(), ...this.#changed.keys()]);
  }

  /** `written` is what the markup gives. Init and data binding run on every request, so what they set is no change. */
  set(key: string, value: Json, written?: Json): void {
    const context = maybeContextOf(this.control);
    const isRecomputed = context?.phase === 'dataBinding' && !key.startsWith(APPLICATION);
    this.#changed.delete(key);
    if (context?.isTracking !== true || this.control[STATE].stage < Stage.initialised || isRecomputed) {
      this.#initial.set(key, value);
    } else if (
      typeof value === 'object' ||
      value !== (this.#initial.has(key) ? this.#initial.get(key) : written)
    ) {
      this.#changed.set(key, value);
      context.stateful.add(this.control);
    }
  }

  forget(key: string): void {
    this.#initial.delete(key);
    this.#changed.delete(key);
  }

  save(): SavedValues {
    return [...this.#changed];
  }

  restore(saved: SavedValues): void {
    for (const [key, value] of saved) this.#changed.set(key, value);
    maybeContextOf(this.control)?.stateful.add(this.control);
  }

  forApplication(): ViewState {
    return {
      get: (key) => this.get(APPLICATION + key),
      set: (key, value) => {
        this.set(APPLICATION + key, value as Json);
      },
      delete: (key) => {
        this.forget(APPLICATION + key);
      },
    };
  }
}
