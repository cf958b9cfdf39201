import { jest } from '@jest/globals';
import fc from 'fast-check';
import { startApp } from '../../support/app.js';
import { cms } from '../../support/code.js';
import { block, Browser, FRAME, useFramework } from './support.js';

class Stars extends cms.CompositeControl {
  createChildControls() {
    this.add(new cms.HtmlButton({ id: 'rate' }).on('click', () => this.raise('rated')));
  }
}

const t = useFramework({ controls: { stars: Stars } });
const calls = [];
beforeEach(() => (calls.length = 0));

/** Notes each event, and runs the test's own hooks. */
let hooks;
const Noting = t.register(
  class extends cms.Page {
    onLoad = () => hooks.load?.(this);
    onDataBinding = () => hooks.bind?.(this);
    changed(field) {
      calls.push(`change ${field.id}`);
    }
    clicked(button) {
      calls.push(`click ${button.id}`);
      return hooks.click?.(this, button);
    }
    async isEven({ value }) {
      return Number(value) % 2 === 0;
    }
  },
);
const show = (source, given = {}, fields) => ((hooks = given), t.show(Noting, source, fields));
const button = (id, more = '') =>
  `<button id="${id}" runat="server" onserverclick="clicked" ${more}></button>`;
const input = (id, more = '') => `<input id="${id}" runat="server" onserverchange="changed" ${more}>`;

describe('fields', () => {
  const FIELDS = `${input('text', 'value="a"')}${input('box', 'type="checkbox" checked')}${input('secret', 'type="password"')}
    ${input('red', 'type="radio" name="colour" checked')}${input('blue', 'type="radio" name="colour"')}
    <textarea id="area" runat="server" onserverchange="changed">\nx &amp; {{site.name}}\ny</textarea>
    <select id="one" runat="server" onserverchange="changed"><option>a</option><optgroup><option value="2"> b </option></optgroup></select>
    <select id="many" runat="server" onserverchange="changed" multiple>{{#each (list 1 2 3)}}<option>{{this}}</option>{{/each}}</select>${button('go')}`;
  const read = (page) =>
    ['text', 'secret', 'area', 'one']
      .map((id) => page.control(id).value)
      .concat(
        ['box', 'red', 'blue'].map((id) => page.control(id).checked),
        [page.control('many').values],
      );

  it('come back with what was typed, and raise change only for that, before the click', async () => {
    const seen = [];
    const first = await show(FIELDS, { load: (page) => seen.push([page.isPostBack, ...read(page)]) });
    const second = await first.press('go');
    expect(calls.splice(0)).toEqual(['click go']);

    const typed = {
      text: '"é港" & 1 < 2',
      secret: '<pw',
      area: '\r\nnew',
      one: '2',
      box: false,
      blue: true,
      many: ['3', '1'],
    };
    const third = await second.press('go', typed);
    expect(calls.splice(0)).toEqual([
      ...['text', 'box', 'secret', 'blue', 'area', 'one', 'many'].map((id) => `change ${id}`),
      'click go',
    ]);
    const untouched = ['a', '', 'x & Harbour\ny', 'a', true, true, false, []];
    expect(seen).toEqual([
      [false, ...untouched],
      [true, ...untouched],
      [true, typed.text, '<pw', '\nnew', '2', false, false, true, ['1', '3']],
    ]);
    expect(['text', 'secret', 'area', 'one', 'box', 'red', 'many'].map((id) => third.valueOf(id))).toEqual([
      typed.text,
      '',
      '\r\nnew',
      '2',
      '',
      '',
      '1,3',
    ]);

    await third.press('go');
    expect(calls).toEqual(['click go']);
  });

  it('show any text again as it was typed', async () => {
    const page = await show(
      `${input('text')}<textarea id="area" runat="server"></textarea>`,
      {},
      { options: { validateRequest: false } },
    );
    const text = fc.oneof(
      fc.string({ unit: 'grapheme' }),
      fc.constantFrom('</textarea><b>', '{{page.title}}', '$&', '&amp;'),
    );
    await fc.assert(
      fc.asyncProperty(text, async (typed) => {
        const again = await page.press(undefined, { text: typed, area: typed });
        expect([again.valueOf('text'), again.valueOf('area')]).toEqual([typed, typed]);
      }),
      { seed: 5, numRuns: 40 },
    );
  });

  it('keep their values while they are hidden or disabled, and take no post then', async () => {
    const toggle = (page) => {
      const { visible } = page.control('step');
      [page.control('step').visible, page.control('fixed').disabled] = [!visible, visible];
    };
    const first = await show(
      `<p id="step" runat="server">${input('name')}${input('box', 'type="checkbox"')}</p>${input('fixed')}${button('go')}`,
      { click: toggle },
    );
    const second = await first.press('go', { name: 'Ann', box: true, fixed: 'x' });
    const forged = `${second.fields('go')}&main:name=Eve&main:fixed=y`;
    const third = await second.browser.post('/', forged);
    expect(['name', 'box', 'fixed'].map((id) => third.valueOf(id))).toEqual(['Ann', 'on', 'x']);
  });

  it('take files', async () => {
    let got;
    const page = await show(`${input('file', 'type="file"')}${button('go')}`, {
      click: async ({ page: { form } }) =>
        (got = await Promise.all(
          form.control('file').files.map(async (file) => [file.name, await file.text()]),
        )),
    });
    expect(page.html).toContain('enctype="multipart/form-data"');
    const data = new FormData();
    for (const [name, value] of page.fields('go'))
      data.append(name, name === 'main:file' ? new File(['ahoy'], 'å.txt') : value);
    const encoded = new Response(data);
    await page.browser.send('POST', '/', await encoded.text(), {
      'content-type': encoded.headers.get('content-type'),
    });
    expect(got).toEqual([['å.txt', 'ahoy']]);
  });
});

