import { readFileSync } from 'node:fs';
import { VALUE_HELPERS } from '../../src/engine/helpers/index.js';
import { LIMITS } from '../../src/engine/index.js';
import { render, show } from './support.js';

const manual = readFileSync(new URL('../../docs/templates.md', import.meta.url), 'utf8');
const blocks = (language) =>
  Array.from(manual.matchAll(new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, 'gs')), ([, code]) => code);
const examples = Array.from(
  manual.matchAll(/\| `([^`]*\{\{[^`]*)` +\| `([^`]*)` +\|$/gm),
  ([, source, html]) => [source, html],
);

it.each(examples)('%s gives %s', (source, html) => {
  expect(show(source)).toBe(html);
});

it('mentions every helper and every limit', () => {
  expect([...VALUE_HELPERS.keys()].filter((name) => !new RegExp(`[\`(]${name}\\b`).test(manual))).toEqual([]);
  const limits = manual.slice(manual.indexOf('## Limits'));
  expect(
    Object.values(LIMITS).filter((limit) => !limits.includes(`| ${limit.toLocaleString('en')} `)),
  ).toEqual([]);
});

it('has layouts and a component that work together', () => {
  const [site, columns, grid, use] = blocks('handlebars');
  const notice = JSON.parse(blocks('json')[0]);
  notice.properties = notice.properties.map((property) => ({ type: 'text', ...property }));
  const html = render({
    layouts: {
      site,
      columns: { parent: 'site', source: columns },
      grid: { parent: 'columns', count: 2, source: `{{#content "main"}}${grid}{{/content}}` },
    },
    components: { notice },
    contents: { ContentPlaceHolder1: [{ type: 'template', source: use }] },
    page: { description: 'Fog' },
  });
  expect(html).toMatch(
    /<title>New crane · Harbour<.*--columns: 2.*"notice warning">Fog<.*Column 2 of 2.*Default footer/s,
  );
  expect(html).not.toContain('<aside>');
});
