import { StartupError } from '../database/startup-error.js';
import type { ServerOptions } from './server-options.js';

const SENDER = /^(?:[^\s<>@,]+@[^\s<>@,]+|[^<>\p{Cc}]*<[^\s<>@,]+@[^\s<>@,]+>)$/u;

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