describe('data binding', () => {
  it('does not overwrite what was typed, but updates what was left alone', async () => {
    let stored = 'old';
    const bind = (page) => (page.data.name = page.control('coded').value = stored);
    const source = `${input('typed', 'value="{{data.name}}"')}${input('left', 'value="{{data.name}}"')}${input('coded')}${button('go')}`;
    const first = await show(source, { bind, click: () => (stored = 'new') });
    const second = await first.press('go', { typed: 'mine', coded: '' });
    expect(['typed', 'left', 'coded'].map((id) => second.valueOf(id))).toEqual(['mine', 'new', '']);
  });

  it("keeps a row's typing and its button with the item, though the list changes", async () => {
    let rows = [{ id: 1 }, { id: 2 }, { id: 3 }];
    const click = (_, { dataItem }) => (rows = rows.filter((row) => row !== dataItem));
    const first = await show(`{{#each data.rows}}${input('note')}${button('drop')}{{/each}}`, {
      bind: (page) => (page.data.rows = rows),
      click,
    });
    rows = [{ id: 9 }, ...rows.toReversed()];
    const second = await first.press('1$drop', { '3$note': 'three' });
    expect([rows.map(({ id }) => id), second.valueOf('3$note'), second.valueOf('9$note')]).toEqual([
      [9, 3, 2],
      'three',
      '',
    ]);

    const again = await first.press('1$drop', { '2$note': 'two' });
    expect([again.status, again.valueOf('2$note'), rows.length]).toEqual([409, 'two', 3]);
  });

  it("takes no click or typing for another item's in a list without keys", async () => {
    let rows = ['rope', 'tar', 'oars'].map((name) => ({ name }));
    const first = await show(
      `{{#each data.rows}}${input('note')}${button('drop')}{{/each}}${button('save')}`,
      {
        bind: (page) => (page.data.rows = rows),
        click: (_, { dataItem }) => (rows = rows.filter((row) => row !== dataItem)),
      },
    );
    rows = [{ name: 'rope' }, { name: 'oars' }, { name: 'nets' }];

    expect((await first.press('1$drop')).status).toBe(409);
    expect((await first.press('save', { '1$note': 'Black' })).status).toBe(409);
    expect([calls, rows.length]).toEqual([[], 3]);
    expect((await first.press('0$drop')).status).toBe(200);
    expect(rows).toEqual([{ name: 'oars' }, { name: 'nets' }]);
  });
});

