import { RenderBudget } from '../../src/engine/budget.js';
import { LIMITS } from '../../src/engine/index.js';

it('stops a render that runs out of time, but does not count compiling', () => {
  let now = 0;
  const budget = new RenderBudget(() => now);

  budget.untimed(() => (now += 10 * LIMITS.renderMilliseconds));
  expect(() => budget.step(1000)).not.toThrow();

  now += LIMITS.renderMilliseconds + 1;
  expect(() => budget.step(1000)).toThrow('milliseconds');
});
