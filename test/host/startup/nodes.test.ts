import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { startEmbeddedPostgres } from '../../../src/platform/database/embedded/embedded-postgres.js';
import { ADMIN_TOKEN, Client, eventually, slots } from '../../support/app.js';
import { cleanUp, onCleanUp, startMasterpage, temporaryFolder } from '../../support/process.js';
import { startRelay } from '../../support/relay.js';
import { childrenOf, describeOnLinux, isRunning } from './helpers.js';

afterAll(cleanUp);

describeOnLinux('two server processes, one of them with workers, on one Postgres', () => {
  const dataFolder = temporaryFolder();
  let postgres, relay, single, several, one, two;
  // Each request on a connection of its own, so that they go round the workers.
  const closing = { headers: { connection: 'close' } };
  const fromEachWorker = async (path) => {
    const answers = [];
    for (let turn = 0; turn < 4; turn++) answers.push(await two.visit(path, closing));
    return [...new Set(answers.map(({ status, text }) => (status === 200 ? text : status)))];
  };

  beforeAll(async () => {
    postgres = await startEmbeddedPostgres({ dataFolder, durable: false });
    onCleanUp(() => postgres.stop());
    // Postgres takes a new port at each start, so the servers know only the relay's.
    relay = await startRelay(postgres.url);
    onCleanUp(async () => relay.close());
    const settings = {
      DATABASE_URL: relay.url,
      MASTERPAGE_ADMIN_TOKEN: ADMIN_TOKEN,
      MASTERPAGE_STARTER: 'off',
    };
    // Code in a worker may talk to a process manager over the line that the workers use.
    const config = join(temporaryFolder(), 'config.mjs');
    writeFileSync(config, "process.send('ready'); export default {};");
    [single, several] = await Promise.all([
      startMasterpage(settings),
      startMasterpage({
        ...settings,
        MASTERPAGE_CONFIG: config,
        MASTERPAGE_WORKERS: '2',
        MASTERPAGE_DRAIN_SECONDS: '1',
      }),
    ]);
    [one, two] = [new Client(single.url), new Client(several.url)];
    await one.layout('site', slots('main'));
  });

  it('shows a write on every worker of its node at once, even without notifications, and adds up their figures', async () => {
    const { id } = await two.page('/own', 'site', { main: '0' });
    relay.isDeaf = true;
    for (const main of ['1', '2', '3']) {
      await two.ok('patch', `/api/pages/${id}`, { contents: { main }, publish: true });
      expect(await fromEachWorker('/own')).toEqual([`[${main}]`]);
    }
    relay.isDeaf = false;
    expect([await two.metric('renders_total'), await two.metric('output_cache_hits_total')]).toEqual([6, 6]);
  });

  it('serves what is in memory while Postgres is stopped, and goes on by itself when it has been started', async () => {
    for (const path of ['/warm', '/cold']) await one.page(path, 'site', { main: path });
    await one.html('/warm');
    await eventually(async () => expect(await fromEachWorker('/warm')).toEqual(['[/warm]']));

    await postgres.stop();
    expect([await one.html('/warm'), await fromEachWorker('/warm')]).toEqual(['[/warm]', ['[/warm]']]);
    expect([
      (await one.visit('/cold')).status,
      await fromEachWorker('/cold'),
      await fromEachWorker('/readyz'),
    ]).toEqual([503, [503], [503]]);

    postgres = await startEmbeddedPostgres({ dataFolder, durable: false });
    relay.target = postgres.url;
    await eventually(() =>
      one.ok('patch', '/api/layouts/site', { source: `new${slots('main')}`, publish: true }),
    );
    for (const path of ['/warm', '/cold'])
      await eventually(async () => expect(await fromEachWorker(path)).toEqual([`new[${path}]`]));
    expect(await one.html('/cold')).toBe('new[/cold]');
  });

  it('replaces a worker that was killed', async () => {
    const [victim] = childrenOf(several.pid);
    process.kill(victim, 'SIGKILL');
    await eventually(async () => {
      expect(childrenOf(several.pid).filter((pid) => pid !== victim)).toHaveLength(2);
      expect(await fromEachWorker('/healthz')).toEqual(['{"status":"ok"}']);
    });
    expect(several.stdout).toContain('A worker ended (SIGKILL)');

    // Each worker renders a page once, so a second render shows that the new one serves.
    await two.page('/new', 'site', { main: 'new' });
    const renders = await two.metric('renders_total');
    await eventually(async () => {
      await fromEachWorker('/new');
      expect(await two.metric('renders_total')).toBe(renders + 2);
    }, 60_000);
  });

  it('drains: says that it is not ready, serves on, finishes a request under way, and leaves no worker', async () => {
    const workers = childrenOf(several.pid);
    const body = JSON.stringify({ name: 'late' });
    const slow = connect(new URL(several.url).port, '127.0.0.1');
    slow.write(
      `POST /api/layouts HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer ${ADMIN_TOKEN}\r\nContent-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n`,
    );
    await two.visit('/healthz', closing);

    const ended = several.stop();
    await eventually(async () => expect((await two.visit('/readyz', closing)).status).toBe(503));
    expect(await two.visit('/healthz')).toMatchObject({ status: 200, headers: { connection: 'close' } });
    await eventually(() => expect(two.visit('/healthz', closing)).rejects.toThrow());
    slow.write(body);

    expect(Buffer.concat(await slow.toArray()).toString()).toContain('201 Created');
    expect(await ended).toMatchObject({ code: 0, stderr: '' });
    await eventually(() => expect(workers.filter(isRunning)).toEqual([]));
  });
});