describe('validators', () => {
  const check = (field, rules = '') =>
    `${field}<mp:Validator runat="server" for="f" ${rules}>Wrong</mp:Validator>`;

  it.each([
    [input('f', 'required'), '', ['x'], ['', '  ']],
    [input('f', 'type="number" min="1" max="9"'), '', ['', '1', '9'], ['0', '10', '1.5', '0x2', 'two']],
    [input('f'), 'min="0.5" step="0.25" type="number"', ['0.75', '1e1'], ['0.6', '0.25']],
    [input('f', 'type="email"'), '', ['a@b.example'], ['a@', 'a b@c']],
    [input('f', 'type="date" min="2030-01-01"'), '', ['2030-02-28'], ['2029-12-31', '2030-02-30']],
    [input('f', 'type="time"'), '', ['23:59'], ['24:00', '9:00']],
    [input('f', 'type="range"'), '', ['100'], ['101']],
    [input('f', 'pattern="[\\w-]+"'), '', ['a-b'], ['a b']],
    [input('f', 'minlength="2" maxlength="3"'), 'pattern="a|\\d+"', ['12'], ['1', '1234', 'ab', 'a1']],
    [input('f'), 'pattern="(a+)+"', ['aa'], [`${'a'.repeat(60)}!`]],
    [input('f') + input('g', 'value="x"'), 'equals="g"', ['x'], ['', 'y']],
    [input('f'), 'onservervalidate="isEven"', ['2'], ['3']],
    [input('f', 'type="checkbox" required'), '', [true], [false]],
  ])('on %s with %j', async (field, rules, good, bad) => {
    const page = await show(check(field, rules) + button('go'));
    for (const value of [...good, ...bad]) {
      const { text } = await page.press('go', { f: value });
      const isGood = good.includes(value);
      expect([value, calls.splice(0).includes('click go'), text.includes('Wrong')]).toEqual([
        value,
        isGood,
        !isGood,
      ]);
    }
  });

  it('mark the field and fill the summary, and spare other groups, hidden fields and buttons that opt out', async () => {
    const hidden =
      '{{#if false}}<input id="h" runat="server" required><mp:Validator runat="server" for="h" />{{/if}}';
    const page = await show(
      `<mp:ValidationSummary runat="server" />${check(input('f', 'required'))}${hidden}${button('go')}${button('back', 'causesvalidation="false"')}${button('other', 'validationgroup="x"')}`,
    );
    const failed = await page.press('go');
    expect(failed.html).toContain('role="alert"><ul><li>Wrong</li></ul>');
    expect(failed.find('f')).toMatchObject({
      'aria-invalid': 'true',
      'aria-describedby': failed.find('validator1').id,
    });
    for (const id of ['back', 'other']) await page.press(id);
    await page.press('go', { f: 'x' });
    expect(calls).toEqual(['click back', 'click other', 'change f', 'click go']);
  });
});

describe('view state', () => {
  const SOURCE = `<p id="p" runat="server" title="a">markup</p><p id="off" runat="server" enableviewstate="false"></p>${button('go')}${button('idle')}`;
  const sizeOf = (page) => page.valueOf('__VIEWSTATE').length;

  it('carries what an event changed through later posts, unreadably', async () => {
    const click = (page, { id }) => {
      if (id === 'idle') return calls.push(page.viewState.get('kept'));
      page.viewState.set('kept', { a: [1] });
      page.control('p').attributes.set('title', 'b');
      return (page.control('p').innerText = page.control('off').innerText = 'Changed');
    };
    const last = await (
      await (await (await show(SOURCE, { click })).press('go')).press('idle')
    ).press('idle');
    expect(last.html).toContain('<p id="main_p" title="b">Changed</p><p id="main_off"></p>');
    expect(calls.at(-1)).toEqual({ a: [1] });
    expect(Buffer.from(last.valueOf('__VIEWSTATE'), 'base64url').toString()).not.toContain('Changed');
  });

  it('holds only what changed', async () => {
    const plain = await show(SOURCE);
    hooks = {
      load: (page) => [page.control('p').attributes.set('title', 'a'), (page.control('p').visible = true)],
      bind: (page) => (page.control('p').innerText = 'x'.repeat(5_000)),
    };
    const again = await plain.press('go');
    expect(sizeOf(again)).toBe(sizeOf(plain));
    hooks = { click: (page) => (page.control('p').innerText = 'x'.repeat(600_000)) };
    expect([(await again.press('go')).status, t.lastError()]).toEqual([
      500,
      expect.stringContaining('500,000 characters'),
    ]);
  });
});

