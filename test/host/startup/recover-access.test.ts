import { readdirSync } from 'node:fs';
import { afterEach, expect, it } from '@jest/globals';
import { Browser, PASSWORD, tokenOf } from '../../access/support.js';
import {
  cleanUp,
  cli,
  PROJECT_ROOT,
  spawnMasterpage,
  startMasterpage,
  temporaryFolder,
} from '../../support/process.js';
import { describeOnPosix, expectOneLineRefusal, postgresHasStopped } from './helpers.js';

afterEach(cleanUp);

const linkIn = (output: string): string => /http\S+#\S+/.exec(output)?.[0] ?? '';

describeOnPosix('masterpage recover-access', () => {
  it('prints working links while the server runs and while it is stopped', async () => {
    const data = temporaryFolder();
    const settings = { MASTERPAGE_DATA: data, DATABASE_URL: '', MASTERPAGE_STARTER: 'off' };
    const recover = (...args: string[]) =>
      spawnMasterpage(settings, { command: cli('recover-access', ...args) }).ended;

    const first = await startMasterpage(settings);
    const owner = new Browser(first.url);
    const token = tokenOf(linkIn((await recover()).stdout));
    await owner.ok('post', '/api/setup', {
      token,
      email: 'owner@example.com',
      name: 'Owner',
      password: PASSWORD,
    });
    expect((await recover()).stdout).toMatch(/for owner@example\.com.*\n.*\/admin\/reset#/);
    expectOneLineRefusal(await recover('nobody@example.com'), "administrator's email: owner@example.com");

    const { link } = await owner.ok('post', '/api/users', {
      email: 'deputy@example.com',
      role: 'administrator',
    });
    await new Browser(first.url).ok('post', '/api/links/accept', {
      token: tokenOf(link.url),
      password: PASSWORD,
    });
    expectOneLineRefusal(await recover(), 'deputy@example.com, owner@example.com');
    await first.stop();

    const { code, stdout } = await spawnMasterpage(
      { ...settings, MASTERPAGE_ADMIN_ORIGIN: 'https://admin.example.com' },
      { command: ['npm', 'run', 'recover-access', '--', 'Owner@example.com'], cwd: PROJECT_ROOT },
    ).ended;
    expect([code, postgresHasStopped(data)]).toEqual([0, true]);
    expect(linkIn(stdout)).toMatch(/^https:\/\/admin\.example\.com\/admin\/reset#/);

    const second = await startMasterpage(settings);
    const reset = { token: tokenOf(linkIn(stdout)), password: 'a different set of words' };
    expect(await new Browser(second.url).ok('post', '/api/links/accept', reset)).toMatchObject({
      label: 'Owner',
      role: 'administrator',
    });
    expect(second.stdout).not.toContain('/setup#');
  }, 120_000);

  it('makes no database when run in the wrong folder', async () => {
    const cwd = temporaryFolder();

    const outcome = await spawnMasterpage({}, { command: cli('recover-access'), cwd }).ended;

    expectOneLineRefusal(outcome, 'No database was found');
    expect(readdirSync(cwd)).toEqual([]);
  });
});
