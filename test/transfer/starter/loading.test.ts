import { startApp } from '../../support/app.js';
import { createTestDatabase } from '../../support/database.js';
import { OTHER_PATHS, PATHS } from './site.js';

const KINDS = ['pages', 'layouts', 'components', 'assets'];

let database;
let running;

async function start(starter = true) {
  const app = await startApp({ databaseUrl: database.url, starter });
  running.push(app);
  return app.client;
}

const stopAll = () => Promise.all(running.splice(0).map((app) => app.close()));
const everything = (client) => Promise.all(KINDS.map((kind) => client.all(`/api/${kind}`)));

beforeEach(async () => {
  database = await createTestDatabase();
  running = [];
});

afterEach(async () => {
  await stopAll();
  await database.drop();
});

it('loads once when two nodes start together, and both serve it', async () => {
  const nodes = await Promise.all([start(), start()]);

  const [pages, ...templates] = await everything(nodes[0]);
  expect(pages.map(({ path }) => path).sort()).toEqual([...PATHS, ...OTHER_PATHS, '/404'].sort());
  for (const item of [...pages, ...templates.flat()])
    expect(item).toMatchObject({ status: 'published', revision: 1 });
  for (const node of nodes) expect(await node.html('/')).toContain('Every page is a stack of layouts.');
});

it('adds nothing at a second start, and leaves a deleted page deleted', async () => {
  const first = await start();
  const [page] = await first.all('/api/pages?path=/lifecycle');
  await first.ok('delete', `/api/pages/${page.id}?breakLinks=true`);
  const before = await everything(first);
  await stopAll();

  const second = await start();

  expect(await everything(second)).toEqual(before);
  expect((await second.visit('/lifecycle')).status).toBe(404);
});

it('starts empty when the starter site is off', async () => {
  expect(await everything(await start(false))).toEqual([[], [], [], []]);
});
