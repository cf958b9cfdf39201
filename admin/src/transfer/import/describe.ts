import type { Schemas } from '../../app/api/client';
import type { Tone } from '../../ui/Pill';
import { capitalised, count } from '../../ui/words';

export type Import = Schemas['Import'];
export type ImportSummary = Schemas['ImportSummary'];
export type Problem = Schemas['ImportProblem'];
export type Item = Schemas['ImportedItem'];
export type Severity = Problem['severity'];

export const SEVERITIES = {
  error: { tone: 'bad', noun: 'error' },
  warning: { tone: 'warning', noun: 'warning' },
  info: { tone: 'plain', noun: 'note' },
} as const;

export const STEPS: Record<Import['progress']['step'], string> = {
  waiting: 'Waiting for its turn',
  reading: 'Reading the files',
  converting: 'Converting',
  storing: 'Storing images and other files',
  saving: 'Saving',
  publishing: 'Checking the release',
  finished: 'Finishing',
};

/** For the codes that do not read well as they are. */
const TITLES: Partial<Record<string, string>> = {
  'changed-since-import': 'Changed since the last import',
  'data-control': 'Controls that showed data',
  'dead-link': 'Links that lead nowhere',
  'event-handler': 'Event handlers',
  'filled-by-code': 'Filled in by code',
  'hidden-by-code': 'Hidden from visitors by code',
  'left-out': 'Files left out',
  'master-has-errors': 'Masters with errors',
  'maybe-private': 'Pages that may have been behind a sign-in',
  'missing-file': 'Missing files',
  'not-in-import': 'Only in an earlier import',
  'other-site': 'More than one site',
  'path-taken': 'Addresses that are taken',
  'private-file': 'Files behind a sign-in',
  'private-page': 'Pages behind a sign-in',
  'site-setting': 'Settings from web.config',
  'unsafe-entry': 'Refused files',
  'unsupported-control': 'Unsupported controls',
};

export function titleOf(code: string): string {
  return TITLES[code] ?? capitalised(code.replaceAll('-', ' '));
}

const STANDINGS: Record<NonNullable<ImportSummary['releaseStatus']>, [Tone, string]> = {
  draft: ['warning', 'Saved as drafts'],
  scheduled: ['notice', 'Scheduled'],
  failed: ['bad', 'Did not go live'],
  published: ['good', 'Published'],
  'rolled-back': ['plain', 'Rolled back'],
  cancelled: ['plain', 'Cancelled'],
};

export function standingOf({ status, dryRun, releaseStatus }: ImportSummary): [Tone, string] {
  if (status === 'running') return ['notice', dryRun ? 'Dry run under way' : 'Under way'];
  if (status === 'failed') return ['bad', dryRun ? 'Dry run failed' : 'Failed'];
  if (dryRun) return ['plain', 'Dry run'];
  return releaseStatus === null ? ['plain', 'No changes'] : STANDINGS[releaseStatus];
}

/** "2 errors, 14 warnings" */
export function problemsText({ problemCounts: { error, warning } }: ImportSummary): string {
  const parts = [error > 0 && count(error, 'error'), warning > 0 && count(warning, 'warning')];
  return parts.filter(Boolean).join(', ') || 'No errors or warnings';
}
