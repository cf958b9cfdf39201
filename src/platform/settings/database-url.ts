import { StartupError } from '../database/startup-error.js';

/** Throws unless Masterpage can use the URL. No message repeats it, since it may hold a password. */
export function checkDatabaseUrl(value: string): void {
  if (!/^postgres(ql)?:\/\//.test(value)) {
    throw new StartupError('DATABASE_URL must look like postgresql://user:password@host:5432/database.');
  }
  // Postgres allows a user without a host, for a socket named by ?host=. The URL standard does not.
  const url = URL.parse(value) ?? URL.parse(value.replace('@/', '@localhost/'));
  if (!url || endsInsidePassword(url)) {
    throw new StartupError(
      'DATABASE_URL is not a valid URL. Check its port, and percent-encode any / ? # @ or % in the password.',
    );
  }
}

/** A bare / ? or # in a password ends the host there, and the password's start would be shown as a port. */
function endsInsidePassword({ pathname, search, hash }: URL): boolean {
  return hash !== '' || (pathname || search).includes('@');
}
