import type { Tagged } from './client';
import { queryClient } from './queries';

/** A list gives no ETags, so an item is read again, and held against the version that was shown. */
export async function ifStillShown<Resource extends { version: number }>(
  noun: string,
  shown: Resource,
  reading: Promise<Tagged<Resource>>,
): Promise<Tagged<Resource>> {
  const current = await reading;
  if (current.resource.version === shown.version) return current;
  await queryClient.invalidateQueries();
  throw new Error(`Someone changed this ${noun} meanwhile. Cancel to see how it is now.`);
}
