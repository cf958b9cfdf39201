import { Client } from '../../support/app.js';
import { createEmptyDatabase } from '../../support/database.js';
import { startMasterpage } from '../../support/process.js';
import { load } from '../../transfer/git/support.js';
import { example } from '../example.js';
import { Terminal } from '../terminal.js';

const { parse } = await globalThis.loadNatively('dotenv');
const { parseSettings, warningsAbout } = await load('platform/settings/settings');

/** What the server makes of each. They name other hosts, so none is started with them. */
const MEANINGS = {
  'docs/operators/access.md#a-hostname-for-the-admin': { adminOrigin: 'https://admin.example.com' },
  'docs/operators/deploying.md#a-proxy': { trustProxy: ['loopback'] },
  'docs/operators/mail.md#mail': {
    smtpUrl: expect.stringContaining('smtps:'),
    mailFrom: 'Website <web@example.com>',
  },
  'docs/operators/storage.md#media-storage': { s3: { region: 'eu-west-1', secretAccessKey: 'SECRET' } },
  'docs/developers/webhooks.md#private-addresses': { webhookNetworks: ['loopback', '10.20.0.0/16'] },
};

/** Lines for a `.env` file. */
export function settings() {
  for (const [section, meaning] of Object.entries(MEANINGS)) {
    example(section, (lines) => {
      expect(warningsAbout(parse(lines))).toEqual([]);
      expect(parseSettings(parse(lines))).toMatchObject(meaning);
    });
  }

  example('docs/operators/README.md#set-it-up', async (lines, check) => {
    const { url } = await createEmptyDatabase();
    const { folder } = new Terminal(undefined).write({ '.env': lines.replace(/postgresql:.*/, url) });
    const server = await startMasterpage({}, { cwd: folder });
    await new Terminal(server.url).run(check);

    const admin = (host) => new Client(server.url, { host }).visit('/admin/setup');
    expect((await admin('admin.example.com')).status).toBe(200);
    expect((await admin('www.example.com')).headers.location).toBe('https://admin.example.com/admin/setup');
    expect((await server.stop()).stdout).toContain('https://admin.example.com/admin/setup#');
  });
}
