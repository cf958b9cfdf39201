import { readdirSync } from 'node:fs';
import { afterEach, expect, it } from '@jest/globals';
import { createTestDatabase } from '../../support/database.js';
import { cleanUp, cli, type Outcome, spawnMasterpage, temporaryFolder } from '../../support/process.js';
import { describeOnLinux, urlOf } from './helpers.js';

afterEach(cleanUp);

it('answers a wrong command line in JSON too', async () => {
  const { code, stdout } = await spawnMasterpage({}, { command: cli('restore', '--json') }).ended;

  expect([code, JSON.parse(stdout)]).toEqual([2, { error: { message: "missing required argument 'file'" } }]);
});

describeOnLinux('output that cannot be written', () => {
  it('fails a command for its result, and does not end it for a warning', async () => {
    const cwd = temporaryFolder();
    const env = { DATABASE_URL: await urlOf(createTestDatabase()), MASTERPAGE_MISSPELT: 'on' };
    const backUp = (file: string, redirection: string): Promise<Outcome> =>
      spawnMasterpage(env, {
        cwd,
        command: ['sh', '-c', `"$@" ${redirection}`, 'sh', ...cli('backup', file)],
      }).ended;

    expect(await Promise.all([backUp('a', '2>/dev/full'), backUp('b', '>/dev/full')])).toMatchObject([
      { code: 0 },
      { code: 1, stderr: expect.stringContaining('Cannot write to standard output (ENOSPC') },
    ]);
    expect(readdirSync(cwd)).toEqual(['a', 'b']);
  });
});
