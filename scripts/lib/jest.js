import { buildExample, PRODUCT, setUp } from './setup.js';
import { LONG_RUN_FLAGS, runTool } from './tools.js';

const NODE_FLAGS = '--experimental-vm-modules --disable-warning=ExperimentalWarning';

/** Builds what is stale, then runs jest and returns its exit code. */
export async function runJest(args, env) {
  await setUp([...PRODUCT, buildExample]);
  return runTool('jest', args, {
    flags: LONG_RUN_FLAGS,
    env: { ...env, NODE_ENV: 'test', NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} ${NODE_FLAGS}` },
  });
}
