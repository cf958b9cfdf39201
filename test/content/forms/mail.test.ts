import { once } from 'node:events';
import { SMTPServer } from 'smtp-server';
import { among } from '../../../src/content/forms/send-mail.js';
import { needsTls } from '../../../src/content/forms/send-mail.js';
import { eventually, startApp } from '../../support/app.js';
import { query } from '../../support/database.js';
import { makeJobsDue } from '../../support/jobs.js';
import { post, publishForm, submissionsOf } from './support.js';

let [app, server, delivered, passwords] = [];
afterEach(async () => {
  await app?.close();
  if (server !== undefined) await new Promise((resolve) => server.close(resolve));
  [app, server] = [];
});

/** A mail server without TLS, which turns away its first try at each address that has "grey" in it. */
async function start(urlOf = (host) => `smtp://${host}`) {
  const seen = new Set();
  [delivered, passwords] = [[], []];
  server = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    authOptional: true,
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth: ({ password }, _, done) => done(null, { user: passwords.push(password) }),
    onRcptTo({ address }, _, done) {
      const isNew = /grey/i.test(address) && !seen.has(address) && seen.add(address);
      done(isNew ? Object.assign(new Error('Greylisted'), { responseCode: 451 }) : undefined);
    },
    async onData(stream, { envelope }, done) {
      await stream.toArray();
      delivered.push(...envelope.rcptTo.map(({ address }) => address.toLowerCase()));
      done();
    },
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  app = await startApp({
    smtpUrl: urlOf(`127.0.0.1:${server.server.address().port}`),
    mailFrom: 'web@example.com',
  });
}

async function submit(recipients) {
  const form = await publishForm(app.client, { recipients });
  await post(app.client, form, { name: 'A' });
  return (mail) =>
    eventually(async () => expect(await submissionsOf(app.client, form)).toMatchObject([{ mail }]));
}

const retryNow = () => makeJobsDue(app.databaseUrl, 'form-mail');

it('retries each greylisted address, however it is spelled, and mails nobody twice', async () => {
  await start();
  const expectMail = await submit([
    'Desk@Example.com',
    'desk@example.com',
    'Grey@Example.COM',
    'GREY@example.com',
    "o'grey+{a}@XN--Bcher-kva.example",
  ]);

  await expectMail({ status: 'pending', error: expect.stringMatching(/Grey@Example.COM.*Greylisted/) });
  expect(delivered).toEqual(['desk@example.com']);
  await retryNow();

  await expectMail({ status: 'sent', error: null });
  expect(delivered).toEqual(['desk@example.com', 'grey@example.com', "o'grey+{a}@bücher.example"]);
});

it('retries a mail whose addresses are stored as they were sent, or have changed case in the form', async () => {
  await start();
  const expectMail = await submit(['Grey@Example.com']);
  await expectMail({ status: 'pending', error: expect.stringContaining('Greylisted') });
  await query(app.databaseUrl, `UPDATE form_mails SET waiting = '{"grey@example.com"}'`);
  await retryNow();
  await expectMail({ status: 'sent' });
  expect(delivered).toEqual(['grey@example.com']);
});

it('knows an address that has to be quoted, whether the server takes it or not', async () => {
  expect(among(['a..b@Example.com'], ['"a..b"@example.com'])).toEqual(['a..b@Example.com']);
  await start();
  const expectMail = await submit(['desk@example.com', 'a..b@Example.com']);
  await expectMail({ status: 'pending', error: expect.stringContaining('refused a..b@Example.com') });
  await retryNow();
  await expectMail({ status: 'pending', error: expect.stringContaining('all recipients were rejected') });
  expect(delivered).toEqual(['desk@example.com']);
});

it('needs TLS for a password that would leave the machine, and then sends none without it', async () => {
  const hosts = ['mail.example.com', '192.0.2.1', '127.example.com', 'LOCALHOST', '127.0.0.1', '[::1]'];
  expect(hosts.map((host) => needsTls(`smtp://me:secret@${host}`))).toEqual([
    true,
    true,
    true,
    false,
    false,
    false,
  ]);
  expect(needsTls('smtp://mail.example.com')).toBe(false);

  await start((host) => `smtp://me:secret@${host}?requireTLS=true`);
  const expectMail = await submit(['desk@example.com']);
  await expectMail({ status: 'pending', error: expect.stringContaining('STARTTLS') });
  expect([passwords, delivered]).toEqual([[], []]);
});
