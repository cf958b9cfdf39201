import { eventually } from '../support/app.js';
import { button, documentWith } from './page-support.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin();
const READER = { locale: 'en-US', timezoneId: 'America/Los_Angeles' };
const UNFINISHED = 'Not saved: a field is unfinished';

async function openSettings(fields = {}) {
  await admin.site.ok('patch', '/api/sites/default', { timeZone: 'Europe/Oslo' });
  const declared = [
    { name: 'opens', label: 'Opens', type: 'date' },
    { name: 'closes', label: 'Closes', type: 'date' },
    { name: 'price', label: 'Price', type: 'number' },
  ];
  await admin.site.layout('event', documentWith('{{placeholder "main"}}'), { fields: declared });
  const { id } = await admin.site.page('/regatta', 'event', {}, { fields });
  const tab = await admin.open('editor', `/pages/${id}`, READER);
  await tab.getByRole('tab', { name: 'Settings' }).click();
  const expectSaved = async (stored) => {
    await eventually(async () => expect(await admin.site.get(`/api/pages/${id}`)).toMatchObject(stored));
    await tab.getByText('Draft saved').waitFor();
  };
  return { tab, expectSaved, stored: () => admin.site.get(`/api/pages/${id}`) };
}

it("stores a page's date without a time as that day in the site's zone", async () => {
  const { tab, expectSaved } = await openSettings();
  const [date, time] = [tab.getByLabel('Date', { exact: true }), tab.getByLabel('Time (optional)')];

  await date.pressSequentially('0715');
  await tab.getByText(UNFINISHED).waitFor();
  await tab.keyboard.type('2030');
  await expectSaved({ date: '2030-07-14T22:00:00.000Z' });
  expect([await date.inputValue(), await time.inputValue()]).toEqual(['2030-07-15', '']);

  await time.pressSequentially('09');
  await tab.getByText('Not saved. Finish or clear it.').waitFor();
  await expectAccessible(tab);
  await tab.keyboard.type('30A');
  await expectSaved({ date: '2030-07-15T07:30:00.000Z' });

  await time.fill('02:30');
  await date.fill('2030-03-31');
  await expectSaved({ date: '2030-03-31T01:30:00.000Z' });
  expect(await time.inputValue()).toBe('03:30');

  await date.press('Backspace');
  await tab.getByText(UNFINISHED).waitFor();
  for (const key of ['Tab', 'Backspace', 'Tab', 'Backspace']) await tab.keyboard.press(key);
  await expectSaved({ date: null });
});

it('keeps the stored value of a field, and says so, while it shows no date or number', async () => {
  const fields = { opens: '2030-01-31', closes: '2030-02-01T18:00', price: 12 };
  const { tab, expectSaved, stored } = await openSettings(fields);

  await tab.getByLabel('Opens').pressSequentially('02');
  await tab.getByLabel('Closes').fill('2030-02-01T18');
  for (const text of ['-', '1,5', '12345678901234567890']) {
    await tab.getByLabel('Price').fill(text);
    await eventually(async () => expect(await tab.getByText(/^Not saved\./).count()).toBe(3));
  }
  await tab.getByLabel('Description').fill('Boats');
  await eventually(async () => expect(await stored()).toMatchObject({ description: 'Boats', fields }));
  await tab.getByText(UNFINISHED).waitFor();

  await tab.getByLabel('Opens').fill('2030-02-28');
  await tab.getByLabel('Closes').fill('2030-03-01T18:30');
  await tab.getByLabel('Price').fill('');
  await tab.getByLabel('Price').pressSequentially('-1.50');
  await expectSaved({ fields: { opens: '2030-02-28', closes: '2030-03-01T18:30', price: -1.5 } });
  expect(await tab.getByLabel('Price').inputValue()).toBe('-1.50');
});

it("says what is unfinished in a form's limits, a schedule and the audit log's filters", async () => {
  const fields = [{ type: 'text', label: 'Name' }];
  const { id } = await admin.site.ok('post', '/api/forms', { name: 'Ask', fields, retentionDays: 30 });
  const tab = await admin.open('editor', `/forms/${id}`, READER);
  const go = (path) => tab.goto(`${admin.app.adminOrigin}/admin${path}`);

  await tab.getByLabel('Days to keep').fill('30e');
  await tab.getByText(UNFINISHED).waitFor();
  expect(await button(tab, 'Save').isDisabled()).toBe(true);

  await go('/audit');
  await tab.getByLabel('From').pressSequentially('0131');
  await tab.getByText('Unfinished: not applied').waitFor();
  await tab.keyboard.type('2030');
  await tab.waitForURL(/from=2030-01-31/);

  await admin.site.layout('draft', 'Text', { publish: false });
  await go('/releases/new');
  await tab.getByLabel('At a set time').check();
  await tab.getByLabel('Date and time').pressSequentially('01312090');
  await tab.getByText('Give both a date and a time.').waitFor();
  await tab.getByLabel('Date and time').fill('2030-03-10T02:30');
  await tab.getByText('The clocks skip this time').waitFor();
});
