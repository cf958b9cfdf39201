/** The state of one visit through a site's code: what it remembers, what led where it is, and what it has found. */
import { IMPORT_LIMITS } from '../../conversion/limits.js';
import type { Place, Privacy } from '../../conversion/report.js';
import { FAILURE, type Refusal } from './refusals.js';
import { TooComplex } from './tokens.js';
import { dependingOn, either, type Origin, originOf, PERSONAL, PLAIN, type Value } from './values.js';

export interface Circumstances {
  /** Of the tests that led here. */
  readonly origin: Origin;
  /** One of those tests had no known outcome. */
  readonly isInDoubt: boolean;
  /** A new visitor does not come here, and those who have signed in may. */
  readonly isForMembers: boolean;
  /** What is thrown here is caught. */
  readonly isInTry: boolean;
}

/** What one way through a branch has changed. */
export type Changes = ReadonlyMap<string, Value>;

export class VisitState {
  now: Circumstances = { origin: PLAIN, isInDoubt: false, isForMembers: false, isInTry: false };
  place: Place = { file: '' };
  /** The first, or the first that is certain. */
  guard: Privacy | undefined;
  /** How often the visitor was sent elsewhere by what is no guard. */
  departures = 0;
  /** How often code with no source was given something personal. */
  handovers = 0;
  hasSignedOut = false;
  steps = 0;
  /** Where each control was last shown or hidden, by its key. */
  readonly hiddenAt = new Map<string, Place>();
  readonly #first = new Map<string, Value>();
  /** The innermost last. */
  readonly #layers = [this.#first];

  /** `page` is the file that was asked for. */
  constructor(readonly page: string) {}

  step(): void {
    if (++this.steps > IMPORT_LIMITS.codeSteps) throw new TooComplex();
  }

  read(key: string): Value | undefined {
    let value: Value | undefined;
    for (let index = this.#layers.length - 1; index >= 0 && value === undefined; index--)
      value = this.#layers[index]?.get(key);
    return value;
  }

  /** `usual` gives the value that it has had from the start. */
  readOr(key: string, usual: () => Value): Value {
    const value = this.read(key) ?? usual();
    if (this.read(key) === undefined) this.#first.set(key, value);
    return value;
  }

  write(key: string, value: Value): void {
    this.#layers.at(-1)?.set(key, value);
  }

  under<Result>(change: Partial<Circumstances>, run: () => Result): Result {
    const before = this.now;
    this.goOnUnder(change);
    try {
      return run();
    } finally {
      this.now = before;
    }
  }

  /** Until the enclosing `under` ends. */
  goOnUnder(change: Partial<Circumstances>): void {
    this.now = { ...this.now, ...change, origin: originOf(this.now, { origin: change.origin ?? PLAIN }) };
  }

  /** Runs something and leaves the memory as it was. */
  aside<Result>(change: Partial<Circumstances>, run: () => Result): [Result, Changes] {
    const changes = new Map<string, Value>();
    this.#layers.push(changes);
    try {
      return [this.under(change, run), changes];
    } finally {
      this.#layers.pop();
    }
  }

  /** For the variables of a call that has ended. */
  forget(keys: readonly string[]): void {
    for (const key of keys) this.#layers.at(-1)?.delete(key);
  }

  /** Takes in two ways, of which a test of that origin chose one. */
  merge(one: Changes, other: Changes, origin: Origin): void {
    for (const key of new Set([...one.keys(), ...other.keys()])) {
      const [first, second = first] = [one, other].flatMap((way) => way.get(key) ?? this.read(key) ?? []);
      if (first !== undefined && second !== undefined) this.write(key, either(first, second, origin));
    }
  }

  /** What would have changed for a signed-in visitor depends on who the visitor is, though it stays as it is. */
  markPersonal(changes: Changes): void {
    for (const key of changes.keys()) {
      const value = this.read(key);
      if (value !== undefined) this.write(key, dependingOn(PERSONAL, value));
    }
  }

  /** It is a guard if who the visitor is led to it, or if it is plainly about signing in. */
  refuse(refusal: Refusal | undefined, origin: Origin = PLAIN): void {
    if (refusal === undefined) return;
    const isPersonal = originOf(this.now, { origin }) === PERSONAL;
    const isGuard = (isPersonal || refusal.isAboutAccess) && (isPersonal || !this.hasSignedOut);
    if (!isGuard || this.now.isForMembers) this.departures++;
    else if (refusal === FAILURE) this.note(refusal.effect, false);
    else if (this.now.isInDoubt)
      this.note('may turn visitors away, by a test whose outcome cannot be told', false);
    else this.note(`${refusal.effect} a new visitor`, true);
  }

  /** `what` is such as "adds the module X". */
  noteMissingSource(what: string, place?: Place): void {
    this.note(`${what}, which may check the visitor and whose source is not among the files`, false, place);
  }

  note(finding: string, isCertain: boolean, place = this.place): void {
    const isBetter = this.guard === undefined || (isCertain && !this.guard.isCertain);
    if (isBetter && !this.now.isForMembers) this.guard = { place, finding, isCertain };
  }
}