describe('a post is refused', () => {
  const SOURCE = `${input('text')}<select id="one" runat="server"><option>a</option></select>${button('go')}
    ${button('hidden', 'visible="false"')}${button('off', 'disabled')}{{#if false}}${button('branch')}{{/if}}`;
  let page;
  beforeEach(async () => {
    page = await show(SOURCE);
  });
  afterEach(() => expect(calls).toEqual([]));

  it('when any part of its state has been changed', async () => {
    const state = page.valueOf('__VIEWSTATE');
    const flipped = [0, 20, 45, state.length - 1].map(
      (at) => state.slice(0, at) + (state[at] === 'A' ? 'Q' : 'A') + state.slice(at + 1),
    );
    for (const tampered of [...flipped, state.slice(0, -4), `${state}A`, '', '\0'])
      expect((await page.press('go', { __VIEWSTATE: tampered })).status).toBe(403);
  });

  it("when the state is another browser's or another page's", async () => {
    const stranger = new Browser(t.site);
    expect((await stranger.post('/', page.fields('go'))).status).toBe(403);
    await stranger.open();
    expect((await stranger.post('/', page.fields('go'))).status).toBe(403);
    await t.site.page('/twin', 'frame', { main: block(SOURCE) }, { codeBehind: Noting });
    expect((await page.browser.post('/twin', page.fields('go'))).status).toBe(403);
  });

  it.each([
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site' },
    { origin: 'https://other.example' },
  ])('when it comes with %j', async (headers) => {
    expect((await page.press('go', {}, headers)).status).toBe(403);
  });

  it('when it names a button that was hidden, disabled or in a branch not taken, or a choice not offered', async () => {
    for (const name of ['hidden', 'off', 'branch'])
      expect((await page.browser.post('/', `${page.fields()}&main:${name}=`)).status).toBe(403);
    expect((await page.press('go', { one: 'b' })).status).toBe(403);
  });

  it('when its button has been hidden since, with the typing kept', async () => {
    hooks = { load: (later) => (later.control('go').visible = false) };
    const answer = await page.press('go', { text: 'kept' });
    expect([answer.status, answer.valueOf('text'), answer.text]).toEqual([
      409,
      'kept',
      expect.stringContaining('nothing was done'),
    ]);
  });

  it('when a value looks like markup, which code never sees and the visitor gets back', async () => {
    let seen;
    hooks = { load: (later) => (seen = later.control('text').value) };
    const answer = await page.press('go', { text: '<script>' });
    expect([answer.status, answer.valueOf('text'), seen, answer.find('text')['aria-invalid']]).toEqual([
      400,
      '<script>',
      '',
      'true',
    ]);
  });

  it('when it is too large, unreadable or of no server form', async () => {
    const statusOf = async (body, headers) => (await page.browser.post('/', body, headers)).status;
    expect(await statusOf(page.fields('go', { text: 'x'.repeat(1_000_000) }))).toBe(413);
    expect(await statusOf(`${page.fields('go')}${'&a'.repeat(10_000)}`)).toBe(413);
    expect(await statusOf('x', { 'content-type': 'multipart/form-data; boundary=b' })).toBe(400);
    expect(await statusOf('main:go=')).toBe(405);
    expect(await statusOf('{}', { 'content-type': 'application/json' })).toBe(405);
  });
});

it('takes a post on another node than the one that gave the form', async () => {
  const page = await show(input('text') + button('go'));
  const other = await startApp({ databaseUrl: t.app.databaseUrl, config: t.config });
  page.browser.origin = other.origin;
  const answer = await page.press('go', { text: 'x' }).finally(other.close);
  expect([answer.status, calls]).toEqual([200, ['change text', 'click go']]);
});

