import { executionAsyncResource } from 'node:async_hooks';
import { setFlagsFromString } from 'node:v8';

const kept: object[] = [];

/** For a process of the server's own, before it has loaded much. A host application's process is not ours to tune. */
export function tuneRuntime(): void {
  // On a machine with much memory V8 lets the heap reach four times what is in use before it collects.
  setFlagsFromString('--heap-growing-percent=50');
  // Optimising Prisma's query compiler, which is WebAssembly, takes 70 MB that never come back. No visitor waits on it.
  setFlagsFromString('--no-wasm-tier-up --no-wasm-dynamic-tiering');

  // Node's HTTP server calls nextTick several times for each request. If a collection comes while no tick waits, as
  // in a long start, V8 forgets the shape of their records and from then on builds each the slow way. One that is
  // held on to prevents that, and saves a tenth of a cached request.
  process.nextTick(() => kept.push(executionAsyncResource()));
}
