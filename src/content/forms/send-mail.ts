import ipaddr from 'ipaddr.js';
import { createTransport, type SendMailOptions } from 'nodemailer';
import { causeOf } from '../webhooks/post.js';
import { among, asRecipient } from './mailboxes.js';

const TIMEOUT_MS = 30_000;
const TIMEOUTS = {
  dnsTimeout: TIMEOUT_MS,
  connectionTimeout: TIMEOUT_MS,
  greetingTimeout: TIMEOUT_MS,
  socketTimeout: TIMEOUT_MS,
};

/** Who is still waiting after a try, and why. */
interface MailOutcome {
  readonly waiting: string[];
  readonly error: string | null;
  /** No further try would help. */
  readonly isFinal?: boolean;
}

/** One try at a mail, for those of its `waiting` addresses that are still among the form's `recipients`. */
export async function sendMail(
  url: string,
  message: SendMailOptions,
  { waiting, recipients }: Record<'waiting' | 'recipients', string[]>,
): Promise<MailOutcome> {
  const to = among(recipients, waiting);
  if (to.length === 0)
    return { waiting, error: 'Those it was for are no longer among the recipients.', isFinal: true };
  const transport = createTransport({ url, requireTLS: needsTls(url), ...TIMEOUTS });
  try {
    const { accepted, rejectedErrors } = await transport.sendMail({ ...message, to: to.map(asRecipient) });
    const taken = among(to, accepted);
    const refused = to.filter((address) => !taken.includes(address));
    if (refused.length === 0) return { waiting: [], error: null };
    const error = `The mail server refused ${refused.join(', ')}: ${causeOf(rejectedErrors?.[0])}`;
    return { waiting: refused, error };
  } catch (error) {
    return { waiting: to, error: causeOf(error) };
  } finally {
    transport.close();
  }
}

/** A password leaves this machine only over TLS. nodemailer lets a `requireTLS` in the URL overrule that. */
export function needsTls(smtpUrl: string): boolean {
  const { username, password, hostname } = new URL(smtpUrl);
  const host = hostname.replace(/^\[|\]$/g, '').toLowerCase();
  const isLocal =
    host === 'localhost' || (ipaddr.isValid(host) && ipaddr.process(host).range() === 'loopback');
  return username + password !== '' && !isLocal;
}
