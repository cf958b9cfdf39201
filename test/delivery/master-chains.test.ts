import fc from 'fast-check';
import { render } from '../engine/support.js';
import { useSite } from '../support/app.js';
import { asLayouts, expectedHtml, masterChains } from '../support/master-model.js';

const t = useSite();

it('renders random chains as the model of the five rules does', () => {
  let reachedThroughThree = 0;
  fc.assert(
    fc.property(masterChains, (chain) => {
      const { layouts, contents } = asLayouts(chain, 'm');
      const html = render({
        layouts: Object.fromEntries(layouts.map((layout) => [layout.name, layout])),
        contents,
      });
      expect(html).toBe(expectedHtml(chain));
      if (layouts.length >= 3 && /p\d/.test(html)) reachedThroughThree++;
    }),
    { seed: 25, numRuns: 1500 },
  );
  expect(reachedThroughThree).toBeGreaterThan(100);
});

it('serves them so too, through the API and Postgres', async () => {
  let run = 0;
  await fc.assert(
    fc.asyncProperty(masterChains, async (chain) => {
      const { layouts, contents } = asLayouts(chain, `run${++run}-`);
      for (const { name, source, parent, count } of layouts)
        await t.site.layout(name, source, { parent, placeholderCount: count });
      await t.site.page(`/${run}`, layouts.at(-1).name, contents);
      expect(await t.site.html(`/${run}`)).toBe(expectedHtml(chain));
    }),
    { seed: 26, numRuns: 20 },
  );
});

it('refuses any chain in which content skips a master, repeats, or has markup beside it', async () => {
  await t.site.layout('root', '{{placeholder "a"}}{{placeholder "b"}}');
  await t.site.layout('middle', '{{#content "a"}}{{placeholder "a"}}{{/content}}', { parent: 'root' });
  const codeOf = async (source) =>
    (await t.site.refused('post', '/api/layouts', { name: 'leaf', parent: 'middle', source })).code;
  expect(await codeOf('{{#content "b"}}{{/content}}')).toBe('unknown-placeholder');
  const page = { path: '/', title: '', layout: 'middle', contents: { b: 'x' } };
  expect((await t.site.refused('post', '/api/pages', page)).detail).toContain('"root" has it');
  expect(await codeOf('{{#content "a"}}{{/content}}{{#content "A"}}{{/content}}')).toBe('duplicate-content');
  expect(await codeOf('{{#content "a"}}{{/content}}.')).toBe('content-outside-content');
});
