import { once } from 'node:events';
import { request } from 'node:http';
import { RoleGuard } from '../../src/access/gate/role.guard.js';
import { useSite } from '../support/app.js';
import { Browser, CSRF, newUser, outcome, routesOf, withRole } from './support.js';

const t = useSite();

const ROLES = ['viewer', 'editor', 'designer', 'administrator'];
const NO_SUCH_ID = '00000000-0000-4000-8000-000000000000';

/** Who may call what, written apart from the routes themselves. The first rule that matches holds. */
const RULES = [
  [/^(GET|POST) \/api\/setup$/, 'anyone'],
  [/^POST \/api\/(sign-ins|links\/inspect|links\/accept)$/, 'anyone'],
  [/^GET \/api\/public\//, 'anyone'],
  [/^\w+ \/api\/(users|webhooks)\b/, 'administrator'],
  [/^\w+ \/api\/(me|sign-ins|tokens)\b/, 'viewer'],
  [/^\w+ \/api\/forms\/\{name\}\/submissions|^(?!GET)\w+ \/api\/forms\b/, 'editor'],
  [/^\w+ \/api\/(pushes|imports)\b|^(?!GET)\w+ \/api\/files\b/, 'designer'],
  [/^GET \/api\/media\/\{id\}\/file$/, 'editor'],
  [/^GET /, 'viewer'],
  [/^POST \/api\/impact$|^\w+ \/api\/previews\b/, 'viewer'],
  [/^DELETE \/api\/menus\b/, 'designer'],
  [/^\w+ \/api\/(pages|page-orders|releases|unplaced|trash|menus|redirects|strings)\b/, 'editor'],
  [/^POST \/api\/media\/\{id\}\/purge$/, 'administrator'],
  [/^\w+ \/api\/media\b/, 'editor'],
  [/^\w+ \/api\/(layouts|components|assets|themes)\b/, 'designer'],
  [/^PATCH \/api\/sites\/\{key\}\/themes$/, 'designer'],
  [/^\w+ \/api\/(sites|site-settings)\b/, 'administrator'],
];

it('holds every route to its role, for each role by cookie and by token, and for no sign-in', async () => {
  const callers = [{ who: 'no sign-in', caller: new Browser(t.app.origin) }];
  for (const role of ROLES) {
    callers.push({ who: `${role} by cookie`, role, caller: await newUser(t.app, role) });
    callers.push({ who: `${role} by token`, role, caller: await withRole(t.app.client, role) });
  }
  const routes = await routesOf(t.app);
  const [seen, expected] = [{}, {}];

  for (const { method, path, operation, name } of routes) {
    const least = RULES.find(([pattern]) => pattern.test(name))?.[1] ?? 'a rule in this test';
    expected[name] = { documented: least };
    seen[name] = { documented: operation['x-least-role'] };
    for (const { who, role, caller } of callers) {
      const allowed = least === 'anyone' || ROLES.indexOf(role) >= ROLES.indexOf(least);
      expected[name][who] = allowed ? 'let in' : role === undefined ? '401 unauthorized' : '403 forbidden';
      // An unknown id and an unknown field, so that a call that is let in changes nothing.
      const body = method === 'get' ? undefined : { noSuchField: true };
      const response = await caller.call(method, path.replace(/\{\w+\}/g, NO_SUCH_ID), body, CSRF);
      const isStopped = [401, 403].includes(response.status) || response.status >= 500;
      seen[name][who] = isStopped ? outcome(response) : 'let in';
    }
  }

  expect(routes.length).toBeGreaterThan(40);
  expect(seen).toEqual(expected);
  expect(new Set(routes.map(({ operation }) => operation.operationId)).size).toBe(routes.length);
});

it('closes an API route that names no role, and leaves other routes alone', () => {
  const enter = (path) =>
    new RoleGuard().canActivate({
      getHandler: () => enter,
      switchToHttp: () => ({ getRequest: () => ({ path }) }),
    });

  expect(() => enter('/API/forgotten')).toThrow('does not say who may call it');
  expect(enter('/healthz')).toBe(true);
});

it.each([
  ['GET', '/api/docs', 200],
  ['GET', '/api/docs/swagger-ui-init.js', 200],
  ['HEAD', '/api/openapi.json', 200],
  ['POST', '/api/docs', 401],
  ['GET', '/api/sign-ins', 401],
  ['OPTIONS', '/api/sign-ins', 401],
  ['GET', '/api/setup/more', 401],
])('answers %s %s without credentials with %i', async (method, path, status) => {
  expect((await t.site.visit(path, { method })).status).toBe(status);
});

it.each(['/api/pages', '/api/no-such-route'])('refuses POST %s before its body has arrived', async (path) => {
  const upload = request(t.app.origin + path, { method: 'POST', headers: { 'Content-Length': 4_000_000 } });
  upload.write('{');

  const [response] = await once(upload, 'response');
  upload.destroy();

  expect(response.statusCode).toBe(401);
});

it('takes only a small body on an open route', async () => {
  const response = await new Browser(t.app.origin).signIn('editor@example.com', 'x'.repeat(20_000));

  expect(outcome(response)).toBe('413 request-too-large');
});
