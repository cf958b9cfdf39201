export const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;

export const DEFAULT_CACHE_MEGABYTES = 192;
export const DEFAULT_UPLOAD_MEGABYTES = 100;

export interface S3Options {
  /** The bucket's address, with any prefix for the objects' names and no closing slash. */
  readonly url: string;
  readonly region: string;
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
}

/** What one server process needs to run, once its database is up and migrated. */
export interface ServerOptions {
  host: string;
  /** 0 picks a free port. */
  port: number;
  databaseUrl: string;
  /** The data folder, if that URL leads to the embedded Postgres. */
  embeddedIn?: string | undefined;
  /** An administrator's bearer token that needs no account, for automation. */
  adminToken: string | undefined;
  /** Where the admin lives: a leading slash and no trailing one. */
  adminPath: string;
  /** What stands before the path of every page, such as "/site". The API and the admin are not under it. */
  basePath?: string | undefined;
  /** The admin's and the API's own origin, such as "https://admin.example.com": normalised, with no path. */
  adminOrigin?: string | undefined;
  /** Whose X-Forwarded-* headers are believed: a number of hops, or addresses and subnets. Nobody's if absent. */
  trustProxy?: number | string[] | undefined;
  /** Whether an empty installation gets the starter site. */
  starter: boolean;
  outputCache: boolean;
  /** What pages and their output may take up in each process. */
  cacheMegabytes?: number | undefined;
  /** How long a CDN may keep a page without asking. */
  cdnSeconds?: number | undefined;
  /** The private addresses and subnets that webhooks may be sent to, in the notation of `trustProxy`. */
  webhookNetworks?: string[] | undefined;
  /** The most that one file of the media library may have. */
  uploadMegabytes?: number | undefined;
  /** Where new media goes. Postgres if absent. */
  s3?: S3Options | undefined;
  /** The server that mail about submissions goes through, and its sender. Both or neither. */
  smtpUrl?: string | undefined;
  mailFrom?: string | undefined;
  /** A bearer token that opens /metrics and nothing else. */
  metricsToken?: string | undefined;
  /** Whether every request gets a line in the log. */
  requestLog?: boolean | undefined;
  logLevel: (typeof LOG_LEVELS)[number];
  /** It serves one command, and leaves the set-up link of the installation's real server alone. */
  isTransient?: boolean | undefined;
  /** When this process is one of several workers. */
  siblings?: Siblings | undefined;
}

/** The workers of one node, as one of them reaches them all. */
export interface Siblings {
  /** Only the first one started issues the set-up link, since each new link ends the one before. */
  readonly isFirst: boolean;
  /** Resolves once all of them serve everything that has been committed. It never rejects. */
  catchUp(): Promise<unknown>;
  readMetrics(): Promise<object[][]>;
}

export interface RunningServer {
  /** The port really bound. */
  port: number;
  /** While there is no administrator: the path and fragment of the one-time link that creates one. */
  setupPath: string | undefined;
  /** Goes on serving, but has /readyz and its connections tell proxies to go elsewhere. */
  drain(): void;
  /** Stops accepting requests, lets those under way finish, and closes every database connection. */
  close(): Promise<void>;
}

export const SERVER_OPTIONS = Symbol('ServerOptions');