it('keeps the typing, the state and the click when the layout was republished in between', async () => {
  const layout = FRAME.replace('{{', '<input id="search" runat="server">{{');
  const first = await show(
    `${input('text')}<p id="p" runat="server"></p>${button('go')}`,
    { click: (page) => (page.control('p').innerText += 'x') },
    { layout },
  );
  const page = await first.press('go');

  await t.site.layout(
    'shell',
    FRAME.replace(
      '{{placeholder "main"}}',
      '<input id="text" runat="server" value="new">{{placeholder "body"}}',
    ),
  );
  await t.site.ok('patch', '/api/layouts/frame', {
    parent: 'shell',
    source: '{{#content "body"}}{{placeholder "main"}}<input id="search" runat="server">{{/content}}',
    publish: true,
  });
  await t.site.ok('post', '/api/layouts/frame/placeholders/main/rename', { to: 'story' });

  const answer = await page.press('go', { text: 'typed', search: 'sought' });
  expect(['body:story:text', 'search'].map((name) => answer.valueOf(name))).toEqual(['typed', 'sought']);
  expect([answer.status, answer.html, calls.at(-1)]).toEqual([
    200,
    expect.stringMatching(/value="new".*>xx<\/p>/s),
    'click go',
  ]);
});

it('answers a partial post with its panels alone, and a redirect with 303', async () => {
  const panel = (id, more, inside = '') =>
    `<mp:UpdatePanel id="${id}" runat="server" ${more}>${id}${inside}</mp:UpdatePanel>`;
  const conditional = 'updatemode="conditional"';
  const source =
    panel('own', conditional, button('go')) +
    panel('always', '') +
    panel('still', conditional) +
    panel('asked', conditional) +
    panel('told', `${conditional} triggers="go"`);
  const page = await show(source, { click: (later) => later.control('asked').update() });
  const { panels, states } = JSON.parse((await page.press('go', {}, { 'x-masterpage-partial': '1' })).html);
  expect([panels.map(([id]) => id), states.length]).toEqual([
    ['main_own', 'main_always', 'main_asked', 'main_told'],
    1,
  ]);

  hooks = { click: (later) => later.response.redirect('~/café\r\nx: y') };
  expect(await page.press('go')).toMatchObject({
    status: 303,
    headers: { location: '/caf%C3%A9%0D%0Ax:%20y' },
  });
});

describe('a click is withheld', () => {
  const checked = `${input('f', 'required')}<mp:Validator runat="server" for="f" />`;

  it('when a validator that the visitor was given is not there to run', async () => {
    const page = await show(`{{#if data.ask}}${checked}{{/if}}${button('go')}`, {
      load: (one) => (one.data.ask = !one.isPostBack),
    });
    expect([(await page.press('go')).status, calls]).toEqual([409, []]);
  });

  it('when a change handler hides its button, but not when it hides a validated field', async () => {
    let hidden = 'go';
    const load = (page) => page.control('other').on('change', () => (page.control(hidden).visible = false));
    const page = await show(`${checked}<input id="other" runat="server">${button('go')}`, { load });
    await page.press('go', { f: 'x', other: 'x' });
    hidden = 'f';
    await page.press('go', { other: 'x' });
    expect(calls).toEqual(['change f', 'click go']);
  });

  it('and the page is not valid, until the validators have run', async () => {
    const seen = [];
    const bind = async (page) =>
      page.isPostBack && seen.length === 0 && seen.push(page.isValid, await page.validate(), page.isValid);
    await (await show(checked, { bind })).press(undefined, { f: 'x' });
    expect(seen).toEqual([false, true, true]);
  });

  it('when the state is from another query, or from before the visitor signed out', async () => {
    const { browser } = await show(button('go'), { click: (page) => page.session.abandon() });
    const page = await browser.open('/?id=1');
    expect(page.html).toContain('action="./?id=1"');
    expect((await browser.post('/?id=2', page.fields('go'))).status).toBe(403);
    const after = await page.press('go');
    expect([(await page.press('go')).status, (await after.press('go')).status]).toEqual([403, 200]);
  });

  it('when a radio group has two values, or one that it did not offer', async () => {
    const page = await show(
      ['a', 'b'].map((id) => input(id, `type="radio" name="r" value="${id}"`)).join('') + button('go'),
    );
    const { name } = page.find('a');
    for (const values of [['a', 'b'], ['c']]) {
      const fields = new URLSearchParams([...page.fields('go'), ...values.map((value) => [name, value])]);
      expect([(await page.browser.post('/', fields)).status, calls]).toEqual([403, []]);
    }
  });

  it('with the typing kept, when a partial update hid its button outside the panel', async () => {
    const source = `<mp:UpdatePanel runat="server">${button('go')}</mp:UpdatePanel>${input('text')}${button('out')}`;
    const page = await show(source, { click: (later) => (later.control('out').visible = false) });
    const { states } = JSON.parse(
      (await page.press('go', { text: 'kept' }, { 'x-masterpage-partial': '1' })).html,
    );
    const answer = await page.press('out', { text: 'kept', __VIEWSTATE: states[0][1] });
    expect([answer.status, answer.valueOf('text'), calls]).toEqual([
      409,
      'kept',
      ['change text', 'click go'],
    ]);
  });
});

