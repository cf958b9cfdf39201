import { useSite } from '../support/app.js';
import { cleanUp } from '../support/process.js';
import { claimed, matches, NOT_RUN, RUNNABLE } from './example.js';
import { bodies } from './examples/bodies.js';
import { code } from './examples/code.js';
import { commands } from './examples/commands.js';
import { curl } from './examples/curl.js';
import { guides } from './examples/guides.js';
import { settings } from './examples/settings.js';
import { templates } from './examples/templates.js';
import { nodes } from './manual.js';

const t = useSite({ webhookNetworks: ['loopback'] });
afterEach(cleanUp);

for (const group of [templates, bodies, curl, commands, settings, code, guides])
  describe(`${group.name}:`, () => group(t));

it('runs every block of the manual, but for those with a reason in NOT_RUN', () => {
  const forgotten = RUNNABLE.filter((block) => !claimed.has(block));
  expect(forgotten.map(({ section, value }) => `${section}: ${value.split('\n')[0]}`)).toEqual([]);
  expect(
    NOT_RUN.filter((entry) => nodes('code').filter((block) => matches(block, entry)).length !== 1),
  ).toEqual([]);
});
