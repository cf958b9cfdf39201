import fc from 'fast-check';
import { parse } from 'parse5';
import { withoutNestedForms } from '../../../src/engine/site/forms/markup.js';
import {
  formBlock,
  open,
  post,
  publishForm,
  startMailServer,
  submissionsOf,
} from '../../content/forms/support.js';
import { addWebhook, deliveriesOf, useReceiver } from '../../content/webhooks/support.js';
import { eventually, startApp, useSite } from '../../support/app.js';
import { launchBrowser } from '../../support/browser.js';
import { query } from '../../support/database.js';

const smtp = await startMailServer();
const OPTIONS = {
  trustProxy: ['loopback'],
  webhookNetworks: ['loopback'],
  smtpUrl: smtp.url,
  mailFrom: 'web@example.com',
};
const t = useSite(OPTIONS);
const receiver = useReceiver();
afterAll(() => smtp.close());

const sql = (text, values) => query(t.app.databaseUrl, text, values);
const letPass = (time) => sql(`UPDATE receipts SET expires_at = expires_at - interval '${time}'`);
const firstAnswers = async (form, site = t.site) =>
  (await submissionsOf(site, form)).map(({ answers }) => answers[0].value).reverse();

describe("a visitor's repeated post", () => {
  it('makes one submission, mail and webhook call on two nodes, and uses none of the rate limit', async () => {
    const form = await publishForm(t.site, { recipients: ['desk@example.com'], rateLimit: 2 });
    const webhook = await addWebhook(t.site, receiver.url, { events: ['form.submitted'] });
    const node = await startApp({ ...OPTIONS, databaseUrl: t.app.databaseUrl });
    const sites = [t.site, t.site.with(node)];
    try {
      const burst = await Promise.all([0, 1, 0, 1, 0, 1].map((at) => post(sites[at], form, { name: 'Ann' })));
      await letPass('8 minutes');
      const answers = [...burst, await post(sites[1], form, { name: 'Ann ' })];

      expect(answers.map(({ status, headers }) => [status, headers.location, headers['set-cookie']])).toEqual(
        Array(7).fill([303, `?form-sent=${form.id}`, undefined]),
      );
      await eventually(async () =>
        expect(await submissionsOf(t.site, form)).toMatchObject([{ mail: { status: 'sent' } }]),
      );
      expect([smtp.mails.length, (await deliveriesOf(t.site, webhook)).length]).toEqual([1, 1]);
      const statuses = [];
      for (const name of ['Bo', 'Cy', 'Bo']) statuses.push((await post(t.site, form, { name })).status);
      expect(statuses).toEqual([303, 429, 303]);
      expect((await open(t.site)).headers['cache-control']).toMatch(/^public/);
    } finally {
      await node.close();
    }
  });

  it('is not taken for that of another address, browser, language or page', async () => {
    const form = await publishForm(t.site);
    await t.site.page('/other', 'plain', { main: formBlock(form) });
    const senders = [
      {},
      { 'x-forwarded-for': '2001:db8::1' },
      { 'x-forwarded-for': '2001:db8::2' },
      { 'x-forwarded-for': '192.0.2.1, 198.51.100.1' },
      { 'x-forwarded-for': '192.0.2.2, 198.51.100.1' },
      { 'user-agent': 'Another' },
      { 'accept-language': 'nb' },
    ];
    for (const headers of senders) await post(t.site, form, { name: 'Ann' }, headers);
    await post(t.site, form, { name: 'Ann' }, {}, '/other');
    await post(t.site, form, { name: 'Ann' }, { 'x-forwarded-for': '192.0.2.1:4711, 198.51.100.1:80' });

    expect(await firstAnswers(form)).toHaveLength(senders.length + 1);
    const stored = await sql(
      'SELECT r::text FROM receipts r UNION ALL SELECT s::text FROM form_submissions s',
    );
    expect(JSON.stringify(stored)).not.toMatch(/192\.0\.2|2001:db8|127\.0\.0/);
  });

  it('counts again after a change of mind, a deletion or its time, which is short for choices alone', async () => {
    const fields = [
      { type: 'radio', label: 'Coming', options: ['yes', 'no'] },
      { type: 'text', label: 'Name' },
    ];
    const form = await publishForm(t.site, { fields });
    const send = async (coming, name, time = '6 seconds') => {
      await post(t.site, form, { coming, name });
      await letPass(time);
    };
    for (const coming of ['yes', 'yes', 'no', 'yes']) await send(coming, 'Ann');
    expect(await firstAnswers(form)).toEqual(['yes', 'no', 'yes']);

    await t.site.ok('delete', `/api/forms/contact/submissions/${(await submissionsOf(t.site, form))[0].id}`);
    await send('yes', 'Ann', '10 minutes');
    await send('yes', 'Ann');
    await send('no', '');
    await send('no', '');
    expect(await firstAnswers(form)).toEqual(['yes', 'no', 'yes', 'yes', 'no', 'no']);
  });

  it('is stored if the first could not be', async () => {
    const form = await publishForm(t.site);
    await sql(`ALTER TABLE form_submissions ADD CONSTRAINT shut CHECK (form_id <> '${form.id}')`);
    expect((await post(t.site, form, { name: 'Ann' })).status).toBe(503);
    await sql('ALTER TABLE form_submissions DROP CONSTRAINT shut');
    await post(t.site, form, { name: 'Ann' });
    expect(await firstAnswers(form)).toEqual(['Ann']);
  });
});

