import ipaddr from 'ipaddr.js';
import { createTransport, type SendMailOptions } from 'nodemailer';
import MimeNode from 'nodemailer/lib/mime-node';
import { causeOf } from '../webhooks/post.js';
import type { Submitted } from '../webhooks/webhook.schemas.js';
import { answerText } from './form-records.js';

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

/**
 * Plain text. Of what the visitor typed, only an answer that passed as an email address reaches a header.
 * Answers are indented, so that none can pass for a question or for the footer.
 */
export function messageAbout(submission: Submitted, formName: string, siteName: string): SendMailOptions {
  const { id, answers, path, createdAt } = submission;
  const replyTo = answers.find(({ type, value }) => type === 'email' && value !== '');
  const parts = answers.map(
    (answer) => `${answer.label}\n${(answerText(answer) || '–').replace(/^/gm, '    ')}`,
  );
  return {
    subject: `${formName}: new submission on ${siteName}`,
    replyTo: replyTo && { name: '', address: answerText(replyTo) },
    headers: { 'Auto-Submitted': 'auto-generated' },
    text: `${parts.join('\n\n')}\n\nSent from ${path} at ${createdAt}. Submission ${id}.\n`,
  };
}

/** As an object, so that no sign in it is read as part of a list or a name. */
function asRecipient(address: string): { name: string; address: string } {
  return { name: '', address };
}

/** The same for all spellings of one address: as typed, as nodemailer sends it, and in any letter case. */
function mailboxOf(address: string): string {
  const [sent = address] = new MimeNode().setEnvelope({ to: [asRecipient(address)] }).getEnvelope().to;
  return sent.toLowerCase();
}

/** The first spelling of each of `addresses` that is among `others`. */
export function among(addresses: readonly string[], others: readonly string[]): string[] {
  const left = new Set(others.map(mailboxOf));
  return addresses.filter((address) => left.delete(mailboxOf(address)));
}
