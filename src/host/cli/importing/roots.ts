/** The server names folders from the top of the archive, and the user from the folder that they gave. */
import { posix } from 'node:path';
import type { Import } from '../../../transfer/import/import.schemas.js';
import { CommandError, EXIT } from '../exit-codes.js';

/** These problems' messages name folders of the archive. */
const ABOUT_ROOTS = ['other-site', 'invalid-archive'];

export function rootInArchive(top: string, root: string): string {
  const path = posix.join('.', top, root.replaceAll('\\', '/')).replace(/\/$/, '');
  if (path.split('/')[0] !== '..') return path === '.' ? '' : path;
  throw new CommandError(
    `The root "${root}" lies outside what is imported. Import a folder that holds it.`,
    EXIT.usage,
  );
}

export function withLocalRoots(report: Import, top: string): Import {
  const local = (root: string): string => posix.relative(`/${top}`, `/${root}`) || '.';
  return {
    ...report,
    root: report.root === null ? null : local(report.root),
    roots: report.roots.map(local),
    problems: report.problems.map((problem) =>
      ABOUT_ROOTS.includes(problem.code)
        ? {
            ...problem,
            message: problem.message.replace(/"([^"]*)"/g, (_, root: string) => `"${local(root)}"`),
          }
        : problem,
    ),
  };
}
