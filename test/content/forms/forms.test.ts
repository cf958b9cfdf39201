import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { asText } from '../../../src/content/forms/csv-export.js';
import { mailSettings } from '../../../src/platform/settings/settings.js';
import { block, Browser, FRAME } from '../../host/mount/support.js';
import { eventually, startApp, useSite } from '../../support/app.js';
import { cms } from '../../support/code.js';
import { query } from '../../support/database.js';
import { makeJobsDue } from '../../support/jobs.js';
import { addWebhook, deliveriesOf, useReceiver } from '../webhooks/support.js';
import { CONTACT, formBlock, open, post, publishForm, startMailServer, submissionsOf } from './support.js';

class Counter extends cms.Page {
  count() {
    this.data.clicked = 'clicked';
  }
}

const smtp = await startMailServer();
const t = useSite({
  trustProxy: ['loopback'],
  webhookNetworks: ['loopback'],
  smtpUrl: smtp.url,
  mailFrom: 'Harbour <web@example.com>',
  config: { codeBehind: { Counter } },
});
const receiver = useReceiver();
afterAll(() => smtp.close());

const sql = (text, values) => query(t.app.databaseUrl, text, values);
const change = (form, body) => t.site.ok('patch', `/api/forms/${form.id}`, body);
const valuesOf = async (form) =>
  (await submissionsOf(t.site, form)).map(({ answers }) =>
    Object.fromEntries(answers.map(({ label, value }) => [label, value])),
  );
const errorsOf = ({ elements }) =>
  elements.filter((element) => element.class === 'mp-error').map(({ node }) => node.childNodes[0].value);

