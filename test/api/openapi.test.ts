import { z } from 'zod';
import { routesOf } from '../access/support.js';
import { ADMIN_TOKEN, slots, startApp } from '../support/app.js';
import { importSite } from '../imports/support.js';
import { launchBrowser } from '../support/browser.js';

let app, document, routes;
beforeAll(async () => {
  app = await startApp({ starter: true, webhookNetworks: ['loopback'] });
  document = JSON.parse((await app.client.visit('/api/openapi.json')).text);
  routes = await routesOf(app);
});
afterAll(() => app?.close());

function validatorOf(schema) {
  const whole = JSON.stringify({ ...schema, definitions: document.components.schemas });
  return z.fromJSONSchema(JSON.parse(whole.replaceAll('#/components/schemas/', '#/definitions/')), {
    defaultTarget: 'openapi-3.0',
  });
}
const jsonSchemaOf = (part) => part?.content?.['application/json']?.schema;

it('describes each operation whole: a unique id, a summary, its parameters, its answer and its problems', () => {
  const gaps = routes.flatMap(({ name, path, operation }) => {
    const { operationId, summary, parameters, responses, requestBody } = operation;
    const [status, answer] = Object.entries(responses).find(([code]) => code.startsWith('2'));
    const declared = parameters
      .filter((parameter) => parameter.in === 'path')
      .map((parameter) => `{${parameter.name}}`);
    const checks = {
      id: routes.filter((other) => other.operation.operationId === operationId).length === 1,
      summary: summary.length > 0,
      parameters:
        declared.sort().join() === (path.match(/\{\w+\}/g) ?? []).sort().join() &&
        parameters.every(({ schema }) => schema),
      answer: status === '204' || Object.values(answer.content ?? {}).some(({ schema }) => schema),
      body: requestBody === undefined || Object.values(requestBody.content).every(({ schema }) => schema),
      problems: responses.default?.content['application/problem+json'] !== undefined,
    };
    return Object.keys(checks)
      .filter((check) => !checks[check])
      .map((check) => `${name}: ${check}`);
  });
  expect(gaps).toEqual([]);
  expect(routes.length).toBeGreaterThan(70);
});

it('refers only to schemas that it has, whose examples fit them', () => {
  const { schemas } = document.components;
  const names = Array.from(
    JSON.stringify(document).matchAll(/#\/components\/schemas\/(\w+)/g),
    ([, name]) => name,
  );
  expect(names.filter((name) => !(name in schemas))).toEqual([]);
  for (const schema of Object.values(schemas).filter(({ example }) => example))
    validatorOf(schema).parse(schema.example);
});

it('is true to what every read answers', async () => {
  const { client } = app;
  const webhook = await client.ok('post', '/api/webhooks', { url: `${app.origin}/healthz` });
  await client.ok('post', '/api/forms', { name: 'item', fields: [{ type: 'text', label: 'Name' }] });
  await client.component('item', '{{props.text}}', { properties: [{ name: 'text' }] });
  await client.layout('item', slots('main', 'aside', 'gone'));
  const page = await client.page('/item', 'item', {
    main: [{ type: 'component', name: 'item' }],
    aside: 'a',
    gone: 'g',
  });
  await client.ok('patch', '/api/layouts/item', {
    source: slots('main', 'aside'),
    publish: true,
    allowUnplaced: true,
  });
  await client.ok('patch', '/api/layouts/item', { source: slots('main', 'side') });
  await client.ok('delete', `/api/pages/${(await client.page('/deleted', 'item')).id}`);
  const release = await client.ok('post', '/api/releases', { items: [{ type: 'layout', id: 'item' }] });
  const { user } = await client.ok('post', '/api/users', { email: 'editor@example.com', role: 'editor' });
  await client.ok('post', '/api/menus', {
    name: 'item',
    items: [{ page: page.id, children: [{ label: 'A' }] }],
  });
  const redirect = await client.ok('post', '/api/redirects', { from: '/old', to: '/item' });
  await client.ok('post', '/api/assets', { name: 'item.css', source: 'a {}' });
  const queries = { '/api/public/page': '?path=/item', '/api/public/search': '?q=layout' };
  const { live } = (await client.get('/api/pushes/items')).items.find(({ name }) => name === 'item');
  queries['/api/pushes/content'] = `?type=layout&name=item&digest=${live.digest}`;
  queries['/api/pushes/impact'] = `?run=${(await client.get('/api/layouts/item/impact')).run}`;
  const ids = {
    redirects: redirect.id,
    pages: page.id,
    releases: release.id,
    users: user.id,
    webhooks: webhook.id,
  };
  ids.media = (await client.ok('post', '/api/media?name=a.txt&folder=a', 'Text')).id;
  ids.imports = (await importSite(client, { 'Old.aspx': '<%= x %>', 'a.txt': '' })).id;
  ids.files = (await client.all('/api/files'))[0].id;
  ids['media-folders'] = (await client.all('/api/media-folders'))[0].id;

  for (const { name, path, operation } of routes.filter(
    ({ method, path }) => method === 'get' && !/\.csv$|\{id\}\/content$/.test(path),
  )) {
    const values = {
      name: path.startsWith('/api/assets') ? 'item.css' : 'item',
      id: ids[path.split('/')[2]],
      page: page.id,
      number: 1,
      placeholder: 'main',
      key: 'default',
    };
    const body = await client.get(
      path.replace(/\{(\w+)\}/g, (_, parameter) => values[parameter]) + (queries[path] ?? ''),
    );
    expect([name, validatorOf(jsonSchemaOf(operation.responses[200])).safeParse(body).error?.issues]).toEqual(
      [name, undefined],
    );
  }
  validatorOf(document.components.schemas.Problem).parse(
    await client.refused('post', '/api/layouts', { name: 'x', source: '{{' }),
  );
});

it('has a page on which a call can be tried, with nothing from another host', async () => {
  const browser = await launchBrowser();
  try {
    const tab = await browser.newPage();
    const faults = [];
    tab.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    tab.on(
      'request',
      (request) =>
        /^http/.test(request.url()) && !request.url().startsWith(app.origin) && faults.push(request.url()),
    );
    await tab.goto(`${app.origin}/api/docs`);
    await tab.getByRole('button', { name: 'Authorize' }).first().click();
    await tab.locator('#auth-bearer-value').fill(ADMIN_TOKEN);
    await tab.keyboard.press('Enter');
    await tab.getByRole('button', { name: 'Close' }).last().click();
    await tab.getByText('Read the inheritance tree').click();
    await tab.getByRole('button', { name: 'Try it out' }).click();
    await tab.getByRole('button', { name: 'Execute' }).click();
    await tab.locator('.live-responses-table').getByText('"starter-frame"').waitFor();
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
  }
});
