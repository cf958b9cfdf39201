import { once } from 'node:events';
import { addWebhook, deliveriesOf, useReceiver } from '../../content/webhooks/support.js';
import { inHours, letGoLive } from '../../core/publishing/schedule.js';
import { ADMIN_TOKEN, Client, eventually, startApp } from '../../support/app.js';
import { createTestDatabase, query } from '../../support/database.js';
import { makeJobsDue } from '../../support/jobs.js';
import { cleanUp, onCleanUp, startMasterpage } from '../../support/process.js';
import { startRelay } from '../../support/relay.js';

const built = (file) => globalThis.loadNatively(`../../dist/platform/${file}.js`);
const { Database } = await built('database/database');
const { JobRunner } = await built('jobs/job-runner');
const { enqueue } = await built('jobs/queue');

const receiver = useReceiver();
let url, database, log;

beforeEach(async () => {
  ({ url } = await createTestDatabase());
  [database, log] = [new Database(url, () => undefined), []];
});
afterEach(() => cleanUp().finally(() => database.close()));

/** A node that runs the kinds of job that `setUp` gives it. */
function startNode(setUp, nodeUrl = url) {
  const own = new Database(nodeUrl, () => undefined);
  const runner = new JobRunner(own, { write: (level, message, fields) => log.push({ message, ...fields }) });
  setUp(runner);
  runner.onApplicationBootstrap();
  onCleanUp(() => runner.onModuleDestroy().then(() => own.close()));
  return runner;
}

const handling = (run, settings) => (runner) => runner.handle('test', { run, ...settings });
const add = (keys, timing, kind = 'test') =>
  enqueue(
    database.client,
    kind,
    keys.map((key) => ({ key })),
    timing,
  );
const jobs = (kind = 'test') =>
  query(url, 'SELECT * FROM masterpage_jobs WHERE kind = $1 ORDER BY key', [kind]);
const expectJobs = (expected, kind) =>
  eventually(async () => expect(await jobs(kind)).toMatchObject(expected));

/** A task that notes each call, and ends it only when told to. */
function heldTask() {
  const ends = [];
  onCleanUp(async () => ends.forEach((end) => end({})));
  return {
    ends,
    run: (_, stop) => Promise.race([new Promise((end) => ends.push(end)), once(stop, 'abort')]),
    expectCalls: (count) => eventually(() => expect(ends).toHaveLength(count)),
  };
}

it('runs what a transaction committed and is due, once, on any of three nodes behind a pooler', async () => {
  const pooler = Object.assign(await startRelay(url), { isPooler: true });
  const keys = Array.from({ length: 60 }, (_, index) => `job ${index}`);
  const ran = [];
  const undone = database.transaction(async (db) => {
    await enqueue(db, 'test', [{ key: 'undone' }]);
    throw new Error('Refused');
  });
  await expect(undone).rejects.toThrow('Refused');
  await add(['later'], { delaySeconds: 3_600 });
  await add(keys);
  const run = async ({ key }) => (ran.push(key), {});
  const nodes = [1, 2, 3].map(() => startNode(handling(run, { atOnce: 4 }), pooler.url));

  await expectJobs([{ key: 'later', attempts: 0 }]);
  await Promise.all(nodes.map((node) => node.onModuleDestroy()));
  pooler.close();
  expect(ran.sort()).toEqual(keys.sort());
  expect(pooler.sent).not.toMatch(/LISTEN|pg_advisory_lock/);
});

it('logs a job that throws, retries it later, and ends it after its last try', async () => {
  await add(['a'], { retrySeconds: 3_600 });
  const node = startNode(handling(() => Promise.reject(new Error('Broken')), { secondsAfterError: 7_200 }));
  await expectJobs([{ attempts: 1, lease: null }]);
  const [{ run_at, retry_until }] = await jobs();
  expect(run_at).toEqual(retry_until);

  await makeJobsDue(url, 'test', `, retry_until = now() - interval '1s'`);
  node.wake();

  await expectJobs([]);
  const failure = { message: 'A background job failed', job: 'test', key: 'a' };
  expect(log).toMatchObject([failure, failure]);
});

it('runs a job once more if it is queued while it runs, and never twice at once', async () => {
  const task = heldTask();
  await add(['a']);
  [1, 2].forEach(() => startNode(handling(task.run, { atOnce: 2, atOncePerLane: 2 })));
  await task.expectCalls(1);
  const [{ lease }] = await jobs();

  await add(['a']);
  // Once a job that is due later has begun, the first has been passed over.
  await add(['b']);
  await expectJobs([
    { key: 'a', lease, attempts: 0 },
    { key: 'b', attempts: 1 },
  ]);
  await task.expectCalls(2);
  task.ends.forEach((end) => end({}));

  await task.expectCalls(3);
  task.ends[2]({});
  await expectJobs([]);
});

