/** How the commands that work on a folder put things. Paths are from the working folder, so that editors can open them. */
import { join } from 'node:path';
import type { Conflict, FileProblem } from '../../../transfer/git/folder/errors.js';
import type { RemoteOptions } from '../remote.js';
import { counted } from '../terminal.js';

const MOST_SHOWN = 20;

const GIT_ADVICE: Readonly<Record<NonNullable<Conflict['git']>, string>> = {
  absent:
    'Another copy of this folder has pushed since. Git does not track this one, so only masterpage.lock could show that it builds on that push. In CI, push from a git clone, or keep the lock between pushes.',
  shallow:
    'This clone is too shallow to show that it builds on that push. If it does, run "git fetch --unshallow" and push again.',
  'lacks-commit': 'Another clone has pushed since. If its changes are in git, run "git pull" and push again.',
  'older-commit':
    'A later commit than this one has been pushed. Run "git pull". To go back to this version, revert in a new commit and push that.',
};

export function describeProblem(dir: string, { file, line, column, message, excerpt }: FileProblem): string {
  const place = file === undefined ? '' : `${[join(dir, file), line ?? [], column ?? []].flat().join(':')}: `;
  return place + message + (excerpt === undefined ? '' : `\n${indent(excerpt, 4)}`);
}

export function describeChange({ change, by, at, renamedTo }: Conflict): string {
  const what = {
    published: 'published',
    pushed: 'pushed',
    removed: 'deleted or unpublished',
    renamed: `renamed to "${renamedTo ?? ''}"`,
    draft: 'an unpublished draft',
  }[change];
  if (by === null) return 'changed on the server';
  return `${what} by ${by}${at === null ? '' : `, ${at.slice(0, 16).replace('T', ' ')} UTC`}`;
}

export function describeConflict(dir: string, conflict: Conflict): string {
  return `${join(dir, conflict.file)}: ${describeChange(conflict)}`;
}

export function adviseOn(dir: string, { url, site }: RemoteOptions, conflicts: readonly Conflict[]): string {
  const drafts = conflicts
    .filter(({ change }) => change === 'draft')
    .flatMap(({ file }) => ['--draft', file]);
  const target = [
    ...(url === undefined ? [] : ['--url', url]),
    ...(site === undefined ? [] : ['--site', site]),
  ];
  const words = ['masterpage', 'pull', ...(dir === '.' ? [] : [dir]), ...target, ...drafts];
  const command = words.map((word) => (word.includes(' ') ? `"${word}"` : word)).join(' ');
  const caveat = drafts.length > 0 ? '\nThe next push then publishes the unpublished work too.' : '';
  const causes = new Set(conflicts.map(({ git }) => git));
  const advice = [...causes].flatMap((cause) => (cause === undefined ? [] : GIT_ADVICE[cause]));
  return joinLines(advice, `To merge, keeping your edits, run: ${command}${caveat}`);
}

export function describeDrafts(dir: string, drafts: readonly Conflict[]): string {
  if (drafts.length === 0) return '';
  const lines = drafts.map((draft) => describeConflict(dir, draft));
  return `${counted(drafts.length, 'draft')} left out without --drafts:\n${listed(lines)}`;
}

/** The first few, indented, of a list that has `total` in all. */
export function listed(lines: readonly string[], total = lines.length): string {
  const rest = total > MOST_SHOWN ? [`and ${(total - MOST_SHOWN).toLocaleString('en')} more`] : [];
  return indent([...lines.slice(0, MOST_SHOWN), ...rest].join('\n'));
}

export function indent(text: string, width = 2): string {
  return text.replace(/^/gm, ' '.repeat(width));
}

export function joinLines(...parts: readonly (string | readonly string[])[]): string {
  return parts.flat().filter(Boolean).join('\n');
}
