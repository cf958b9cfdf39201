import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { parse } from 'dotenv';
import { closest } from 'fastest-levenshtein';
import { codeOf, StartupError } from '../database/startup-error.js';
import { decodeText } from '../text/decode-text.js';
import {
  DEFAULT_CACHE_MEGABYTES,
  DEFAULT_UPLOAD_MEGABYTES,
  LOG_LEVELS,
  type S3Options,
  type ServerOptions,
} from './server-options.js';

export interface Settings extends Omit<ServerOptions, 'databaseUrl'> {
  /** Without one, Postgres is embedded in `dataFolder`. */
  databaseUrl: string | undefined;
  dataFolder: string;
  configFile: string | undefined;
  workers: number;
  drainSeconds: number;
  /** The server that commands call, and their token. */
  remoteUrl: string | undefined;
  remoteToken: string | undefined;
  /** For the server that pages are copied from. */
  sourceToken: string | undefined;
}

type Environment = Record<string, string | undefined>;

type Declaration = readonly [variable: string, about: string, fallback?: string];

/** These can also be given to MasterpageModule, each under its key. */
export const MODULE_VARIABLES = {
  databaseUrl: ['DATABASE_URL', 'a Postgres 15+ database; without one, Postgres is embedded'],
  dataFolder: ['MASTERPAGE_DATA', "the embedded Postgres's folder", '.masterpage'],
  adminToken: ['MASTERPAGE_ADMIN_TOKEN', "an administrator's bearer token for the API"],
  adminPath: ['MASTERPAGE_ADMIN_PATH', 'where the admin lives', '/admin'],
  adminOrigin: [
    'MASTERPAGE_ADMIN_ORIGIN',
    'a host of their own for admin and API: https://admin.example.com',
  ],
  basePath: ['MASTERPAGE_BASE_PATH', 'what stands before the path of every page: /site'],
  trustProxy: ['MASTERPAGE_TRUST_PROXY', 'the proxies in front: how many, or their addresses and subnets'],
  starter: ['MASTERPAGE_STARTER', 'off starts without the starter site', 'on'],
  outputCache: ['MASTERPAGE_OUTPUT_CACHE', 'off renders every request anew', 'on'],
  cacheMegabytes: [
    'MASTERPAGE_CACHE_MB',
    'memory for pages and their output, in each process',
    String(DEFAULT_CACHE_MEGABYTES),
  ],
  cdnSeconds: ['MASTERPAGE_CDN_SECONDS', 'how long a CDN may keep a page without asking', '0'],
  webhookNetworks: ['MASTERPAGE_WEBHOOK_NETWORKS', 'private addresses and subnets that webhooks may go to'],
  uploadMegabytes: [
    'MASTERPAGE_UPLOAD_MB',
    'the largest file of the media library',
    String(DEFAULT_UPLOAD_MEGABYTES),
  ],
  s3Url: ['MASTERPAGE_S3_URL', "a bucket's address, to keep media there and not in Postgres"],
  s3Region: ['MASTERPAGE_S3_REGION', "the bucket's region", 'us-east-1'],
  s3Key: ['MASTERPAGE_S3_KEY', 'the id of an access key for the bucket'],
  s3Secret: ['MASTERPAGE_S3_SECRET', "that key's secret"],
  smtpUrl: ['MASTERPAGE_SMTP_URL', 'the mail server for forms: smtps://user:password@host'],
  mailFrom: ['MASTERPAGE_MAIL_FROM', 'the sender of that mail'],
  metricsToken: ['MASTERPAGE_METRICS_TOKEN', 'a bearer token for /metrics alone'],
  requestLog: ['MASTERPAGE_REQUEST_LOG', 'on logs every request', 'off'],
  logLevel: ['MASTERPAGE_LOG_LEVEL', LOG_LEVELS.join(', '), 'info'],
} satisfies Record<string, Declaration>;

const VARIABLES = {
  port: ['PORT', 'port to listen on; 0 picks a free one', '3000'],
  host: ['HOST', 'address to listen on; 0.0.0.0 for all', '127.0.0.1'],
  ...MODULE_VARIABLES,
  configFile: ['MASTERPAGE_CONFIG', 'a module that registers code; masterpage.config.js if there is one'],
  workers: ['MASTERPAGE_WORKERS', 'server processes; auto gives one for each core', '1'],
  drainSeconds: ['MASTERPAGE_DRAIN_SECONDS', 'how long to go on serving after /readyz has said to stop', '0'],
  remoteUrl: ['MASTERPAGE_URL', 'the server that import, pull, diff and push call'],
  remoteToken: ['MASTERPAGE_TOKEN', 'their API token'],
  sourceToken: ['MASTERPAGE_FROM_TOKEN', 'the API token of the server that `copy` reads from'],
} satisfies Record<string, Declaration>;

type Key = keyof typeof VARIABLES;

interface Variable {
  name: string;
  value: string;
}

const RESERVED_PATHS = ['/api', '/healthz', '/readyz', '/metrics'];
const NAMED_SUBNETS = ['loopback', 'linklocal', 'uniquelocal'];
const SAFE_TOKEN_LENGTH = 16;

