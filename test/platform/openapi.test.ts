import { routesOf } from '../access/support.js';
import { ADMIN_TOKEN, startApp } from '../support/app.js';
import { launchBrowser } from '../support/browser.js';
import { validatorOf } from '../support/openapi.js';

let app, document, routes;
beforeAll(async () => {
  app = await startApp({ starter: true });
  document = JSON.parse((await app.client.visit('/api/openapi.json')).text);
  routes = await routesOf(app);
});
afterAll(() => app?.close());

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
    validatorOf(schema, schemas).parse(schema.example);
});

it('keeps to OpenAPI 3.0 on null, demands the file of an upload, and closes only requests to unknown fields', () => {
  const untyped = [];
  JSON.stringify(document, (key, part) => (part?.nullable && !part.type && untyped.push(key), part));
  expect(untyped).toEqual([]);
  expect(document.paths['/api/media'].post.requestBody.required).toBe(true);
  const { CreatePage, NewProperty, Page } = document.components.schemas;
  expect([CreatePage, NewProperty, Page].map((schema) => schema.additionalProperties)).toEqual([
    false,
    false,
    undefined,
  ]);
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
        /^http/.test(request.url()) &&
        !request.url().startsWith(app.adminOrigin) &&
        faults.push(request.url()),
    );
    await tab.goto(`${app.adminOrigin}/api/docs`);
    await tab.getByRole('button', { name: 'Authorize' }).first().click();
    await tab.locator('#auth-bearer-value').fill(ADMIN_TOKEN);
    await tab.keyboard.press('Enter');
    await tab.getByRole('button', { name: 'Close' }).last().click();
    // Of a long list, Swagger UI draws only the operations that are in view.
    const operation = tab.getByText('Read the inheritance tree');
    for (let screens = 0; screens < 100 && (await operation.count()) === 0; screens++) {
      await tab.evaluate('scrollBy(0, innerHeight / 2), new Promise(requestAnimationFrame)');
    }
    await operation.click();
    await tab.getByRole('button', { name: 'Try it out' }).click();
    await tab.getByRole('button', { name: 'Execute' }).click();
    await tab.locator('.live-responses-table').getByText('"starter-frame"').waitFor();
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
  }
});
