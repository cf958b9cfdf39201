import { setTimeout as delay } from 'node:timers/promises';
import type { Workspace } from '../../core/work/workspace.js';
import type { Call } from '../../platform/http/call.js';
import { Problem } from '../../platform/http/problem.js';
import { INTERRUPTED, readImport } from './import-log.js';

const POLL_MS = 400;

/** Waits for an import that an earlier call began, on any node. Throws its first error if it fails. */
export async function followImport(
  workspace: Workspace,
  call: Call,
  id: string,
  stop: AbortSignal,
): Promise<void> {
  while (!stop.aborted) {
    const { status, problems } = await workspace.read(call, (work) => readImport(work, id));
    if (status === 'done') return workspace.catchUp();
    if (status === 'failed') {
      const { code, message } = problems.find(({ severity }) => severity === 'error') ?? INTERRUPTED;
      throw Problem.inInput(code, message).with({ id, problems });
    }
    await delay(POLL_MS);
  }
  throw Problem.of('server-busy', 'This server is stopping. Send the call again.', { retryAfter: 5 });
}