const SENDER = /^(?:[^\s<>@,]+@[^\s<>@,]+|[^<>\p{Cc}]*<[^\s<>@,]+@[^\s<>@,]+>)$/u;

/** The settings of this process: its environment, over the `.env` file in its working folder. */
export function loadSettings(warn: (warning: string) => void): Settings {
  const environment = { ...readEnvFile(resolve('.env')), ...process.env };
  const settings = parseSettings(environment);
  for (const warning of warningsAbout(environment)) warn(warning);
  return settings;
}

/** Throws a StartupError that names the first bad setting. An empty value counts as absent. */
export function parseSettings(environment: Environment): Settings {
  const read = (key: Key): Variable => {
    const [name, , fallback = '']: Declaration = VARIABLES[key];
    return { name, value: environment[name]?.trim() || fallback };
  };
  const [workers, base] = [read('workers'), read('basePath')];
  const admin = prefix(read('adminPath'), '/admin', RESERVED_PATHS);
  return {
    port: wholeNumber(read('port'), 0, 65535),
    host: host(read('host')),
    databaseUrl: databaseUrl(read('databaseUrl')),
    dataFolder: resolve(read('dataFolder').value),
    adminToken: token(read('adminToken')),
    adminPath: admin,
    basePath: ['', '/'].includes(base.value) ? undefined : prefix(base, '/site', [...RESERVED_PATHS, admin]),
    configFile: read('configFile').value || undefined,
    adminOrigin: origin(read('adminOrigin')),
    trustProxy: proxies(read('trustProxy')),
    starter: oneOf(read('starter'), ['on', 'off']) === 'on',
    outputCache: oneOf(read('outputCache'), ['on', 'off']) === 'on',
    cacheMegabytes: wholeNumber(read('cacheMegabytes'), 1, 1_000_000),
    cdnSeconds: wholeNumber(read('cdnSeconds'), 0, 31_536_000),
    webhookNetworks: subnets(read('webhookNetworks'), 'a list such as loopback,10.0.0.0/8'),
    uploadMegabytes: wholeNumber(read('uploadMegabytes'), 1, 2_000),
    s3: bucket(read),
    ...mailSettings(read('smtpUrl').value, read('mailFrom').value),
    workers: workers.value.toLowerCase() === 'auto' ? availableParallelism() : wholeNumber(workers, 1, 256),
    drainSeconds: wholeNumber(read('drainSeconds'), 0, 600),
    metricsToken: token(read('metricsToken')),
    requestLog: oneOf(read('requestLog'), ['on', 'off']) === 'on',
    logLevel: oneOf(read('logLevel'), LOG_LEVELS),
    remoteUrl: read('remoteUrl').value || undefined,
    remoteToken: token(read('remoteToken')),
    sourceToken: token(read('sourceToken')),
  };
}

/** What is probably a mistake, but need not stop the server. */
export function warningsAbout(environment: Environment): string[] {
  const ours = /^MASTERPAGE_/i;
  const bare = (name: string): string => name.replace(ours, '').toUpperCase();
  // Compared without the prefix, so that MASTERPAGE_PORT leads to PORT.
  const known = new Map(Object.values(VARIABLES).map(([name]) => [bare(name), name]));

  const warnings = Object.keys(environment)
    .filter((name) => ours.test(name) && known.get(bare(name)) !== name)
    .map((name) => {
      const nearest = String(known.get(closest(bare(name), [...known.keys()])));
      return `${name} is not a setting and is ignored. Did you mean ${nearest}?`;
    });

  const tokenLength = environment.MASTERPAGE_ADMIN_TOKEN?.trim().length ?? 0;
  if (tokenLength > 0 && tokenLength < SAFE_TOKEN_LENGTH) {
    warnings.push(
      `MASTERPAGE_ADMIN_TOKEN has under ${SAFE_TOKEN_LENGTH} characters, so it is easy to guess.`,
    );
  }
  return warnings;
}

export function describeSettings(): string {
  const lines = Object.values<Declaration>(VARIABLES).map(
    ([name, about, fallback = '']) => `  ${name.padEnd(29)}${about}${fallback && ` (default: ${fallback})`}`,
  );
  return ['Settings, from the environment or a .env file:', ...lines].join('\n');
}

function wholeNumber(variable: Variable, least: number, most: number): number {
  const number = Number(variable.value);
  const fits = /^\d+$/.test(variable.value) && number >= least && number <= most;
  return fits ? number : refuse(variable, `a number from ${least} to ${most}`);
}

function host(variable: Variable): string {
  const value = variable.value.replace(/^\[(.*)\]$/, '$1');
  return isIP(value) || /^[\w.-]+$/.test(value) ? value : refuse(variable, 'an IP address or a host name');
}

function token({ name, value }: Variable): string | undefined {
  if (/^[!-~]*$/.test(value)) return value || undefined;
  throw new StartupError(
    `${name} goes in an HTTP header, so it may hold only ASCII letters, digits and punctuation.`,
  );
}

