import { Browser, newUser, PASSWORD } from '../access/support.js';
import { eventually } from '../support/app.js';
import { button } from './page-support.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin();

const password = (tab) => tab.getByLabel('Password', { exact: true });
const pathOf = (url) => url.slice(url.indexOf('/admin') + '/admin'.length);

async function chooseFor(tab, email, action) {
  await button(tab, `Actions for ${email}`).click();
  await tab.getByRole('menuitem', { name: action }).click();
}

it('leads from the printed link to the overview, and through an invitation to an editor’s view', async () => {
  const tab = await admin.open(null);
  await tab.getByText('There is no administrator yet').waitFor();
  await expectAccessible(tab);

  await tab.goto(admin.app.origin + admin.app.setupPath);
  await tab.getByLabel('Your name').fill('Owner');
  await tab.getByLabel('Email').fill('owner@example.com');
  await password(tab).fill('too short');
  await tab.keyboard.press('Enter');
  await tab.getByText('Use at least 12 characters.').waitFor();
  await expectAccessible(tab);
  await password(tab).fill(PASSWORD);
  await tab.keyboard.press('Enter');
  await tab.getByRole('heading', { name: 'Start your site' }).waitFor();
  expect(tab.url()).not.toContain('#');
  await expectAccessible(tab);

  await tab.getByRole('link', { name: 'Invite someone' }).click();
  await tab.getByLabel('Email').fill('OWNER@example.com');
  await button(tab, 'Make the invitation').click();
  await tab
    .getByRole('dialog')
    .getByText(/already/)
    .waitFor();
  await expectAccessible(tab);
  await tab.getByLabel('Email').fill('editor@example.com');
  await button(tab, 'Make the invitation').click();
  const link = await tab.getByLabel('Invitation link').inputValue();
  expect(await admin.site.all('/api/users')).toMatchObject([
    { email: 'editor@example.com', role: null, siteRoles: { default: 'editor' } },
    { email: 'owner@example.com' },
  ]);
  await expectAccessible(tab);

  const invited = await admin.open(null, pathOf(link));
  await invited.getByLabel('Your name').fill('Editor <b>');
  await password(invited).fill(PASSWORD);
  await button(invited, 'Join').click();
  await invited.getByRole('button', { name: 'Editor <b> editor: account menu' }).waitFor();
  expect(await invited.getByRole('link', { name: /Layouts|Components|Users|New layout/ }).count()).toBe(0);
  await invited.goto(`${admin.app.origin}/admin/users`);
  await invited.getByText('This takes the administrator role').waitFor();

  await invited.goto(link);
  await invited.getByRole('heading', { name: 'This link does not work' }).waitFor();
  await expectAccessible(invited);
});

it('lets an administrator change, reset, disable and remove a user, and find it all in the audit log', async () => {
  const other = await newUser(admin.app, 'editor');
  const { email, name } = other.user;
  const tab = await admin.open('administrator', '/users');

  await chooseFor(tab, tab.user.email, 'Change name or role');
  await tab.getByRole('radio', { name: 'Viewer' }).check();
  await button(tab, 'Save').click();
  await tab.getByRole('alert').filter({ hasText: 'administrator' }).waitFor();
  await tab.keyboard.press('Escape');
  await tab.locator(`[aria-label="Actions for ${tab.user.email}"]:focus`).waitFor();

  await chooseFor(tab, email, 'Change name or role');
  await tab.getByRole('radio', { name: 'Designer' }).check();
  await admin.site.ok('patch', `/api/users/${other.user.id}`, { role: 'viewer' });
  await button(tab, 'Save').click();
  await tab.getByText('was changed meanwhile').waitFor();
  await button(tab, 'Save').click();
  await tab.getByRole('cell', { name: 'Designer', exact: true }).waitFor();
  expect(await other.role()).toBe('designer');

  await chooseFor(tab, email, 'Sign-ins');
  await button(tab, 'End sign-in').click();
  await tab.getByText('Not signed in anywhere').waitFor();
  expect(await other.role()).toBeUndefined();
  await button(tab.getByRole('dialog'), 'Close').click();

  await chooseFor(tab, email, 'Make a reset link');
  await button(tab, 'Make the link').click();
  const reset = await admin.open(null, pathOf(await tab.getByLabel('Reset link').inputValue()));
  await password(reset).fill('some other plain words');
  await button(reset, 'Save and sign in').click();
  await reset.getByRole('heading', { name: 'Overview' }).waitFor();
  await button(tab, 'Done').click();

  await chooseFor(tab, email, 'Disable');
  await button(tab, 'Disable').click();
  await tab.getByRole('cell', { name: 'Disabled' }).waitFor();
  await button(tab, `Actions for ${email}`).click();
  await expectAccessible(tab);
  await tab.getByRole('menuitem', { name: 'Remove' }).click();
  await button(tab, 'Remove').click();
  await tab.getByRole('row', { name }).waitFor({ state: 'detached' });

  for (let number = 0; number < 50; number++)
    await admin.site.ok('post', '/api/tokens', { name: `t${number}`, role: 'viewer' });
  await tab.getByRole('link', { name: 'Audit log' }).click();
  await button(tab, 'Show more').click();
  await tab.getByText(`removed the account ${email}`).waitFor();
  await tab.getByLabel('About', { exact: true }).selectOption('Users');
  await tab.getByText('created the token t49').waitFor({ state: 'detached' });
  await tab.getByText('Role: viewer → designer').waitFor();
  await expectAccessible(tab);
  await tab.getByLabel('By', { exact: true }).pressSequentially('Admin token');
  await tab.getByText('removed the account').waitFor({ state: 'detached' });
  await tab.reload();
  await tab.getByText('Role: editor → viewer').waitFor();
  await tab.getByLabel('To', { exact: true }).fill('2020-01-01');
  await tab.getByText('Nothing matches these filters').waitFor();
});

