import { newUser } from '../access/support.js';
import { useSite } from '../support/app.js';
import { query } from '../support/database.js';

const t = useSite();
const sql = (text, values) => query(t.app.databaseUrl, text, values);

/** For each kind: how one is made, and the change that gives it a text. */
const KINDS = {
  page: {
    create: () => t.site.page('/', 'site', { main: 'First' }, { publish: false }),
    change: (text) => ({
      contents: { main: [text, { type: 'component', name: 'note', properties: { tone: 'calm' } }] },
    }),
  },
  layout: {
    create: () => t.site.layout('inner', '', { parent: 'site', publish: false }),
    change: (text) => ({
      source: `{{#content "main"}}${text}{{component "note"}}{{placeholder "body"}}{{/content}}`,
    }),
  },
  component: {
    create: () => t.site.component('card', 'First', { publish: false }),
    change: (text) => ({ source: `${text}{{component "note"}}` }),
  },
  asset: {
    create: () => t.site.ok('post', '/api/assets', { name: 'site.css', source: '/* First */' }),
    change: (text) => ({ source: `/* ${text} */` }),
  },
};

beforeEach(async () => {
  await t.site.component('note', 'Note', { properties: [{ name: 'tone', type: 'text' }] });
  await t.site.layout('site', '{{placeholder "main"}}');
});

async function newItem(type = 'page') {
  const { id } = await KINDS[type].create();
  const url = `/api/${type}s/${id}`;
  let saves = 0;
  const save = (text, who = t.site) =>
    who.ok('patch', who === t.site ? url : `${url}?site=${t.site.key}`, KINDS[type].change(text));
  return {
    id,
    url,
    save,
    async type(count, who) {
      for (let left = count; left > 0; left--) await save(`Save ${++saves}`, who);
    },
    numbers: async () => (await t.site.all(`${url}/revisions`)).map(({ number }) => number).reverse(),
  };
}

it.each(Object.keys(KINDS))(
  'keeps the first and the newest revisions of any %s, and no trace of the rest',
  async (type) => {
    const item = await newItem(type);
    await item.type(2);
    const [{ id: droppedId }] = await sql(
      `SELECT id FROM ${type}_revisions WHERE ${type}_id = $1 AND number = 2`,
      [item.id],
    );
    const holders = async () => {
      const columns = await sql(
        `SELECT table_name, column_name FROM information_schema.columns WHERE table_schema = current_schema() AND data_type = 'uuid'`,
      );
      const selects = columns.map(
        ({ table_name: table, column_name: column }) =>
          `SELECT '${table}' AS name FROM "${table}" WHERE "${column}" = $1`,
      );
      return (await sql(selects.join(' UNION '), [droppedId])).map(({ name }) => name);
    };
    expect(await holders()).toContain(`${type}_revisions`);
    await item.type(8);
    expect(await item.numbers()).toEqual([1, 9, 10, 11]);
    expect(await holders()).toEqual([]);
    expect(JSON.stringify(await t.site.get(item.url))).toContain('Save 10');
  },
);

it('says that a revision was dropped, and compares with the one before that is left', async () => {
  const { url, type } = await newItem();
  await type(6);
  const dropped = { status: 404, detail: expect.stringContaining('Revision 3 was not kept') };
  expect(await t.site.refused('get', `${url}/revisions/3`)).toMatchObject(dropped);
  expect(await t.site.refused('get', `${url}/compare?from=3`)).toMatchObject(dropped);
  expect(await t.site.refused('post', `${url}/revisions/3/restore`, {})).toMatchObject(dropped);
  expect((await t.site.refused('get', `${url}/revisions/8`)).detail).toContain('There is no revision');
  expect(await t.site.get(`${url}/compare?to=5`)).toMatchObject({ from: 1, to: 5 });
});

it('keeps what was published, scheduled or put in a release', async () => {
  const { id, url, type, numbers } = await newItem();
  const items = [{ type: 'page', id }];
  await type(2);
  await t.site.ok('post', `${url}/publish`);
  await type(2);
  await t.site.ok('post', `${url}/publish`);
  await type(2);
  await t.site.ok('post', '/api/releases', { items });
  await type(2);
  await t.site.ok('post', '/api/releases', { items, at: '2099-01-01T00:00:00Z' });
  await type(5);
  expect(await numbers()).toEqual([1, 3, 5, 7, 9, 12, 13, 14]);
});

it('keeps a restored revision, its copy, and the drafts that were replaced or discarded', async () => {
  const { url, type, numbers } = await newItem();
  await t.site.ok('post', `${url}/publish`);
  await type(4);
  await t.site.ok('post', `${url}/revisions/3/restore`, {});
  await type(3);
  await t.site.ok('post', `${url}/revisions/1/restore`, {});
  await type(4);
  expect(await numbers()).toEqual([1, 3, 5, 6, 9, 11, 12, 13]);
});

