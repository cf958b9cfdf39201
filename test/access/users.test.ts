import { Browser, invite, newUser, outcome, PASSWORD, tokenOf, useNodes } from './support.js';

const NEW_PASSWORD = 'a different set of words';

describe('users and their links', () => {
  const t = useNodes();
  const accept = (link, fields = {}, browser = new Browser(t.app.origin)) =>
    browser.call('post', '/api/links/accept', { token: tokenOf(link.url), password: PASSWORD, ...fields });

  it('turns an invitation into an account, once', async () => {
    const { user, link } = await invite(t.app, 'editor', 'Invited@Example.com');
    const browser = new Browser(t.other.origin);
    expect(user).toMatchObject({ name: 'Invited', status: 'invited' });
    expect(link.url).toBe(`${t.app.adminOrigin}/admin/invite#${tokenOf(link.url)}`);
    expect(outcome(await browser.signIn(user.email))).toBe('401 wrong-credentials');

    const answers = await Promise.all([
      accept(link, { name: 'Editor' }),
      accept(link, { name: 'Editor' }, browser),
    ]);

    expect(answers.map(({ status }) => status).sort()).toEqual([200, 410]);
    expect((await browser.signIn(' invited@example.COM')).body).toMatchObject({
      label: 'Editor',
      user: { status: 'active' },
    });
  });

  it('refuses an email that differs only in case, and lists by email in pages', async () => {
    await invite(t.app, 'viewer', 'b-läser@example.com');
    await invite(t.app, 'viewer', 'A-reader@example.com');

    const twin = { email: 'B-LÄSER@example.com', role: 'viewer' };
    expect((await t.app.client.refused('post', '/api/users', twin)).code).toBe('email-taken');
    const emails = (await t.app.client.all('/api/users?limit=1')).map(({ email }) => email);
    expect(emails.filter((email) => /^[ab]-/i.test(email))).toEqual([
      'A-reader@example.com',
      'b-läser@example.com',
    ]);
  });

  it.each([
    ['eleven char', 'at least 12'],
    ['🔑🔒🔓🔐🚪🏠', 'at least 12'],
    ['abababababab', 'different characters'],
    ['abcde'.repeat(52), 'at most 256'],
  ])('refuses the password %s', async (password, cause) => {
    const { link } = await invite(t.app, 'viewer');

    expect((await accept(link, { password })).body).toMatchObject({
      field: 'password',
      detail: expect.stringContaining(cause),
    });
  });

  it('refuses the email as a password, and takes a password however its accents are encoded', async () => {
    const { user, link } = await invite(t.app, 'viewer');
    const password = 'crème brûlée à deux';

    expect((await accept(link, { password: user.email })).body.field).toBe('password');
    await accept(link, { password: password.normalize('NFD') });

    expect((await new Browser(t.app.origin).signIn(user.email, password)).status).toBe(201);
  });

  it('resets a password by the newest link only, and ends the sign-ins', async () => {
    const editor = await newUser(t.app, 'editor');
    const reset = () => t.app.client.ok('post', `/api/users/${editor.user.id}/links`);
    const [older, newer] = [await reset(), await reset()];
    expect(newer.url).toContain('/admin/reset#');
    expect(outcome(await accept(older))).toBe('410 invalid-link');
    expect(await editor.role()).toBe('editor');

    await accept(newer, { password: NEW_PASSWORD });

    expect(await editor.role()).toBeUndefined();
    expect((await editor.signIn(editor.user.email)).status).toBe(401);
    expect((await editor.signIn(editor.user.email, NEW_PASSWORD)).status).toBe(201);
  });

  it("changes one's own password, given the current one, and ends the other sign-ins", async () => {
    const here = await newUser(t.app, 'viewer');
    const there = new Browser(t.other.origin);
    await there.signIn(here.user.email);
    const change = (currentPassword) =>
      here.call('post', '/api/me/password', { currentPassword, password: NEW_PASSWORD });

    expect(outcome(await change('wrong'))).toBe('403 wrong-password');
    expect((await change(PASSWORD)).status).toBe(204);

    expect([await here.role(), await there.role()]).toEqual(['viewer', undefined]);
    expect((await there.signIn(here.user.email, NEW_PASSWORD)).status).toBe(201);
  });

  it('applies a new role, disabling, enabling and removal on the other node at once', async () => {
    const designer = await newUser(t.app, 'designer');
    const { id, email } = designer.user;
    const [there, url] = [designer.at(t.other), `/api/users/${id}`];
    expect(await there.role()).toBe('designer');

    await t.app.client.ok('patch', url, { role: 'viewer' });
    expect(await there.role()).toBe('viewer');

    const link = await t.app.client.ok('post', `${url}/links`);
    await t.app.client.ok('patch', url, { disabled: true });
    expect(outcome(await there.signIn(email))).toBe('401 wrong-credentials');
    expect(outcome(await accept(link))).toBe('410 invalid-link');
    expect((await t.app.client.refused('post', `${url}/links`)).code).toBe('wrong-state');

    await t.app.client.ok('patch', url, { disabled: false });
    expect(await there.role()).toBeUndefined();
    expect((await there.signIn(email)).status).toBe(201);

    await t.app.client.ok('delete', url);
    expect(await there.role()).toBeUndefined();
    expect((await t.app.client.refused('get', url)).status).toBe(404);
  });

  it('checks the version of a user', async () => {
    const url = `/api/users/${(await invite(t.app, 'viewer')).user.id}`;
    const read = { 'If-Match': (await t.app.client.call('get', url)).headers.etag };
    await t.app.client.ok('patch', url, { name: 'Theirs' }, read);

    expect(await t.app.client.refused('patch', url, { name: 'Mine' }, read)).toMatchObject({
      status: 412,
      current: { name: 'Theirs' },
    });
    expect((await t.app.client.refused('delete', url, undefined, { 'If-Match': '' })).status).toBe(428);
  });

  it('voids the links of an administrator who is demoted', async () => {
    const [leaving] = [await newUser(t.app, 'administrator'), await newUser(t.app, 'administrator')];
    const { link } = await leaving.ok('post', '/api/users', {
      email: 'spare@example.com',
      role: 'administrator',
    });

    await t.app.client.ok('patch', `/api/users/${leaving.user.id}`, { role: 'viewer' });

    expect(outcome(await accept(link))).toBe('410 invalid-link');
  });
});

describe('the last administrator', () => {
  const t = useNodes({}, { fresh: true });

  it('cannot be removed, demoted or disabled, though another is invited', async () => {
    const url = `/api/users/${(await newUser(t.app, 'administrator')).user.id}`;
    await invite(t.app, 'administrator');

    for (const [method, body] of [
      ['delete'],
      ['patch', { role: 'designer' }],
      ['patch', { disabled: true }],
    ]) {
      expect(outcome(await t.app.client.call(method, url, body))).toBe('409 last-administrator');
    }
    expect((await t.app.client.ok('patch', url, { name: 'Owner' })).role).toBe('administrator');
  });

  it('survives simultaneous calls on two nodes', async () => {
    const users = [
      (await newUser(t.app, 'administrator')).user,
      (await newUser(t.app, 'administrator')).user,
    ];

    for (let round = 0; round < 10; round++) {
      await t.sql(`UPDATE users SET role = 'administrator', disabled = false`);
      const answers = await Promise.all([
        t.app.client.call('patch', `/api/users/${users[0].id}`, { role: 'editor' }),
        t.other.client.call('patch', `/api/users/${users[1].id}`, { disabled: true }),
      ]);
      expect(answers.map(outcome).sort()).toEqual(['200', '409 last-administrator']);
    }
  });
});
