import { once } from 'node:events';
import { createServer } from 'node:http';
import { startMailServer } from '../content/forms/support.js';
import { startApp } from '../support/app.js';
import { Api } from './api.js';
import { INHERITED_NAMES, isUsualCulprit } from './bad-values.js';
import { loggedErrors } from './exchange.js';
import { goodRequest } from './good-requests.js';
import { KINDS_OF_NAME, outcomeOfName } from './names.js';
import { PATIENCE_MS, pick, tell } from './run.js';
import { describeValue, placesOf } from './spoil.js';
import { Echo, goodVisits, placesOfVisit, toRequest } from './visits.js';
import { makeWorld } from './world.js';

/** On average, in one round. */
const VALUES_FOR_A_PLACE = 0.3;
/** A site may have only so many menus and forms. */
const WRITES_TO_A_SITE = 150;

let app, api, mail, receiver, world;
beforeAll(async () => {
  mail = await startMailServer();
  receiver = createServer((request, response) => request.resume().on('end', () => response.end()));
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  receiver.origin = `http://127.0.0.1:${receiver.address().port}`;
  app = await startApp({
    webhookNetworks: ['loopback'],
    trustProxy: 1,
    config: { codeBehind: { Echo } },
    smtpUrl: mail.url,
    mailFrom: 'site@example.com',
  });
  api = new Api(app, await app.client.get('/api/openapi.json'), receiver.origin);
  world = await newWorld();
});
afterAll(async () => {
  tell({ operations: api?.operations.length, ...api?.counts });
  await app?.close();
  await mail?.close();
  receiver?.close();
  receiver?.closeAllConnections();
});

const newWorld = async () => ({ ...(await makeWorld(app, `${receiver.origin}/hook`)), writes: 0 });

const someOf = (values, weight, topic) =>
  new Set([
    ...pick(values, weight * VALUES_FOR_A_PLACE, topic),
    ...pick(values.filter(isUsualCulprit), weight * VALUES_FOR_A_PLACE, `${topic} again`),
  ]);

/** What was accepted must also be read and shown without a fault. */
async function readBack({ site }) {
  for (const operation of api.operations.filter(({ method }) => method === 'GET'))
    await api.call(operation, await goodRequest(world, operation, api.schemas), 'what was stored');
  const { items } = await site.get('/api/pages?limit=1000');
  for (const path of ['/sitemap.xml', '/feed.xml', ...items.flatMap((page) => page.publishedPath ?? [])])
    await api.visit(site, { target: encodeURI(path).replaceAll('%25', '%') }, 'what was stored');
}

async function fuzz(operation) {
  const { operationId, method } = operation;
  const renew = async () => {
    if (world.writes > WRITES_TO_A_SITE) {
      await readBack(world);
      world = await newWorld();
    }
    return goodRequest(world, operation, api.schemas);
  };
  let good = await renew();
  for (const { where, values, put, weight = 1 } of placesOf(operation, good, api.schemas)) {
    for (const value of someOf(values, weight, `${operationId} ${where}`)) {
      const { isAccepted, status } = await api.call(
        operation,
        put(good, value),
        `${where} = ${describeValue(value)}`,
      );
      // Wrong passwords would soon lock the account.
      if (status === 401 || status === 403) good = await renew();
      if (!isAccepted || method === 'GET') continue;
      world.writes++;
      // The same change can be sent again, unless another item has taken its name.
      if (method !== 'PATCH' || where.startsWith('path')) good = await renew();
    }
  }
  // Were this refused too, the refusals above would prove nothing.
  const { isAccepted, text } = await api.call(operation, good, 'nothing');
  if (!isAccepted) api.note(`${operationId} refused its good request, which good-requests.ts makes`, text);
}

it(
  'answers every operation as its document says, whatever one place of the request holds',
  async () => {
    for (const operation of api.operations)
      await fuzz(operation).catch(({ message }) =>
        api.note(`${operation.operationId} could not be set up`, message),
      );
    await readBack(world);
    expect(api.takeFaults()).toEqual([]);
    expect(api.operations.length).toBeGreaterThan(150);
  },
  PATIENCE_MS,
);

it(
  'answers a visitor, whatever one place of the request holds',
  async () => {
    const { site, one } = await newWorld();
    for (const [index, good] of (await goodVisits({ site, one })).entries()) {
      const { status, text } = await api.visit(site, toRequest(good), 'nothing');
      if (status >= 400)
        api.note(`${good.method ?? 'GET'} ${good.path} was refused`, `${status} ${text.slice(-300)}`);
      for (const [at, { where, values, weight = 1, spoil }] of placesOfVisit(good).entries())
        for (const value of someOf(values, weight, `${index} ${at}`))
          await api.visit(site, spoil(value), `${where} = ${describeValue(value)}`);
    }
    await site.get(`/api/forms/${one.forms.id}/submissions.csv`);
    expect(api.takeFaults()).toEqual([]);
  },
  PATIENCE_MS,
);

it(
  'either refuses a name that objects inherit, or treats it like any other',
  async () => {
    const outcomes = [];
    for (const kind of KINDS_OF_NAME)
      for (const name of pick(INHERITED_NAMES, 0.5, kind))
        outcomes.push({ kind, name, outcome: await outcomeOfName(await app.newSite(), kind, name) });
    expect(outcomes.filter(({ outcome }) => outcome !== 'works' && outcome !== 'refused')).toEqual([]);
    expect(loggedErrors(app)).toEqual([]);
    expect(outcomes.filter(({ outcome }) => outcome === 'works').length).toBeGreaterThan(outcomes.length / 2);
  },
  PATIENCE_MS,
);