it('renews the lease of a long job, and ignores the result of a node that has lost it', async () => {
  const task = heldTask();
  await add(['a']);
  const node = startNode(handling(task.run, { leaseSeconds: 1 }));
  await task.expectCalls(1);
  const [first] = await jobs();
  await eventually(async () => expect((await jobs())[0].leased_until > first.leased_until).toBe(true));

  await query(
    url,
    `UPDATE masterpage_jobs SET lease = gen_random_uuid(), leased_until = now() + interval '1h'`,
  );
  const taken = await jobs();
  task.ends[0]({});
  await node.onModuleDestroy();

  expect(await jobs()).toEqual(taken);
});

it('runs a recurring job at a start and after its interval, on one node at a time', async () => {
  const task = heldTask();
  const setUp = (runner) => runner.repeat('test', 3_600, task.run);
  startNode(setUp);
  await task.expectCalls(1);
  const [{ lease }] = await jobs();

  startNode(setUp);
  await expectJobs([{ lease, attempts: 0 }]);
  task.ends[0]();
  await task.expectCalls(2);
  task.ends[1]();

  await expectJobs([{ lease: null, attempts: 1 }]);
  expect(
    await query(url, `SELECT FROM masterpage_jobs WHERE run_at > now() + interval '50 min'`),
  ).toHaveLength(1);
  await makeJobsDue(url, 'test');
  await task.expectCalls(3);
  task.ends[2]();
});

it('publishes a scheduled release while every place for webhook calls is taken', async () => {
  const held = [];
  receiver.answer = (response) => held.push(response);
  const app = await startApp({ databaseUrl: url, webhookNetworks: ['loopback'] });
  onCleanUp(app.close);
  const site = app.client;
  await site.layout('base', '');
  const page = await site.page('/sale', 'base', {}, { publish: false });
  const release = await site.ok('post', '/api/releases', {
    items: [{ type: 'page', id: page.id }],
    at: inHours(1),
  });
  const { id } = await addWebhook(site, receiver.url);
  // Each has a lane of its own, as if it were for another webhook.
  await query(
    url,
    `WITH made AS (INSERT INTO webhook_deliveries (id, webhook_id, event, body)
       SELECT gen_random_uuid(), $1, 'site.changed', '{}' FROM generate_series(1, 200) RETURNING id)
     INSERT INTO masterpage_jobs (kind, key, lane, run_at) SELECT 'webhook-delivery', id, id, now() FROM made`,
    [id],
  );
  await eventually(() => expect(held.length).toBeGreaterThanOrEqual(64));

  await letGoLive({ app, site }, release);

  expect(await query(url, 'SELECT FROM webhook_deliveries WHERE attempts = 0')).not.toEqual([]);
  await site.ok('delete', `/api/webhooks/${id}`);
  held.forEach((response) => response.destroy());
});

it('repeats a call whose node was killed, once its lease has run out', async () => {
  receiver.answer = () => undefined;
  const server = await startMasterpage({
    DATABASE_URL: url,
    MASTERPAGE_ADMIN_TOKEN: ADMIN_TOKEN,
    MASTERPAGE_STARTER: 'off',
    MASTERPAGE_WEBHOOK_NETWORKS: 'loopback',
  });
  const webhook = await addWebhook(new Client(server.url), receiver.url);
  await new Client(server.url).layout('base', '');
  await eventually(() => expect(receiver.calls).toHaveLength(1));
  await server.stop('SIGKILL');

  receiver.answer = (response) => response.end();
  const app = await startApp({ databaseUrl: url, webhookNetworks: ['loopback'] });
  onCleanUp(app.close);
  expect(await deliveriesOf(app.client, webhook)).toMatchObject([{ status: 'pending', attempts: 1 }]);
  await query(url, `UPDATE masterpage_jobs SET leased_until = now() WHERE kind = 'webhook-delivery'`);

  await eventually(async () =>
    expect(await deliveriesOf(app.client, webhook)).toMatchObject([{ status: 'delivered', attempts: 2 }]),
  );
  expect(receiver.calls[1].headers['webhook-id']).toBe(receiver.calls[0].headers['webhook-id']);
});
