import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { createTestDatabase, query, type TestDatabase } from '../../support/database.js';

describe('a migrated database', () => {
  let database: TestDatabase;
  beforeAll(async () => {
    database = await createTestDatabase();
  });
  afterAll(() => database.drop());

  it('has the default site with its locale', async () => {
    const rows = await query(database.url, 'SELECT key, code FROM sites JOIN site_locales ON site_id = id');

    expect(rows).toEqual([{ key: 'default', code: 'en' }]);
  });

  it('has one installation row, and allows no other id', async () => {
    expect(await query(database.url, 'SELECT id FROM installation')).toEqual([{ id: 1 }]);
    await expect(query(database.url, 'UPDATE installation SET id = 2')).rejects.toThrow(
      'installation_one_row_check',
    );
  });

  it.each([
    'layout_revisions',
    'layout_revision_placeholders',
    'layout_revision_contents',
    'component_revisions',
    'asset_revisions',
    'page_revisions',
    'page_contents',
  ])('refuses to change a row of %s', async (table) => {
    await insertBareRow(table);

    await expect(query(database.url, `UPDATE ${table} SET bare = 2`)).rejects.toThrow(
      `Rows of ${table} are immutable`,
    );
  });

  /** Replaces the table's columns with one, so that a row needs no parents and no valid values. */
  async function insertBareRow(table: string): Promise<void> {
    const columns = await query<{ name: string }>(
      database.url,
      'SELECT attname AS name FROM pg_attribute WHERE attrelid = $1::regclass AND attnum > 0 AND NOT attisdropped',
      [table],
    );
    const drops = columns.map(({ name }) => `DROP "${name}" CASCADE`).join(', ');
    await query(database.url, `ALTER TABLE ${table} ADD bare int, ${drops}`);
    await query(database.url, `INSERT INTO ${table} VALUES (1)`);
  }
});
