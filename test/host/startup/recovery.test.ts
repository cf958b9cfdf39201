import { readdirSync } from 'node:fs';
import { afterEach, expect, it } from '@jest/globals';
import {
  cleanUp,
  type Environment,
  spawnMasterpage,
  startMasterpage,
  temporaryFolder,
  until,
} from '../../support/process.js';
import {
  childrenOf,
  describeOnLinux,
  isCreatingCluster,
  isRunning,
  killTree,
  postgresHasStopped,
  postgresPidIn,
} from './helpers.js';

const TOKEN = 'a-token-for-this-test';

function settingsFor(data: string, starter = 'off'): Environment {
  return { MASTERPAGE_DATA: data, MASTERPAGE_ADMIN_TOKEN: TOKEN, MASTERPAGE_STARTER: starter };
}

async function callApi(url: string, body?: object): Promise<unknown> {
  const response = await fetch(url, {
    headers: { authorization: `Bearer ${TOKEN}`, 'content-type': 'application/json' },
    ...(body && { method: 'POST', body: JSON.stringify(body) }),
  });
  const answer = await response.json();
  expect({ ok: response.ok, answer }).toMatchObject({ ok: true });
  return answer;
}

async function publishPage(site: string): Promise<void> {
  await callApi(`${site}/api/layouts`, { name: 'survivor', placeholderCount: 2, publish: true });
  await callApi(`${site}/api/pages`, {
    path: '/survivor',
    title: 'Survivor',
    layout: 'survivor',
    contents: { ContentPlaceHolder2: '<p>Still here</p>' },
    publish: true,
  });
}

async function expectPage(site: string): Promise<void> {
  expect(await (await fetch(`${site}/survivor`)).text()).toContain('<p>Still here</p>');
}

afterEach(cleanUp);

it('serves after a restart what was published, and does not load the starter site again', async () => {
  const settings = settingsFor(temporaryFolder(), 'on');
  const lists = (site: string): Promise<unknown[]> =>
    Promise.all(['layouts', 'pages'].map((kind) => callApi(`${site}/api/${kind}`)));
  const first = await startMasterpage(settings);
  expect((await fetch(first.url)).status).toBe(200);
  await publishPage(first.url);
  const before = await lists(first.url);
  await first.stop();

  const second = await startMasterpage(settings);

  await expectPage(second.url);
  expect(await lists(second.url)).toEqual(before);
});

describeOnLinux('after kill -9', () => {
  it('of the server alone, Postgres stops by itself', async () => {
    const data = temporaryFolder();
    const first = await startMasterpage(settingsFor(data));
    await publishPage(first.url);

    await first.stop('SIGKILL');
    await until(() => postgresHasStopped(data));

    await expectPage((await startMasterpage(settingsFor(data))).url);
  });

  it('of everything but Postgres, the next start replaces the orphan', async () => {
    const data = temporaryFolder();
    const first = await startMasterpage(settingsFor(data));
    await publishPage(first.url);
    const orphan = postgresPidIn(data);
    for (const child of childrenOf(first.pid)) if (child !== orphan) killTree(child);
    await first.stop('SIGKILL');
    expect(isRunning(orphan)).toBe(true);

    const second = await startMasterpage(settingsFor(data));

    await expectPage(second.url);
    expect(isRunning(orphan)).toBe(false);
  });

  it('of everything, nothing that was published is lost', async () => {
    const data = temporaryFolder();
    const first = await startMasterpage(settingsFor(data));
    await publishPage(first.url);

    killTree(first.pid);
    await first.ended;

    await expectPage((await startMasterpage(settingsFor(data))).url);
  });

  it('in the middle of creating the cluster, the next start begins afresh', async () => {
    const data = temporaryFolder();
    const first = spawnMasterpage(settingsFor(data));
    await until(() => isCreatingCluster(data));
    killTree(first.pid);
    await first.ended;

    const second = await startMasterpage(settingsFor(data));

    expect((await fetch(`${second.url}/readyz`)).status).toBe(200);
    await second.stop();
    expect(readdirSync(data).sort()).toEqual(['lock', 'postgres', 'postgres.log', 'postgres.password']);
  });
});
