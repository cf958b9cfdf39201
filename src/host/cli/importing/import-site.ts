import { posix } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { z } from 'zod';
import { encodingNamed } from '../../../platform/text/decode-text.js';
import type { Import, Progress, StartImport } from '../../../transfer/import/import.schemas.js';
import type { Context } from '../command.js';
import { CommandError, EXIT, type ExitCode } from '../exit-codes.js';
import { Refusal, type Remote, type RemoteOptions, withRemote } from '../remote.js';
import { describeImport } from './describe-import.js';
import { findSource } from './site-source.js';

export type ImportOptions = RemoteOptions & z.output<typeof StartImport> & { readonly verbose?: boolean };

const POLL_MS = 250;
/** A proxy may drop a call or two while the import goes on. */
const MOST_MISSED_POLLS = 8;
const LONGEST_NAME = 150;
/** No change to the input would help with these. */
const SERVER_FAULTS = ['internal-error', 'interrupted', 'server-busy'];

const STEPS: Record<Progress['step'], string> = {
  waiting: 'Waiting for its turn',
  reading: 'Reading',
  converting: 'Converting',
  storing: 'Storing files',
  saving: 'Saving',
  publishing: 'Checking the release',
  finished: 'Finishing',
};

export async function importSite(context: Context, path: string, options: ImportOptions): Promise<ExitCode> {
  const { publish, dryRun, strict, overwrite, overtake, assumePublic, master, encoding } = options;
  if (encoding !== undefined && encodingNamed(encoding) === undefined)
    throw new CommandError(
      `There is no encoding "${encoding}". Name one such as windows-1251, gbk or shift_jis.`,
      EXIT.usage,
    );
  const source = await findSource(context, path);
  const root = options.root === undefined ? undefined : rootInArchive(source.top, options.root);
  const name = source.name.slice(0, LONGEST_NAME).toWellFormed().trim() || undefined;
  const choices = { publish, dryRun, strict, overwrite, overtake, assumePublic, master, encoding };
  const query = { ...choices, root, name, wait: false };

  return withRemote(context, { ...options, create: true }, async (remote) => {
    const file = { type: 'application/zip', body: source.open() };
    const started = await remote.call<Import>('POST', '/imports', { query, file }).catch((error: unknown) => {
      const isInput = error instanceof Refusal && error.code === 'invalid-archive';
      throw isInput ? new CommandError(error.message, EXIT.broken, error.details) : error;
    });
    const report = withLocalRoots(await follow(context, remote, started), source.top);
    context.terminal.result(report, describeImport(report, remote.site, options));
    if (report.problems.some(({ code }) => SERVER_FAULTS.includes(code))) return EXIT.failed;
    return report.problemCounts.error > 0 ? EXIT.broken : EXIT.done;
  });
}

async function follow({ terminal, stop }: Context, remote: Remote, started: Import): Promise<Import> {
  let [latest, missed] = [started, 0];
  while (latest.status === 'running') {
    const { step, done, total } = latest.progress;
    terminal.progress(STEPS[step], ...(total === 0 ? [] : [done, total]));
    try {
      await delay(POLL_MS * (1 + missed), undefined, { signal: stop });
      [latest, missed] = [await remote.call<Import>('GET', `/imports/${started.id}`), 0];
    } catch (error) {
      if (!stop.aborted && ++missed <= MOST_MISSED_POLLS) continue;
      terminal.note('A server that is still running goes on with the import. Its admin has it under Import.');
      throw error;
    }
  }
  return latest;
}

/** These problems' messages name folders of the archive. */
const ABOUT_ROOTS = ['other-site', 'invalid-archive'];

/** The server names folders from the top of the archive, and the user from the folder that they gave. */
function rootInArchive(top: string, root: string): string {
  const path = posix.join('.', top, root.replaceAll('\\', '/')).replace(/\/$/, '');
  if (path.split('/')[0] !== '..') return path === '.' ? '' : path;
  throw new CommandError(
    `The root "${root}" lies outside what is imported. Import a folder that holds it.`,
    EXIT.usage,
  );
}

function withLocalRoots(report: Import, top: string): Import {
  const local = (root: string): string => posix.relative(`/${top}`, `/${root}`) || '.';
  const reword = (message: string): string =>
    message.replace(/"([^"]*)"/g, (_, root: string) => `"${local(root)}"`);
  const problems = report.problems.map((problem) =>
    ABOUT_ROOTS.includes(problem.code) ? { ...problem, message: reword(problem.message) } : problem,
  );
  const root = report.root === null ? null : local(report.root);
  return { ...report, root, roots: report.roots.map(local), problems };
}
