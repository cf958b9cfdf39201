import type { Schemas, Tagged } from '../api/client';

/** Addresses a release at the version that was read. */
export function paramsOf({ resource, etag }: Tagged<Schemas['Release']>): {
  path: { id: string };
  header: { 'If-Match': string };
} {
  return { path: { id: resource.id }, header: { 'If-Match': etag } };
}
