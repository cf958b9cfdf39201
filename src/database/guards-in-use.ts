/** Guards live in an application and not in its database, so a server that starts without them would not miss them. */
import type { Db } from './database.js';
import type { Log } from '../logging/log.js';

/** Whether the server that started last has guards before all pages. */
export async function areGuardsInUse(db: Db): Promise<boolean> {
  return (await db.$queryRaw<[{ has: boolean }]>`SELECT has_guards AS has FROM installation`)[0].has;
}

export async function noteGuards(db: Db, hasGuards: boolean, log: Log): Promise<void> {
  if ((await areGuardsInUse(db)) === hasGuards) return;
  await db.$executeRaw`UPDATE installation SET has_guards = ${hasGuards}`;
  if (!hasGuards)
    log.write('warn', 'The last server on this database had guards before its pages, and this one has none');
}
