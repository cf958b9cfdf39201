import { ADMIN_TOKEN, eventually, useSite } from '../support/app.js';

const METRICS_TOKEN = 'metrics-token-0123456789';
const t = useSite({ metricsToken: METRICS_TOKEN, requestLog: true });
const withToken = (path, token) =>
  t.site.visit(path, { headers: token ? { authorization: `Bearer ${token}` } : {} });

it('shows its figures to the metrics token and to administrators, and that token nothing else', async () => {
  const tokenOf = async (role) => (await t.app.client.ok('post', '/api/tokens', { name: role, role })).secret;
  const tokens = [
    undefined,
    'wrong',
    await tokenOf('designer'),
    await tokenOf('administrator'),
    ADMIN_TOKEN,
    METRICS_TOKEN,
  ];
  const statuses = await Promise.all(
    tokens.map(async (token) => (await withToken('/metrics', token)).status),
  );
  expect(statuses).toEqual([401, 401, 403, 200, 200, 200]);
  expect((await withToken('/api/layouts', METRICS_TOKEN)).status).toBe(401);
});

it("counts requests in Prometheus's format", async () => {
  await t.site.layout('site', 'page');
  await t.site.page('/', 'site');
  for (const path of ['/', '/', '/', '/gone']) await t.site.visit(path);
  const { text, headers } = await withToken('/metrics', METRICS_TOKEN);

  expect(headers['content-type']).toMatch(/^text\/plain;.*version=0\.0\.4/);
  expect(text.split('\n')).toEqual(
    expect.arrayContaining([
      'masterpage_requests_total{area="pages",status="200"} 3',
      'masterpage_requests_total{area="pages",status="404"} 1',
      '# TYPE masterpage_request_duration_seconds histogram',
      'masterpage_request_duration_seconds_bucket{area="pages",le="+Inf"} 4',
      'masterpage_output_cache_hits_total 2',
      'masterpage_database_up 1',
      expect.stringMatching(/^process_resident_memory_bytes \d+/),
    ]),
  );
});

it("logs each request under the id that it answers with, a proxy's if that is fit, and without its query", async () => {
  for (const [given, expected] of [
    [undefined, /^[\da-f]{12}-\d+$/],
    ['from-a-proxy', /^from-a-proxy$/],
    ['"odd" id', /^[\da-f]{12}-\d+$/],
  ]) {
    const { headers } = await t.site.visit('/gone?secret=1', {
      headers: given ? { 'x-request-id': given } : {},
    });
    const requestId = headers['x-request-id'];
    expect(requestId).toMatch(expected);
    await eventually(() =>
      expect(t.app.log.find((entry) => entry.requestId === requestId)).toMatchObject({
        method: 'GET',
        host: t.site.host,
        path: '/gone',
        status: 404,
      }),
    );
  }
});
