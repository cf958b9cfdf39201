/** An import's report, for a terminal. */
import { type Import, type ImportedType, OUTCOMES } from '../../../transfer/import/import.schemas.js';
import { counted } from '../terminal.js';

type Problem = Import['problems'][number];

interface Asked {
  readonly publish?: boolean;
  readonly verbose?: boolean;
}

const NOUNS: Record<ImportedType, string> = {
  layout: 'layout',
  component: 'component',
  page: 'page',
  asset: 'stylesheet',
  file: 'file',
  menu: 'menu',
  redirect: 'redirect',
  string: 'string',
  theme: 'theme',
};
const HELD_BACK = { private: 'visitors had to sign in', error: 'it has an error' } as const;
const MOST_HELD_BACK = 10;

/** The option that answers a problem, by its code. */
const REMEDIES: Partial<Record<string, string>> = {
  'other-site': '--root FOLDER imports another of the sites that were found.',
  'master-not-found': '--root FOLDER or --master FILE says where a missing master is.',
  'guessed-master': '--master FILE chooses the master that was guessed.',
  'guessed-encoding': '--encoding NAME chooses the code page that was guessed.',
  'held-by-release': '--overtake publishes that work early.',
  'maybe-private':
    '--assume-public publishes the pages of which it cannot be told whether they were private.',
  'changed-since-import': '--overwrite replaces what people have changed.',
};

export function describeImport(report: Import, site: string, asked: Asked): string {
  const { problems, problemCounts } = report;
  const section = (title: string, severity: Problem['severity']): string[] => {
    const lines = problems.filter((problem) => problem.severity === severity).map(lineOf);
    const unlisted = problemCounts[severity] - lines.length;
    if (unlisted > 0) lines.push(`${unlisted.toLocaleString('en')} more are not listed.`);
    return lines.length === 0
      ? []
      : [`${title} (${problemCounts[severity].toLocaleString('en')}):`, ...lines];
  };
  return [
    [...found(report), ...counts(report)],
    heldBack(report, asked),
    section('Errors', 'error'),
    section('Warnings', 'warning'),
    asked.verbose === true ? section('Notes', 'info') : notesInShort(report),
    [outcome(report, site, asked), ...remedies(report)],
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

function found({ kind, name, root }: Import): string[] {
  if (kind === null) return [];
  const what = kind === 'html' ? 'HTML pages' : 'a Web Forms site';
  return [`Found ${what} in ${name}${root === '.' ? '' : `, with the root "${root ?? ''}"`}.`];
}

function counts(report: Import): string[] {
  return Object.entries(NOUNS).flatMap(([type, noun]) => {
    const tallies = OUTCOMES.flatMap((wanted) =>
      report.counts.filter((tally) => tally.type === type && tally.outcome === wanted),
    );
    const total = tallies.reduce((sum, { count }) => sum + count, 0);
    const parts = tallies.map((tally) => `${tally.count.toLocaleString('en')} ${tally.outcome}`);
    return total === 0 ? [] : `  ${counted(total, noun).padEnd(18)}${parts.join(', ')}`;
  });
}

function heldBack({ items }: Import, { verbose }: Asked): string[] {
  const lines = items.flatMap((item) =>
    item.heldBack === undefined ? [] : `  ${item.name}: ${item.reason ?? HELD_BACK[item.heldBack]}`,
  );
  if (lines.length === 0) return [];
  const shown = verbose === true ? lines : lines.slice(0, MOST_HELD_BACK);
  const rest = lines.length - shown.length;
  return [
    `Held back as drafts (${lines.length.toLocaleString('en')}):`,
    ...shown,
    ...(rest > 0 ? [`  and ${rest.toLocaleString('en')} more`] : []),
  ];
}

function lineOf({ file, line, message }: Problem): string {
  return file === '' ? message : `${file}${line === null ? '' : `:${line}`}: ${message}`;
}

function notesInShort({ problems, problemCounts }: Import): string[] {
  if (problemCounts.info === 0) return [];
  const byCode = new Map<string, number>();
  for (const { code, severity } of problems)
    if (severity === 'info') byCode.set(code, (byCode.get(code) ?? 0) + 1);
  const kinds = [...byCode].sort((a, b) => b[1] - a[1]).map(([code, count]) => `${count} ${code}`);
  return [`Notes (${problemCounts.info.toLocaleString('en')}), which --verbose lists: ${kinds.join(', ')}`];
}

function outcome(report: Import, site: string, { publish }: Asked): string {
  const { error, warning } = report.problemCounts;
  const problems = `${counted(error, 'error')} and ${counted(warning, 'warning')}`;
  if (report.status === 'failed') return 'Nothing was imported.';
  if (report.dryRun)
    return `The dry run found ${problems}, and changed nothing.\nTo import into the site "${site}", leave out --dry-run.`;
  if (report.release === null) return `The site "${site}" has all of this already, so nothing changed.`;
  if (report.releaseStatus === 'rolled-back')
    return `The import into the site "${site}" has been rolled back. Import again to publish it.`;
  if (report.published)
    return `Published on the site "${site}", with ${problems}.\nIf no server is running, "masterpage serve" shows it. To undo it, roll back its release in the admin.`;
  const next =
    publish === true
      ? 'Its release waits in the admin'
      : 'To make it live, add --publish, or publish its release in the admin';
  return `Saved as drafts on the site "${site}", with ${problems}.\n${next}, under Releases.`;
}

function remedies({ problems }: Import): string[] {
  const grave = problems.filter(({ severity }) => severity !== 'info');
  return [...new Set(grave.flatMap(({ code }) => REMEDIES[code] ?? []))];
}