describe('a page with a form', () => {
  it('is cached with no cookie until the form changes, and thanks only the visitor who posted', async () => {
    const form = await publishForm(t.site);
    const page = await open(t.site, '/contact?from=news');
    const renders = await t.app.client.metric('renders_total');
    await open(t.site);
    expect(await t.app.client.metric('renders_total')).toBe(renders);
    expect(page.headers['set-cookie']).toBeUndefined();
    expect(page.headers['cache-control']).toMatch(/^public/);

    const sent = await page.press(undefined, { name: ' Åse ', message: 'One\r\nTwo' });
    expect(sent).toMatchObject({ status: 303, headers: { location: `?from=news&form-sent=${form.id}` } });
    expect((await open(t.site, `/contact${sent.headers.location}`)).text).toContain('Thank you.');
    expect((await open(t.site)).text).not.toContain('Thank you.');
    expect(await valuesOf(form)).toEqual([{ Name: 'Åse', Email: '', Message: 'One\nTwo' }]);

    await change(form, { submitLabel: 'Ask us' });
    expect((await open(t.site)).text).toContain('Ask us');
  });

  it('checks every type of field, and shows all that was typed again, as text', async () => {
    const options = ['A & B', '"C"'];
    const fields = [
      ...CONTACT,
      { type: 'phone', label: 'Phone' },
      { type: 'number', label: 'Guests', min: 1, max: 8 },
      { type: 'date', label: 'Day' },
      ...['select', 'radio', 'checkboxes'].map((type) => ({ type, label: type, options, required: true })),
      { type: 'checkbox', label: 'Agree', required: true },
    ];
    const form = await publishForm(t.site, { fields });
    const texts = {
      name: '"><script>alert(1)</script>',
      email: 'a@b',
      message: '</textarea>{{x}}',
      phone: 'none',
    };
    const typed = { ...texts, guests: '9', day: '2031-02-29' };

    const failed = await post(t.site, form, { ...typed, select: 'D', checkboxes: '"C"' });

    expect(failed).toMatchObject({ status: 422, headers: { 'cache-control': 'private, no-store' } });
    expect(errorsOf(failed)).toEqual([
      'Use at most 20 characters. This has 27.',
      expect.stringContaining('email address'),
      expect.stringContaining('phone number'),
      'Enter 8 or less.',
      expect.stringContaining('a date'),
      '“D” is not among the choices.',
      'Make a choice.',
      'Tick this box to go on.',
    ]);
    expect(Object.fromEntries(failed.fields())).toMatchObject({ ...typed, checkboxes: '"C"' });
    expect(failed.find('day')).toMatchObject({ type: 'text', 'aria-invalid': 'true' });
    expect(failed.html).not.toContain('<script');
    expect((await open(t.site)).html).not.toContain('mp-invalid');

    const good = {
      name: 'A',
      email: 'åse@blå.example',
      phone: '+47 (22) 00-11',
      guests: '08',
      day: '2032-02-29',
    };
    const choices = [
      ...options.map((option) => ['checkboxes', option]),
      ['select', 'A & B'],
      ['radio', '"C"'],
    ];
    await post(t.site, form, [...Object.entries(good), ...choices, ['agree', 'yes'], ['stranger', 'x']]);
    expect(Object.values((await valuesOf(form))[0])).toEqual([
      ...['A', good.email, '', good.phone, '08', good.day],
      ...['A & B', '"C"', options, true],
    ]);
  });

  it('takes no post for a form that the live page does not show, or from another site', async () => {
    const form = await publishForm(t.site);
    const other = await t.app.newSite();
    await publishForm(other);
    await t.site.layout(
      'hiding',
      '{{#if (filled "main")}}x{{/if}}{{#if false}}{{placeholder "main"}}{{/if}}',
    );
    await t.site.page('/hidden', 'hiding', { main: formBlock(form) });
    const { id } = await t.site.page('/draft', 'plain');
    await t.site.ok('patch', `/api/pages/${id}`, { contents: { main: formBlock(form) } });
    const typed = { name: 'A' };

    const answers = await Promise.all([
      post(t.site, form, typed, {}, '/hidden'),
      post(t.site, form, typed, {}, '/draft'),
      post(other, form, typed),
      post(t.site, form, typed, { origin: 'https://elsewhere.test' }),
      post(t.site, form, typed, { origin: 'null' }),
      post(t.site, form, typed, { 'sec-fetch-site': 'cross-site' }),
    ]);

    expect(answers.map(({ status }) => status)).toEqual(Array(6).fill(403));
    expect(await valuesOf(form)).toEqual([]);
    const foreign = { path: '/a', title: '', layout: 'plain', contents: { main: formBlock(form) } };
    expect((await other.refused('post', '/api/pages', foreign)).code).toBe('form-not-found');
    const thanks = { successPage: form.pageId };
    expect((await other.refused('patch', '/api/forms/contact', thanks)).field).toBe('successPage');
  });

  it('answers the honeypot as a success, and limits each address on all nodes together', async () => {
    const form = await publishForm(t.site, { rateLimit: 2 });
    const node = await startApp({ databaseUrl: t.app.databaseUrl, trustProxy: ['loopback'] });
    const from = (address, site = t.site) =>
      post(site, form, { name: 'Kept' }, { 'x-forwarded-for': address });
    try {
      const caught = await post(t.site, form, { 'mp-remark': 'spam' });
      const sites = [t.site, t.site.with({ origin: node.origin })];
      const burst = await Promise.all([0, 1, 0, 1].map((at, n) => from(`2001:db8::${n + 1}`, sites[at])));
      const limited = burst.find(({ status }) => status === 429);

      expect(burst.map(({ status }) => status).sort()).toEqual([303, 303, 429, 429]);
      expect(limited.valueOf('name')).toBe('Kept');
      expect(limited.text).toContain('again in 15 min');
      expect(Number(limited.headers['retry-after'])).toBeGreaterThan(0);
      const taken = await from('192.0.2.7');
      expect([caught.status, caught.headers.location]).toEqual([303, taken.headers.location]);
      expect(await valuesOf(form)).toHaveLength(3);
    } finally {
      await node.close();
    }
  });

  it('refuses posts that are too large or too many in any disguise, and follows its page to a new address', async () => {
    const form = await publishForm(t.site, {
      fields: [...CONTACT, { type: 'select', label: 'Pick', options: ['a'] }],
    });
    const part = (name, value) =>
      `--Limit\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`;
    const upload = (parts) =>
      new Browser(t.site).post('/contact', `${part('mp-form', form.id)}${parts}--Limit--\r\n`, {
        'content-type': 'multipart/form-data; xboundary=zz; boundary=Limit',
      });
    expect((await upload(part('name', 'A'))).status).toBe(303);
    for (const parts of [part('x', '').repeat(15_000), part('message', '"'.repeat(1_700_000))])
      expect((await upload(parts)).status).toBe(413);
    const quotes = await new Browser(t.site).post(
      '/contact',
      `mp-form=${form.id}&pick=${'"'.repeat(900_000)}`,
    );
    expect(quotes.status).toBe(422);

    await t.site.ok('post', '/api/pages/move', { from: '/contact', to: '/write', publish: true });
    expect(await post(t.site, form, { name: 'B' })).toMatchObject({
      status: 307,
      headers: { location: '/write' },
    });
  });

  it('loses nothing that was typed while the form was edited', async () => {
    const form = await publishForm(t.site);
    const page = await open(t.site);
    const [name, email] = form.fields;
    await change(form, {
      fields: [
        { ...name, label: 'Full name' },
        { ...email, type: 'number' },
        { type: 'text', label: 'Message!' },
      ],
    });

    const again = await page.press(undefined, {
      name: 'A',
      email: 'a@example.com',
      message: 'Long\r\nstory',
    });

    expect([again.status, again.valueOf('email'), again.find('email').type]).toEqual([
      409,
      'a@example.com',
      'text',
    ]);
    expect(again.text).toContain('This form changed');
    expect((await again.press(undefined, { email: '3' })).status).toBe(303);
    expect(await valuesOf(form)).toEqual([
      { 'Full name': 'A', Email: '3', 'Message!': '', Message: 'Long\nstory' },
    ]);
  });

  it('keeps what was typed when it cannot be stored', async () => {
    const form = await publishForm(t.site);
    await sql(`ALTER TABLE form_submissions ADD CHECK (form_id <> '${form.id}')`);
    const failed = await post(t.site, form, { name: 'Kept' });
    expect([failed.status, failed.valueOf('name')]).toEqual([503, 'Kept']);
    expect(failed.headers['retry-after']).toBe('5');
  });

  it("speaks the page's language and encoding, and goes on to a live thank-you page", async () => {
    await t.site.ok('patch', `/api/sites/${t.site.key}`, { locales: ['en', 'nb'] });
    const form = await publishForm(t.site, {}, { locale: 'nb', options: { encoding: 'windows-1252' } });
    const strings = { Name: 'Navn', 'Enter an email address, such as name@example.com.': 'Feil e-post' };
    const listed = (await t.site.all('/api/strings')).map(({ source }) => source);
    expect(listed).toEqual(expect.arrayContaining([...Object.keys(strings), 'Send']));
    await t.site.ok('post', '/api/strings', { locale: 'nb', strings });

    const failed = await post(t.site, form, { name: 'Å日', email: 'x' });
    expect(failed.bytes.toString('latin1')).toMatch(
      /accept-charset="utf-8".*Navn.*value="Å&#26085;".*Feil e-post/s,
    );

    const thanks = await t.site.page('/takk så', 'plain', {}, { publish: false });
    await change(form, { successPage: '/takk så' });
    expect((await post(t.site, form, { name: 'A' })).headers.location).toMatch(/^\?form-sent/);
    await t.site.ok('post', `/api/pages/${thanks.id}/publish`);
    expect((await post(t.site, form, { name: 'A' })).headers.location).toBe('/takk%20s%C3%A5');
  });

  it('works from a layout, twice on a page, and on the 404 page', async () => {
    const form = await publishForm(t.site);
    await t.site.layout('footed', '{{placeholder "main"}}{{form "contact"}}{{form "none"}}');
    await t.site.page('/404', 'footed', { main: formBlock(form) });

    const ids = (await open(t.site, '/missing')).elements.flatMap(({ id }) => id ?? []);
    const { headers } = await post(t.site, form, { name: 'A' }, {}, '/missing');

    expect([ids.length, new Set(ids).size]).toEqual([10, 10]);
    expect((await open(t.site, `/missing${headers.location}`)).text).toContain('Thank you.');
    expect((await open(t.site, '/missing')).text).not.toContain('Thank you.');
  });

  it('stands inside a server form without joining it, or costing the page its cache', async () => {
    const form = await publishForm(t.site);
    await t.site.layout('server', FRAME);
    await t.site.page('/plain', 'server', { main: formBlock(form) });
    const button = block('{{data.clicked}}<button id="go" runat="server" onserverclick="count"></button>');
    await t.site.page('/both', 'server', { main: [formBlock(form), button] }, { codeBehind: 'Counter' });

    const plain = await open(t.site, '/plain');
    const forms = plain.elements.filter(({ node }) => node.tagName === 'form');
    expect([forms.length, plain.find('name').form]).toEqual([2, forms[1].id]);
    expect(plain.headers['cache-control']).toMatch(/^public/);

    const browser = new Browser(t.site);
    const failed = await browser.post('/both', `mp-form=${form.id}`);
    expect(failed.status).toBe(422);
    expect((await failed.press('go')).text).toContain('clicked');
    expect((await browser.post('/both', `mp-form=${form.id}&name=A`)).status).toBe(303);
    expect(await valuesOf(form)).toHaveLength(1);
  });
});

