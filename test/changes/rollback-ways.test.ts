// Rollbacks that meet drafts, schedules and names that have changed hands.
import { slots, useSite } from '../support/app.js';

const t = useSite();
const WITH_LATER = { withLater: true };
const newest = async (query = '') => (await t.site.get(`/api/releases?limit=1${query}`)).items[0];
const rollBack = ({ id }, body) => t.site.ok('post', `/api/releases/${id}/rollback`, body);
const refusalOf = async ({ id }, body) =>
  (await t.site.refused('post', `/api/releases/${id}/rollback`, body)).code;
const schedule = (type, id) =>
  t.site.ok('post', '/api/releases', { items: [{ type, id }], at: '2100-01-01T00:00:00Z' });
const addForm = () =>
  t.site.ok('post', '/api/forms', { name: 'ask', fields: [{ type: 'text', label: 'Name' }] });
const trash = async () => (await t.site.all('/api/trash')).map(({ id }) => id);

describe('withLater gets through', () => {
  it("a setting's rename, after its value has changed", async () => {
    const save = (settings) => t.site.ok('patch', '/api/site-settings/site', { settings });
    await save({ motto: 'first' });
    await t.site.layout('site', '{{site.settings.motto}}');
    await t.site.page('/', 'site');
    await save({ slogan: 'first' });
    const rename = await newest('&type=settings');
    await save({ claim: 'first' });
    await save({ claim: 'second' });

    const undoing = await rollBack(rename, WITH_LATER);
    expect(await t.site.html('/')).toBe('first');
    await rollBack(undoing);
    expect(await t.site.html('/')).toBe('second');
  });

  it('the deletion of a page whose path a later page has, and back', async () => {
    await t.site.layout('site', slots('main'));
    const old = await t.site.page('/a', 'site', { main: 'old' });
    await t.site.ok('delete', `/api/pages/${old.id}`);
    const deletion = await newest();
    const newcomer = await t.site.page('/a', 'site', { main: 'new' });
    expect([await refusalOf(deletion), await t.site.html('/a')]).toEqual(['path-taken', '[new]']);

    const undoing = await rollBack(deletion, WITH_LATER);
    expect([await t.site.html('/a'), await trash()]).toEqual(['[old]', [newcomer.id]]);
    await rollBack(undoing);
    expect([await t.site.html('/a'), await trash()]).toEqual(['[new]', [old.id]]);
  });

  it('the deletion of a layout whose name a later layout has, and back', async () => {
    const old = await t.site.layout('site', 'old');
    await t.site.ok('delete', '/api/layouts/site');
    const deletion = await newest();
    const newcomer = await t.site.layout('Site', 'new');
    const refusal = await t.site.refused('post', `/api/releases/${deletion.id}/rollback`);
    expect([refusal.code, refusal.laterReleaseCount]).toEqual(['name-taken', 1]);

    const undoing = await rollBack(deletion, WITH_LATER);
    expect(await t.site.get('/api/layouts/site')).toMatchObject({ id: old.id, status: 'published' });
    expect(await t.site.all('/api/trash')).toMatchObject([{ id: newcomer.id, name: 'Site' }]);
    await rollBack(undoing);
    expect(await t.site.get('/api/layouts/site')).toMatchObject({ id: newcomer.id, status: 'published' });
    expect(await trash()).toEqual([old.id]);
  });

  it('the deletion of a component whose name a later one has, which a later layout shows', async () => {
    await t.site.component('card', 'old');
    await t.site.ok('delete', '/api/components/card');
    const deletion = await newest();
    const newcomer = await t.site.component('card', 'new');
    await t.site.layout('site', '{{component "card"}}');
    await t.site.page('/', 'site');
    expect(await t.site.html('/')).toBe('new');

    await rollBack(deletion, WITH_LATER);
    expect([await t.site.html('/'), await trash()]).toEqual(['old', [newcomer.id]]);
  });

  it('deletions whose name or path only a draft has', async () => {
    await t.site.layout('site', slots('main'));
    const page = await t.site.page('/a', 'site', { main: 'old' });
    await t.site.ok('delete', `/api/pages/${page.id}`);
    const ofPage = await newest();
    await t.site.component('card', 'old');
    await t.site.ok('delete', '/api/components/card');
    const ofComponent = await newest();
    const drafts = [
      await t.site.component('card', 'new', { publish: false }),
      await t.site.page('/a', 'site', { main: 'new' }, { publish: false }),
    ];
    expect([await refusalOf(ofPage), await refusalOf(ofComponent)]).toEqual(['path-taken', 'name-taken']);

    await rollBack(ofPage, WITH_LATER);
    await rollBack(ofComponent, WITH_LATER);
    expect([await t.site.html('/a'), await trash()]).toEqual(['[old]', drafts.map(({ id }) => id)]);
    for (const { id } of drafts)
      expect((await t.site.all(`/api/audit?subject=${id}`))[0].action).toMatch(/\.delete$/);
  });

  it('the creation of a theme, whose page stays a draft that cannot go live without it', async () => {
    await t.site.layout('site', '<html><head runat="server"></head></html>');
    await t.site.ok('post', '/api/themes', { name: 'Dark', stylesheets: [] });
    const creation = await newest();
    const { id } = await t.site.page('/', 'site', {}, { options: { theme: 'Dark' } });

    await rollBack(creation, WITH_LATER);
    expect((await t.site.refused('post', `/api/pages/${id}/publish`)).code).toBe('unknown-theme');
  });

  it('the creation of a form that a later layout shows', async () => {
    const { id } = await addForm();
    const creation = await newest();
    await t.site.layout('site', '{{form "ask"}}');

    expect(await refusalOf(creation)).toBe('in-use');
    await rollBack(creation, WITH_LATER);
    expect(await trash()).toEqual([id]);
  });
});

