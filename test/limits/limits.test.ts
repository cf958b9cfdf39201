import { jest } from '@jest/globals';
import { PREVIEW_LIMITS } from '../../src/changes/previews/link-store.js';
import { LIMITS as FORM_LIMITS } from '../../src/content/forms/form.schemas.js';
import { MEDIA_LIMITS } from '../../src/content/media/limits.js';
import { VISIT_LIMITS } from '../../src/delivery/visitors/visit-limits.js';
import { LIMITS } from '../../src/engine/index.js';
import { KEY_HOURS, LONGEST_KEY } from '../../src/platform/http/idempotency.js';
import { MOST_HELD_BYTES } from '../../src/platform/logging/log.js';
import { IMPORT_LIMITS } from '../../src/transfer/import/conversion/limits.js';
import { ADMIN_TOKEN, startApp } from '../support/app.js';
import { COSTLY_CALLS } from './costly-calls.js';
import { documentedLimits, ProbedSite, PROBES, times } from './probes.js';

/** What no single call can bring, or what is cut off instead of refused. Each feature's own tests drive these. */
const CONSTANTS = {
  'Milliseconds of a render': LIMITS.renderMilliseconds,
  'Lookups that each need the one before': LIMITS.recordRounds,
  'Items on one page of a listing or search': LIMITS.listedPages,
  'Characters of a search': LIMITS.searchLength,
  "Characters of a form's state": VISIT_LIMITS.stateCharacters,
  'Characters of a session, as JSON': VISIT_LIMITS.sessionCharacters,
  'Minutes that an unused session lasts': VISIT_LIMITS.sessionMinutes,
  'Seconds for the async hooks of a request': VISIT_LIMITS.hookSeconds,
  "Bytes of postbacks' answers that a process keeps for repeats, a minute": VISIT_LIMITS.keptAnswerBytes,
  'Characters of an `Idempotency-Key`': LONGEST_KEY,
  'Hours that an `Idempotency-Key` lasts': KEY_HOURS,
  'Bytes of log lines that wait to be written': MOST_HELD_BYTES,
  'Submissions of a form from one address in 15 minutes': FORM_LIMITS.usualRate,
  'Files embedded in an SVG': MEDIA_LIMITS.imagesInSvg,
  'Bytes of one tag in a recording': MEDIA_LIMITS.tagBytes,
  'Preview links of a site': PREVIEW_LIMITS.sharedLinks,
  'Frames and comparisons of one sign-in or token': PREVIEW_LIMITS.frames,
  "Addresses that a preview's page and its stylesheets name": PREVIEW_LIMITS.addresses,
  'Bytes of a stylesheet or script whose addresses a preview follows': PREVIEW_LIMITS.sourceBytes,
  'Folders of a site': MEDIA_LIMITS.folders,
  'Uploads at once in a process': MEDIA_LIMITS.uploadsAtOnce,
  'Image sizes waiting to be made in a process': MEDIA_LIMITS.variantsWaiting,
  'Seconds to make one size': MEDIA_LIMITS.encodingSeconds,
  'Bytes of one file that is read as text': IMPORT_LIMITS.textBytes,
  'Bytes of all such files': IMPORT_LIMITS.allTextBytes,
  'Server tags and code blocks in a file': IMPORT_LIMITS.serverTags,
  "Steps of a page's code that are followed": IMPORT_LIMITS.codeSteps,
  'Stylesheets that become assets': IMPORT_LIMITS.editableStylesheets,
  'Problems in a report': IMPORT_LIMITS.listedProblems,
};

/** Their probes bring no valid call, or more than `n` with what surrounds it. */
const ONLY_PAST =
  /^(?:Nesting of a (?:JSON|render)|Steps|Lookups|Bytes of (?:a body|content|a push|a posted|an archive))|in a (?:posted|push|release)|in an archive/;

const rows = documentedLimits();
const driven = rows.filter(({ what }) => what in PROBES);
let app;
let shared;
const newSite = () => new ProbedSite(app.origin, ADMIN_TOKEN).open();

beforeAll(async () => {
  app = await startApp();
  shared = await newSite();
});
afterAll(() => app?.close());

it('has a probe or a constant for every row, and a row for each of those', () => {
  const others = rows.filter(
    ({ what }) => !(what in PROBES) && !/^(?:Wrong passwords|Imports|Sign-ins) /.test(what),
  );
  expect(Object.fromEntries(others.map(({ what, limit }) => [what, limit]))).toEqual(CONSTANTS);
  expect(rows.map(({ what }) => what)).toEqual(expect.arrayContaining(Object.keys(PROBES)));
});

