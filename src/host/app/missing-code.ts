import type { RegisteredCode } from '../../engine/index.js';
import type { Db } from '../../platform/database/database.js';
import type { Log } from '../../platform/logging/log.js';

/** A deploy can take away a class that live layouts or components name. Their pages then fail, so it is said at start. */
export async function warnOfMissingCode(db: Db, code: RegisteredCode, log: Log): Promise<void> {
  const named = await db.$queryRaw<{ kind: string; item: string; name: string }[]>`
    SELECT 'layout' AS kind, name AS item, code_behind AS name
    FROM layouts JOIN layout_revisions r ON r.id = published_revision_id WHERE code_behind IS NOT NULL
    UNION ALL SELECT 'component', name, code_behind
    FROM components JOIN component_revisions r ON r.id = published_revision_id WHERE code_behind IS NOT NULL`;
  for (const { kind, item, name } of named) {
    if (code.codeBehind.some((entry) => entry.kind === kind && entry.name === name)) continue;
    log.write('warn', `The live ${kind} "${item}" names the code-behind "${name}", which is not registered`);
  }
}
