import type { Impact, PageFinding } from '../../../changes/impact/impact.schemas.js';
import type { PushResult } from '../server/push.schemas.js';
import type { FileProblem } from './errors.js';
import type { Files } from './folder.js';
import { locateProblems } from './refusals.js';
import type { Server } from './server.js';

const MOST_LISTED = 1_000;
const UNPLACED = 'content-would-be-unplaced';

export interface PageReport {
  readonly path: string;
  readonly causes: readonly FileProblem[];
}

export interface ImpactReport {
  /** Stored pages and routes, as are the other counts. The lists hold the first thousand. */
  affectedPages: number;
  brokenPages: number;
  /** Those that fail already, or lose only content that may go out of view. They do not fail a dry run. */
  toleratedPages: number;
  affected: string[];
  broken: PageReport[];
  tolerated: PageReport[];
  /** Why the push would be refused. */
  problems: FileProblem[];
}

/** What a page suffers, and whether that fails the run. */
type Cause = FileProblem & { readonly counts: boolean };

export async function reportImpact(
  { run, refusal }: Pick<PushResult, 'run' | 'refusal'>,
  folder: Files,
  server: Server,
  allowUnplaced: boolean,
): Promise<ImpactReport> {
  const report: ImpactReport = {
    ...{ affectedPages: 0, brokenPages: 0, toleratedPages: 0, affected: [], broken: [], tolerated: [] },
    problems: refusal === null ? [] : locateProblems(refusal, folder),
  };
  if (run === null) return report;
  const add = (path: string, causes: readonly Cause[]): void => {
    if (causes.length === 0) return;
    const verdict = causes.some(({ counts }) => counts) ? 'broken' : 'tolerated';
    if (report[`${verdict}Pages`]++ < MOST_LISTED)
      report[verdict].push({ path, causes: causes.map((cause) => ({ ...cause, counts: undefined })) });
  };

  for await (const { affectedPages, items, routes, templates } of server.impact(run, {
    limit: MOST_LISTED,
  })) {
    report.affectedPages = affectedPages;
    report.affected = [...routes, ...items].map(({ path }) => path).slice(0, MOST_LISTED);
    for (const route of routes) add(route.path, causesOfRoute(route, allowUnplaced));
    // A refusal stops at the first fault, and the trials go on.
    const errors = templates.flatMap(({ error }) =>
      error === null || refusal === null ? [] : locateProblems(error, folder),
    );
    report.problems = distinct([...report.problems, ...errors]);
    break;
  }
  for await (const { items } of server.impact(run, { only: 'broken', limit: MOST_LISTED }))
    for (const page of items) add(page.path, causesOfPage(page, folder, allowUnplaced));
  return report;
}

function causesOfPage({ errors, unplaced }: PageFinding, folder: Files, allowUnplaced: boolean): Cause[] {
  const faults = errors.flatMap(({ state, existing, problem }) =>
    locateProblems(problem, folder).map((cause) => ({
      ...cause,
      message: cause.message + (existing ? ' It fails already.' : ''),
      state,
      counts: !existing && !(allowUnplaced && cause.code === UNPLACED),
    })),
  );
  const stranded = unplaced.map(({ placeholder }) => lostPlace(placeholder, allowUnplaced));
  return [...distinct(faults), ...stranded];
}

function causesOfRoute(
  { unplaced, gone, failing }: Impact['routes'][number],
  allowUnplaced: boolean,
): Cause[] {
  const about = (fate: string) => (item: { type: string; name: string }) => ({
    code: 'would-break-layouts',
    message: `Its ${item.type} "${item.name}" would ${fate}.`,
    counts: true,
  });
  return [
    ...gone.map(about('be deleted')),
    ...failing.map(about('fail')),
    ...unplaced.map((placeholder) => lostPlace(placeholder, allowUnplaced)),
  ];
}

function lostPlace(placeholder: string | null, allowUnplaced: boolean): Cause {
  const message = `Its content${placeholder === null ? '' : ` in "${placeholder}"`} would have no placeholder.`;
  return { code: UNPLACED, message, counts: !allowUnplaced };
}

function distinct<Problem extends FileProblem>(problems: readonly Problem[]): Problem[] {
  const keyOf = ({ file, line, message }: Problem): string => JSON.stringify([file, line, message]);
  return problems.filter(
    (problem, index) => problems.findIndex((one) => keyOf(one) === keyOf(problem)) === index,
  );
}
