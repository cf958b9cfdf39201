import { hashPassword, verifyPassword } from '../../src/access/passwords.js';
import { startApp } from '../support/app.js';
import { Browser, newUser, PASSWORD, tokenOf, useNodes } from './support.js';

const t = useNodes({ trustProxy: ['loopback'] });
beforeEach(() => t.sql('DELETE FROM throttles'));

const from = (address, node = t.app) => new Browser(node.origin, { 'X-Forwarded-For': address });

/** Makes the attempts all at once, over both nodes, and counts the answers by status. */
async function together(count, attempt) {
  const answers = await Promise.all(
    Array.from({ length: count }, (_, n) => attempt(n, n % 2 ? t.app : t.other)),
  );
  return answers.reduce((counts, { status }) => ({ ...counts, [status]: (counts[status] ?? 0) + 1 }), {});
}

it('allows one address five guesses at an account, over two nodes at once, until the window ends', async () => {
  const { email } = (await newUser(t.app, 'editor')).user;

  const guesses = await together(24, (n, node) =>
    from('192.0.2.1', node).signIn(n % 3 ? email : email.toUpperCase(), 'wrong'),
  );

  expect(guesses).toEqual({ 401: 5, 429: 19 });
  const { body, headers } = await from('192.0.2.1').signIn(email);
  expect(body).toMatchObject({ code: 'too-many-attempts', retryAfter: Number(headers['retry-after']) });
  expect(body.retryAfter).toBeLessThanOrEqual(900);
  expect((await from('192.0.2.2').signIn(email)).status).toBe(201);
  await t.sql('UPDATE throttles SET resets_at = now()');
  expect((await from('192.0.2.1').signIn(email)).status).toBe(201);
});

it("closes an account to guesses from many addresses, but not to its owner's browser or a reset link", async () => {
  const [owner, stranger] = [await newUser(t.app, 'editor'), await newUser(t.app, 'viewer')];
  const { id, email } = owner.user;
  await owner.ok('delete', '/api/sign-ins/current');

  expect(await together(23, (n, node) => from(`198.51.100.${n}`, node).signIn(email, 'wrong'))).toEqual({
    401: 20,
    429: 3,
  });

  expect((await stranger.signIn(email)).status).toBe(429);
  expect((await owner.signIn(email)).status).toBe(201);
  const { url } = await t.app.client.ok('post', `/api/users/${id}/links`);
  expect(
    (await from('192.0.2.1').ok('post', '/api/links/accept', { token: tokenOf(url), password: PASSWORD }))
      .role,
  ).toBe('editor');
});

it('limits a known browser too, also when it changes the password', async () => {
  const owner = await newUser(t.app, 'editor');
  const change = { currentPassword: 'wrong', password: PASSWORD };

  expect(await together(6, (_, node) => owner.at(node).signIn(owner.user.email, 'wrong'))).toEqual({
    401: 5,
    429: 1,
  });
  expect(await together(6, (_, node) => owner.at(node).call('post', '/api/me/password', change))).toEqual({
    403: 5,
    429: 1,
  });
});

it('limits one IPv6 network over many accounts, and a right password does not reset that', async () => {
  const { email } = (await newUser(t.app, 'viewer')).user;
  const guess = (n, node) => from(`[2001:db8::${n + 1}]:${4000 + n}`, node).signIn(`guess-${n}@example.com`);

  expect(await together(29, guess)).toEqual({ 401: 29 });
  expect((await from('2001:db8::ffff').signIn(email)).status).toBe(201);

  expect(await together(2, guess)).toEqual({ 401: 1, 429: 1 });
  expect((await from('2001:db8:0:1::1').signIn(email)).status).toBe(201);
});

it('ignores X-Forwarded-For unless the proxy is trusted', async () => {
  const direct = await startApp({ databaseUrl: t.app.databaseUrl });

  const guesses = await together(6, (n) => from(`192.0.2.${n}`, direct).signIn('unknown@example.com'));
  await direct.close();

  expect(guesses).toEqual({ 401: 5, 429: 1 });
});

it('turns password checks away rather than queue them without end', async () => {
  const cheapHash = `$argon2id$v=19$m=8,t=1,p=1$${'A'.repeat(22)}$${'A'.repeat(43)}`;

  const checks = await Promise.allSettled(
    Array.from({ length: 60 }, () => verifyPassword('wrong', cheapHash)),
  );

  expect(checks[0]).toEqual({ status: 'fulfilled', value: false });
  expect(checks.at(-1).reason).toMatchObject({ status: 503, code: 'server-busy' });
});

it('makes each guess at a stolen hash cost 64 MiB and three passes', async () => {
  const [, kind, , cost] = (await hashPassword('a long enough password', 'a@example.com')).split('$');

  expect([kind, ...cost.split(',').sort()]).toEqual(['argon2id', 'm=65536', 'p=1', 't=3']);
});
