import { once } from 'node:events';
import { SMTPServer } from 'smtp-server';
import { Browser } from '../../host/mount/support.js';

export const CONTACT = [
  { type: 'text', label: 'Name', required: true, maxLength: 20 },
  { type: 'email', label: 'Email' },
  { type: 'long-text', label: 'Message' },
];

export const formBlock = ({ id }) => ({ type: 'form', form: id });

/** A form on the live page /contact. */
export async function publishForm(site, settings = {}, page = {}) {
  const form = await site.ok('post', '/api/forms', { name: 'Contact', fields: CONTACT, ...settings });
  await site.layout('plain', '<!doctype html><html><body>{{placeholder "main"}}</body></html>');
  const { id: pageId } = await site.page('/contact', 'plain', { main: formBlock(form) }, page);
  return { ...form, pageId };
}

export const open = (site, path = '/contact') => new Browser(site).open(path);

export function post(site, form, typed, headers, path = '/contact') {
  return new Browser(site).post(path, `mp-form=${form.id}&${new URLSearchParams(typed)}`, headers);
}

/** Newest first. */
export const submissionsOf = (site, { id }) => site.all(`/api/forms/${id}/submissions`);

/** A mail server on loopback. It keeps what it takes, and turns away the addresses in `refused`. */
export async function startMailServer() {
  const [mails, refused] = [[], new Set()];
  const server = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onRcptTo: ({ address }, _, done) => done(refused.has(address) ? new Error('No such mailbox') : undefined),
    async onData(stream, { envelope }, done) {
      const text = Buffer.concat(await stream.toArray()).toString();
      const head = text.slice(0, text.indexOf('\r\n\r\n'));
      mails.push({ to: envelope.rcptTo.map(({ address }) => address), head, body: text.slice(head.length) });
      done();
    },
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `smtp://127.0.0.1:${server.server.address().port}`;
  return { mails, refused, url, close: () => new Promise((resolve) => server.close(resolve)) };
}
