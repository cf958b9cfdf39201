import fc from 'fast-check';
import { TOPICS } from '../../src/core/site/topics.js';
import { TopicClock } from '../../src/delivery/memory/topic-clock.js';
import { slots, useSite } from '../support/app.js';

describe('the topic clock', () => {
  it('outdates exactly what read a topic that has changed since, on the same site', () => {
    const topics = fc.subarray(['a', 'b', TOPICS.address('/x')]);
    const site = fc.constantFrom('one', 'two');
    const step = fc.oneof(
      fc.record({ site, reads: topics }),
      fc.record({ site, changes: fc.oneof(topics, fc.constant([TOPICS.everything])) }),
    );
    fc.assert(
      fc.property(fc.array(step, { maxLength: 30 }), (steps) => {
        const clock = new TopicClock();
        const kept = [];
        for (const { site, reads, changes } of steps) {
          if (reads) kept.push({ site, reads, stamp: clock.stamp(reads, clock.now), holds: true });
          else clock.advance(site, changes);
          for (const one of kept) {
            const hits = (topic) => topic === TOPICS.everything || one.reads.includes(topic);
            if (one.site === site && changes?.some(hits)) one.holds = false;
            expect(clock.holds(one.site, one.stamp)).toBe(one.holds);
          }
        }
      }),
      { seed: 1 },
    );
  });

  it('errs towards outdating once it has to forget, and only for what was not used meanwhile', () => {
    const clock = new TopicClock();
    const [forgotten, used] = [clock.stamp(['first'], clock.now), clock.stamp(['other'], clock.now)];
    clock.advance('site', ['first']);
    for (let round = 0; round < 30; round++) {
      clock.advance(
        'site',
        Array.from({ length: 1_000 }, (_, index) => `${round} ${index}`),
      );
      expect(clock.holds('site', used)).toBe(true);
    }
    expect(clock.holds('site', forgotten)).toBe(false);
  });
});

describe('a cached page', () => {
  const t = useSite();

  it.each([
    ['{{site.settings.phone}}', { settings: { phone: '1' } }, '1'],
    ['{{site.settings.[a.b]}}', { settings: { 'a.b': '2' } }, '2'],
    ['{{#each site.settings}}{{this}}{{/each}}', { settings: { any: '3' } }, '3'],
    ['{{site.locales.[1]}}', { locales: ['en', 'fr'] }, 'fr'],
    ['{{#with site}}{{timeZone}}{{/with}}', { timeZone: 'Asia/Tokyo' }, 'Asia/Tokyo'],
  ])('that prints %s follows that setting', async (source, change, expected) => {
    await t.site.layout('site', source + slots('main'));
    await t.site.page('/', 'site');
    expect(await t.site.html('/')).not.toBe(`${expected}[]`);
    await t.site.ok('patch', `/api/sites/${t.site.key}`, change);
    expect(await t.site.html('/')).toBe(`${expected}[]`);
  });
});
