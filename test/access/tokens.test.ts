import { newUser, outcome, PASSWORD, useNodes } from './support.js';

const t = useNodes();

async function newToken(creator, role, fields = {}) {
  const token = await creator.ok('post', '/api/tokens', { name: 'Job', role, ...fields });
  const client = t.other.client.with({ token: token.secret });
  return { ...token, client, whoAmI: async () => (await client.call('get', '/api/me')).body };
}

it('shows its secret once, notes its use, and stops when revoked', async () => {
  const editor = await newUser(t.app, 'editor');
  const token = await newToken(editor, 'viewer');
  expect(token.lastUsedAt).toBeNull();

  expect(await token.whoAmI()).toMatchObject({ role: 'viewer', user: { id: editor.user.id }, signIn: null });
  const { items } = await editor.ok('get', '/api/tokens');
  expect(items).toMatchObject([{ id: token.id, lastUsedAt: expect.any(String) }]);
  expect(JSON.stringify(items)).not.toContain(token.secret);

  await editor.ok('delete', `/api/tokens/${token.id}`);
  expect((await token.whoAmI()).status).toBe(401);
});

it('never does more than its creator may', async () => {
  const designer = await newUser(t.app, 'designer');
  const url = `/api/users/${designer.user.id}`;
  const higher = await designer.call('post', '/api/tokens', { name: 'Job', role: 'administrator' });
  expect(higher.body).toMatchObject({ status: 403, field: 'role' });
  const token = await newToken(designer, 'designer');

  await t.app.client.ok('patch', url, { role: 'editor' });
  expect((await token.whoAmI()).role).toBe('editor');
  expect(outcome(await token.client.call('post', '/api/layouts', { name: 'a' }))).toBe('403 forbidden');

  await t.app.client.ok('patch', url, { disabled: true });
  expect((await token.whoAmI()).status).toBe(401);

  await t.app.client.ok('patch', url, { disabled: false, role: 'designer' });
  expect((await token.whoAmI()).role).toBe('designer');

  await t.app.client.ok('delete', url);
  expect((await token.whoAmI()).status).toBe(401);
});

it('expires, and says so', async () => {
  const expiresAt = new Date(Date.now() + 86_400_000).toISOString();
  const token = await newToken(t.app.client, 'editor', { expiresAt });
  expect((await token.whoAmI()).token).toMatchObject({ expiresAt, user: null });

  await t.sql('UPDATE api_tokens SET expires_at = now() WHERE id = $1', [token.id]);

  expect(await token.whoAmI()).toMatchObject({ status: 401, detail: expect.stringContaining('expired') });
});

it.each(['2001-01-01T00:00:00Z', '2999-01-01T00:00:00Z', 'tomorrow'])(
  'refuses the expiry %s',
  async (expiresAt) => {
    const problem = await t.app.client.refused('post', '/api/tokens', {
      name: 'Job',
      role: 'viewer',
      expiresAt,
    });

    expect(problem).toMatchObject({ status: 400, field: 'expiresAt' });
  },
);

it("gives no hold on its creator's account", async () => {
  const administrator = await newUser(t.app, 'administrator');
  const [sibling, token] = [
    await newToken(administrator, 'designer'),
    await newToken(administrator, 'viewer'),
  ];
  const { client } = token;
  const change = { currentPassword: PASSWORD, password: 'a different set of words' };

  expect((await client.refused('post', '/api/tokens', { name: 'Heir', role: 'viewer' })).status).toBe(403);
  expect((await client.refused('post', '/api/me/password', change)).status).toBe(403);
  expect((await client.refused('delete', `/api/tokens/${sibling.id}`)).status).toBe(404);
  expect(await client.all('/api/tokens')).toMatchObject([{ id: token.id }]);
  expect(await client.all('/api/sign-ins')).toEqual([]);
});

it('is out of reach of other users, but not of an administrator', async () => {
  const [owner, stranger] = [await newUser(t.app, 'viewer'), await newUser(t.app, 'designer')];
  const { id } = await newToken(owner, 'viewer');

  expect((await stranger.ok('get', '/api/tokens')).items).toEqual([]);
  expect((await stranger.call('delete', `/api/tokens/${id}`)).status).toBe(404);
  expect(await t.app.client.all(`/api/tokens?user=${owner.user.id}`)).toMatchObject([{ id }]);
  expect((await t.app.client.call('delete', `/api/tokens/${id}`)).status).toBe(204);
});
