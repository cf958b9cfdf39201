import {
  analyseTemplate,
  layoutTagsOf,
  renameInSource,
  renameReads,
  translatableTextsOf,
} from '../../engine/index.js';
import { JobThread } from '../../platform/threads/job-thread.js';
import { giveWay } from '../../platform/threads/turns.js';
import { areApart, mergeContents } from '../blocks/merge-contents.js';
import { referencesInSource, referencesInText } from '../references/references.js';

/** Reading the densest source of this length takes about 40 ms, and a usual one 2. */
export const SHORT_SOURCE = 16_000;

/** All that reads a template's source from end to end. */
const SOURCE_JOBS = {
  analyseTemplate,
  areApart,
  layoutTagsOf,
  mergeContents,
  referencesInSource,
  referencesInText,
  renameInSource,
  renameReads,
  translatableTextsOf,
};

type Jobs = typeof SOURCE_JOBS;

export interface SourceJob {
  readonly name: keyof Jobs;
  readonly args: readonly unknown[];
}

const thread = new JobThread<SourceJob, unknown>('core/templates/source.worker.js');

export function doSourceJob({ name, args }: SourceJob): unknown {
  return Reflect.apply(SOURCE_JOBS[name], undefined, args);
}

/** Reads a source without holding up visitors: a long one on another thread. */
export async function readSource<Name extends keyof Jobs>(
  name: Name,
  ...args: Parameters<Jobs[Name]>
): Promise<ReturnType<Jobs[Name]>> {
  const [job, start] = [{ name, args }, performance.now()];
  const result = args[0].length <= SHORT_SOURCE ? doSourceJob(job) : await thread.run(job);
  await giveWay(start);
  return result as ReturnType<Jobs[Name]>;
}
