import { liveItems } from '../../core/items/data-store.js';
import { TOPICS } from '../../core/site/topics.js';
import type { RecordLoader } from '../../delivery/memory/record-store.js';
import type { MenuItem } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';

export const menus: RecordLoader<readonly MenuItem[]> = {
  async load(keys, { siteId, select }) {
    const rows = await select<{ key: string; items: MenuItem[] }>(Prisma.sql`
      SELECT key, content -> 'items' AS items FROM ${liveItems(siteId, 'menu')} menus
      WHERE key = ANY(${keys.map((key) => key.replaceAll('\0', ''))}::text[])`);
    return keys.map((key) => ({
      value: rows.find((row) => row.key === key)?.items ?? [],
      topics: [TOPICS.menu(key)],
    }));
  },
};
