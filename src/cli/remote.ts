import { randomBytes } from 'node:crypto';
import type { Readable } from 'node:stream';
import type { Command } from 'commander';
import { migrate } from '../database/migrate.js';
import { codeOf, messageOf } from '../database/startup-error.js';
import { loadSettings, type Settings } from '../settings/settings.js';
import { originOf } from './address.js';
import type { Context } from './command.js';
import { loadConfig } from './config-file.js';
import { CommandError, EXIT } from './exit-codes.js';
import { listen } from './listen.js';
import { reachDatabase } from './reach-database.js';

export interface RemoteOptions {
  readonly url?: string | undefined;
  readonly token?: string | undefined;
  readonly site?: string | undefined;
  /** Whether a new installation may be made where there is none. */
  readonly create?: boolean;
}

export interface RemoteCall {
  readonly query?: Readonly<Record<string, string | number | boolean | undefined>>;
  readonly json?: unknown;
  readonly file?: { readonly type: string; readonly body: Readable };
  readonly headers?: Readonly<Record<string, string>>;
}

/** The server said no. `details` is its problem document. */
export class Refusal extends CommandError {
  readonly code: unknown;

  constructor(readonly problem: Readonly<Record<string, unknown>>) {
    super(String(problem.detail), EXIT.failed, problem);
    this.code = problem.code;
  }
}

/** One site's REST API. */
export class Remote {
  constructor(
    readonly origin: string,
    readonly site: string,
    private readonly token: string,
    private readonly stop: AbortSignal,
  ) {}

  /** `path` is below /api. Throws a `Refusal` for a problem document. */
  async call<Answer>(
    method: string,
    path: string,
    { query, json, file, headers }: RemoteCall = {},
  ): Promise<Answer> {
    const url = new URL(`${this.origin}/api${path}`);
    for (const [name, value] of Object.entries(query ?? {}))
      if (value !== undefined) url.searchParams.set(name, String(value));
    url.searchParams.set('site', this.site);
    const type = json === undefined ? file?.type : 'application/json';
    let response: Response;
    let text: string;
    try {
      response = await fetch(url, {
        method,
        headers: { authorization: `Bearer ${this.token}`, ...(type && { 'content-type': type }), ...headers },
        body: json === undefined ? file?.body : JSON.stringify(json),
        duplex: 'half',
        // A redirect would have to keep the whole upload in memory, and would send the token elsewhere.
        redirect: 'error',
        signal: this.stop,
      });
      text = await response.text();
    } catch (error) {
      const { cause = error } = error as Error;
      if (cause instanceof CommandError) throw cause;
      throw new CommandError(`No answer from ${this.origin} (${messageOf(cause)}).`, EXIT.failed, {
        code: codeOf(cause),
      });
    }
    if (response.status === 204) return undefined as Answer;
    const answerType = response.headers.get('content-type') ?? '';
    if (answerType.startsWith('application/problem+json'))
      throw new Refusal(JSON.parse(text) as Record<string, unknown>);
    if (response.ok && answerType.startsWith('application/json')) return JSON.parse(text) as Answer;
    throw new CommandError(
      `${url.origin}${url.pathname} answered ${response.status}, and not as Masterpage's API does.`,
    );
  }
}

export function declareRemote(command: Command): Command {
  return command
    .option('--url <origin>', "the server, as MASTERPAGE_URL; without one, this folder's own installation")
    .option('--token <token>', 'an API token; MASTERPAGE_TOKEN keeps it out of the list of processes')
    .option('--site <key>', 'the site; "default" if absent');
}

/**
 * Lends `use` the API of the named server. With none named it is that of the installation whose settings are in
 * force here: its running server's given a token, else that of a server started for the purpose on its database.
 */
export async function withRemote<Result>(
  { terminal, stop }: Context,
  options: RemoteOptions,
  use: (remote: Remote) => Promise<Result>,
): Promise<Result> {
  const settings = loadSettings(terminal.warn);
  const { url = settings.remoteUrl, site = 'default' } = options;
  const { token = settings.remoteToken ?? settings.adminToken } = options;
  if (url !== undefined) {
    if (token === undefined)
      throw new CommandError(
        `Set MASTERPAGE_TOKEN to an API token of ${url}. The admin makes them, under Tokens.`,
        EXIT.usage,
      );
    return use(new Remote(checkedOrigin(url), site, token, stop));
  }
  const origin = originOf(settings);
  if (
    token !== undefined &&
    settings.adminOrigin === undefined &&
    settings.port !== 0 &&
    (await isServing(origin))
  )
    return use(new Remote(origin, site, token, stop));
  return withOwnServer(settings, stop, options, (own, ownToken) =>
    use(new Remote(own, site, ownToken, stop)),
  );
}

function checkedOrigin(url: string): string {
  const parsed = URL.parse(url);
  if (parsed !== null && /^https?:$/.test(parsed.protocol) && parsed.username === '') return parsed.origin;
  throw new CommandError(
    'The server must be given as an origin, such as https://www.example.com.',
    EXIT.usage,
  );
}

async function isServing(origin: string): Promise<boolean> {
  const answer = await fetch(`${origin}/healthz`, { signal: AbortSignal.timeout(2_000) }).catch(
    () => undefined,
  );
  return answer?.ok === true;
}

/** A node like any other, on a free loopback port, with a token that nobody else learns. */
export async function withOwnServer<Result>(
  settings: Settings,
  stop: AbortSignal,
  { create = false }: Pick<RemoteOptions, 'create'>,
  use: (origin: string, token: string, databaseUrl: string) => Promise<Result>,
): Promise<Result> {
  const config = await loadConfig(settings.configFile);
  const database = await reachDatabase(settings, stop, { create });
  try {
    await migrate(database.url, { signal: stop });
    const adminToken = randomBytes(24).toString('hex');
    const address = { host: '127.0.0.1', port: 0 };
    const server = await listen({
      ...settings,
      ...address,
      databaseUrl: database.url,
      adminToken,
      adminOrigin: undefined,
      starter: false,
      isTransient: true,
      logLevel: 'silent',
      config,
    });
    try {
      return await use(originOf({ ...address, port: server.port }), adminToken, database.url);
    } finally {
      await server.close();
    }
  } finally {
    await database.stop();
  }
}
