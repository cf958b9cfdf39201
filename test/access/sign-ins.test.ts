import { ADMIN_TOKEN, eventually, startApp } from '../support/app.js';
import { Browser, newUser, outcome, PASSWORD, useNodes } from './support.js';

const t = useNodes();

async function onNode(options, use) {
  const node = await startApp({ databaseUrl: t.app.databaseUrl, ...options });
  try {
    return await use(node);
  } finally {
    await node.close();
  }
}

describe('the cookie', () => {
  const PLAIN =
    /^masterpage-sign-in=[\w.-]{43,}; Max-Age=\d+; Path=\/; Expires=[^;]+; HttpOnly; SameSite=Strict$/;
  const SECURE = /^__Host-masterpage-sign-in=.*; Path=\/; Expires=[^;]+; HttpOnly; Secure; SameSite=Strict$/;
  const https = { 'X-Forwarded-Proto': 'https' };

  it.each([
    ['plain HTTP', {}, {}, PLAIN],
    ['HTTPS that an untrusted proxy claims', {}, https, PLAIN],
    ['HTTPS that a trusted proxy reports', { trustProxy: ['loopback'] }, https, SECURE],
    [
      'an HTTPS admin origin',
      { adminOrigin: 'https://admin.example.com' },
      { Host: 'admin.example.com' },
      SECURE,
    ],
  ])('suits %s', async (_, options, headers, shape) => {
    const { user } = await newUser(t.app, 'viewer');
    await onNode(options, async ({ origin }) => {
      const browser = new Browser(origin, headers);

      expect((await browser.signIn(user.email)).headers['set-cookie'][0]).toMatch(shape);
      expect(await browser.role()).toBe('viewer');
    });
  });

  it('counts only under its prefix on an HTTPS admin origin, which links use too', async () => {
    const viewer = await newUser(t.app, 'viewer');
    await onNode({ adminOrigin: 'https://admin.example.com' }, async ({ origin, client }) => {
      const host = { Host: 'admin.example.com' };

      expect((await new Browser(origin, host, viewer.cookies).call('get', '/api/me')).status).toBe(401);
      const link = await client.ok('post', `/api/users/${viewer.user.id}/links`, undefined, host);
      expect(link.url).toMatch(/^https:\/\/admin\.example\.com\/admin\/reset#/);
    });
  });

  it("works beside a proxy's Basic credentials, but not beside a wrong token", async () => {
    const viewer = await newUser(t.app, 'viewer');

    expect((await viewer.call('get', '/api/me', undefined, { Authorization: 'Basic YTpi' })).status).toBe(
      200,
    );
    expect((await viewer.call('get', '/api/me', undefined, { Authorization: 'Bearer wrong' })).status).toBe(
      401,
    );
  });
});

describe('a sign-in', () => {
  it('is refused alike for a wrong password and an unknown email', async () => {
    const { user } = await newUser(t.app, 'viewer');
    const browser = new Browser(t.app.origin);

    const wrong = await browser.signIn(user.email, 'wrong');

    expect(outcome(wrong)).toBe('401 wrong-credentials');
    expect((await browser.signIn('unknown@example.com')).body).toEqual(wrong.body);
    expect(browser.cookies.size).toBe(0);
  });

  it.each([`last_used_at = now() - interval '12 hours'`, 'expires_at = now()'])(
    'ends when %s, and can be made again',
    async (change) => {
      const viewer = await newUser(t.app, 'viewer');

      await t.sql(`UPDATE sign_ins SET ${change} WHERE user_id = $1`, [viewer.user.id]);

      expect(outcome(await viewer.call('get', '/api/me'))).toBe('401 unauthorized');
      await viewer.signIn(viewer.user.email);
      expect(await viewer.role()).toBe('viewer');
    },
  );

  it('is kept alive by use, but not past its last day', async () => {
    const viewer = await newUser(t.app, 'viewer');
    const { signIn: fresh } = await viewer.ok('get', '/api/me');
    await t.sql(`UPDATE sign_ins SET last_used_at = now() - interval '11 hours' WHERE id = $1`, [fresh.id]);

    const { signIn: used } = await viewer.ok('get', '/api/me');

    expect(Date.parse(used.idleExpiresAt)).toBeGreaterThanOrEqual(Date.parse(fresh.idleExpiresAt));
    expect(used.expiresAt).toBe(fresh.expiresAt);
  });

  it('is listed and ended by its owner or an administrator, and by nobody else', async () => {
    const [laptop, stranger] = [await newUser(t.app, 'editor'), await newUser(t.app, 'designer')];
    const phone = new Browser(t.other.origin, { 'User-Agent': 'Phone' });
    const { id } = (await phone.signIn(laptop.user.email)).body.signIn;
    const theirs = `/api/sign-ins?user=${laptop.user.id}`;

    expect((await laptop.ok('get', '/api/sign-ins')).items).toMatchObject([
      { id, userAgent: 'Phone', address: '127.0.0.1', current: false },
      { current: true },
    ]);
    expect((await stranger.ok('get', theirs)).items).toEqual([]);
    expect((await stranger.call('delete', `/api/sign-ins/${id}`)).status).toBe(404);

    await laptop.ok('delete', `/api/sign-ins/${id}`);
    expect(await phone.role()).toBeUndefined();

    const [last] = await t.other.client.all(theirs);
    await t.other.client.ok('delete', `/api/sign-ins/${last.id}`);
    expect(await laptop.role()).toBeUndefined();
  });

  it('leaves no working cookie behind after signing in again, or out', async () => {
    const viewer = await newUser(t.app, 'viewer');
    const copy = () => new Browser(t.other.origin, {}, new Map(viewer.cookies));
    const first = copy();
    await viewer.signIn(viewer.user.email);
    const second = copy();

    await viewer.ok('delete', '/api/sign-ins/current');

    expect([await first.role(), await second.role()]).toEqual([undefined, undefined]);
    expect(viewer.cookies.has('masterpage-sign-in')).toBe(false);
  });
});

describe('CSRF protection', () => {
  let designer;
  const onAdminHost = () => ({ Host: new URL(t.app.adminOrigin).host });
  beforeAll(async () => {
    designer = await newUser(t.app, 'designer', onAdminHost());
  });

  it.each([
    { 'X-Masterpage-CSRF': undefined },
    { Origin: 'http://www.example.com' },
    { Origin: 'null' },
    { 'Sec-Fetch-Site': 'same-site' },
    { 'Sec-Fetch-Site': 'cross-site' },
    { 'Sec-Fetch-Site': 'none' },
    { 'Sec-Fetch-Site': 'same-origin', Origin: 'http://www.example.com' },
  ])('refuses writes and signing in with %p', async (headers) => {
    const credentials = { email: designer.user.email, password: PASSWORD };

    const answers = [
      await designer.call('post', '/api/layouts', { name: 'forged' }, headers),
      await designer.call('delete', '/api/sign-ins/current', undefined, headers),
      await new Browser(t.app.origin, onAdminHost()).call('post', '/api/sign-ins', credentials, headers),
    ];

    expect(answers.map(outcome)).toEqual(Array(3).fill('403 csrf-refused'));
    expect((await designer.call('get', '/api/layouts/forged', undefined)).status).toBe(404);
  });

  it("lets in the admin's own pages, and bearer tokens", async () => {
    const bearer = { Authorization: `Bearer ${ADMIN_TOKEN}`, 'X-Masterpage-CSRF': undefined };

    for (const [index, headers] of [
      { Origin: t.app.adminOrigin },
      { 'Sec-Fetch-Site': 'same-origin' },
      bearer,
    ].entries()) {
      expect((await designer.call('post', '/api/layouts', { name: `own-${index}` }, headers)).status).toBe(
        201,
      );
    }
  });
});

it('prunes what has expired, and nothing else', async () => {
  const [gone, kept] = [await newUser(t.app, 'viewer'), await newUser(t.app, 'viewer')];
  for (const browser of [gone, kept]) {
    await browser.ok('post', '/api/tokens', { name: 'Job', role: 'viewer' });
    await t.app.client.ok('post', `/api/users/${browser.user.id}/links`);
  }
  const tables = ['sign_ins', 'api_tokens', 'access_links'];
  for (const table of tables) {
    await t.sql(`UPDATE ${table} SET expires_at = now() - interval '31 days' WHERE user_id = $1`, [
      gone.user.id,
    ]);
  }
  await t.sql(`INSERT INTO throttles VALUES ('old', 1, now()), ('new', 1, now() + interval '1 hour')`);

  await onNode({}, () =>
    eventually(async () => {
      expect(await t.sql('SELECT key FROM throttles WHERE length(key) = 3')).toEqual([{ key: 'new' }]);
    }),
  );

  for (const table of tables) {
    const rows = await t.sql(`SELECT user_id FROM ${table} WHERE user_id = ANY($1)`, [
      [gone.user.id, kept.user.id],
    ]);
    expect(rows).toEqual([{ user_id: kept.user.id }]);
  }
});
