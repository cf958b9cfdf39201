import { nearestName, withSuggestion } from '../../engine/index.js';
import { StartupError } from '../../platform/database/startup-error.js';
import { parseSettings, type Settings } from '../../platform/settings/settings.js';
import type { CodeOptions, MasterpageOptions } from './options.js';

export const CODE_KEYS: readonly (keyof CodeOptions)[] = ['codeBehind', 'controls', 'pages', 'guards'];

const VARIABLES: Record<Exclude<keyof MasterpageOptions, keyof CodeOptions>, string> = {
  databaseUrl: 'DATABASE_URL',
  dataFolder: 'MASTERPAGE_DATA',
  adminToken: 'MASTERPAGE_ADMIN_TOKEN',
  adminPath: 'MASTERPAGE_ADMIN_PATH',
  adminOrigin: 'MASTERPAGE_ADMIN_ORIGIN',
  basePath: 'MASTERPAGE_BASE_PATH',
  trustProxy: 'MASTERPAGE_TRUST_PROXY',
  starter: 'MASTERPAGE_STARTER',
  outputCache: 'MASTERPAGE_OUTPUT_CACHE',
  cacheMegabytes: 'MASTERPAGE_CACHE_MB',
  cdnSeconds: 'MASTERPAGE_CDN_SECONDS',
  webhookNetworks: 'MASTERPAGE_WEBHOOK_NETWORKS',
  smtpUrl: 'MASTERPAGE_SMTP_URL',
  mailFrom: 'MASTERPAGE_MAIL_FROM',
  uploadMegabytes: 'MASTERPAGE_UPLOAD_MB',
  s3Url: 'MASTERPAGE_S3_URL',
  s3Region: 'MASTERPAGE_S3_REGION',
  s3Key: 'MASTERPAGE_S3_KEY',
  s3Secret: 'MASTERPAGE_S3_SECRET',
  metricsToken: 'MASTERPAGE_METRICS_TOKEN',
  requestLog: 'MASTERPAGE_REQUEST_LOG',
  logLevel: 'MASTERPAGE_LOG_LEVEL',
};

/** The options over the environment, held to the same checks. The port and the address are the host's business. */
export function settingsOf(options: MasterpageOptions): Settings {
  checkKeys(options, [...CODE_KEYS, ...Object.keys(VARIABLES)], 'MasterpageModule');
  const environment: Record<string, string | undefined> = {};
  for (const [key, variable] of Object.entries(VARIABLES)) {
    const value = options[key as keyof typeof VARIABLES];
    environment[variable] =
      typeof value === 'boolean' ? (value ? 'on' : 'off') : (value?.toString() ?? process.env[variable]);
  }
  return parseSettings(environment);
}

export function checkKeys(options: object, known: readonly string[], owner: string): void {
  const stranger = Object.keys(options).find((key) => !known.includes(key));
  if (stranger === undefined) return;
  throw new StartupError(
    withSuggestion(`${owner} has no option "${stranger}".`, nearestName(stranger, known)),
  );
}
