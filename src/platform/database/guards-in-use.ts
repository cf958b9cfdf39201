/** Guards live in an application and not in its database, so a server that starts without them would not miss them. */
import type { Db } from './database.js';

/** Whether the server that started last has guards before all pages. */
export async function areGuardsInUse(db: Db): Promise<boolean> {
  return (await db.installation.findFirstOrThrow({ select: { hasGuards: true } })).hasGuards;
}

/** Says whether that differs from what the last server had. */
export async function noteGuards(db: Db, hasGuards: boolean): Promise<boolean> {
  const { count } = await db.installation.updateMany({
    where: { hasGuards: !hasGuards },
    data: { hasGuards },
  });
  return count > 0;
}
