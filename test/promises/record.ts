// What `npm run promises` runs. It is no test, but needs the tests' Postgres and helpers.
import { useReceiver } from '../content/webhooks/support.js';
import { INTERFACES, refresh } from './interfaces.js';
import { recordSample, sampleVersions } from './samples.js';

const { VERSION } = await globalThis.loadNatively('../../dist/platform/settings/package.js');

const receiver = useReceiver();

it('records what this version promises', async () => {
  const overwrite = process.env.PROMISES_OVERWRITE === 'on';
  await refresh(INTERFACES, { overwrite });
  if (!sampleVersions().includes(VERSION)) await recordSample(VERSION, receiver);
});
