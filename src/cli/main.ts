#!/usr/bin/env node
import { stopSignal } from './stop-signal.js';

// Signals are handled from the first moment, before the rest is loaded.
const stop = stopSignal();
const { runCli } = await import('./program.js');

process.exit(await runCli(process.argv.slice(2), stop));
