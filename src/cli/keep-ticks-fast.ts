import { executionAsyncResource } from 'node:async_hooks';

const kept: object[] = [];

/**
 * Node's HTTP server calls process.nextTick several times for each request. If the garbage collector runs while no
 * tick is waiting, as it does during a long start, V8 forgets the shape of their records and from then on builds
 * each one the slow way. Holding on to one record prevents that, and saves about a tenth of a cached request.
 */
export function keepTicksFast(): void {
  process.nextTick(() => kept.push(executionAsyncResource()));
}
