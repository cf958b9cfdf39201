import { readFileSync } from 'node:fs';
import { VALUE_HELPERS } from '../../src/engine/site/vocabulary.js';
import { show } from './support.js';

const manual = readFileSync(new URL('../../docs/designers/templates.md', import.meta.url), 'utf8');
const examples = Array.from(
  manual.matchAll(/\| `([^`]*\{\{[^`]*)` +\| `([^`]*)` +\|$/gm),
  ([, source, html]) => [source, html],
);

it.each(examples)('%s gives %s', (source, html) => {
  expect(show(source, {}, { requestPath: '/news/crane' })).toBe(html);
});

it('mentions every helper', () => {
  expect([...VALUE_HELPERS.keys()].filter((name) => !new RegExp(`[\`(]${name}\\b`).test(manual))).toEqual([]);
});
