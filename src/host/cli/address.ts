import { once } from 'node:events';
import { createServer, isIPv6 } from 'node:net';
import { localAdminHost } from '../../core/site/admin-host.js';
import { codeOf, StartupError } from '../../platform/database/startup-error.js';
import type { startServer } from '../mount/server.js';

export interface Address {
  host: string;
  port: number;
}

/** Finds out that the server could not listen before any time is spent on the database. */
export async function checkAddress(address: Address): Promise<void> {
  const probe = createServer((socket) => socket.destroy());
  try {
    await once(probe.listen(address.port, address.host), 'listening');
  } catch (error) {
    throw explainListenFailure(error, address);
  }
  await once(probe.close(), 'close');
}

function explainListenFailure(error: unknown, { host, port }: Address): StartupError {
  const messages: Partial<Record<string, string>> = {
    EADDRINUSE: `Port ${port} is already in use on ${host}. Stop what is using it, or set PORT to another.`,
    EACCES: `This user may not listen on port ${port}. Set PORT to another, above 1023.`,
    EADDRNOTAVAIL: `HOST is ${host}, which is not an address of this machine.`,
  };
  const message = messages[codeOf(error) ?? ''];
  if (message !== undefined) return new StartupError(message, { cause: error });
  return StartupError.because(`Cannot listen on ${host}, port ${port}`, error, 'Check HOST.');
}

/** The address as a browser on this machine would open it. */
export function originOf({ host, port }: Address): string {
  if (host === '0.0.0.0' || host === '::') return `http://127.0.0.1:${port}`;
  return `http://${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

/** Where a browser on this machine finds the admin. At any other address, a page says what to set. */
export function adminOriginOf(settings: Address & { readonly adminOrigin?: string | undefined }): string {
  const origin = originOf(settings);
  const local = localAdminHost({ host: new URL(origin).host });
  return settings.adminOrigin ?? (local === undefined ? origin : `http://${local}`);
}

/** Starts a server in this process. */
export async function listen(options: Parameters<typeof startServer>[0]): ReturnType<typeof startServer> {
  // Loaded this late so that help, refusals, signal handling and the workers' primary need not wait for Nest.
  const hosting = await import('../mount/server.js');
  try {
    return await hosting.startServer(options);
  } catch (error) {
    throw (error as NodeJS.ErrnoException | undefined)?.syscall === 'listen'
      ? explainListenFailure(error, options)
      : error;
  }
}
