// The costliest things that an editor or a designer can do within the limits. Each prepares a site, and returns a call.
import assert from 'node:assert/strict';
import { PROBES, times } from './probes.js';

let edits = 0;
/** A source that the server has not seen, as while someone types. */
const edited = (source) => `${++edits} ${source}`;
const TAGS = '<p>{{concat page.title 1}}</p>\n'.repeat(9_999);
const ELEMENTS =
  '{{#each (range 1 100)}}{{#each (range 1 COUNT)}}<a runat="server" href="~/a">a</a>{{/each}}{{/each}}';
const NEARLY_ALL_STEPS = ELEMENTS.replace('COUNT', '45');

async function expecting(status, call) {
  const answer = await call;
  assert.equal(answer.status, status, answer.text.slice(0, 500));
  return answer;
}

const created = (call) => expecting(201, call);
const saving = (source) => (site) => () => created(site.layout(edited(source)));
const atLimit = (what, n) => (site) => () => created(PROBES[what](site, n));
const importing = (markup) => (site) => () => created(site.import([['Default.aspx', edited(markup)]]));
const PARAGRAPH = `<p>${'Ferries <b>leave</b> at nine, weather permitting. '.repeat(20)}</p>`;
const LABEL = '<asp:Label runat="server" CssClass="note" Text="Tides" />';
const template = (source) => ({ type: 'template', source });
const together = (n, call) => () => Promise.all(times(n, call));

export const COSTLY_CALLS = {
  'Publish a layout of 10,000 tags': saving(TAGS),
  'Publish a layout of 5,000 server elements': saving('<a runat="server" href="~/a">a</a>'.repeat(5_000)),
  'Publish a layout of 10,000 comments': saving(`{{!-- a --}}${'<b>a</b>'.repeat(4)}`.repeat(10_000)),
  'Publish a layout of 2,000 placeholders': atLimit('Placeholders in a layout', 2_000),
  'Save a layout with a fault at its end': (site) => () =>
    expecting(422, site.layout(edited(`${TAGS}{{no}}`))),
  'Publish a layout that overspends': (site) => () =>
    expecting(422, site.layout(ELEMENTS.replace('COUNT', '999'))),
  'Save, outline and preview, as the studio does': async (site) => {
    const { body: layout } = await created(site.layout('{{placeholder "main"}}'));
    const { body: page } = await created(site.page('x', { layout: layout.name }));
    return async () => {
      const source = edited(`${TAGS}{{placeholder "main"}}`);
      await expecting(200, site.api('PATCH', `/api/layouts/${layout.id}`, { source }));
      await expecting(200, site.api('GET', `/api/layouts/${layout.id}/outline`));
      const { body } = await created(site.post('/api/previews', { page: page.id, drafts: 'all' }));
      await expecting(200, site.send('GET', body.url.slice(site.origin.length)));
    };
  },
  'Publish a layout over costly pages': async (site) => {
    for (let page = 0; page < 3; page++) await created(site.page(template(NEARLY_ALL_STEPS)));
    return () =>
      expecting(
        200,
        site.api('PATCH', '/api/layouts/plain', { source: edited('{{placeholder "main"}}'), publish: true }),
      );
  },
  'Publish a page of 10,000 tags': (site) => () => created(site.page(template(edited(TAGS)))),
  'Publish a page of 10,000 blocks': atLimit('Blocks in a page', 10_000),
  'Publish rich text of 50,000 elements': (site) => () =>
    created(site.page('<div>'.repeat(95) + '<br>'.repeat(49_000))),
  'Publish 4 MB of rich text': (site) => () =>
    created(
      site.page(
        times(4, () =>
          'Ferries <a href="/quiet">leave</a> at nine, weather and tide permitting, from the pier. '.repeat(
            11_000,
          ),
        ),
      ),
    ),
  'Import a page of 300 KB': importing((PARAGRAPH + LABEL).repeat(280)),
  'Import a page of 1 MB and 4,000 controls': importing((PARAGRAPH + LABEL.repeat(5)).repeat(800)),
  'Send 100,000 wrong values': (site) => () => expecting(400, site.page(times(99_000, () => 0))),
  'Ask for 5 traces at once': async (site) => {
    const { body } = await created(site.page(template(NEARLY_ALL_STEPS)));
    return together(5, () => expecting(200, site.api('GET', `/api/pages/${body.id}/trace`)));
  },
  'Visit a page that overspends, 5 at once': async (site) => {
    const source = `{{#each (menu under="/many")}}${NEARLY_ALL_STEPS}{{/each}}`;
    for (const path of ['/many', '/many/a', '/many/b']) await created(site.page('x', { path }));
    await created(site.page(template(source), { path: '/costly' }));
    return together(5, () => expecting(500, site.send('GET', '/costly')));
  },
};
