import type { Settings } from '../../platform/settings/settings.js';
import { originOf } from './address.js';
import { CommandError, EXIT } from './exit-codes.js';

export const TOKEN_ADVICE = 'The admin makes API tokens, under Tokens.';

const THIS_MACHINE = ['127.0.0.1', 'localhost', '[::1]'];

export interface RemoteTarget {
  readonly origin: string;
  readonly token: string;
  /** Otherwise it is where this installation's server would be, if that is running. */
  readonly isNamed: boolean;
}

/** The server to call, and with which token. Undefined if the command must start one. */
export function remoteTarget(
  settings: Settings,
  flags: { readonly url?: string | undefined; readonly token?: string | undefined },
): RemoteTarget | undefined {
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