it('lets anyone make and revoke a token, change their password, pick a theme and sign out', async () => {
  const tab = await admin.open('editor', '/tokens');
  await button(tab, 'New token').click();
  await tab.getByRole('textbox', { name: 'Name' }).fill('Import');
  expect(await tab.getByRole('radio').count()).toBe(2);
  await tab.getByRole('radio', { name: 'Editor' }).check();
  await expectAccessible(tab);
  await button(tab, 'Create').click();
  const program = admin.site.with({ token: await tab.getByLabel('Secret').inputValue() });
  expect(await program.get('/api/me')).toMatchObject({ role: null, siteRoles: { default: 'editor' } });
  await button(tab, 'Done').click();
  await button(tab, 'Revoke Import').waitFor();
  expect(await tab.content()).not.toContain(program.token);
  await expectAccessible(tab);
  await button(tab, 'Revoke Import').click();
  await button(tab, 'Revoke').click();
  await tab.getByText('No tokens yet').waitFor();
  expect((await program.refused('get', '/api/me')).code).toBe('unauthorized');

  const menu = tab.getByRole('button', { name: 'account menu' });
  await menu.click();
  await tab.getByRole('menuitem', { name: 'Your account' }).click();
  await tab.getByLabel('Current password').fill('not the password');
  await tab.getByLabel('New password').fill('some other plain words');
  await button(tab, 'Change password').click();
  await tab.getByText(/password is wrong/).waitFor();
  await menu.click();
  await expectAccessible(tab);
  await tab.getByRole('menuitem', { name: 'Dark' }).click();
  await tab.waitForSelector('html[data-mantine-color-scheme="dark"]');
  await tab.getByLabel('Current password').fill(PASSWORD);
  await button(tab, 'Change password').click();
  await tab.getByText('Your password is changed').waitFor();

  await menu.click();
  await tab.getByRole('menuitem', { name: 'Sign out' }).click();
  await tab.getByRole('heading', { name: 'Sign in' }).waitFor();
  expect((await admin.site.get('/api/sign-ins')).items).toEqual([]);
});

it('keeps a half-filled form when the sign-in ends, and says how long a throttled sign-in must wait', async () => {
  const tab = await admin.open('editor', '/tokens?new');
  await tab.getByRole('textbox', { name: 'Name' }).fill('Half typed');
  const [signIn] = (await admin.site.get('/api/sign-ins')).items;
  await admin.site.ok('delete', `/api/sign-ins/${signIn.id}`);
  await button(tab, 'Create').click();
  await password(tab).click();
  await tab.keyboard.press('Escape');
  await password(tab).fill(PASSWORD);
  await expectAccessible(tab);
  await button(tab, 'Sign in').click();
  await button(tab, 'Create').click();
  await eventually(async () =>
    expect((await admin.site.get('/api/tokens')).items).toMatchObject([{ name: 'Half typed' }]),
  );

  const forgetful = new Browser(admin.app.origin);
  for (let tries = 0; tries < 5; tries++) await forgetful.signIn(tab.user.email, 'not the password');
  const door = await admin.open(null);
  await door.getByLabel('Email').fill(tab.user.email);
  await password(door).fill(PASSWORD);
  await button(door, 'Sign in').click();
  await door.getByText(/Try again in \d+ minutes/).waitFor();
  await door.getByText('A reset link from an administrator works').waitFor();
});

it('gives a role on later sites only by choice, and says who holds one when a site is added', async () => {
  const tab = await admin.open('administrator', '/users');
  for (const [email, reach] of [['here@example.com'], ['everywhere@example.com', 'Every site']]) {
    await button(tab, 'Invite someone').click();
    await tab.getByLabel('Email').fill(email);
    if (reach) await tab.getByRole('radio', { name: reach }).check();
    await tab.getByRole('radio', { name: 'Designer' }).check();
    await button(tab, 'Make the invitation').click();
    await button(tab, 'Done').click();
  }
  await admin.site.ok('post', '/api/tokens', { name: 'Wide', role: 'editor' });
  await admin.site.ok('post', '/api/tokens', { name: 'Narrow', role: 'editor', site: 'default' });

  await tab.goto(`${admin.app.adminOrigin}/admin/sites?new`);
  const holders = tab.getByRole('list', { name: 'Who will have access' }).getByRole('listitem');
  await holders.first().waitFor();

  expect(await holders.allInnerTexts()).toEqual([
    `${tab.user.name} (${tab.user.email}): Administrator`,
    'everywhere (everywhere@example.com): Designer, invited',
    'The API token “Wide”: Editor',
  ]);
  await expectAccessible(tab);
});

it('shows a token that a new password suspended, and resumes it', async () => {
  const tab = await admin.open('editor', '/tokens');
  await button(tab, 'New token').click();
  await tab.getByRole('textbox', { name: 'Name' }).fill('Nightly');
  await button(tab, 'Create').click();
  const program = admin.site.with({ token: await tab.getByLabel('Secret').inputValue() });
  const link = await admin.site.ok('post', `/api/users/${tab.user.id}/links`);
  await tab.goto(link.url);
  await password(tab).fill('some other plain words');
  await button(tab, 'Save and sign in').click();
  await tab.getByRole('link', { name: 'API tokens' }).click();

  await tab.getByText('Its owner’s password changed').waitFor();
  expect((await program.call('get', '/api/pages')).status).toBe(401);
  await button(tab, 'Resume Nightly').click();
  await expectAccessible(tab);
  await button(tab, 'Resume').click();
  await tab.getByText('Suspended').waitFor({ state: 'detached' });
  expect((await program.call('get', '/api/pages')).status).toBe(200);
});
