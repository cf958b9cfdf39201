import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterEach, describe, expect, it } from '@jest/globals';
import { originOf } from '../../../src/host/cli/address.js';
import { parseSettings, readEnvFile, warningsAbout } from '../../../src/platform/settings/settings.js';
import { cleanUp, temporaryFolder } from '../../support/process.js';

afterEach(cleanUp);

describe('settings', () => {
  it('have safe defaults, which an empty value also selects', () => {
    expect(parseSettings({ PORT: '', DATABASE_URL: ' ', MASTERPAGE_ADMIN_TOKEN: '' })).toEqual({
      port: 3000,
      host: '127.0.0.1',
      databaseUrl: undefined,
      dataFolder: resolve('.masterpage'),
      adminToken: undefined,
      adminPath: '/admin',
      starter: true,
      outputCache: true,
      cacheMegabytes: 192,
      cdnSeconds: 0,
      uploadMegabytes: 100,
      workers: 1,
      drainSeconds: 0,
      requestLog: false,
      logLevel: 'info',
    });
  });

  it.each([
    ['PORT', '0', { port: 0 }],
    ['HOST', '[::1]', { host: '::1' }],
    ['MASTERPAGE_STARTER', 'OFF', { starter: false }],
    ['MASTERPAGE_OUTPUT_CACHE', 'off', { outputCache: false }],
    ['MASTERPAGE_ADMIN_PATH', '/apiary/desk/', { adminPath: '/apiary/desk' }],
    ['MASTERPAGE_ADMIN_TOKEN', 'a+b/c=', { adminToken: 'a+b/c=' }],
    [
      'MASTERPAGE_ADMIN_ORIGIN',
      'HTTPS://Admin.Example.com:443/',
      { adminOrigin: 'https://admin.example.com' },
    ],
    ['MASTERPAGE_TRUST_PROXY', '2', { trustProxy: 2 }],
    [
      'MASTERPAGE_TRUST_PROXY',
      'loopback, 10.0.0.0/8,fd00::/64',
      { trustProxy: ['loopback', '10.0.0.0/8', 'fd00::/64'] },
    ],
    ['MASTERPAGE_LOG_LEVEL', 'silent', { logLevel: 'silent' }],
  ])('read %s=%s', (name, value, expected) => {
    expect(parseSettings({ [name]: value })).toMatchObject(expected);
  });

  it.each([
    'postgres://user:p%23ss@127.0.0.1:5432/site?schema=shop',
    'postgresql://user@/site?host=/run/postgresql',
    'postgresql://127.0.0.1/site?user=me@server',
  ])('accept the database %s', (url) => {
    expect(parseSettings({ DATABASE_URL: url }).databaseUrl).toBe(url);
  });

  it.each([
    ['PORT', '80a'],
    ['PORT', '65536'],
    ['PORT', '-1'],
    ['HOST', 'http://localhost'],
    ['MASTERPAGE_STARTER', 'maybe'],
    ['MASTERPAGE_WORKERS', '0'],
    ['MASTERPAGE_LOG_LEVEL', 'loud'],
    ['MASTERPAGE_ADMIN_ORIGIN', 'admin.example.com'],
    ['MASTERPAGE_ADMIN_ORIGIN', 'https://example.com/admin'],
    ['MASTERPAGE_TRUST_PROXY', 'true'],
    ['MASTERPAGE_TRUST_PROXY', '10.0.0.0/33'],
    ['MASTERPAGE_ADMIN_PATH', 'admin'],
    ['MASTERPAGE_ADMIN_PATH', '/'],
    ['MASTERPAGE_ADMIN_PATH', '/desk/../api'],
    ['MASTERPAGE_ADMIN_PATH', '/API/desk'],
    ['MASTERPAGE_ADMIN_PATH', '/healthz'],
  ])('refuse %s=%s, naming both', (name, value) => {
    expect(() => parseSettings({ [name]: value })).toThrow(new RegExp(`^${name} must be .*"${value}"`));
  });

  it.each([
    ['MASTERPAGE_ADMIN_TOKEN', 'secret with spaces'],
    ['MASTERPAGE_ADMIN_TOKEN', 'secret-é'],
    ['DATABASE_URL', 'mysql://user:secret@127.0.0.1/site'],
    ['DATABASE_URL', 'postgresql://user:secret#1@127.0.0.1/site'],
    ['DATABASE_URL', 'postgresql://user:12/secret@127.0.0.1/site'],
    ['DATABASE_URL', 'postgresql://user:12?secret@127.0.0.1/site'],
  ])('refuse %s=%s without repeating it', (name, value) => {
    expect(() => parseSettings({ [name]: value })).toThrow(new RegExp(`^${name} (?!.*secret)`));
  });

  it.each([
    [{ MASTERPAGE_STARTR: 'off' }, 'Did you mean MASTERPAGE_STARTER?'],
    [{ MASTERPAGE_PORT: '80' }, 'Did you mean PORT?'],
    [{ MASTERPAGE_ADMIN_TOKEN: 'short' }, 'under 16 characters'],
  ])('warn about %j', (environment, words) => {
    expect(warningsAbout(environment)).toEqual([expect.stringContaining(words)]);
  });

  it('give no warning when all is well', () => {
    expect(warningsAbout({ MASTERPAGE_ADMIN_TOKEN: 'x'.repeat(16), EDITOR: 'vi' })).toEqual([]);
  });
});

describe('a .env file', () => {
  const text = 'PORT=4000\r\n# A comment\r\nMASTERPAGE_DATA="données"\r\n';

  function fileOf(bytes: Buffer): string {
    const path = join(temporaryFolder(), '.env');
    writeFileSync(path, bytes);
    return path;
  }

  it.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a byte order mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16LE', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ])('may be in %s', (_encoding, bytes) => {
    expect(readEnvFile(fileOf(bytes))).toEqual({ PORT: '4000', MASTERPAGE_DATA: 'données' });
  });

  it.each(['latin1', 'utf16le'] as const)('is refused in unmarked %s', (encoding) => {
    expect(() => readEnvFile(fileOf(Buffer.from(text, encoding)))).toThrow('Save it as UTF-8');
  });

  it('may be missing, or be a folder', () => {
    const path = join(temporaryFolder(), '.env');
    expect(readEnvFile(path)).toEqual({});
    mkdirSync(path);
    expect(readEnvFile(path)).toEqual({});
  });
});

it.each([
  ['0.0.0.0', 'http://127.0.0.1:80'],
  ['::1', 'http://[::1]:80'],
])('shows HOST=%s as an address that a browser opens', (host, origin) => {
  expect(originOf({ host, port: 80 })).toBe(origin);
});
