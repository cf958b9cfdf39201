import { randomBytes } from 'node:crypto';
import { readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { Browser, newUser, withRole } from '../../access/support.js';
import { useBuckets } from '../../content/media/bucket.js';
import { forgetFiles, upload } from '../../content/media/support.js';
import { startApp } from '../../support/app.js';
import { createTestDatabase, query } from '../../support/database.js';
import { cleanUp, cli, onCleanUp, spawnMasterpage, temporaryFolder } from '../../support/process.js';
import { IS_THOROUGH } from '../../support/thorough.js';
import { OTHER_PATHS, PATHS } from '../starter/site.js';
import {
  archiveOf,
  contentsOf,
  forge,
  ordinaryDatabase,
  readMigrations,
  restoreInto,
  sha256,
  structureOf,
  sweep,
  verify,
} from './support.js';

const { chooseFile, writeWhole } = await globalThis.loadNatively(
  '../../dist/transfer/backup/archive-file.js',
);

/** Made at the migration page_framework, with one live page. Every release must restore it, so never make it anew. */
const OLD_ARCHIVE = await readFile(new URL('format-1.backup', import.meta.url));

afterEach(cleanUp);

async function started(options) {
  const app = await startApp(options);
  let closed;
  const close = () => (closed ??= app.close());
  onCleanUp(close);
  return { ...app, close };
}

async function migratedDatabase() {
  const { url, drop } = await createTestDatabase();
  onCleanUp(drop);
  return url;
}

const bucket = useBuckets();

async function digestsOf({ client }, paths) {
  const answers = await Promise.all(
    paths.map((path) => client.visit(path, { headers: { host: 'harbour.test' } })),
  );
  return answers.map(({ status, headers, bytes }, at) =>
    [paths[at], status, headers.etag, sha256(bytes)].join(' '),
  );
}

describe('a restored site', () => {
  it('has every row and serves the same bytes as when its backup began, whatever was written meanwhile', async () => {
    const source = await started({ starter: true });
    const { client, databaseUrl } = source;
    const person = await newUser(source, 'editor');
    const { token } = await withRole(client, 'designer');
    const odd = "Tab\t, \\N, \\. and '); DROP TABLE pages; -- ünï 🌊";
    const page = await client.page('/odd', 'starter-article', { text: `<pre>${odd}\n\\.\n</pre>` });
    await client.ok('patch', `/api/pages/${page.id}`, { title: 'A draft' });
    const large = await upload(client, 'large.bin', randomBytes(700_000));
    const named = (await client.html('/news/images')).match(/\/_masterpage\/[^\s"]+/g);
    const variant = named.find((url) => url.endsWith('.webp'));
    const visited = [
      ...[...PATHS, ...OTHER_PATHS, '/odd', '/news?page=2', '/search?q=placeholder', '/tour', '/late'],
      ...[
        '/sitemap.xml',
        '/news/feed.xml',
        large.url,
        variant,
        ...named.filter((url) => url.endsWith('.css')),
      ],
    ];
    const history = (app) =>
      Promise.all(
        [`/api/pages/${page.id}/revisions`, '/api/releases', '/api/users'].map(app.client.all, app.client),
      );
    const before = { served: await digestsOf(source, visited), history: await history(source) };
    const contents = await contentsOf(databaseUrl);

    const { bytes, summary } = await archiveOf(databaseUrl, {
      async meanwhile(writes) {
        if (writes === 1) await client.page('/late', 'starter-article');
        if (writes === 2) await client.ok('post', `/api/pages/${page.id}/publish`);
        if (writes === 3) await upload(client, 'late.bin', randomBytes(1_000));
      },
    });
    const target = await ordinaryDatabase();
    const restored = await restoreInto(target, bytes, { keepsAccess: true });

    // The starter's four images with their originals, one variant and the large file.
    expect(restored).toMatchObject({ ...summary, bytes: bytes.length, mediaFiles: 10, migrations: [] });
    expect(await contentsOf(databaseUrl)).not.toEqual(contents);
    expect(await contentsOf(target)).toEqual(contents);
    expect(await structureOf(target)).toEqual(await structureOf(databaseUrl));
    const copy = await started({ databaseUrl: target, starter: true });
    expect({ served: await digestsOf(copy, visited), history: await history(copy) }).toEqual(before);
    expect(before.served.filter((line) => !line.includes(' 200 '))).toHaveLength(2);
    expect(await person.at(copy).role()).toBe('editor');
    expect((await new Browser(copy.origin).signIn(person.user.email)).status).toBe(201);
    await copy.client.with({ token }).page('/next', 'starter-article', { text: 'After the restore' });
    expect(await copy.client.html('/next')).toContain('After the restore');
    await expect(restoreInto(target, bytes)).rejects.toThrow(/not empty: it holds a site.*new folder/);
  });

  it('comes from an earlier release into a database that a server has only migrated, once that has stopped', async () => {
    const databaseUrl = await migratedDatabase();
    const [structure, idle] = [await structureOf(databaseUrl), await started({ databaseUrl })];
    await expect(restoreInto(databaseUrl, OLD_ARCHIVE)).rejects.toThrow('A server is using the database.');
    await idle.close();

    const { migrations } = await restoreInto(databaseUrl, OLD_ARCHIVE);

    expect(migrations).toEqual((await readMigrations()).slice(4).map(({ name }) => name));
    expect(await structureOf(databaseUrl)).toEqual(structure);
    // A later migration fills this column from the rows that it finds.
    expect(await query(databaseUrl, 'SELECT last_live_path FROM pages')).toEqual([
      { last_live_path: '/hours' },
    ]);
    expect(await (await started({ databaseUrl })).client.html('/hours')).toBe(
      '<main><p>Open at nine</p></main>',
    );
  });

  it('has its media where the target keeps media, and sends nothing that was waiting', async () => {
    const [first, second] = [await bucket(), await bucket()];
    const source = await started({ s3: first.options });
    const { client, databaseUrl } = source;
    const files = [
      await upload(client, 'a.bin', randomBytes(2_200_000)),
      await upload(client, 'b.txt', 'Small'),
    ];
    const urls = files.map(({ url }) => url);
    const served = await digestsOf(source, urls);
    const hook = await client.ok('post', '/api/webhooks', {
      url: 'https://receiver.invalid/',
      enabled: false,
    });
    const form = await client.ok('post', '/api/forms', {
      name: 'Contact',
      fields: [{ type: 'text', label: 'Name' }],
    });
    await query(
      databaseUrl,
      `INSERT INTO webhook_deliveries (id, webhook_id, event, body) VALUES (gen_random_uuid(), '${hook.id}', 'test', '{}');
       INSERT INTO form_submissions VALUES (gen_random_uuid(), '${form.id}', 1, '[]', '/', 'en');
       INSERT INTO form_mails SELECT id, '{a@example.com}' FROM form_submissions;
       INSERT INTO masterpage_jobs (kind, key, lane, run_at)
         SELECT 'webhook-delivery', id, webhook_id, now() + '1 day' FROM webhook_deliveries
         UNION SELECT 'form-mail', id, id, now() + '1 day' FROM form_submissions;
       INSERT INTO media_blobs VALUES (gen_random_uuid(), 'postgres', 10);
       CREATE TABLE bookings (id int)`,
    );
    await expect(archiveOf(databaseUrl)).rejects.toThrow('Some media is kept in S3.');

    const [{ id: shared }] = await query(databaseUrl, 'SELECT id FROM media_blobs WHERE size = 5');
    const warnings = [];
    const warn = (warning) => warnings.push(warning);
    const fromS3 = await archiveOf(databaseUrl, {
      s3: first.options,
      warn,
      // As if the files had gone out of use hours into the backup.
      async meanwhile(writes) {
        if (writes > 1) return;
        await forgetFiles(databaseUrl, await query(databaseUrl, 'SELECT id FROM media'));
        await query(databaseUrl, `UPDATE media_blobs SET unused_since = now() - interval '1 day'`);
        await sweep(databaseUrl, first.options);
      },
    });
    await sweep(databaseUrl, first.options);
    expect(await first.blobs()).toEqual([]);
    expect(fromS3.summary).toMatchObject({ mediaFiles: 2, missingMedia: 0 });
    expect(warnings).toEqual(["These tables are not Masterpage's, and are left out: bookings."]);
    const inPostgres = await ordinaryDatabase();
    expect(await restoreInto(inPostgres, fromS3.bytes)).toMatchObject({ unsentMails: 1, unsentWebhooks: 1 });
    const waiting = `SELECT key FROM masterpage_jobs WHERE kind IN ('form-mail', 'webhook-delivery')`;
    expect(await query(inPostgres, waiting)).toEqual([]);

    // A restore that fails takes back the objects that it added, and no others.
    const [{ bytes }, inS3] = [await archiveOf(inPostgres), await ordinaryDatabase()];
    await second.put(shared, 'Small');
    await expect(restoreInto(inS3, bytes.subarray(0, -1), { s3: second.options })).rejects.toThrow(
      'cut short',
    );
    expect(await second.blobs()).toEqual([shared]);
    await restoreInto(inS3, bytes, { s3: second.options });
    expect(await query(inS3, 'SELECT FROM media_chunks')).toEqual([]);
    expect(await digestsOf(await started({ databaseUrl: inS3, s3: second.options }), urls)).toEqual(served);

    await second.remove(shared);
    const lacking = await archiveOf(inS3, { s3: second.options });
    expect(await verify(lacking.bytes)).toMatchObject({ mediaFiles: 1, missingMedia: 1 });
  });
});

describe('a bad archive', () => {
  async function smallArchive() {
    const url = await migratedDatabase();
    await query(
      url,
      `INSERT INTO media_blobs SELECT gen_random_uuid(), 'postgres', 900 FROM generate_series(1, 2);
       INSERT INTO media_chunks SELECT id, 0, repeat('abc', 300)::bytea FROM media_blobs`,
    );
    return archiveOf(url);
  }

  it('is refused with the cause and the place, however it was cut, flipped or reordered, and changes nothing', async () => {
    const { bytes, frames } = await smallArchive();
    const [place, frame] = [fc.noBias(fc.nat(bytes.length - 1)), fc.noBias(fc.nat(frames.length - 1))];
    const damaged = fc
      .oneof(
        place.map((at) => bytes.subarray(0, at)),
        fc
          .tuple(place, fc.nat(7))
          .map(([at, bit]) => Buffer.from(bytes).fill(bytes[at] ^ (1 << bit), at, at + 1)),
        fc.tuple(frame, frame).map(([a, b]) => Buffer.concat(frames.with(a, frames[b]).with(b, frames[a]))),
        frame.map((at) => Buffer.concat(frames.toSpliced(at, 1))),
        frame.map((at) => Buffer.concat(frames.toSpliced(at, 0, frames[at]))),
      )
      .filter((copy) => !copy.equals(bytes));
    const refusal = {
      name: 'ArchiveError',
      message: expect.stringMatching(
        /(?:damaged from|ends at) byte [\d,]+, (?:in|at|after) |not a Masterpage|has format/,
      ),
    };
    const refuses = (read) =>
      fc.asyncProperty(damaged, (copy) => expect(read(copy)).rejects.toMatchObject(refusal));
    await fc.assert(refuses(verify), { seed: 1, numRuns: 100 });

    const target = await ordinaryDatabase();
    await fc.assert(
      refuses((copy) =>
        restoreInto(target, copy).finally(async () => expect(await structureOf(target)).toEqual(['public'])),
      ),
      { seed: 2, numRuns: IS_THOROUGH ? 25 : 2, endOnFailure: true },
    );
    expect(await restoreInto(target, bytes)).toMatchObject({ mediaFiles: 2 });
  });

  it('is named for what it is, if it is foreign or newer', async () => {
    const newer = await forge(OLD_ARCHIVE, ({ manifest }) => {
      Object.assign(manifest, { version: '9.0.0', migrations: [...manifest.migrations, '2040_later'] });
    });

    await expect(verify(newer)).rejects.toThrow('made by Masterpage 9.0.0, and has the migration 2040_later');
    await expect(verify(Buffer.from('MASTERPAGE BACKUP 2\nanything'))).rejects.toThrow('has format 2');
    await expect(verify(gzipSync(OLD_ARCHIVE))).rejects.toThrow('unpack it first');
    await expect(verify(Buffer.alloc(0))).rejects.toThrow('not a Masterpage backup: it is empty');
  });

  it('changes nothing though its checksums hold, and none of it is run', async () => {
    const target = await migratedDatabase();
    const state = async () => [await structureOf(target), await contentsOf(target)];
    const before = await state();
    const sql = 'x") FROM STDIN; DROP TABLE public.users; COMMIT; --';

    for (const [change, message] of [
      [({ table }) => (table('users').name = sql), 'an unknown table'],
      [({ table }) => table('users').columns.push(sql), 'an unknown column of users'],
      [({ manifest }) => manifest.sequences.push({ name: sql, value: '1' }), 'an unknown sequence'],
      [({ table }) => (table('sites').rows += `${sql}\n`.repeat(20_000)), 'in the table sites, line 2'],
      [({ table }) => (table('layouts').rows = ''), 'violates foreign key constraint'],
    ]) {
      await expect(restoreInto(target, await forge(OLD_ARCHIVE, change))).rejects.toThrow(message);
    }
    expect(await state()).toEqual(before);

    await query(target, 'CREATE TABLE bookings (id int)');
    await expect(restoreInto(target, OLD_ARCHIVE)).rejects.toThrow(/not empty.*\(bookings\)/);
  });
});

describe('the commands', () => {
  it('keep an earlier file unless forced, and leave no half of one', async () => {
    const folder = temporaryFolder();
    const file = join(folder, 'site.backup');
    await writeFile(file, 'earlier');

    await expect(chooseFile(file, false)).rejects.toThrow('add --force');
    await expect(chooseFile(join(folder, 'nightly/'), false)).rejects.toThrow('There is no folder');
    const failing = (write) => write(Buffer.from('half')).then(() => Promise.reject(new Error('Lost')));
    await expect(writeWhole(file, true, failing)).rejects.toThrow('Lost');
    expect([await readdir(folder), await readFile(file, 'utf8')]).toEqual([['site.backup'], 'earlier']);
    await writeWhole(await chooseFile(file, true), true, (write) => write(Buffer.from('later')));
    expect(await readFile(file, 'utf8')).toBe('later');
  });

  it('write a private, dated file, and exit with 3 for a damaged one before making a data folder', async () => {
    const cwd = temporaryFolder();
    const run = (env, ...args) => spawnMasterpage(env, { cwd, command: cli(...args, '--json') }).ended;

    const backup = await run({ DATABASE_URL: await migratedDatabase() }, 'backup');
    const { file, ...summary } = JSON.parse(backup.stdout);
    expect([backup.code, file]).toEqual([
      0,
      expect.stringMatching(/masterpage-\d{4}-\d\d-\d\dT\d{6}Z\.backup$/),
    ]);
    expect((await stat(file)).mode & 0o777).toBe(0o600);
    expect(await verify(await readFile(file))).toEqual(summary);

    await writeFile(file, (await readFile(file)).subarray(0, -9));
    const restore = await run({ MASTERPAGE_DATA: join(cwd, 'data') }, 'restore', file);
    expect([restore.code, JSON.parse(restore.stdout).error.code]).toEqual([3, 'truncated-archive']);
    expect(await readdir(cwd)).toHaveLength(1);
  });

  it('restore into a new data folder, and export from it', async () => {
    const cwd = temporaryFolder();
    const run = (...args) =>
      spawnMasterpage({ MASTERPAGE_DATA: join(cwd, 'data') }, { cwd, command: cli(...args) }).ended;
    await writeFile(join(cwd, 'old.backup'), OLD_ARCHIVE);

    expect(await run('restore', 'old.backup')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^Restored 11 rows/),
    });
    expect(await run('export', '--static', 'public')).toMatchObject({ code: 0 });
    expect(await readFile(join(cwd, 'public/hours/index.html'), 'utf8')).toContain('Open at nine');
  });
});
