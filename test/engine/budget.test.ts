import { RenderBudget } from '../../src/engine/basics/limits.js';
import { LIMITS } from '../../src/engine/index.js';
import { failure, show } from './support.js';

it('stops a render that runs out of time, but does not count compiling', () => {
  let now = 0;
  const budget = new RenderBudget(() => now);

  budget.untimed(() => (now += 10 * LIMITS.renderMilliseconds));
  expect(() => budget.step(1000)).not.toThrow();

  now += LIMITS.renderMilliseconds + 1;
  expect(() => budget.step(1000)).toThrow('milliseconds');
});

it.each([
  ['server elements', 10_000, '<a runat="server">a</a>'],
  ['components', 20_000, '{{component "c"}}'],
  ['parsed options', 4_000, '<form runat="server"><select runat="server">OPTIONS</select></form>'],
  ['escaped signs', 1_000, `{{"${'<'.repeat(1_000)}"}}`],
  ['parts of a path', 1_000, `{{data${'.a'.repeat(4_000)}}}`],
])('charges %s by the work that they take', (_, turns, markup) => {
  const loop = (inside) => `{{#each (range 1 ${turns})}}${inside}{{/each}}`;
  const options = loop('<option>a</option>'.repeat(10));
  const source = markup.includes('OPTIONS') ? markup.replace('OPTIONS', options) : loop(markup);

  expect(failure(() => show(source, {}, { components: { c: 'c' } })).code).toBe('render-limit');
});
