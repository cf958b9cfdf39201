import {
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { zipSync } from 'fflate';
import { ADMIN_TOKEN, Client, eventually, slots, startApp } from '../../support/app.js';
import { cms, nest } from '../../support/code.js';
import { createTestDatabase, query } from '../../support/database.js';
import {
  cleanUp,
  cli,
  onCleanUp,
  spawnMasterpage,
  startMasterpage,
  temporaryFolder,
  until,
} from '../../support/process.js';
import {
  childrenOf,
  describeOnLinux,
  pidFileIn,
  postgresHasStopped,
  postgresPidIn,
  urlOf,
} from './helpers.js';

const { NestFactory } = await globalThis.loadNatively('@nestjs/core');
const { default: nativeFs } = await globalThis.loadNatively('node:fs');
const { syncBuiltinESMExports } = await globalThis.loadNatively('node:module');
const { refreshBinariesCopy } = await globalThis.loadNatively(
  '../../dist/platform/database/embedded/runtime.js',
);

const SETTINGS = { MASTERPAGE_ADMIN_TOKEN: ADMIN_TOKEN, MASTERPAGE_STARTER: 'off' };
const PATIENCE_MS = 55_000;

afterEach(cleanUp);

/** Each visit has a connection of its own, so that they go to the workers in turn. */
async function expectCachedPage(site) {
  for (let visit = 0; visit < 4; visit++)
    expect((await site.visit('/', { headers: { connection: 'close' } })).text).toBe('[Home]');
}

async function siteWithCachedPage(origin) {
  const site = new Client(origin);
  await site.layout('frame', slots('body'));
  await site.page('/', 'frame', { body: 'Home' });
  await expectCachedPage(site);
  return site;
}

const expectToTakeWrites = (site) =>
  eventually(() => site.ok('patch', '/api/sites/default', { name: 'Written' }), PATIENCE_MS);

const FULL = { status: 503, code: 'database-unavailable', detail: expect.stringContaining('disk is full') };

/** Makes every disk look full to this process, until the function that it returns is called. */
function fillDisks() {
  const statfs = jest.spyOn(nativeFs, 'statfsSync').mockReturnValue({ blocks: 1e6, bavail: 9, bsize: 4096 });
  const free = async () => (statfs.mockRestore(), syncBuiltinESMExports());
  onCleanUp(free);
  syncBuiltinESMExports();
  return free;
}

describeOnLinux('when the embedded Postgres is killed', () => {
  const portIn = (data) => readFileSync(pidFileIn(data), 'utf8').split('\n')[3];

  /** Until the function that it returns is called, Postgres cannot start again. */
  async function killAndKeepDown(site, data) {
    const [file, port] = [join(data, 'postgres/global/pg_control'), portIn(data)];
    renameSync(file, `${file}.away`);
    process.kill(postgresPidIn(data), 'SIGKILL');

    await eventually(async () => expect((await site.visit('/readyz')).status).toBe(503));
    await expectCachedPage(site);
    expect(await site.refused('post', '/api/layouts', { name: 'new' })).toMatchObject({
      code: 'database-unavailable',
      detail: expect.stringContaining('the server is starting it again'),
    });
    return async () => {
      renameSync(`${file}.away`, file);
      await expectToTakeWrites(site);
      expect(portIn(data)).toBe(port);
    };
  }

  it('workers serve on, the log says why it stays down, and it comes back at the same address', async () => {
    const data = temporaryFolder();
    const server = await startMasterpage({ ...SETTINGS, MASTERPAGE_DATA: data, MASTERPAGE_WORKERS: '2' });
    const site = await siteWithCachedPage(server.url);

    const recover = await killAndKeepDown(site, data);
    await until(() => server.stdout.includes('cannot start yet'));
    await recover();

    await until(() => /killed by SIGKILL.*pg_control.*is running again/s.test(server.stdout));
    expect(readFileSync(join(data, 'postgres.crash.log'), 'utf8')).toContain('ready to accept connections');
    expect(await server.stop()).toMatchObject({ code: 0, stderr: '' });
    expect(postgresHasStopped(data)).toBe(true);
  });

  it('a host application serves on, as it does when one backend is, names a full disk, and can close meanwhile', async () => {
    const dataFolder = temporaryFolder();
    const options = { dataFolder, adminToken: ADMIN_TOKEN, starter: false, logLevel: 'silent' };
    @nest.Module({ imports: [cms.MasterpageModule.forRoot(options)] })
    class Host {}
    const host = await NestFactory.create(Host, { logger: false, abortOnError: false });
    onCleanUp(() => host.close());
    await host.listen(0, '127.0.0.1');
    const site = await siteWithCachedPage(await host.getUrl());

    await (
      await killAndKeepDown(site, dataFolder)
    )();
    process.kill(childrenOf(postgresPidIn(dataFolder)).at(-1), 'SIGKILL');
    await until(() => readFileSync(join(dataFolder, 'postgres.log'), 'utf8').includes('reinitializing'));
    await expectCachedPage(site);
    await expectToTakeWrites(site);

    await killAndKeepDown(site, dataFolder);
    fillDisks();
    expect(await site.refused('get', '/readyz')).toMatchObject(FULL);
    expect(await site.refused('post', '/api/layouts', { name: 'new' })).toMatchObject(FULL);
    await expectCachedPage(site);
  });
});

describe("when the database's disk is full", () => {
  it.each([
    ['disk_full', 'No space left on device'],
    ['internal_error', 'Disk quota exceeded'],
  ])('a write that meets %s (%s) says so', async (code, reason) => {
    const app = await startApp();
    onCleanUp(app.close);
    await query(
      app.databaseUrl,
      `CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS
         $$ BEGIN RAISE ${code} USING MESSAGE = 'could not extend file "base/1/2": ${reason}'; END $$;
       CREATE TRIGGER fail BEFORE INSERT ON layouts EXECUTE FUNCTION fail();
       CREATE TRIGGER fail BEFORE INSERT ON media_chunks EXECUTE FUNCTION fail()`,
    );

    expect(await app.client.refused('post', '/api/layouts', { name: 'new' })).toMatchObject(FULL);
    expect(await app.client.refused('post', '/api/media?name=a.bin', Buffer.alloc(9))).toMatchObject(FULL);
    const site = Buffer.from(zipSync({ 'index.html': Buffer.from('<body><main><p>Home</p></main></body>') }));
    expect(await app.client.refused('post', '/api/imports?wait=true', site)).toMatchObject({
      ...FULL,
      problems: expect.arrayContaining([expect.objectContaining({ message: FULL.detail })]),
    });
  });

  it('/readyz says so for as long as it lasts', async () => {
    const app = await startApp({ embeddedIn: temporaryFolder() });
    onCleanUp(app.close);
    const free = fillDisks();

    expect(await app.client.refused('get', '/readyz')).toMatchObject(FULL);
    expect(await app.client.get('/readyz?database=optional')).toEqual({ status: 'ok' });
    await free();
    expect(await app.client.get('/readyz')).toEqual({ status: 'ok' });
  });
});

describeOnLinux('the server outlives', () => {
  it('a log and uploads that find no room, and writes the lines that waited once there is some', async () => {
    const cwd = temporaryFolder();
    const read = () => readFileSync(join(cwd, 'log'), 'utf8');
    writeFileSync(join(cwd, 'log'), '');
    const server = spawnMasterpage(
      { ...SETTINGS, DATABASE_URL: await urlOf(createTestDatabase()), MASTERPAGE_REQUEST_LOG: 'on' },
      { cwd, command: ['sh', '-c', 'ulimit -f 100; exec "$@" >>log', 'sh', ...cli('serve')] },
    );
    await until(() => read().includes('  API '));
    const site = await siteWithCachedPage(/Site +(\S+)\//.exec(read())[1]);
    truncateSync(join(cwd, 'log'), 200_000);

    for (const path of ['/api/media?name=a.bin', '/api/imports'])
      expect(await site.refused('post', path, Buffer.alloc(200_000))).toMatchObject({
        status: 503,
        detail: expect.stringContaining('no room for the file'),
      });
    await expectCachedPage(site);
    truncateSync(join(cwd, 'log'));
    await until(() => read().includes('EFBIG'));

    truncateSync(join(cwd, 'log'), 200_000);
    await expectCachedPage(site);
    expect(await server.stop()).toMatchObject({ code: 0, stderr: '' });
  });

  it("errors that a page's code leaves uncaught", async () => {
    const cwd = temporaryFolder();
    writeFileSync(
      join(cwd, 'masterpage.config.mjs'),
      `import { Page } from ${JSON.stringify(new URL('../../../dist/index.js', import.meta.url))};
       class Careless extends Page {
         onInit() {
           Promise.reject(new Error('Forgotten'));
           setTimeout(() => { throw new Error('Late'); });
         }
       }
       export default { pages: { '/careless': Careless } };`,
    );
    const server = await startMasterpage(
      { ...SETTINGS, DATABASE_URL: await urlOf(createTestDatabase()) },
      { cwd },
    );
    const site = await siteWithCachedPage(server.url);

    await site.visit('/careless');

    await until(() => ['Forgotten', 'Late'].every((word) => server.stdout.includes(word)));
    await expectCachedPage(site);
  });

  it("a cleaner of temporary files, as Postgres's programs are kept young and are missed when they go", async () => {
    const [original, binaries] = [temporaryFolder(), temporaryFolder()];
    for (const folder of [original, binaries]) {
      mkdirSync(join(folder, 'lib'));
      writeFileSync(join(folder, 'lib/plpgsql.so'), '');
    }
    const file = join(binaries, 'lib/plpgsql.so');
    utimesSync(file, 0, 0);

    expect(await refreshBinariesCopy(original, { binaries })).toBe(true);
    expect(statSync(file).mtimeMs).toBeGreaterThan(0);
    rmSync(file);
    expect(await refreshBinariesCopy(original, { binaries })).toBe(false);
  });
});
