#!/usr/bin/env node
import { stopSignal } from './stop-signal.js';

// Signals are handled from the first moment, before the rest is loaded.
const stop = stopSignal();
const { runCli } = await import('./program.js');

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', () => undefined);
const exitCode = await runCli(process.argv.slice(2), stop);
// Exiting would cut off what a slow pipe has not taken yet.
await new Promise((resolve) => process.stdout.write('', resolve));
process.exit(exitCode);
