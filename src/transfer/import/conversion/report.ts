import { firstFrom } from './lists.js';

export const SEVERITIES = ['error', 'warning', 'info'] as const;

/** An error keeps something from being imported or published. A warning is a difference that visitors may notice. */
export interface ImportProblem {
  readonly code: string;
  readonly severity: (typeof SEVERITIES)[number];
  /** From the site's root. Empty for what concerns the whole import. */
  readonly file: string;
  readonly line: number | null;
  /** What is wrong, and what to do. */
  readonly message: string;
}

export interface Place {
  readonly file: string;
  readonly line?: number | null | undefined;
}

/** Collects problems, each once. */
export class Report {
  readonly #problems = new Map<string, ImportProblem>();
  readonly #filesWithErrors = new Set<string>();

  error(code: string, place: Place, message: string): void {
    this.add('error', code, place, message);
  }

  warn(code: string, place: Place, message: string): void {
    this.add('warning', code, place, message);
  }

  inform(code: string, place: Place, message: string): void {
    this.add('info', code, place, message);
  }

  add(severity: ImportProblem['severity'], code: string, { file, line = null }: Place, text: string): void {
    const message = text.replaceAll('\0', '').toWellFormed();
    if (severity === 'error') this.#filesWithErrors.add(file);
    this.#problems.set([code, file, line, message].join('\n'), { code, severity, file, line, message });
  }

  include(other: Report): void {
    for (const problem of other.#problems.values())
      this.add(problem.severity, problem.code, problem, problem.message);
  }

  get hasErrors(): boolean {
    return this.#filesWithErrors.size > 0;
  }

  hasErrorIn(file: string): boolean {
    return this.#filesWithErrors.has(file);
  }

  /** The gravest first, and then by file and line. */
  list(): ImportProblem[] {
    return [...this.#problems.values()].sort(
      (a, b) =>
        SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
        Number(a.file > b.file) - Number(a.file < b.file) ||
        (a.line ?? 0) - (b.line ?? 0),
    );
  }
}

/** Source text on one short line, for a message. */
export function excerpt(text: string, most = 80): string {
  const line = text
    .slice(0, 4 * most)
    .replace(/\s+/g, ' ')
    .trim();
  return line.length > most ? `${line.slice(0, most - 1)}…` : line;
}

/** Turns offsets in a text into line numbers, from 1. */
export function lineFinder(text: string): (offset: number) => number {
  let starts: { start: number }[] | undefined;
  return (offset) => {
    starts ??= Array.from(text.matchAll(/\n/g), ({ index }) => ({ start: index }));
    return firstFrom(starts, offset) + 1;
  };
}

/** Why a page was not for everyone. */

export interface Privacy {
  readonly place: Place;
  /** What is there does, as the rest of a sentence that begins with the place. */
  readonly finding: string;
  /** False where it cannot be told whether a new visitor got by. */
  readonly isCertain: boolean;
}

/** To follow a colon. */
export function reasonFor({ place: { file, line }, finding, isCertain }: Privacy): string {
  const verdict = `visitors ${isCertain ? 'had' : 'may have had'} to sign in`;
  return `${verdict}. ${file}${typeof line === 'number' ? `, line ${line},` : ''} ${finding}.`;
}

export function reportPrivatePage(report: Report, file: string, privacy: Privacy): void {
  const place = privacy.place.file === file ? privacy.place : { file };
  const reason = `It is not published: ${reasonFor(privacy)}`;
  if (privacy.isCertain)
    report.inform('private-page', place, `${reason} Publishing it shows it to everyone.`);
  else report.warn('maybe-private', place, `${reason} If it was for everyone, publish it.`);
}
