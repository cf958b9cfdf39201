import fc from 'fast-check';
import { eventually, useSite } from '../../support/app.js';
import { cleanUp } from '../../support/process.js';
import { Checkout } from './support.js';

const CARD = 'components/card.hbs';
const ACTS = ['draft', 'publish', 'edit', 'edit', 'pull', 'pull-draft', 'push', 'push-clone', 'watch'];

describe('two developers with one token and the admin, who only ever add lines', () => {
  const t = useSite();
  afterEach(cleanUp);

  const linesOf = (text) => text.split('\n').filter((line) => /^\w/.test(line));
  const withLine = (text, line, at) => {
    const lines = linesOf(text);
    return `${lines.toSpliced(at % (lines.length + 1), 0, line).join('\n')}\n`;
  };
  const unlessConflict = (error) => expect(error.name).toBe('Conflicts');

  /** Settles any conflict by keeping both sides. */
  async function pull(folder, drafts) {
    const before = linesOf(folder.read(CARD));
    await folder.pull({ drafts });
    const after = [...new Set(linesOf(folder.read(CARD)))];
    expect(after).toEqual(expect.arrayContaining(before));
    folder.write({ [CARD]: `${after.join('\n')}\n` });
  }

  async function play(steps) {
    const site = await t.app.newSite();
    await site.component('card', 'a\nb\nc\n');
    const first = await Checkout.of(site);
    const folders = [first, first.clone()];
    const draft = async () => (await site.get('/api/components/card')).source;
    for (const [index, [act, who, at]] of steps.entries()) {
      const [folder, before] = [folders[who], await draft()];
      if (act === 'draft' || act === 'publish') {
        const source = withLine(before, `admin${index}`, at);
        await site.ok('patch', '/api/components/card', { source, publish: act === 'publish' });
      }
      if (act === 'edit') folder.write({ [CARD]: withLine(folder.read(CARD), `edit${index}`, at) });
      if (act.startsWith('pull')) await pull(folder, act === 'pull-draft');
      if (act.startsWith('push'))
        await (act === 'push' ? folder : folder.clone()).push().catch(unlessConflict);
      if (act === 'watch') {
        const { events, stop } = folder.watch();
        await eventually(() => expect(events).toContainEqual({ event: 'ready' })).finally(stop);
      }
      expect(linesOf(await draft())).toEqual(expect.arrayContaining(linesOf(before)));
    }
    await pull(first, true);
    await first.push();
    expect(await site.get('/api/components/card')).toMatchObject({ source: first.read(CARD) });
  }

  it('lose none, in whatever order they pull, push and watch, and can always go on', async () => {
    const step = fc.tuple(fc.constantFrom(...ACTS), fc.nat(1), fc.nat(20));
    const steps = fc.array(step, { minLength: 20, maxLength: 20 });
    await fc.assert(fc.asyncProperty(steps, play), { seed: 4, numRuns: 10, endOnFailure: true });
  });
});