it.each(driven)('$what: $limit', async ({ what, limit, code }) => {
  const siteFor = () => (/^(?:Menus|Forms|Webhooks|Hosts) |locale's/.test(what) ? newSite() : shared);
  if (!ONLY_PAST.test(what)) {
    const { status, text } = await PROBES[what](await siteFor(), limit);
    expect(status < 300 ? 'accepted' : text).toBe('accepted');
  }

  const { status, text, body } = await PROBES[what](await siteFor(), limit + 1);

  expect(body.code ?? String(status)).toBe(code);
  expect((body.detail ?? text).replaceAll(',', '')).toMatch(new RegExp(`\\b${limit}\\b`));
});

describe('costly work', () => {
  const LONG = '<p>Ferries leave the north pier at nine.</p>\n'.repeat(400);
  const spyOn = async (name, holderOf, method) =>
    jest.spyOn(holderOf(await globalThis.loadNatively(name)), method);
  afterEach(() => jest.restoreAllMocks());

  it('never parses a long source on the thread that answers visitors, nor on another node', async () => {
    const parse = await spyOn('handlebars', (exported) => exported.default, 'parse');
    const parsed = () => parse.mock.calls.map(([source]) => source);
    await shared.create('components', { name: 'long', source: `${LONG}{{page.id}}`, publish: true });
    await shared.layout(`${LONG}{{component "long"}}{{placeholder "main"}}`, { name: 'long' });
    const blocks = [`${LONG}{{page.path}}`, 'Short'].map((source) => ({ type: 'template', source }));
    const { body: page } = await shared.page(blocks, { layout: 'long', path: '/long' });
    // Analyses are remembered for the whole process, and these push them out.
    for (const filler of times(5, (index) => String(index).padEnd(LIMITS.sourceLength)))
      await shared.layout(filler);
    const node = await startApp({ databaseUrl: app.databaseUrl });

    const visit = await Object.assign(new ProbedSite(node.origin), { key: shared.key })
      .send('GET', '/long')
      .finally(() => node.close());
    const trace = await shared.api('GET', `/api/pages/${page.id}/trace`);
    const refusal = await shared.layout(`${LONG} {{page.titel}}`);

    expect(visit.text).toBe(`${LONG}${LONG}${page.id}${LONG}/longShort`);
    expect(trace.body).toEqual({ state: 'published', events: expect.any(Array) });
    expect(refusal.body).toMatchObject({
      code: 'unknown-variable',
      line: 401,
      column: 4,
      suggestion: 'title',
    });
    expect([...new Set(parsed())]).toEqual(['Short']);
  });

  it('sanitises long rich text on another thread, with the same warnings and refusals', async () => {
    const parse = await spyOn('parse5', ({ Parser }) => Parser, 'getFragmentParser');

    const { body: page } = await shared.page(`${LONG}<script>alert(1)</script>`);
    const refusal = await shared.page(LONG + '<div>'.repeat(101));

    expect(page.contents.main).toEqual([{ id: expect.any(String), type: 'html', html: LONG }]);
    expect(page.warnings).toEqual([
      { field: 'contents.main.0', message: expect.stringContaining('<script>') },
    ]);
    expect(refusal.body).toMatchObject({ code: 'invalid-html', field: 'contents.main.0' });
    expect(parse).not.toHaveBeenCalled();
    await shared.page('<p>Short</p>');
    expect(parse).toHaveBeenCalled();
  });

  it('answers a visitor ahead of those who were already waiting for a costly page', async () => {
    await COSTLY_CALLS['Visit a page that overspends, 5 at once'](shared);
    // The first render shows that it is costly, and the visits in parallel open connections.
    await Promise.all(['/costly', ...times(5, () => '/quiet')].map((path) => shared.send('GET', path)));
    const order = [];
    const visit = (path) => shared.send('GET', path).then(({ status }) => order.push(status));

    await Promise.all([...times(5, () => visit('/costly')), visit('/quiet')]);

    expect(order.toSorted()).toEqual([200, 500, 500, 500, 500, 500]);
    expect(order.at(-1)).toBe(500);

    order.length = 0;
    const read = (path) => visit(`/api/public/page?site=${shared.key}&path=${path}`);
    await Promise.all([...times(5, () => read('/costly')), read('/quiet')]);
    expect([order.toSorted(), order.at(-1)]).toEqual([[200, 500, 500, 500, 500, 500], 500]);
  });
});