it('leaves in the trash what was unpublished and deleted afterwards', async () => {
  await t.site.layout('site', slots('main'));
  const { id } = await t.site.page('/a', 'site');
  await t.site.ok('post', `/api/pages/${id}/unpublish`);
  const unpublishing = await newest();
  await t.site.ok('delete', `/api/pages/${id}`);

  await rollBack(unpublishing);
  expect([(await t.site.visit('/a')).status, await trash()]).toEqual([404, [id]]);
});

describe('a scheduled release', () => {
  it('is not doomed by a rollback that would delete its item', async () => {
    const { id } = await addForm();
    const creation = await newest();
    await t.site.ok('patch', '/api/forms/ask?draft=true', { submitLabel: 'Go' });
    const release = await schedule('form', id);

    expect(await refusalOf(creation)).toBe('held-by-release');
    await rollBack(creation, { overtake: true });
    expect((await t.site.get(`/api/releases/${release.id}`)).status).toBe('cancelled');
  });

  it('leaves no draft waiting, when a save has joined it', async () => {
    const { id } = await addForm();
    await t.site.ok('patch', '/api/forms/ask?draft=true', { submitLabel: 'Go' });
    const release = await schedule('form', id);
    await t.site.ok('patch', '/api/forms/ask', { successMessage: 'Thanks' });

    await t.site.ok('post', `/api/releases/${release.id}/publish`);
    expect(await t.site.get('/api/forms/ask')).toMatchObject({
      status: 'published',
      submitLabel: 'Go',
      successMessage: 'Thanks',
    });
  });

  it('of a page order is not overtaken by a draft that is saved after a page was deleted', async () => {
    await t.site.layout('site', slots('main'));
    const ids = [];
    for (const path of ['/a', '/b', '/c']) ids.push((await t.site.page(path, 'site')).id);
    const [a, b, c] = ids;
    const order = (pages, query = '') => t.site.ok('post', `/api/pages/order${query}`, { under: '/', pages });
    await order([a, b, c]);
    await order([b, a, c], '?draft=true');
    const [{ id }] = await t.site.all('/api/page-orders');
    const release = await schedule('order', id);
    await t.site.ok('delete', `/api/pages/${c}`);
    await order([a, b], '?draft=true');

    await t.site.ok('post', `/api/releases/${release.id}/publish`);
    expect((await t.site.get(`/api/page-orders/${id}`)).pages).toEqual([b, a, c]);
  });
});

it('lets no editor rename a menu in a draft, which a scheduled release could publish', async () => {
  await t.site.ok('post', '/api/menus', { name: 'main' });
  const { secret: token } = await t.site.ok('post', '/api/tokens', { name: 'Editor', role: 'editor' });

  const { status } = await t.site
    .with({ token })
    .call('patch', '/api/menus/main?draft=true', { name: 'top' });

  expect(status).toBe(403);
});

it('lets no editor rename a menu that is not live yet', async () => {
  await t.site.ok('post', '/api/menus?draft=true', { name: 'main' });
  const { secret: token } = await t.site.ok('post', '/api/tokens', { name: 'Editor', role: 'editor' });

  const { status } = await t.site.with({ token }).call('patch', '/api/menus/main', { name: 'top' });

  expect(status).toBe(403);
});
