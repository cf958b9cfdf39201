import { problemOf } from '../../app/api/client';
import { queryClient } from '../../app/api/queries';
import { exactTime } from '../../ui/When';

/** After a refusal for an old version, the next try must be made on what is there now. */
export async function refreshIfStale(error: unknown): Promise<never> {
  if (problemOf(error).code === 'version-conflict') await queryClient.invalidateQueries();
  throw error;
}

/** The server refuses a past time too, but names it in UTC. */
export function inFuture(time: string | null): string | null {
  if (time === null || Date.parse(time) > Date.now()) return time;
  throw new Error(`${exactTime(time)} has passed. Choose a later time.`);
}
