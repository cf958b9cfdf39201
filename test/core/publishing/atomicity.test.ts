import pg from 'pg';
import { ADMIN_TOKEN, Client, eventually, slots, startApp } from '../../support/app.js';
import { createTestDatabase, query } from '../../support/database.js';
import { cleanUp, startMasterpage } from '../../support/process.js';

const PATHS = ['/a', '/b', '/c', '/d', '/e', '/f'];
let database;

beforeEach(async () => {
  database = await createTestDatabase();
});
afterEach(async () => {
  await cleanUp();
  await database.drop();
});

/** A site whose component, layout and pages all show the number of their release. */
async function numberedSite(client) {
  await client.component('logo', '0');
  await client.layout('site', `0 {{component "logo"}} ${slots('main')}`);
  const items = [
    { type: 'component', id: 'logo' },
    { type: 'layout', id: 'site' },
  ];
  for (const path of PATHS)
    items.push({ type: 'page', id: (await client.page(path, 'site', { main: '0' })).id });
  return async function draftAll(number) {
    await client.ok('patch', '/api/components/logo', { source: `${number}` });
    await client.ok('patch', '/api/layouts/site', {
      source: `${number} {{component "logo"}} ${slots('main')}`,
    });
    for (const { id } of items.slice(2))
      await client.ok('patch', `/api/pages/${id}`, { contents: { main: `${number}` } });
    return items;
  };
}
const whole = (number) => `${number} ${number} [${number}]`;

it('never mixes two releases in one response, on the writing node or another', async () => {
  const nodes = [
    await startApp({ databaseUrl: database.url }),
    await startApp({ databaseUrl: database.url, outputCache: false }),
  ];
  const [writer, follower] = nodes.map(({ client }) => client);
  const draftAll = await numberedSite(writer);
  await eventually(() => follower.html(PATHS.at(-1)));

  const seen = new Set();
  let publishing = true;
  const readers = [writer, follower, follower].map(async (client) => {
    for (let turn = 0; publishing; turn++) seen.add(await client.html(PATHS[turn % PATHS.length]));
  });
  try {
    for (let number = 1; number <= 6; number++) {
      const { id } = await writer.ok('post', '/api/releases', {
        items: await draftAll(number),
        publish: true,
      });
      if (number % 3 === 0) await writer.ok('post', `/api/releases/${id}/rollback`);
    }
  } finally {
    publishing = false;
    await Promise.allSettled(readers);
    for (const node of nodes) await node.close();
  }
  await Promise.all(readers);
  expect([...seen].filter((html) => html !== whole(parseInt(html)))).toEqual([]);
  expect(seen.size).toBeGreaterThan(4);
});

it('does not put a page from a release that it has not heard of into the layouts it has', async () => {
  const nodes = [
    await startApp({ databaseUrl: database.url }),
    await startApp({ databaseUrl: database.url }),
  ];
  try {
    const draftAll = await numberedSite(nodes[0].client);
    for (const [index, path] of PATHS.entries()) {
      const items = await draftAll(index + 1);
      await query(
        database.url,
        "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE query LIKE 'LISTEN%' AND datname = current_database()",
      );
      await nodes[0].client.ok('post', '/api/releases', { items, publish: true });
      expect(await nodes[1].client.html(path)).toBe(whole(index + 1));
    }
  } finally {
    for (const node of nodes) await node.close();
  }
});

async function startProcess() {
  const server = await startMasterpage({
    DATABASE_URL: database.url,
    MASTERPAGE_ADMIN_TOKEN: ADMIN_TOKEN,
    MASTERPAGE_STARTER: 'off',
  });
  return { server, client: new Client(server.url) };
}
const served = (client) => Promise.all(PATHS.map((path) => client.html(path)));

it('leaves nothing of a release whose process is killed in the middle, and runs a schedule missed while down', async () => {
  const { server, client } = await startProcess();
  const items = await (await numberedSite(client))(1);
  const scheduled = await client.ok('post', '/api/releases', { items, at: '2099-01-01T00:00:00Z' });

  // With the change counter held, the release moves every pointer and then waits just short of its commit.
  const blocker = new pg.Client(database.url);
  await blocker.connect();
  await blocker.query('BEGIN; SELECT FROM installation FOR UPDATE');
  const interrupted = client.call('post', '/api/releases', { items, publish: true, overtake: true }).then(
    () => 'answered',
    () => 'cut off',
  );
  await eventually(async () => {
    expect(
      await query(
        database.url,
        "SELECT FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND datname = current_database()",
      ),
    ).toHaveLength(1);
  });
  expect(await served(client)).toEqual(PATHS.map(() => whole(0)));
  await server.stop('SIGKILL');
  await blocker.end();
  expect(await interrupted).toBe('cut off');

  const second = await startProcess();
  expect(await served(second.client)).toEqual(PATHS.map(() => whole(0)));
  await second.server.stop('SIGKILL');

  await query(database.url, "UPDATE releases SET scheduled_at = now() - interval '1 hour' WHERE id = $1", [
    scheduled.id,
  ]);
  expect(await served((await startProcess()).client)).toEqual(PATHS.map(() => whole(1)));
});
