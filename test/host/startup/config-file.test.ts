import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createTestDatabase } from '../../support/database.js';
import {
  cleanUp,
  cli,
  PROJECT_ROOT,
  spawnMasterpage,
  startMasterpage,
  temporaryFolder,
} from '../../support/process.js';
import { expectOneLineRefusal, urlOf } from './helpers.js';

afterEach(cleanUp);

it("serves the code of the example's config file, under a base path", async () => {
  const settings = {
    DATABASE_URL: await urlOf(createTestDatabase()),
    MASTERPAGE_STARTER: 'off',
    MASTERPAGE_BASE_PATH: '/site/',
  };
  const command = cli('serve', '--config', join(PROJECT_ROOT, 'examples/config/masterpage.config.js'));
  const { origin } = new URL((await startMasterpage(settings, { command })).url);

  expect(await (await fetch(`${origin}/site/hello?name=R%26B`)).text()).toBe('<h1>Ahoy, R&amp;B.</h1>');
  expect((await fetch(`${origin}/hello`)).status).toBe(404);
});

it('finds masterpage.config.mjs by itself, and says what is wrong with it', async () => {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, 'masterpage.config.mjs'), 'export const codeBehind = {};');
  expectOneLineRefusal(await spawnMasterpage({}, { cwd }).ended, 'as its default export');
  expectOneLineRefusal(
    await spawnMasterpage({ MASTERPAGE_CONFIG: 'gone.js' }, { cwd }).ended,
    'gone.js does not exist',
  );
});
