import type { Work } from './work.js';

/** Runs `operation`, and returns its error if it throws. Then, or if `keep` is false, all it did is undone. */
export async function attempt(
  work: Work,
  keep: boolean,
  operation: () => Promise<void>,
): Promise<Error | undefined> {
  const [notices, site] = [work.notices.length, work.site];
  let failure: Error | undefined;
  await work.db.$executeRaw`SAVEPOINT attempt`;
  try {
    await operation();
  } catch (error) {
    failure = error as Error;
  }
  if (failure !== undefined || !keep) {
    await work.db.$executeRaw`ROLLBACK TO SAVEPOINT attempt`;
    work.notices.length = notices;
    work.site = site;
    work.forgetDesign();
  }
  await work.db.$executeRaw`RELEASE SAVEPOINT attempt`;
  return failure;
}
