/** What the mail server is told of each recipient, which need not be what the editor typed. */
import MimeNode from 'nodemailer/lib/mime-node';

/** As an object, so that no sign in it is read as part of a list or a name. */
export function asRecipient(address: string): { name: string; address: string } {
  return { name: '', address };
}

/** The same for all spellings of one address: as typed, as nodemailer sends it, and in any letter case. */
export function mailboxOf(address: string): string {
  const [sent = address] = new MimeNode().setEnvelope({ to: [asRecipient(address)] }).getEnvelope().to;
  return sent.toLowerCase();
}

/** The first spelling of each of `addresses` that is among `others`. */
export function among(addresses: readonly string[], others: readonly string[]): string[] {
  const left = new Set(others.map(mailboxOf));
  return addresses.filter((address) => left.delete(mailboxOf(address)));
}
