import { LifecycleError } from './errors.js';

/** Work that is either finished, or will be. A render makes no promise until some hook returns one. */
export type Pending = Promise<void> | undefined;

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** Each step starts when the one before has finished. */
export function inOrder<Item>(items: Iterator<Item>, step: (item: Item) => Pending): Pending {
  for (let next = items.next(); next.done !== true; next = items.next()) {
    const pending = step(next.value);
    if (pending !== undefined) return pending.then(() => inOrder(items, step));
  }
  return undefined;
}

/** Runs a generator as if its `yield` were an `await` that costs nothing when there is nothing to wait for. */
export function drive<Result>(
  steps: Generator<Pending, Result, undefined>,
  resume = (): IteratorResult<Pending, Result> => steps.next(),
): Result | Promise<Result> {
  let step = resume();
  while (step.done !== true && step.value === undefined) step = steps.next();
  if (step.done === true) return step.value;
  return (step.value as Promise<void>).then(
    () => drive(steps),
    (error: unknown) => drive(steps, () => steps.throw(error)),
  );
}

/** For a callback whose work must be done when it returns. Left alone, its failure would end the process. */
export function refuseAsync(result: unknown, callback: string): void {
  if (!isPromise(result)) return;
  result.then(undefined, () => undefined);
  throw new LifecycleError(
    `${callback} cannot be async. Wait for what it needs in an earlier hook, such as onPreInit, onInit or onDataBinding.`,
  );
}