describe('the API', () => {
  it.each([
    [[], 'fields'],
    [[{ type: 'select', label: 'A' }], 'fields.0.options'],
    [[{ type: 'radio', label: 'A', options: ['a', 'a '] }], 'fields.0.options'],
    [[{ type: 'email', label: 'A', min: 1 }], 'fields.0.min'],
    [[{ type: 'number', label: 'A', min: 2, max: 1 }], 'fields.0.max'],
    [CONTACT.map((field) => ({ ...field, key: 'a' })), 'fields.1.key'],
  ])('refuses the fields %j', async (fields, field) => {
    expect(await t.site.refused('post', '/api/forms', { name: 'A', fields })).toMatchObject({
      status: 400,
      field,
    });
  });

  it('deletes no form that is in use, and no submission that was not counted', async () => {
    const form = await publishForm(t.site);
    const path = `/api/forms/${form.id}`;
    await post(t.site, form, { name: 'A' });
    await change(form, { name: 'Ask' });
    await t.site.component('footer', '{{~form "ASK"}}', { publish: false });
    const page = await t.site.page('/code', 'plain', { main: block('{{ form "ask" }}') });
    const usersOf = async (...call) => (await t.site.refused(...call)).users.map(({ name }) => name);

    expect(await usersOf('patch', path, { name: 'Other' })).toEqual(['footer', '/code']);
    expect(await usersOf('delete', path)).toEqual(['footer', '/code', '/contact']);
    await t.site.ok('delete', '/api/components/footer');
    for (const id of [page.id, form.pageId])
      await t.site.ok('patch', `/api/pages/${id}`, { contents: { main: null }, publish: true });
    expect(await t.site.refused('delete', path)).toMatchObject({
      code: 'has-submissions',
      submissionCount: 1,
    });
    await t.site.ok('delete', `${path}?submissions=1`);
    expect(await sql('SELECT 1 FROM form_submissions WHERE form_id = $1', [form.id])).toEqual([]);
  });

  it('exports every submission under the label that it answered, as text', async () => {
    const form = await publishForm(t.site);
    await post(t.site, form, { name: '007', message: '=1+1\n"x", y' });
    await sql(
      `INSERT INTO form_submissions (id, form_id, answers, path, locale)
       SELECT gen_random_uuid(), form_id, answers, path, locale FROM form_submissions, generate_series(1, 398) WHERE form_id = $1`,
      [form.id],
    );
    await change(form, { fields: [{ key: 'name', type: 'phone', label: '@Phone' }] });
    await post(t.site, form, { name: '+47 22 00 11 22' });

    const { text, headers } = await t.site.call(
      'get',
      '/api/forms/contact/submissions.csv?separator=semicolon',
    );
    const rows = parse(text, { bom: true, delimiter: ';' }).map((row) => row.slice(1));

    expect(text[0]).toBe('\uFEFF');
    expect(headers).toMatchObject({
      'content-type': 'text/csv; charset=utf-8',
      'content-disposition': expect.stringMatching(/^attachment; filename="?Contact.csv/),
    });
    expect([rows.length, rows[0], rows[1], rows[400]]).toEqual([
      401,
      ['Page', 'Language', "'@Phone", 'Name', 'Email', 'Message'],
      ['/contact', 'en', '', "'007", '', `'=1+1\n"x", y`],
      ['/contact', 'en', "'+47 22 00 11 22", '', '', ''],
    ]);
    const listed = await t.site.all('/api/forms/contact/submissions?limit=150');
    expect(new Set(listed.map(({ id }) => id)).size).toBe(400);
  });

  it('marks each cell that a spreadsheet would change, in a way that can be undone', () => {
    const changed = [
      ' =A1',
      '＝1',
      '-x',
      '1E5',
      '3/4',
      'MAR1',
      '1 Jan 2030 5 PM',
      '50%',
      'TRUE',
      '#N/A',
      "'a",
    ];
    const kept = ['', 'Ann', '12 Main Street', 'a1@example.com', 'a = b', 'Buy:\n- rope, -5 m'];
    expect(asText('\t=A1')).toBe("'\t'=A1");
    expect(asText('Hi;=1+1,@SUM(A1)')).toBe("Hi;'=1+1,'@SUM(A1)");
    expect([...changed, ...kept].map(asText)).toEqual([...changed.map((cell) => `'${cell}`), ...kept]);
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom(..."=+-@' \t\n01.ea") }), (cell) => {
        expect(asText(cell)).not.toMatch(/^\s*[=+\-@]|^[\d\s.]*\d[\d\s.]*$/);
        expect(asText(cell)).not.toMatch(/[\t\n] *=/);
        expect(
          asText(cell)
            .replace(/^'/, '')
            .replace(/([\t\n] *)'(?='*=)/g, '$1'),
        ).toBe(cell);
      }),
      { seed: 1 },
    );
  });

  it('deletes submissions past their time, and on a node without a mail server says why no mail went', async () => {
    const form = await publishForm(t.site, { retentionDays: 2, recipients: ['desk@example.com'] });
    await sql(
      `INSERT INTO form_submissions (id, form_id, answers, path, locale, created_at)
       SELECT gen_random_uuid(), $1, '[]', '/' || days, 'en', now() - make_interval(days => days) FROM unnest('{1,3}'::int[]) days`,
      [form.id],
    );
    const node = await startApp({ databaseUrl: t.app.databaseUrl });
    await post(t.site.with({ origin: node.origin }), form, { name: 'A' }).finally(() => node.close());

    expect(await submissionsOf(t.site, form)).toMatchObject([
      { mail: { status: 'failed', error: expect.stringContaining('MASTERPAGE_SMTP_URL') } },
      { path: '/1' },
    ]);
  });
});

