import { newUser, outcome, useNodes, withRole } from '../../access/support.js';
import { uploadImage } from '../../content/media/support.js';
import { eventually, startApp } from '../../support/app.js';
import { folderIn, makeLink, onSite } from './support.js';

const t = useNodes();
const [WORKS, ENDED] = [
  [200, 200, 200],
  [410, 404, 404],
];

let site, page, image;
beforeEach(async () => {
  site = await t.app.newSite();
  image = await uploadImage(site);
  await site.ok('post', '/api/assets', { name: 'new.css', source: 'b{}' });
  await site.layout('frame', `<link href="{{asset "new.css"}}">{{image "${image.id}"}}`, { publish: false });
  page = await site.page('/plan', 'frame', {}, { title: 'Plan', publish: false });
});

/** A link that has been opened once. `statuses` are those of its page, stylesheet and image on the other node. */
async function opened(caller = site, fields = {}) {
  const link = await makeLink(caller, site, { page: page.id, ...fields });
  const folder = folderIn(await site.html(link.address));
  const addresses = [link.address, `${folder}assets/new.css`, `${folder}media/${image.id}/a.jpg`];
  const elsewhere = site.with({ origin: t.other.origin });
  const statuses = () =>
    Promise.all(addresses.map(async (address) => (await elsewhere.visit(address)).status));
  await eventually(async () => expect(await statuses()).toEqual(WORKS));
  return { ...link, folder, statuses };
}

const revoke = (caller, { id }) => caller.call('delete', onSite(`/api/previews/${id}`, caller, site));
const listed = async (query = '') => (await site.all(`/api/previews${query}`)).map(({ id }) => id);
const audited = async () =>
  (await site.all('/api/audit')).filter(({ action }) => action.startsWith('preview.'));
const member = (role) => newUser(t.app, { [site.key]: role });

it('lists links newest first, by page, and without their secrets', async () => {
  const other = await site.page('/other', 'frame', {}, { publish: false });
  const first = await makeLink(site, site, { page: page.id });
  const second = await makeLink(site, site, { page: other.id, drafts: 'all', inspect: true });

  expect([await listed('?limit=1'), await listed(`?page=${page.id}`)]).toEqual([
    [second.id, first.id],
    [first.id],
  ]);
  const { items } = await site.get('/api/previews');
  expect(items).toEqual([
    expect.objectContaining({ shows: 'all-drafts' }),
    {
      id: first.id,
      page: { id: page.id, path: '/plan', title: 'Plan' },
      shows: 'page',
      createdBy: 'Admin token',
      createdAt: expect.any(String),
      expiresAt: first.expiresAt,
      revocable: true,
    },
  ]);
  const kept = JSON.stringify([items, await audited(), await t.sql('SELECT * FROM preview_links')]);
  expect(kept).not.toContain(first.url.split('.').at(-1));
});

it('ends a revoked link and its files on every node, and no other link', async () => {
  const [link, other] = [await opened(), await opened()];

  expect(outcome(await revoke(site, link))).toBe('204');

  expect([await link.statuses(), await other.statuses(), await listed()]).toEqual([ENDED, WORKS, [other.id]]);
  expect(outcome(await revoke(site, link))).toBe('404 not-found');
  expect((await audited()).filter(({ subjectId }) => subjectId === link.id)).toMatchObject([
    { action: 'preview.revoke', details: { name: '/plan' } },
    { action: 'preview.create', details: { name: '/plan', expiresAt: link.expiresAt } },
  ]);
});

it('ends the files of an expired link, and prunes it', async () => {
  const [link, other] = [await opened(), await opened()];
  await t.sql("UPDATE preview_links SET expires_at = now() - interval '1 second' WHERE id = $1", [link.id]);

  expect([await link.statuses(), await listed()]).toEqual([ENDED, [other.id]]);
  await (await startApp({ databaseUrl: t.app.databaseUrl })).close();
  const left = await t.sql('SELECT id FROM preview_links WHERE page_id = $1', [page.id]);
  expect([left, await link.statuses()]).toEqual([[{ id: other.id }], ENDED]);
});

it("opens no page with the secret of its files, and no file with the page's", async () => {
  const { address, folder } = await opened();
  const [token, secret] = [address.split('=')[1], folder.split('/')[3]];
  for (const swapped of [address.replace(token, secret), `${folder.replace(secret, token)}assets/new.css`])
    expect((await site.visit(swapped)).status).toBe(404);
});

it('ends the files of a page in the trash', async () => {
  const link = await opened();
  await site.ok('delete', `/api/pages/${page.id}`);
  expect(await link.statuses()).toEqual([404, 404, 404]);
});

