export const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;

/** What one server process needs to run, once its database is up and migrated. */
export interface ServerOptions {
  host: string;
  /** 0 picks a free port. */
  port: number;
  databaseUrl: string;
  /** Without one, no bearer token is accepted. */
  adminToken: string | undefined;
  /** Where the admin lives: a leading slash and no trailing one. */
  adminPath: string;
  /** Whether an empty installation gets the starter site. */
  starter: boolean;
  outputCache: boolean;
  logLevel: (typeof LOG_LEVELS)[number];
}

export interface RunningServer {
  /** The port really bound. */
  port: number;
  /** Stops accepting requests, lets those under way finish, and closes every database connection. */
  close(): Promise<void>;
}

export const SERVER_OPTIONS = Symbol('ServerOptions');
