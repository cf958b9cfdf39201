import assert from 'node:assert/strict';
import { PROBES, times } from '../../test/limits/probes.js';
import { rounded, verdict } from '../support.js';
import { measured } from './usage.js';

const ROUNDS = 3;
/** Ten, and room for the garbage collector's luck. */
const TARGET_RATIO = 13;

const USUAL_SIZES = {
  'Characters of a source': 40_000,
  'Tags in a source': 900,
  'Server elements in a source': 400,
  'Placeholders in a layout': 150,
  'Blocks in a page': 500,
  'Characters of a rich text block': 80_000,
  "Tags in a page's template blocks": 900,
  'Items in a menu': 50,
  'Rows of a file of redirects': 1_000,
  'Bytes of an uploaded file': 2_000_000,
};

let edits = 0;

/** Each gets a site and a size, prepares, and returns the call to measure. */
const JOBS = [
  ...Object.entries(USUAL_SIZES).map(([what, usual]) => [
    what,
    usual,
    (site, n) => () => PROBES[what](site, n),
  ]),
  [
    'Comments in a source',
    900,
    (site, n) => () => site.layout(`{{!-- ${++edits} --}}<p>Ferries leave.</p>\n`.repeat(n)),
  ],
  [
    'Server tags in an imported page',
    240,
    (site, n) => () =>
      site.import([[`${++edits}.aspx`, '<asp:Label runat="server" Text="a" /><a <% %>>a</a>'.repeat(n)]]),
  ],
  [
    'Layouts above a page',
    6,
    async (site, n) => {
      const { body } = await PROBES['Layouts in a chain'](site, n);
      return () => site.page(undefined, { layout: body.name, contents: { ContentPlaceHolder1: 'Ferries' } });
    },
  ],
  [
    'Pages in a release',
    10,
    async (site, n) => {
      const pages = await Promise.all(times(n, () => site.page('<p>Ferries</p>', { publish: false })));
      const items = pages.map(({ body }) => ({ type: 'page', id: body.id }));
      return () => site.post('/api/releases', { items, publish: true });
    },
  ],
];

export async function benchGrowth(pid, newSite) {
  const rows = [];
  for (const [what, usual, prepare] of JOBS) {
    const site = await newSite();
    const costOf = async (size, rounds) => {
      const cost = { ms: 0, megabytes: 0 };
      for (let round = 0; round < rounds; round++) {
        const { result, ms, megabytes } = await measured(pid, await prepare(site, size));
        assert.ok(result.status < 300, `${what}: ${result.text.slice(0, 500)}`);
        Object.assign(cost, { ms: cost.ms + ms / rounds, megabytes: Math.max(cost.megabytes, megabytes) });
      }
      return cost;
    };
    // The first starts threads and warms the code.
    await costOf(2 * usual, 1);
    const [small, large] = [await costOf(usual, ROUNDS), await costOf(10 * usual, ROUNDS)];
    const [time, memory] = ['ms', 'megabytes'].map((field) => rounded(large[field] / small[field], 1));
    rows.push({
      what,
      usual,
      ms: Math.round(small.ms),
      'ms at ten times': Math.round(large.ms),
      time,
      memory,
    });
  }
  console.log('\nTen times the size, as ratios of processor time and of peak memory.');
  console.table(rows);
  const worst = Math.max(...rows.flatMap(({ time, memory }) => [time, memory]));
  verdict(`No ratio over ${TARGET_RATIO}`, worst, worst <= TARGET_RATIO);
}
