import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { createTestDatabase, query, type TestDatabase } from '../support/database.js';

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

  it('has one installation row, and refuses a second', async () => {
    expect(await query(database.url, 'SELECT id FROM installation')).toEqual([{ id: 1 }]);
    await expect(query(database.url, 'INSERT INTO installation (id) VALUES (2)')).rejects.toThrow(
      'installation_one_row_check',
    );
  });

  it('refuses a component use that belongs to no revision', async () => {
    const insert = 'INSERT INTO component_uses (component_id) VALUES (gen_random_uuid())';

    await expect(query(database.url, insert)).rejects.toThrow('component_uses_one_revision_check');
  });

  it('refuses to change a revision', async () => {
    await query(
      database.url,
      `WITH component AS (
         INSERT INTO components (id, site_id, name) SELECT gen_random_uuid(), id, 'card' FROM sites RETURNING id
       )
       INSERT INTO component_revisions
         (id, component_id, number, origin, description, source, properties, created_by)
       SELECT gen_random_uuid(), id, 1, 1, '', 'old', '[]', 'test' FROM component`,
    );

    await expect(query(database.url, `UPDATE component_revisions SET source = 'new'`)).rejects.toThrow(
      'Rows of component_revisions are immutable',
    );
  });
});