it('keeps the last save of each of two people, even if they have one name', async () => {
  const [ann, bob] = [await newUser(t.app, 'editor'), await newUser(t.app, 'editor')];
  await sql(`UPDATE users SET name = 'Sam' WHERE id = ANY($1)`, [[ann.user.id, bob.user.id]]);
  const { type, numbers } = await newItem();
  for (let turn = 0; turn < 4; turn++) for (const person of [ann, bob]) await type(1, person);
  expect(await numbers()).toEqual([1, 6, 7, 8, 9]);
  await type(6, bob);
  expect(await numbers()).toEqual([1, 6, 8, 13, 14, 15]);
});

it("keeps the base of another person's open editor until they read a later draft", async () => {
  const bob = await newUser(t.app, 'editor');
  const { url, type, numbers } = await newItem();
  const asBob = (method, body, headers) => bob.call(method, `${url}?site=${t.site.key}`, body, headers);
  await type(2);
  const opened = await asBob('get');
  await type(6);
  const { body } = await asBob('patch', { title: 'Late' }, { 'If-Match': opened.headers.etag });
  expect(body).toMatchObject({ code: 'version-conflict', base: { contents: opened.body.contents } });
  await asBob('get');
  await type(4);
  expect(await numbers()).toEqual([1, 9, 11, 12, 13]);
});

it('keeps a point for every five minutes, and the text before a large deletion', async () => {
  const { id, url, save, type, numbers } = await newItem();
  for (let minutes = 0; minutes < 12; minutes += 2) {
    await type(1);
    await sql(`UPDATE autosaves SET since = since - interval '2 minutes' WHERE item_id = $1`, [id]);
  }
  await type(1);
  await save('A section that took an hour. '.repeat(10));
  await type(5);
  expect(await numbers()).toEqual([1, 4, 7, 9, 12, 13, 14]);
  expect(JSON.stringify(await t.site.get(`${url}/revisions/9`))).toContain('took an hour');
});

it('keeps revisions that were stored before saves were told apart', async () => {
  const { id, type, numbers } = await newItem();
  await type(3);
  await sql('DELETE FROM autosaves WHERE item_id = $1', [id]);
  await type(5);
  expect(await numbers()).toEqual([1, 2, 3, 4, 7, 8, 9]);
});

it('keeps the original of a copy that a rename made', async () => {
  const { url, type, numbers } = await newItem();
  await type(2);
  await t.site.ok('post', '/api/components/note/properties/tone/rename', { to: 'mood' });
  for (const title of 'abcde') await t.site.ok('patch', url, { title });
  expect(await numbers()).toEqual([1, 3, 4, 7, 8, 9]);
});

it('keeps what a git folder has pulled or pushed', async () => {
  const { id, url, type, numbers } = await newItem('asset');
  const listed = async () =>
    (await t.site.get('/api/pushes/items')).items.find(({ name }) => name === 'site.css');
  await type(1);
  const pulled = `/api/pushes/content?type=asset&name=site.css&digest=${(await listed()).draft.digest}`;
  await t.site.get(pulled);
  await type(2);
  for (const source of ['a {}', 'b {}']) {
    const item = { id, version: (await t.site.get(url)).version };
    const changes = [{ type: 'asset', name: 'site.css', item, content: { source } }];
    await t.site.ok('post', '/api/pushes', { folder: 'example', mode: 'drafts', changes });
  }
  await type(4);
  expect(await numbers()).toEqual([1, 2, 4, 5, 6, 8, 9, 10]);
  expect((await t.site.get(pulled)).revision).toBe(2);
});

it('keeps the stylesheet that an open preview has loaded', async () => {
  const { type, numbers } = await newItem('asset');
  await type(1);
  await t.site.layout('styled', '<link rel="stylesheet" href="{{asset "site.css"}}">', { publish: false });
  const page = await t.site.page('/', 'styled', {}, { publish: false });
  const { url } = await t.site.ok('post', '/api/previews', { page: page.id, drafts: 'all' });
  const [, stylesheet] = /href="([^"]+)"/.exec(await t.site.html(url));
  await type(5);
  expect(await numbers()).toEqual([1, 2, 5, 6, 7]);
  expect(await t.site.html(stylesheet)).toContain('Save 1');
});

it('drops nothing while an impact run may still read it', async () => {
  const { id, type, numbers } = await newItem();
  await sql(
    `INSERT INTO impact_runs (id, site_id, fingerprint, layouts, total) SELECT id, site_id, '', '{}', 1 FROM pages WHERE id = $1`,
    [id],
  );
  await type(5);
  expect(await numbers()).toEqual([1, 2, 3, 4, 5, 6]);
  await sql('UPDATE impact_runs SET finished = true WHERE id = $1', [id]);
  await type(1);
  expect(await numbers()).toEqual([1, 5, 6, 7]);
});
