import type { Tagged } from './client';
import { queryClient } from './queries';

interface VersionParams<Path> {
  path: Path;
  header: { 'If-Match': string };
}

/** The parameters of a write to this version of an item. */
export function versionOf({ resource: { id }, etag }: Tagged<{ id: string }>): VersionParams<{ id: string }> {
  return { path: { id }, header: { 'If-Match': etag } };
}

/** The same, for the routes that take a name or an id. */
export function namedVersionOf(name: string, etag: string): VersionParams<{ name: string }> {
  return { path: { name }, header: { 'If-Match': etag } };
}

/** For an item of a list, which gives no ETags: it is read again, and held against the version that was shown. */
export async function shownVersionOf<Resource extends { id: string; version: number }>(
  noun: string,
  shown: Resource,
  reading: Promise<Tagged<Resource>>,
  advice = 'Cancel to see how it is now.',
): Promise<VersionParams<{ id: string }>> {
  const current = await reading;
  if (current.resource.version === shown.version) return versionOf(current);
  await queryClient.invalidateQueries();
  throw new Error(`Someone changed this ${noun} meanwhile. ${advice}`);
}
