import type { Blobs } from '../../content/media/storage/blobs.js';
import type { Workspace } from '../../core/work/workspace.js';
import type { Call } from '../../platform/http/call.js';
import type { Report } from './conversion/report.js';
import type { Findings } from './import-log.js';
import type { ImportedItem, ImportedType, Outcome, Progress, StartImport } from './import.schemas.js';

/** One import under way. */
export interface Job {
  readonly id: string;
  readonly call: Call;
  readonly options: StartImport;
  readonly report: Report;
  readonly workspace: Workspace;
  readonly blobs: Blobs;
  readonly findings: Findings;
  /** Throws once the server is stopping. */
  progress(step: Progress['step'], done?: number, total?: number): void;
}

export function count(job: Job, type: ImportedType, outcome: Outcome): void {
  const { counts } = job.findings;
  const tally = counts.find((one) => one.type === type && one.outcome === outcome);
  if (tally === undefined) counts.push({ type, outcome, count: 1 });
  else tally.count++;
}

export function list(job: Job, item: ImportedItem): void {
  count(job, item.type, item.outcome);
  job.findings.items.push(
    job.options.dryRun === true && item.outcome === 'created' ? { ...item, id: null } : item,
  );
}
