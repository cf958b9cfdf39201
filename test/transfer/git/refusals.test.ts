import { inHours } from '../../core/publishing/schedule.js';
import { slots, useSite } from '../../support/app.js';
import { cleanUp } from '../../support/process.js';
import { Checkout } from './support.js';

const t = useSite();
afterEach(cleanUp);

const CARD = 'components/card.hbs';
let folder;
beforeEach(async () => {
  await t.site.component('card', 'Helo {{props.who}}', { properties: [{ name: 'who' }] });
  await t.site.layout('site', slots('main'));
  await t.site.page('/', 'site', { main: { type: 'component', name: 'card', properties: { who: 'Ada' } } });
  folder = await Checkout.of(t.site);
});

it('names the file that holds scheduled work, and the flag that publishes it', async () => {
  await t.site.ok('patch', '/api/components/card', { source: 'Helo {{props.who}} at the sale' });
  await t.site.ok('post', '/api/releases', { items: [{ type: 'component', id: 'card' }], at: inHours(1) });
  await folder.pull({ drafts: true });
  folder.edit(CARD, 'Helo', 'Hello');
  expect((await folder.refusal()).problems).toEqual([
    { file: CARD, code: 'held-by-release', message: expect.stringContaining('--overtake') },
  ]);
  await folder.push({ overtake: true });
  expect(await t.site.html('/')).toBe('[Hello Ada at the sale]');
});

it('refuses a property whose name was edited in the file, until the server has renamed it', async () => {
  folder.edit(CARD, 'name: who', 'name: guest');
  folder.edit(CARD, 'props.who', 'props.guest');
  expect((await folder.refusal()).problems).toMatchObject([
    { file: CARD, message: expect.stringContaining('If "guest" is its new name') },
  ]);
  await t.site.ok('post', '/api/components/card/properties/who/rename', { to: 'guest' });
  await folder.pull();
  folder.edit(CARD, 'Helo', 'Hello');
  await folder.push();
  expect(await t.site.html('/')).toBe('[Hello Ada]');
});
