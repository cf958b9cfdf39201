/** Guards live in an application and not in its database, so a server that starts without them would not miss them. */
import type { Db } from './database.js';
import type { Log } from '../logging/log.js';

/** Whether the server that started last has guards before all pages. */
export async function areGuardsInUse(db: Db): Promise<boolean> {
  return (await db.installation.findFirstOrThrow({ select: { hasGuards: true } })).hasGuards;
}

export async function noteGuards(db: Db, hasGuards: boolean, log: Log): Promise<void> {
  if ((await areGuardsInUse(db)) === hasGuards) return;
  await db.installation.updateMany({ data: { hasGuards } });
  if (!hasGuards)
    log.write('warn', 'The last server on this database had guards before its pages, and this one has none');
}
