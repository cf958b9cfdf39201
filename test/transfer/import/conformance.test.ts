import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { useSite } from '../../support/app.js';
import { filesIn, send, treeOf } from './support.js';

const CASES = fileURLToPath(new URL('./conformance/', import.meta.url));
const NAMES = readdirSync(CASES).filter((name) => !name.includes('.'));
const context = useSite();

it('has all the cases', () => {
  expect(NAMES).toHaveLength(46);
});

it.each(NAMES)('behaves as Web Forms does in %s', async (name) => {
  const { 'expected.html': html, 'expected-error.txt': error, ...files } = filesIn(CASES + name);

  const { status, body } = await send(context.site, files, { strict: true });
  const visit = await context.site.visit('/Default.aspx');

  if (html !== undefined) {
    expect(body.problems.filter(({ severity }) => severity === 'error')).toEqual([]);
    expect(treeOf(visit.text)).toEqual(treeOf(String(html)));
    return;
  }
  const [code, mention] = String(error).split(/\r?\n/);
  expect([status, body.code, visit.status]).toEqual([422, code, 404]);
  expect(body.problems.filter(({ severity }) => severity === 'error')).toEqual([
    expect.objectContaining({
      code,
      line: expect.any(Number),
      message: expect.stringMatching(new RegExp(mention, 'i')),
    }),
  ]);
});
