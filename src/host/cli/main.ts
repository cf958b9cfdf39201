import { guardOutput, stopSignal } from './own-process.js';

// Signals are handled from the first moment, before the rest is loaded.
const stop = stopSignal();
const flush = guardOutput();
const { runCli } = await import('./program.js');

process.exit(await flush(await runCli(process.argv.slice(2), stop)));
