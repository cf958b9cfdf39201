import type { Db } from '../platform/database/database.js';
import { type Grants, roleOn } from '../platform/http/actor.js';
import { siteNotFound } from '../platform/http/call.js';

/** The id of a site that a field of the request names, if it exists for the holder of these grants. */
export async function requireSite(db: Db, grants: Grants, key: string, field: string): Promise<string> {
  const site =
    roleOn(grants, key) === null ? null : await db.site.findUnique({ where: { key }, select: { id: true } });
  if (site === null) throw siteNotFound(key).with({ field });
  return site.id;
}
