import { startMailServer } from '../../content/forms/support.js';
import { deliveriesOf, useReceiver } from '../../content/webhooks/support.js';
import { loadDump } from '../../promises/dump.js';
import { SAMPLE_SETTINGS, sampleClient } from '../../promises/sample-site.js';
import { readSample } from '../../promises/samples.js';
import { eventually, startApp } from '../../support/app.js';
import { createEmptyDatabase, query } from '../../support/database.js';
import { makeJobsDue } from '../../support/jobs.js';
import { cleanUp, onCleanUp } from '../../support/process.js';
import { migrate } from '../../transfer/backup/support.js';

const receiver = useReceiver();
const [NEXT_TRY, DEADLINE] = ['2100-01-01T00:00:00.000Z', '2100-01-02T00:00:00.000Z'];

afterEach(cleanUp);

it('sends the delivery and the mail that were waiting in a database of 0.1.0, at the time they had', async () => {
  const [{ url }, { dump, credentials }] = [await createEmptyDatabase(), readSample('0.1.0')];
  await loadDump(url, dump, 'public');
  const waiting = `attempts = 3, next_try_at = '${NEXT_TRY}', retry_until = '${DEADLINE}'`;
  await query(
    url,
    `UPDATE webhooks SET enabled = true, url = '${receiver.url}';
     UPDATE webhook_deliveries SET delivered = false, ${waiting};
     UPDATE form_mails SET waiting = '{desk@example.com}', ${waiting};
     INSERT INTO releases (id, site_id, name, options, created_by, status, scheduled_at)
       SELECT gen_random_uuid(), site_id, 'Later', '{}', 'Test', 'scheduled', '${NEXT_TRY}' FROM webhooks`,
  );

  await migrate(url);
  const smtp = await startMailServer();
  const mail = { smtpUrl: smtp.url, mailFrom: 'web@example.com' };
  const app = await startApp({
    ...SAMPLE_SETTINGS,
    ...mail,
    databaseUrl: url,
    webhookNetworks: ['loopback'],
  });
  onCleanUp(() => app.close().then(smtp.close));
  const site = sampleClient(app, credentials.token);
  const [webhook] = await site.all('/api/webhooks');
  const standings = async () => [
    ...(await deliveriesOf(site, webhook)),
    ...(await site.all('/api/forms/contact/submissions')).map((submission) => submission.mail),
  ];

  const pending = { status: 'pending', attempts: 3, nextTryAt: NEXT_TRY };
  expect(await standings()).toMatchObject([pending, pending]);
  expect(await query(url, 'SELECT FROM masterpage_jobs WHERE retry_until = $1', [DEADLINE])).toHaveLength(2);
  const schedules = `SELECT FROM masterpage_jobs WHERE kind = 'scheduled-releases'
    AND run_at = (SELECT min(scheduled_at) FROM releases WHERE status = 'scheduled')`;
  await eventually(async () => expect(await query(url, schedules)).toHaveLength(1));

  await makeJobsDue(url, 'webhook-delivery');
  await makeJobsDue(url, 'form-mail');
  await eventually(async () =>
    expect(await standings()).toMatchObject([
      { status: 'delivered', attempts: 4, nextTryAt: null },
      { status: 'sent', attempts: 4, nextTryAt: null },
    ]),
  );
  expect([receiver.calls.length, smtp.mails.map(({ to }) => to)]).toEqual([1, [['desk@example.com']]]);
});