describe('announcements', () => {
  it('go to the webhooks that chose the event, and are deleted with the submission', async () => {
    const form = await publishForm(t.site);
    const events = ['form.submitted'];
    const [chosen, usual] = [
      await addWebhook(t.site, receiver.url, { events }),
      await addWebhook(t.site, receiver.url),
    ];
    const foreign = await addWebhook(t.app.client, receiver.url, { events });

    await post(t.site, form, { name: 'A' });

    const [{ mail, ...submission }] = await submissionsOf(t.site, form);
    await eventually(() => expect(receiver.calls).toHaveLength(1));
    expect(JSON.parse(receiver.calls[0].body)).toMatchObject({
      type: 'form.submitted',
      data: { site: { key: t.site.key }, form: { id: form.id, name: 'Contact' }, submission },
    });
    expect([mail, await deliveriesOf(t.site, usual), await deliveriesOf(t.app.client, foreign)]).toEqual([
      null,
      [],
      [],
    ]);
    await t.site.ok('delete', `/api/forms/contact/submissions/${submission.id}`);
    expect([await valuesOf(form), await deliveriesOf(t.site, chosen)]).toEqual([[], []]);
  });

  it('are mailed to the recipients alone, and retried for those who were refused', async () => {
    const recipients = ['desk@example.com', 'away@example.com'];
    const form = await publishForm(t.site, { recipients });
    const expectMail = (mail) =>
      eventually(async () => expect(await submissionsOf(t.site, form)).toMatchObject([{ mail }]));
    smtp.refused.add(recipients[1]);
    for (const email of ['a@example.com\r\nBcc: b@example.com', 'a@example.com,b@example.com'])
      expect((await post(t.site, form, { name: 'A', email })).status).toBe(422);

    await post(t.site, form, {
      name: 'A',
      email: 'visitor@example.com',
      message: 'Hi\r\n.\r\nBcc: b@example.com',
    });

    await expectMail({
      status: 'pending',
      error: expect.stringMatching(/away@example.com.*No such mailbox/),
    });
    expect(smtp.mails).toMatchObject([
      { to: [recipients[0]], body: expect.stringContaining('Message\r\n    Hi') },
    ]);
    expect(smtp.mails[0].head).toMatch(/^Reply-To: visitor@example.com\r$/m);
    expect(smtp.mails[0].head).not.toContain('Bcc');
    await makeJobsDue(t.app.databaseUrl, 'form-mail', `, retry_until = now() - interval '1s'`);
    await expectMail({ status: 'failed' });
    expect([smtp.mails.length, (await t.site.get('/api/forms/contact')).failedMailCount]).toEqual([1, 1]);

    const [{ id }] = await t.site.all('/api/forms/contact/submissions?mail=failed');
    await change(form, { recipients: ['back@example.com'] });
    await sql(
      `INSERT INTO masterpage_jobs (kind, key, lane, run_at) VALUES ('form-mail', '${id}', '${id}', now())`,
    );
    await expectMail({ status: 'failed', error: expect.stringContaining('no longer among the recipients') });
    await t.site.ok('post', `/api/forms/contact/submissions/${id}/resend`);
    await expectMail({ status: 'sent', error: null });
    expect(smtp.mails[1].to).toEqual(['back@example.com']);
  });

  it('need a mail URL and a sender that make sense, and never repeat the password', () => {
    expect(() => mailSettings('https://me:secret@example.com', '')).toThrow(
      /^MASTERPAGE_SMTP_URL(?!.*secret)/,
    );
    expect(() => mailSettings(smtp.url, 'Website')).toThrow('MASTERPAGE_MAIL_FROM');
    expect(mailSettings(smtp.url, 'Web <a@example.com>').smtpUrl).toBe(smtp.url);
  });
});
