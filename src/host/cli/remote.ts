import type { Readable } from 'node:stream';
import type { Command } from 'commander';
import { codeOf, messageOf } from '../../platform/database/startup-error.js';
import { loadSettings, type Settings } from '../../platform/settings/settings.js';
import { originOf } from './address.js';
import type { Context } from './command.js';
import { CommandError, EXIT } from './exit-codes.js';
import { withOwnServer } from './own-server.js';
import { NoDatabase, type Reach } from './reach-database.js';

export const DEFAULT_SITE = 'default';

export interface RemoteOptions extends Reach {
  readonly url?: string | undefined;
  readonly token?: string | undefined;
  readonly site?: string | undefined;
}

type Query = Readonly<Record<string, string | number | boolean | undefined>>;

export interface RemoteCall {
  /** The site is added, unless this has it as undefined. */
  readonly query?: Query;
  readonly json?: unknown;
  readonly file?: { readonly type: string; readonly body: Readable };
  readonly headers?: Readonly<Record<string, string>>;
}

const TOKEN_ADVICE = 'The admin makes API tokens, under Tokens.';

const THIS_MACHINE = ['127.0.0.1', 'localhost', '[::1]'];

interface RemoteTarget {
  readonly origin: string;
  readonly token: string;
  /** Otherwise it is where this installation's server would be, if that is running. */
  readonly isNamed: boolean;
}

/** The server said no. `details` is its problem document. */
export class Refusal extends CommandError {
  readonly code: unknown;

  constructor(readonly problem: Readonly<Record<string, unknown>>) {
    const advice =
      problem.code === 'unauthorized' ? ` Check MASTERPAGE_TOKEN or --token. ${TOKEN_ADVICE}` : '';
    super(String(problem.detail) + advice, EXIT.failed, problem);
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

  /** Another site of the same server. */
  withSite(site: string): Remote {
    return new Remote(this.origin, site, this.token, this.stop);
  }

  /** `path` is below /api. Throws a `Refusal` for a problem document. */
  async call<Answer>(
    method: string,
    path: string,
    { query, json, file, headers }: RemoteCall = {},
  ): Promise<Answer> {
    const url = new URL(`${this.origin}/api${path}`);
    for (const [name, value] of Object.entries<Query[string]>({ site: this.site, ...query }))
      if (value !== undefined) url.searchParams.set(name, String(value));
    const type = json === undefined ? file?.type : 'application/json';
    let response: Response;
    let body: Buffer;
    try {
      response = await fetch(url, {
        method,
        headers: { authorization: `Bearer ${this.token}`, ...(type && { 'content-type': type }), ...headers },
        body: json === undefined ? file?.body : JSON.stringify(json),
        duplex: 'half',
        // Following one would send the token elsewhere, and only "error" keeps an upload out of memory.
        redirect: file === undefined ? 'manual' : 'error',
        signal: this.stop,
      });
      body = Buffer.from(await response.arrayBuffer());
    } catch (error) {
      const { cause = error } = error as Error;
      if (cause instanceof CommandError) throw cause;
      const code = codeOf(cause);
      const why =
        code === 'ERR_SSL_WRONG_VERSION_NUMBER' ? 'it does not speak HTTPS' : messageOf(cause).trim();
      throw new CommandError(`No answer from ${this.origin} (${why}).`, EXIT.failed, { code });
    }
    if (response.status === 204) return undefined as Answer;
    const answerType = response.headers.get('content-type') ?? '';
    if (answerType.startsWith('application/problem+json'))
      throw new Refusal(JSON.parse(body.toString()) as Record<string, unknown>);
    if (response.ok && answerType.startsWith('application/json'))
      return JSON.parse(body.toString()) as Answer;
    if (response.ok && answerType === 'application/octet-stream') return body as Answer;
    throw new CommandError(
      `${url.origin}${url.pathname} answered ${response.status}, and not as Masterpage's API does. ${adviceOn(response, url)}`,
    );
  }
}

function adviceOn({ status, headers }: Response, url: URL): string {
  const { origin } = URL.parse(headers.get('location') ?? '', url.href) ?? url;
  if (origin !== url.origin) return `It redirects to ${origin}. If that is the server, give it as --url.`;
  if (status === 413) return "A proxy in front of it refuses a request this large. Raise the proxy's limit.";
  if (status >= 500) return 'The server behind a proxy may be down, or slower than the proxy waits for.';
  return 'Give --url the origin at which the admin opens.';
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
  const { site = DEFAULT_SITE } = options;
  const useAt = (origin: string, token: string): Promise<Result> =>
    use(new Remote(origin, site, token, stop));
  const target = remoteTarget(settings, options);
  if (target !== undefined && (target.isNamed || (await isServing(target.origin))))
    return useAt(target.origin, target.token);
  return withOwnServer(settings, stop, options, useAt).catch((error: unknown) => {
    if (!(error instanceof NoDatabase)) throw error;
    throw new CommandError(`${error.message} For a server elsewhere, add --url and set MASTERPAGE_TOKEN.`);
  });
}

function isServing(origin: string): Promise<boolean> {
  const asked = fetch(`${origin}/healthz`, { signal: AbortSignal.timeout(2_000) });
  return asked.then(({ ok }) => ok).catch(() => false);
}

/** The server to call, and with which token. Undefined if the command must start one. */
export function remoteTarget(settings: Settings, flags: RemoteOptions): RemoteTarget | undefined {
  const { adminOrigin, adminToken, port } = settings;
  const { url = settings.remoteUrl, token: given = settings.remoteToken } = flags;
  // The error of fetch would print it.
  if (given !== undefined && !/^[!-~]+$/.test(given))
    throw new CommandError('A token holds only ASCII letters, digits and punctuation.', EXIT.usage);
  if (url === undefined) {
    const token = given ?? adminToken;
    if (token === undefined || adminOrigin !== undefined || port === 0) return undefined;
    return { origin: originOf(settings), token, isNamed: false };
  }
  const { origin, hostname } = checkedUrl(url);
  // The key to this installation is not for another's eyes.
  const isOwn = THIS_MACHINE.includes(hostname) || [adminOrigin, originOf(settings)].includes(origin);
  const token = given ?? (isOwn ? adminToken : undefined);
  if (token !== undefined) return { origin, token, isNamed: true };
  throw new CommandError(`Set MASTERPAGE_TOKEN to an API token of ${origin}. ${TOKEN_ADVICE}`, EXIT.usage);
}

function checkedUrl(url: string): URL {
  const parsed = URL.parse(url);
  if (parsed !== null && /^https?:$/.test(parsed.protocol) && parsed.username === '') return parsed;
  throw new CommandError(
    'The server must be given as an origin, such as https://www.example.com.',
    EXIT.usage,
  );
}
