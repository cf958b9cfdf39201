import { codeOf, messageOf } from '../../platform/database/startup-error.js';
import { EXIT, type ExitCode } from './exit-codes.js';

/** A reader that has seen enough, such as `head`, or a terminal that has been closed. Neither is a failure. */
const READER_GONE = ['EPIPE', 'EIO'];

/**
 * Keeps a failed write from ending the process in the middle of its work. The function that it returns waits until a
 * slow pipe has taken everything, and turns success into failure if the result was lost, as on a full disk.
 */
export function guardOutput(): (exitCode: ExitCode) => Promise<ExitCode> {
  let lost: unknown;
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error: unknown) => {
    if (!READER_GONE.includes(codeOf(error) ?? '')) lost ??= error;
  });
  return async (exitCode) => {
    await new Promise((resolve) => process.stdout.write('', resolve));
    if (lost === undefined || exitCode !== EXIT.done) return exitCode;
    process.stderr.write(`Error: Cannot write to standard output (${messageOf(lost)}).\n`);
    return EXIT.failed;
  };
}