it("lets a viewer revoke their own links, and an editor anybody's", async () => {
  const [viewer, editor] = [await member('viewer'), await member('editor')];
  const [own, second, others] = [await opened(viewer), await opened(viewer), await opened(editor)];

  const { items } = await viewer.ok('get', onSite('/api/previews', viewer, site));
  expect(items.map(({ revocable }) => revocable)).toEqual([false, true, true]);
  const attempts = [
    [viewer, others],
    [await withRole(site, 'viewer'), await opened()],
    [viewer, own],
    [editor, second],
  ];
  const outcomes = [];
  for (const attempt of attempts) outcomes.push(outcome(await revoke(...attempt)));
  expect(outcomes).toEqual(['403 forbidden', '403 forbidden', '204', '204']);
});

describe("a link's maker", () => {
  it.each([
    ['is disabled', { disabled: true }],
    ['loses the site', { siteRoles: { default: 'editor' } }],
  ])('takes it along for good when the maker %s', async (_, change) => {
    const maker = await member('editor');
    const [link, other] = [await opened(maker), await opened()];
    const update = (body) => t.app.client.ok('patch', `/api/users/${maker.user.id}`, body);

    await update({ siteRoles: { [site.key]: 'viewer' } });
    expect(await link.statuses()).toEqual(WORKS);
    await update(change);
    await update({ disabled: false, siteRoles: { [site.key]: 'editor' } });

    expect([await link.statuses(), await listed()]).toEqual([ENDED, [other.id]]);
  });

  it('takes it along when removed, as does a revoked token', async () => {
    const maker = await member('viewer');
    const { id, secret } = await site.ok('post', '/api/tokens', { name: 'Job', role: 'viewer' });
    const links = [await opened(maker), await opened(site.with({ token: secret }))];

    await t.app.client.ok('delete', `/api/users/${maker.user.id}`);
    await t.app.client.ok('delete', `/api/tokens/${id}`);

    for (const link of links) expect(await link.statuses()).toEqual(ENDED);
  });

  it('is looked at on each use, since a link can be made while its maker is being disabled', async () => {
    const maker = await member('viewer');
    const link = await opened(maker);
    await t.sql('UPDATE users SET disabled = true WHERE id = $1', [maker.user.id]);
    expect(await link.statuses()).toEqual(ENDED);
  });
});

describe("the admin's own addresses", () => {
  it('are not listed or audited, last an hour at most, and can be ended', async () => {
    const viewer = await member('viewer');
    const frame = await opened(viewer, { inspect: true, expiresIn: 30 * 86_400 });

    expect(Date.parse(frame.expiresAt) - Date.now()).toBeLessThanOrEqual(3_600_000);
    expect(outcome(await revoke(viewer, frame))).toBe('204');
    expect([await frame.statuses(), await listed(), await audited()]).toEqual([ENDED, [], []]);
  });

  it('end with the sign-in, which a shared link outlasts', async () => {
    const viewer = await member('viewer');
    const get = (path) => viewer.ok('get', onSite(path, viewer, site));
    const [frame, shared] = [await opened(viewer, { inspect: true }), await opened(viewer)];
    const { previewPath } = await get('/api/media-library');
    const { after } = await get(`/api/layouts/frame/impact/pages/${page.id}`);
    const addresses = [`${previewPath}${image.id}/a.jpg`, `${folderIn(after.html)}assets/new.css`];
    const statuses = () => Promise.all(addresses.map(async (address) => (await site.visit(address)).status));
    expect([await statuses(), (await get('/api/media-library')).previewPath]).toEqual([
      [200, 200],
      previewPath,
    ]);

    const [signIn] = (await viewer.ok('get', '/api/sign-ins')).items;
    await viewer.ok('delete', `/api/sign-ins/${signIn.id}`);

    expect([await statuses(), await frame.statuses(), await shared.statuses()]).toEqual([
      [404, 404],
      ENDED,
      WORKS,
    ]);
  });

  it('are limited in number, and the oldest goes first', async () => {
    const viewer = await member('viewer');
    const oldest = await opened(viewer, { inspect: true });
    await t.sql(
      `INSERT INTO preview_links (id, site_id, purpose, user_id, sign_in_id, created_by, expires_at)
       SELECT gen_random_uuid(), site_id, purpose, user_id, sign_in_id, created_by, expires_at
       FROM preview_links, generate_series(1, 999) WHERE id = $1`,
      [oldest.id],
    );
    expect(await oldest.statuses()).toEqual(WORKS);
    await opened(viewer, { inspect: true });
    expect(await oldest.statuses()).toEqual(ENDED);
  });
});