function prefix(variable: Variable, example: string, taken: readonly string[]): string {
  const path = variable.value.replace(/\/$/, '');
  if (!/^(\/[\w~-][\w.~-]*)+$/.test(path)) refuse(variable, `a path such as ${example}`);
  if (taken.some((reserved) => `${path.toLowerCase()}/`.startsWith(`${reserved.toLowerCase()}/`))) {
    refuse(variable, `outside ${taken.join(', ')}`);
  }
  return path;
}

function origin(variable: Variable): string | undefined {
  if (variable.value === '') return undefined;
  const url = URL.parse(variable.value);
  return url !== null && /^https?:\/\/[\w.:[\]-]+\/$/.test(url.href)
    ? url.origin
    : refuse(variable, 'an origin with no path, such as https://admin.example.com');
}

function bucket(read: (key: Key) => Variable): S3Options | undefined {
  const parts = (['s3Url', 's3Key', 's3Secret'] as const).map(read);
  if (parts.every(({ value }) => value === '')) return undefined;
  const missing = parts.find(({ value }) => value === '');
  if (missing !== undefined) throw new StartupError(`${missing.name} must be set too, to keep media in S3.`);
  const [address = '', accessKeyId = '', secretAccessKey = ''] = parts.map(({ value }) => value);
  const url = URL.parse(address)?.href ?? '';
  // The value is not repeated, since a mistaken one may hold the secret.
  if (!/^https?:\/\/[^@?#]+$/.test(url)) {
    throw new StartupError(
      'MASTERPAGE_S3_URL must be an address with no user and no query, such as https://s3.example.com/bucket.',
    );
  }
  return { url: url.replace(/\/$/, ''), region: read('s3Region').value, accessKeyId, secretAccessKey };
}

function proxies(variable: Variable): number | string[] | undefined {
  if (/^\d{1,2}$/.test(variable.value)) return Number(variable.value);
  return subnets(variable, 'the number of proxies, or a list such as loopback,10.0.0.0/8');
}

function subnets(variable: Variable, expected: string): string[] | undefined {
  if (variable.value === '') return undefined;
  const list = variable.value.split(',').map((subnet) => subnet.trim().toLowerCase());
  return list.every(isSubnet) ? list : refuse(variable, expected);
}

function isSubnet(text: string): boolean {
  const [, address = '', bits = '1'] = /^([\da-f.:]+)(?:\/([1-9]\d*))?$/.exec(text) ?? [];
  const family = isIP(address);
  return NAMED_SUBNETS.includes(text) || (family !== 0 && Number(bits) <= (family === 4 ? 32 : 128));
}

function oneOf<Choice extends string>(variable: Variable, choices: readonly Choice[]): Choice {
  return (
    choices.find((choice) => choice === variable.value.toLowerCase()) ??
    refuse(variable, new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(choices))
  );
}

function refuse({ name, value }: Variable, expected: string): never {
  throw new StartupError(`${name} must be ${expected}, but it is ${JSON.stringify(value)}.`);
}

/** Throws unless Masterpage can use the URL. No message repeats it, since it may hold a password. */
function databaseUrl({ value }: Variable): string | undefined {
  if (value === '') return undefined;
  if (!/^postgres(ql)?:\/\//.test(value)) {
    throw new StartupError('DATABASE_URL must look like postgresql://user:password@host:5432/database.');
  }
  // Postgres allows a user without a host, for a socket named by ?host=. The URL standard does not.
  const url = URL.parse(value) ?? URL.parse(value.replace('@/', '@localhost/'));
  // A bare / ? or # in a password ends the host there, and the password's start would be shown as a port.
  if (url?.hash === '' && !(url.pathname || url.search).includes('@')) return value;
  throw new StartupError(
    'DATABASE_URL is not a valid URL. Check its port, and percent-encode any / ? # @ or % in the password.',
  );
}

/** The URL may hold a password, so no error repeats it. */
export function mailSettings(smtpUrl: string, mailFrom: string): Pick<ServerOptions, 'smtpUrl' | 'mailFrom'> {
  if (smtpUrl === '') return {};
  const url = URL.parse(smtpUrl);
  if (url === null || !/^smtps?:$/.test(url.protocol) || url.hostname === '') {
    throw new StartupError(
      'MASTERPAGE_SMTP_URL must be a URL such as smtps://user:password@mail.example.com, with any signs in the password percent-encoded.',
    );
  }
  if (SENDER.test(mailFrom)) return { smtpUrl, mailFrom };
  throw new StartupError(
    `With MASTERPAGE_SMTP_URL, MASTERPAGE_MAIL_FROM must be a sender such as "Website <web@example.com>", but it is ${JSON.stringify(mailFrom)}.`,
  );
}

/** The variables in a `.env` file, or none if there is no such file. */
export function readEnvFile(path: string): Record<string, string> {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    // Python's virtual environments are often a folder of this name.
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'EISDIR') return {};
    throw StartupError.because(`Cannot read ${path}`, error);
  }

  const { text, encoding, fault } = decodeText(bytes);
  if (fault !== undefined)
    throw new StartupError(`Line ${fault.line} of ${path} is not ${encoding} text. Save it as UTF-8.`);
  return parse(text);
}
