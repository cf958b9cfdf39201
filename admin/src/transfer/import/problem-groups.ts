import { SEVERITIES, type Import, type Item, type Problem, type Severity, titleOf } from './describe';

export interface ProblemGroup {
  readonly key: string;
  readonly title: string;
  /** Of its gravest problem. */
  readonly severity: Severity;
  readonly problems: Problem[];
}

export interface Filter {
  readonly severity: Severity | undefined;
  /** Part of a file's path, or of a message. */
  readonly search: string;
  readonly byFile: boolean;
}

/** The gravest first, and of those the largest. */
export function groupsOf(problems: readonly Problem[], { severity, search, byFile }: Filter): ProblemGroup[] {
  const wanted = search.trim().toLowerCase();
  const groups = new Map<string, ProblemGroup>();
  for (const problem of problems) {
    const { code, file, message } = problem;
    if (severity !== undefined && problem.severity !== severity) continue;
    if (wanted !== '' && !`${file}\n${message}`.toLowerCase().includes(wanted)) continue;
    const key = byFile ? file : `${problem.severity} ${code}`;
    const title = byFile ? file || 'The import as a whole' : titleOf(code);
    // The server lists the gravest first.
    const group = groups.get(key) ?? { key, title, severity: problem.severity, problems: [] };
    groups.set(key, group);
    group.problems.push(problem);
  }
  const rank = (group: ProblemGroup): number => Object.keys(SEVERITIES).indexOf(group.severity);
  return [...groups.values()].sort((a, b) => rank(a) - rank(b) || b.problems.length - a.problems.length);
}

/** What each file became, if that exists. A proposed layout names one of its pages as its file, and gives way to it. */
export function itemsByFile({ items }: Import): Map<string, Item> {
  const byFile = new Map<string, Item>();
  for (const item of items)
    if (item.id !== null && (item.type === 'page' || !byFile.has(item.file))) byFile.set(item.file, item);
  return byFile;
}