it("gives a button without an id its own handler after a republish, and a row no other repeater's value", async () => {
  const buttons = ['changed', 'clicked'].map(
    (name) => `<button runat="server" onserverclick="${name}"></button>`,
  );
  const rows = (more) =>
    `{{#each (list 1) controlId="rows"}}<input id="price" runat="server" value="100" ${more}>{{/each}}`;
  await t.site.layout('two', FRAME.replace('{{', '{{placeholder "side"}}{{'));
  const contents = (order) => ({ side: block(rows('readonly')), main: block(rows('') + order.join('')) });
  const { id } = await t.site.page('/two', 'two', contents(buttons), { codeBehind: Noting });
  hooks = {};
  const page = await new Browser(t.site).open('/two');
  await t.site.ok('patch', `/api/pages/${id}`, { contents: contents(buttons.toReversed()), publish: true });

  const answer = await page.press('clicked1', { 'main:rows$0$price': '2' });
  expect([calls, answer.valueOf('side:rows$0$price'), answer.valueOf('main:rows$0$price')]).toEqual([
    ['click undefined'],
    '100',
    '2',
  ]);
});

describe('counting only the time in which this process runs', () => {
  const processorMs = () => (process.cpuUsage().user + process.cpuUsage().system) / 1_000;
  let clock;
  beforeEach(() => {
    const offset = performance.now() - processorMs();
    clock = jest.spyOn(performance, 'now').mockImplementation(() => offset + processorMs());
  });
  afterEach(() => clock.mockRestore());

  it('takes a post of a thousand validated rows, keyed by a getter, within the budget of a render', async () => {
    const rows = Array.from({ length: 1_000 }, (_, index) => Object.create({ id: index + 1 }));
    const row = `<label runat="server" for="f" aria-describedby="plain" title="{{@index}}"></label>${input('f', 'type="checkbox"')}<mp:Validator runat="server" for="f" />`;
    const page = await show(`{{#each data.rows}}${row}{{/each}}${button('go')}`, {
      bind: (one) => (one.data.rows = rows),
    });
    expect([(await page.press('go', { '1000$f': true })).status, calls]).toEqual([
      200,
      ['change f', 'click go'],
    ]);
  });
});

it("raises a custom control's own event, and keeps passwords out of request.form", async () => {
  const source = `<app:stars id="stars" runat="server" onserverrated="clicked" />${input('secret', 'type="password"')}<input name="plain">`;
  const page = await show(source, { click: ({ request }) => calls.push(String(request.form)) });
  await page.press('rate', { secret: 'x<a9', plain: 'p' });
  expect(calls.slice(1)).toEqual(['click stars', expect.stringMatching(/^plain=p&main%3Astars%24rate=$/)]);
});

it('redirects to no address that runs script', async () => {
  const page = await show(button('go'), { click: (later) => later.response.redirect('javascript:alert(1)') });
  expect((await page.press('go', {}, { 'x-masterpage-partial': '1' })).status).toBe(400);
});
