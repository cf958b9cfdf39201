import type { RegisteredCode } from '../../engine/index.js';
import type { Db } from '../../platform/database/database.js';
import type { Log } from '../../platform/logging/log.js';

/** A deploy can take away a class that live layouts or components name. Their pages then fail, so it is said at start. */
export async function warnOfMissingCode(db: Db, code: RegisteredCode, log: Log): Promise<void> {
  const live = {
    where: { published: { codeBehind: { not: null } } },
    select: { name: true, published: { select: { codeBehind: true } } },
  };
  const items = { layout: await db.layout.findMany(live), component: await db.component.findMany(live) };
  for (const [kind, ofKind] of Object.entries(items))
    for (const { name: item, published } of ofKind) {
      const name = published?.codeBehind ?? '';
      if (code.codeBehind.some((entry) => entry.kind === kind && entry.name === name)) continue;
      log.write(
        'warn',
        `The live ${kind} "${item}" names the code-behind "${name}", which is not registered`,
      );
    }
}
