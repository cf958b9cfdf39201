import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it } from '@jest/globals';
import { connect } from '../../../src/platform/database/connect.js';
import { MIGRATION_LOCK } from '../../../src/platform/database/migrate.js';
import { createEmptyDatabase, query } from '../../support/database.js';
import {
  cleanUp,
  cli,
  occupyPort,
  onCleanUp,
  PROJECT_ROOT,
  spawnMasterpage,
  startMasterpage,
  temporaryFolder,
  until,
} from '../../support/process.js';
import { describeOnPosix, isCreatingCluster, postgresHasStopped, urlOf } from './helpers.js';

afterEach(cleanUp);

describe('masterpage', () => {
  it('prints its version', async () => {
    const { version } = JSON.parse(readFileSync(join(PROJECT_ROOT, 'package.json'), 'utf8'));

    const outcome = await spawnMasterpage({}, { command: cli('--version') }).ended;

    expect(outcome).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' });
  });

  it('lists in its help the same settings as the manual', async () => {
    const manual = readFileSync(join(PROJECT_ROOT, 'docs/operators/running.md'), 'utf8');
    const table = manual.split('## ').find((section) => section.startsWith('Settings'));

    const { stdout } = await spawnMasterpage({}, { command: cli('serve', '--help') }).ended;

    expect(stdout).toContain('MASTERPAGE_DATA');
    expect(stdout.match(/(?<=^ {2})[A-Z\d_]{4,}/gm)).toEqual(table?.match(/(?<=^\| `)[A-Z\d_]+/gm));
  });
});

describeOnPosix('masterpage serve', () => {
  it('needs no settings, says where everything is, and stops cleanly on Ctrl-C', async () => {
    const cwd = temporaryFolder();
    const data = join(cwd, '.masterpage');
    const server = await startMasterpage({}, { cwd });
    expect((await fetch(`${server.url}/readyz`)).status).toBe(200);
    expect(postgresHasStopped(data)).toBe(false);

    const { code, stdout, stderr } = await server.interruptGroup();

    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    expect(postgresHasStopped(data)).toBe(true);
    const admin = server.url.replace('127.0.0.1', 'masterpage-admin.localhost');
    expect(stdout).toContain(`${admin}/admin\n`);
    expect(stdout).toContain(`${server.url}/api/docs\n`);
    expect(stdout).toContain(`${admin}/admin/setup#`);
    expect(stdout).not.toContain(readFileSync(join(data, 'postgres.password'), 'utf8').trim());
  });

  it('migrates and uses the database of DATABASE_URL, and makes no data folder', async () => {
    const cwd = temporaryFolder();
    const url = await urlOf(createEmptyDatabase());
    const settings = { DATABASE_URL: url, MASTERPAGE_ADMIN_TOKEN: 'short', MASTERPAGE_STARTER: 'off' };

    const server = await startMasterpage(settings, { cwd });

    expect((await fetch(`${server.url}/readyz`)).status).toBe(200);
    expect(await query(url, 'SELECT key FROM sites')).toEqual([{ key: 'default' }]);
    expect(readdirSync(cwd)).toEqual([]);
    const { code, stdout, stderr } = await server.stop();
    expect(code).toBe(0);
    expect(stdout).not.toContain('short');
    expect(stderr).toMatch(/^Warning: MASTERPAGE_ADMIN_TOKEN has under 16 characters.*\n$/);
  });
});

describeOnPosix('a stop during start-up is quiet and clean', () => {
  const QUIET = { code: 0, stdout: '', stderr: '' };

  it('while the cluster is being created', async () => {
    const data = temporaryFolder();
    const server = spawnMasterpage({ MASTERPAGE_DATA: data });
    await until(() => isCreatingCluster(data));

    expect(await server.interruptGroup()).toEqual(QUIET);
    expect(isCreatingCluster(data)).toBe(false);
    expect(postgresHasStopped(data)).toBe(true);
  });

  it('while the database does not answer', async () => {
    const { port, connected } = await occupyPort();
    const server = spawnMasterpage({ DATABASE_URL: `postgresql://me@127.0.0.1:${port}/site` });
    await connected;

    expect(await server.stop()).toEqual(QUIET);
  });

  it('while another server is migrating', async () => {
    const url = await urlOf(createEmptyDatabase());
    const other = await connect(url);
    onCleanUp(() => other.end());
    await other.query('SELECT pg_advisory_lock($1)', [MIGRATION_LOCK]);
    const server = spawnMasterpage({ DATABASE_URL: url });
    const waiting = `SELECT FROM pg_stat_activity WHERE wait_event = 'advisory' AND datname = current_database()`;
    await until(async () => (await other.query(waiting)).rowCount);

    expect(await server.stop()).toEqual(QUIET);
  });
});

describeOnPosix('npm start', () => {
  it('passes a SIGTERM on, and stops its server when it is killed', async () => {
    const data = temporaryFolder();
    // The empty URL outranks any in the developer's own .env file.
    const settings = { MASTERPAGE_DATA: data, DATABASE_URL: '', MASTERPAGE_STARTER: 'off' };
    const npmStart = { command: ['npm', 'start'], cwd: PROJECT_ROOT };

    const first = await startMasterpage(settings, npmStart);
    expect((await first.stop('SIGTERM')).code).toBe(0);
    expect(postgresHasStopped(data)).toBe(true);

    const second = await startMasterpage(settings, npmStart);
    await second.stop('SIGKILL');
    expect(postgresHasStopped(data)).toBe(true);
    expect(second.stdout).not.toMatch(/Installing|Generating/);
  });
});
