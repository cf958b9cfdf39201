import { symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { unzipSync } from 'fflate';
import { BAKERY, folderOf } from '../../admin/old-site.js';
import { useSite } from '../../support/app.js';
import { cleanUp, cli, spawnMasterpage, startMasterpage, temporaryFolder } from '../../support/process.js';
import { master, page, zipOf } from './support.js';

const load = (name) =>
  globalThis.loadNatively(new URL(`../../../dist/host/cli/${name}.js`, import.meta.url).href);
const { importSite } = await load('importing/import-site');
const { findSource } = await load('importing/site-source');

const world = useSite();
afterEach(cleanUp);

function newContext() {
  const heard = { warnings: [] };
  const terminal = {
    progress() {},
    warn: (warning) => heard.warnings.push(warning),
    result: (report, text) => Object.assign(heard, { report, text }),
  };
  return { terminal, stop: new AbortController().signal, heard };
}

/** The command's own function, without the cost of a process. */
async function run(path, options = {}) {
  const { origin: url, token, key: site } = world.site;
  const context = newContext();
  const code = await importSite(context, path, { url, token, site, ...options });
  return { code, ...context.heard };
}

it('reports errors by file and line, exits with 3, and publishes the rest', async () => {
  const { origin, token, key } = world.site;
  const folder = folderOf('Bakery', BAKERY);
  const command = cli('import', folder, '--publish', '--url', origin, '--site', key);

  const { code, stdout } = await spawnMasterpage({ MASTERPAGE_TOKEN: token }, { command }).ended;

  expect(code).toBe(3);
  expect(stdout).toMatch(/^Errors \(1\):\nOffers\.aspx:1: Its master/m);
  expect(stdout).toMatch(/^Site\.master:10: /m);
  expect(stdout).toContain('/Admin/Users.aspx: visitors had to sign in');
  expect(stdout).toContain('--master FILE');
  expect((await world.site.visit('/')).text).toContain('Fresh every morning');
});

it('changes nothing in a dry run or a refused strict one, and takes a zip with a chosen master', async () => {
  const zip = join(temporaryFolder(), 'old.zip');
  writeFileSync(zip, await zipOf(BAKERY));

  expect(await run(zip, { strict: true })).toMatchObject({ code: 3, report: { status: 'failed' } });
  expect(await run(zip, { dryRun: true, master: 'Site.master' })).toMatchObject({ code: 0 });
  expect(await world.site.all('/api/pages')).toEqual([]);

  const { code, text } = await run(zip, { master: 'Site.master' });
  expect([code, text]).toEqual([0, expect.stringContaining('Saved as drafts')]);
  expect((await world.site.visit('/Offers.aspx')).status).toBe(404);
  await run(zip, { master: 'Site.master', publish: true });
  expect((await world.site.visit('/Offers.aspx')).status).toBe(200);
});

it('publishes scheduled work only with --overtake', async () => {
  const { origin, token, key } = world.site;
  const folder = folderOf('Sale', { 'Site.master': master(), 'Default.aspx': page('Sale') });
  const { report } = await run(folder);
  await world.site.ok('patch', `/api/releases/${report.release}`, { at: '2090-01-01T00:00:00Z' });

  const held = await run(folder, { publish: true });
  expect([held.code, held.text]).toEqual([3, expect.stringContaining('--overtake')]);
  expect((await world.site.visit('/')).status).toBe(404);
  const command = cli('import', folder, '--publish', '--overtake', '--url', origin, '--site', key);
  expect((await spawnMasterpage({ MASTERPAGE_TOKEN: token }, { command }).ended).code).toBe(0);
  expect(await world.site.html('/')).toContain('Sale');
});

it('takes and shows roots from the folder that was given', async () => {
  const copies = ['one', 'two'].flatMap((name) => [
    [`${name}/Site.master`, master()],
    [`${name}/Default.aspx`, page(name)],
  ]);
  const both = folderOf('Both', Object.fromEntries(copies));
  const shop = folderOf('Shop', { 'Site.master': master(), 'Cart.aspx': page('').replace('~/', '~/Shop/') });

  const found = await run(both, { dryRun: true });
  expect(found.report).toMatchObject({ root: 'one', roots: ['two'] });
  expect(found.text).toContain('taken to be "one", so the pages in "two"');
  expect((await run(both, { dryRun: true, root: './two/' })).report.root).toBe('two');
  expect(await run(shop, { dryRun: true })).toMatchObject({ code: 0, report: { root: '..' } });
  expect(await run(shop, { dryRun: true, root: '..' })).toMatchObject({ code: 0, report: { root: '..' } });
  await expect(run(shop, { root: '../..' })).rejects.toMatchObject({ exitCode: 2 });
});

it('sends no link, hidden file, build output or App_Data', async () => {
  const left = ['.env', '.git/config', 'bin/a.dll', 'obj/Debug/a.aspx', 'App_Data/users.mdf'];
  const folder = folderOf('bin', Object.fromEntries([...left, 'obj/ö.txt'].map((path) => [path, path])));
  symlinkSync(folderOf('elsewhere', { 'secret.txt': '' }), join(folder, 'linked'));
  const context = newContext();

  const source = await findSource(context, folder);

  expect(Object.keys(unzipSync(await buffer(source.open())))).toEqual(['site/obj/ö.txt']);
  expect(context.heard.warnings).toEqual([expect.stringMatching(/linked is a symbolic link/)]);
});

it('refuses what cannot be sent, and names it, before the server hears of it', async () => {
  const large = folderOf('Large', { 'film.mp4': '' });
  truncateSync(join(large, 'film.mp4'), 1_000_000_001);
  const odd = folderOf('Odd', { 'a\\..\\b.html': '' });

  await expect(run(large)).rejects.toThrow('more than the 1,000,000,000 bytes');
  await expect(run(odd)).rejects.toThrow('b.html cannot be put in a zip');
  await expect(run(join(odd, 'gone'))).rejects.toThrow('gone: there is no such file or folder');
  await expect(run(join(large, 'film.mp4'))).rejects.toThrow('neither a folder nor a zip');
  await expect(run(odd, { encoding: 'klingon' })).rejects.toMatchObject({ exitCode: 2 });
  expect(await world.site.all('/api/imports')).toEqual([]);
});

it('makes an installation in an empty folder, which serve then shows', async () => {
  const cwd = temporaryFolder();
  const command = cli('import', folderOf('Bakery', BAKERY), '--publish', '--json');

  const { stdout } = await spawnMasterpage({}, { command, cwd }).ended;
  const { url } = await startMasterpage({}, { cwd });

  expect(JSON.parse(stdout)).toMatchObject({ status: 'done', published: true, root: '.' });
  expect(await (await fetch(url)).text()).toContain('Fresh every morning');
});
