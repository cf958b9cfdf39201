import { block, Browser, useFramework } from '../../host/mount/support.js';
import { eventually, startApp } from '../../support/app.js';
import { cms } from '../../support/code.js';
import { query } from '../../support/database.js';

const t = useFramework();
let [clicks, onClick] = [];
beforeEach(() => ([clicks, onClick] = [0, () => undefined]));
const Order = t.register(
  class extends cms.Page {
    async order() {
      this.data.number = ++clicks;
      await onClick(this);
    }
  },
);
const BUTTON = '<button id="go" runat="server" onserverclick="order"></button>Order {{data.number}}.';
const FIELD = '<input id="dish" runat="server">';

describe('a repeated postback', () => {
  it('runs once on two nodes, and gets the same page and cookies', async () => {
    const page = await t.show(Order, FIELD + BUTTON);
    const node = await startApp({ databaseUrl: t.app.databaseUrl, config: t.config });
    const there = Object.assign(new Browser(t.site.with(node)), { cookies: page.browser.cookies });
    let finish;
    onClick = ({ session }) => new Promise((resolve) => (finish = resolve)).then(() => session.set('a', 1));
    try {
      const fields = page.fields('go', { dish: 'Smørbrød' });
      const both = Promise.all([page.browser.post('/', fields), there.post('/', fields)]);
      await eventually(() => finish());
      const answers = [...(await both), await there.post('/', fields)];

      const shown = answers.map(({ status, html, headers }) => [
        status,
        html,
        headers['set-cookie'],
        headers['cache-control'],
      ]);
      expect(shown[0]).toEqual([
        200,
        expect.stringMatching(/Smørbrød.*Order 1\./s),
        [expect.stringContaining('session')],
        'private, no-store',
      ]);
      expect([clicks, shown[1], shown[2]]).toEqual([1, shown[0], shown[0]]);
    } finally {
      await node.close();
    }
  });

  it('is a new post from the page that came back, with other values, or ten minutes later', async () => {
    const page = await t.show(Order, FIELD + BUTTON);
    await (await page.press('go')).press('go');
    await page.press('go', { dish: 'Soup' });
    await query(t.app.databaseUrl, `UPDATE receipts SET expires_at = expires_at - interval '10 minutes'`);
    expect((await page.press('go')).text).toContain('Order 4.');
  });

  it('is not shown its page again later, when someone else may be at the browser', async () => {
    const page = await t.show(Order, BUTTON);
    const partial = { 'x-masterpage-partial': '1' };
    await page.press('go');
    const update = await page.press('go', {}, partial);
    await query(t.app.databaseUrl, `UPDATE receipts SET expires_at = expires_at - interval '30 seconds'`);

    expect(await page.press('go')).toMatchObject({
      status: 409,
      text: expect.stringContaining('sent already'),
    });
    expect([(await page.press('go', {}, partial)).html, clicks]).toEqual([update.html, 2]);
  });

  it('tells uploads apart by their bytes', async () => {
    const page = await t.show(Order, `<input id="file" type="file" runat="server">${BUTTON}`);
    for (const bytes of ['One', 'One', 'Two']) {
      const form = new FormData();
      for (const [name, value] of page.fields('go')) form.append(name, value);
      form.set(page.find('file').name, new File([bytes], 'a.txt'));
      const encoded = new Response(form);
      await page.browser.post('/', await encoded.text(), {
        'content-type': encoded.headers.get('content-type'),
      });
    }
    expect(clicks).toBe(2);
  });

  it('runs again if the first failed, and is given to no other browser', async () => {
    const page = await t.show(Order, BUTTON);
    onClick = () => (clicks === 1 ? Promise.reject(new Error('The kitchen is shut.')) : undefined);
    expect([(await page.press('go')).status, (await page.press('go')).status]).toEqual([500, 200]);
    expect((await new Browser(t.site).post('/', page.fields('go'))).status).toBe(403);
    expect(clicks).toBe(2);
  });
});

describe('a field without a validator', () => {
  it.each([
    ['<input required', '', 'a'],
    ['<input pattern="\\d+"', 'a', '1'],
    ['<input type="number" min="2"', '1', '2'],
    ['<input type="number"', '1.5', '2'],
    ['<input type="number" value="0.5" max="3"', '3.5', '1.5'],
    ['<input type="email" multiple', 'a@b,c', 'a@b, c@d'],
    ['<input type="time" min="22:00" max="06:00"', '12:00', '01:00'],
    ['<input min="5" maxlength="2"', 'abc', 'ab'],
    ['<input type="checkbox" value="on" required', false, true],
  ])('is held to %s>', async (tag, bad, good) => {
    const page = await t.show(Order, `${tag} id="dish" runat="server">${BUTTON}`);
    const refused = await page.press('go', { dish: bad });
    expect([clicks, refused.find('dish')['aria-invalid']]).toEqual([0, 'true']);
    expect(refused.text).toContain('nothing was done');
    expect((await page.press('go', { dish: good })).text).toContain('Order 1.');
  });

  it.each([
    ['<input runat="server" required readonly><input runat="server" type="hidden" required>', ''],
    ['<input runat="server" required visible="false"><input runat="server" required disabled>', ''],
    ['<input runat="server" required>', 'formnovalidate'],
    ['<input runat="server" required>', 'causesvalidation="false"'],
    ['<input id="a" runat="server" required><mp:Validator runat="server" for="a" validationgroup="b" />', ''],
  ])('passes as %s, with a button that has "%s"', async (fields, attribute) => {
    await (await t.show(Order, fields + BUTTON.replace('>', ` ${attribute}>`))).press('go');
    expect(clicks).toBe(1);
  });
});

it('gives back the text of a field that has been removed, but no password, and raises no event', async () => {
  const gone =
    '<textarea id="note" runat="server"></textarea><input id="pin" type="password" runat="server">';
  const page = await t.show(Order, FIELD + gone + BUTTON);
  await t.site.ok('patch', `/api/pages/${t.page.id}`, {
    contents: { main: block(FIELD + BUTTON) },
    publish: true,
  });

  const refused = await page.press('go', { dish: 'Soup', note: '<b>No salt', pin: 'hunter2' });

  expect([refused.status, clicks, refused.valueOf('dish')]).toEqual([409, 0, 'Soup']);
  expect(refused.text).toContain('no longer has:<b>No salt');
  expect(refused.html).not.toContain('hunter2');
  expect((await refused.press('go')).text).toContain('Order 1.');
  expect((await page.press('go')).text).toContain('Order 2.');
});
