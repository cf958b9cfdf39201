import { blocksIn } from '../../../src/core/blocks/blocks.js';
import { urlOf } from '../../host/startup/helpers.js';
import { SAMPLE_SETTINGS, sampleClient } from '../../promises/sample-site.js';
import { readSample } from '../../promises/samples.js';
import { eventually, startApp } from '../../support/app.js';
import { createEmptyDatabase, query } from '../../support/database.js';
import { cleanUp } from '../../support/process.js';
import { archiveOf, contentsOf, restoreInto } from './support.js';

const { archive, credentials } = readSample('0.1.0');

afterEach(cleanUp);

async function restored(bytes) {
  const url = await urlOf(createEmptyDatabase());
  await restoreInto(url, bytes, { keepsAccess: true });
  return url;
}

async function withSite(databaseUrl, use) {
  const app = await startApp({ ...SAMPLE_SETTINGS, databaseUrl });
  return use(sampleClient(app, credentials.token)).finally(app.close);
}

it('gives a backup of 0.1.0 block ids, and an item with a history for all that it held', async () => {
  const url = await restored(archive);

  const blocks = blocksIn(await query(url, 'SELECT blocks FROM page_contents'));
  expect(blocks.length).toBeGreaterThan(10);
  expect(blocks.filter(({ id }) => typeof id !== 'string')).toEqual([]);
  await withSite(url, async (site) => {
    const [[redirect], [file]] = [await site.all('/api/redirects'), await site.all('/api/files')];
    const { items: translations } = (await site.all('/api/strings')).find(({ items }) => items.de);
    for (const route of [
      'site-settings/site',
      'forms/contact',
      'menus/main',
      `strings/${translations.de.id}`,
      `redirects/${redirect.id}`,
      `files/${file.id}`,
    ])
      expect([route, await site.all(`/api/${route}/revisions`)]).toMatchObject([route, [{ number: 1 }]]);
    expect(await site.get('/api/forms/contact')).toMatchObject({
      id: '5516ccb6-bb4f-4fcc-a7bc-246f346b355e',
      version: 1,
      recipients: ['desk@example.com'],
      rateLimit: 10,
    });
  });
});

it('carries the history, drafts and references of items, so that a change can be rolled back afterwards', async () => {
  const source = await restored(archive);
  const menuOf = (label) => ({ items: [{ label, url: '/' }] });
  const release = await withSite(source, async (site) => {
    await site.ok('patch', '/api/layouts/site', { description: 'An autosave' });
    await site.ok('patch', '/api/menus/main', menuOf('Live label'));
    const [newest] = await site.all('/api/releases');
    await site.ok('patch', '/api/forms/contact?draft=true', { submitLabel: 'Waiting' });
    await eventually(async () =>
      expect(await query(source, 'SELECT FROM revision_references WHERE NOT is_complete')).toEqual([]),
    );
    return newest;
  });
  const contents = await contentsOf(source);

  const target = await restored((await archiveOf(source)).bytes);

  expect(await contentsOf(target)).toEqual(contents);
  for (const table of ['items', 'item_revisions', 'revision_references', 'autosaves', 'masterpage_jobs'])
    expect([table, contents[table]]).toEqual([table, expect.stringMatching(/^[1-9]/)]);
  await withSite(target, async (site) => {
    expect((await site.get('/api/forms/contact?draft=true')).submitLabel).toBe('Waiting');
    expect(await site.html('/')).toContain('Live label');
    await site.ok('post', `/api/releases/${release.id}/rollback`);
    expect(await site.html('/')).toContain('>Home</a>');
  });
});