describe('a form in a browser without script', () => {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  it("is sent once from inside a layout's plain form, which stays whole", async () => {
    const site = t.app.client;
    const form = await publishForm(site);
    const source =
      '<form action="/contact"><input name="q" aria-label="Find">{{placeholder "main"}}<button>Go</button></form>';
    await site.ok('patch', '/api/layouts/plain', { source, publish: true });
    const tab = await browser.newPage({ javaScriptEnabled: false });
    await tab.goto(`${t.app.origin}/contact`);

    for (let round = 0; round < 2; round++) {
      await tab.getByLabel('Name').fill('Ann');
      await tab.getByRole('button', { name: 'Send' }).dblclick();
      await tab.getByText('Thank you.').waitFor();
      await tab.goBack();
    }
    await tab.getByLabel('Find').fill('tides');
    await tab.getByRole('button', { name: 'Go' }).click();

    await tab.waitForURL(/\/contact\?q=tides$/);
    expect(await firstAnswers(form, site)).toEqual(['Ann']);
  });

  it('is taken at the second press from a page that hides its origin over plain HTTP', async () => {
    const form = await publishForm(t.site);
    const source = '<!doctype html><meta name="referrer" content="no-referrer">{{placeholder "main"}}';
    await t.site.ok('patch', '/api/layouts/plain', { source, publish: true });
    // The server stands in as the proxy, so that the browser takes the site for one that is not on loopback.
    const tab = await browser.newPage({ javaScriptEnabled: false, proxy: { server: t.app.origin } });
    const send = () => tab.getByRole('button', { name: 'Send' }).click();
    await tab.goto(`http://${t.site.host}/contact`);

    await tab.getByLabel('Name').fill('Ann');
    await send();
    await tab.getByText('send it again to confirm').waitFor();
    expect(await firstAnswers(form)).toEqual([]);
    await tab.getByLabel('Email').fill('a@b');
    await send();
    await tab.getByText('Check these fields').waitFor();
    await tab.getByRole('textbox', { name: 'Email' }).fill('');
    await send();

    await tab.getByText('Thank you.').waitFor();
    expect(await firstAnswers(form)).toEqual(['Ann']);
  });
});

it('gives every form a form element of its own, among any plain ones', () => {
  const OWN = Symbol('own');
  const others = [
    '<form>',
    '<FORM action="/">',
    '</form>',
    '<!-- <form> -->',
    '<!-- </form> -->',
    '<script>"</form>"</script>',
    '<p>a</p>',
  ];
  const tagsOf = ({ tagName, attrs = [], childNodes = [] }) => [
    [tagName, ...attrs.map(({ name, value }) => `${name}=${value}`)].join(' '),
    ...childNodes.flatMap(tagsOf),
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(OWN, ...others), { maxLength: 12 }), (parts) => {
      const own = (at) => `<form class="mp-form" id="mp-form-${at}"><input name="a"></form>`;
      const html = withoutNestedForms(parts.map((part, at) => (part === OWN ? own(at) : part)).join(''));
      const ids = tagsOf(parse(html)).flatMap((tag) => /^form .*id=mp-form-(\d+)/.exec(tag)?.[1] ?? []);
      expect(ids.map(Number)).toEqual(parts.flatMap((part, at) => (part === OWN ? at : [])));
    }),
    { seed: 1, numRuns: 500 },
  );
});
