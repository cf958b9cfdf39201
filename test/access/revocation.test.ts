import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client, startApp } from '../support/app.js';
import { cleanUp, cli, onCleanUp, spawnMasterpage, temporaryFolder } from '../support/process.js';
import { archiveOf, ordinaryDatabase } from '../transfer/backup/support.js';
import { Browser, newUser, outcome, PASSWORD, tokenOf, useNodes } from './support.js';

const t = useNodes();
const NEW_PASSWORD = 'other plain words here';

afterEach(cleanUp);

/** An administrator, and all that someone with their password could have made. */
async function brokenInto() {
  const user = await newUser(t.app, 'administrator');
  const site = await t.app.newSite();
  await site.layout('site', 'A draft');
  const page = await site.page('/', 'site', {}, { publish: false });
  const token = await user.ok('post', '/api/tokens', { name: 'Job', role: 'administrator' });
  const { link } = await user.ok('post', '/api/users', {
    email: `for-${site.key}@example.com`,
    role: 'viewer',
  });
  const preview = new URL((await user.ok('post', `/api/previews?site=${site.key}`, { page: page.id })).url);
  const session = new Browser(t.app.origin);
  await session.signIn(user.user.email);
  const statusesOn = async (app) => ({
    token: (await app.client.with({ token: token.secret }).call('get', '/api/users')).status,
    signIn: (await session.at(app).call('get', '/api/me')).status,
    invitation: (
      await new Browser(app.origin).call('post', '/api/links/inspect', { token: tokenOf(link.url) })
    ).status,
    preview: (await new Client(app.origin, site).visit(preview.pathname + preview.search)).status === 200,
  });
  return { user, token, statusesOn };
}

const OPEN = { token: 200, signIn: 200, invitation: 200, preview: true };
const SHUT = { token: 401, signIn: 401, invitation: 410, preview: false };

describe('a new password', () => {
  it.each([
    [
      'a reset link',
      async (user) => {
        const { url } = await t.app.client.ok('post', `/api/users/${user.user.id}/links`);
        await user.ok('post', '/api/links/accept', { token: tokenOf(url), password: NEW_PASSWORD });
      },
    ],
    [
      'its owner',
      (user) => user.ok('post', '/api/me/password', { currentPassword: PASSWORD, password: NEW_PASSWORD }),
    ],
  ])(
    "from %s shuts out all that was made with the old one, and nothing of anyone else's",
    async (_, replace) => {
      const [{ user, token, statusesOn }, bystander] = [await brokenInto(), await brokenInto()];
      expect(await statusesOn(t.other)).toEqual(OPEN);

      await replace(user);

      expect(await statusesOn(t.other)).toEqual(SHUT);
      expect(await bystander.statusesOn(t.other)).toEqual(OPEN);
      const refusal = await t.app.client.with({ token: token.secret }).refused('get', '/api/me');
      expect(refusal.detail).toMatch(/suspended when its creator's password changed/);
    },
  );

  it('leaves a token for its owner or an administrator to resume, and for no token', async () => {
    const { user, token, statusesOn } = await brokenInto();
    await user.ok('post', '/api/me/password', { currentPassword: PASSWORD, password: NEW_PASSWORD });
    const path = `/api/tokens/${token.id}/resume`;
    const { secret } = await user.ok('post', '/api/tokens', { name: 'New', role: 'administrator' });

    expect(outcome(await t.app.client.with({ token: secret }).call('post', path))).toBe('403 forbidden');
    expect(outcome(await (await newUser(t.app, 'designer')).call('post', path))).toBe('404 not-found');
    expect(await user.ok('post', path)).toMatchObject({ suspension: null, effectiveRole: 'administrator' });

    expect(await statusesOn(t.other)).toEqual({ ...SHUT, token: 200 });
    expect((await t.app.client.get('/api/audit?action=token.resume')).items).toMatchObject([
      { subjectId: token.id },
    ]);
  });
});

describe('a restore', () => {
  async function restored(command) {
    const databaseUrl = await ordinaryDatabase();
    const { code, stdout, stderr } = await spawnMasterpage({ DATABASE_URL: databaseUrl }, { command }).ended;
    expect({ code, stderr }).toMatchObject({ code: 0 });
    const app = await startApp({ databaseUrl });
    onCleanUp(app.close);
    return { app, stdout };
  }
  const shell = (...words) =>
    cli(...words)
      .map((word) => `'${word}'`)
      .join(' ');

  it('revives nothing that may have been revoked since, unless it is told to or is a move', async () => {
    const { user, token, statusesOn } = await brokenInto();
    const file = join(temporaryFolder(), 'site.backup');
    writeFileSync(file, (await archiveOf(t.app.databaseUrl)).bytes);

    const plain = await restored(['bash', '-c', `${shell('restore', '-')} < '${file}'`]);
    expect(await statusesOn(plain.app)).toEqual(SHUT);
    expect(plain.stdout).toMatch(/API tokens? must be resumed/);
    const again = new Browser(plain.app.origin);
    await again.signIn(user.user.email);
    await again.ok('post', `/api/tokens/${token.id}/resume`);
    expect(await statusesOn(plain.app)).toEqual({ ...SHUT, token: 200 });

    expect(await statusesOn((await restored(cli('restore', file, '--keep-access'))).app)).toEqual(OPEN);
    // The backup waits, so that it starts after the restore however busy the machine is.
    const move = `(sleep 1; DATABASE_URL='${t.app.databaseUrl}' ${shell('backup', '-')}) | ${shell('restore', '-')}`;
    expect(await statusesOn((await restored(['bash', '-c', move])).app)).toEqual(OPEN);
  });
});
