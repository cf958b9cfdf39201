import { AsyncLocalStorage } from 'node:async_hooks';
import { createRequire } from 'node:module';
import { runInContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

/** A test cannot replace these, though it can spy on their members. `Date` is left out for fake timers. */
const BUILT_INS =
  'Array, BigInt, Boolean, Buffer, Error, Function, JSON, Map, Math, Number, Object, Promise, Reflect, RegExp, ' +
  'Set, String, Symbol, Uint8Array, WeakMap, WeakSet, isNaN, parseInt';
const NODE_STACK_DEPTH = 10;

/**
 * Jest makes an AsyncLocalStorage for each file and leaves it on. Before Node 24 each one that is on slows every
 * promise in the process, sevenfold by a worker's last files. One that is turned off comes on again when next used.
 */
const storages = new Set();
const { run } = AsyncLocalStorage.prototype;
AsyncLocalStorage.prototype.run = function (...args) {
  storages.add(this);
  return run.apply(this, args);
};

/** Tests make hundreds of accounts, so servers in this process hash cheaply. Those in their own process do not. */
const argon2 = createRequire(import.meta.url)('argon2');
const { hash } = argon2;
argon2.hash = (password, options) => hash(password, { ...options, memoryCost: 1024, timeCost: 1 });

export default class ServerEnvironment extends TestEnvironment {
  async setup() {
    await super.setup();
    // Node loads these once for each worker. Jest would load them anew for each file.
    this.global.loadNatively = (specifier) => import(specifier);
    this.global.loadServer = () => import('../../dist/host/mount/server.js');
    // Reading a global of a VM context takes sixty times as long as reading a constant.
    runInContext(`const { ${BUILT_INS} } = globalThis;`, this.getVmContext());
    // Jest raises the depth for the server too. The stacks of tests have a limit of their own.
    Error.stackTraceLimit = NODE_STACK_DEPTH;
  }

  async teardown() {
    for (const storage of storages) storage.disable();
    storages.clear();
    await super.teardown();
  }
}
