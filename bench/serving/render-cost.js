// How the time of a render grows, in the engine alone.
import assert from 'node:assert/strict';
import { BlocksTemplate } from '../../dist/core/blocks/blocks.js';
import { compileLayout, listPlaceholders, renderPage } from '../../dist/engine/index.js';
import { median, rounded, verdict } from '../support.js';

const ROUNDS = 41;
const ROUND_MS = 30;
/** What the cost of one more may rise by, from the smaller sizes to the largest, and still count as linear. */
const TOLERANCE = 1.5;

export function benchRenderCost() {
  report('placeholders', [10, 100, 300, 1_000], (count) => rendererOf(1, count));
  report('layouts deep', [1, 8, 16, 32], (depth) => rendererOf(depth, 12));
}

function report(unit, sizes, make) {
  const renderers = sizes.map(make);
  const rounds = Array.from({ length: ROUNDS }, () => renderers.map(microsecondsOf));
  const times = sizes.map((_, index) => median(rounds.map((round) => round[index])));
  const slopes = sizes.map((size, index) => (times[index] - times[index - 1]) / (size - sizes[index - 1]));
  console.log(`\nA render by its ${unit}.`);
  console.table(
    sizes.map((size, index) => ({
      [unit]: size,
      µs: rounded(times[index], 1),
      'µs for each more': index ? rounded(slopes[index]) : '',
    })),
  );
  const growth = slopes.at(-1) / slopes[1];
  verdict(`Linear in ${unit}`, `the last cost ${rounded(growth)} times the first`, growth < TOLERANCE);
}

function microsecondsOf(render) {
  const start = performance.now();
  let count = 0;
  for (; performance.now() - start < ROUND_MS; count++) render();
  return ((performance.now() - start) * 1000) / count;
}

function rendererOf(depth, count) {
  const layouts = new Map();
  for (let level = 0; level < depth; level++) {
    const isLast = level === depth - 1;
    const inside = isLast
      ? '{{#placeholders}}<section>{{placeholder}}</section>{{/placeholders}}'
      : '<div>{{page.title}}{{placeholder "main"}}</div>';
    const [name, parent, placeholderCount] = [
      `level-${level}`,
      level === 0 ? null : `level-${level - 1}`,
      isLast ? count : 0,
    ];
    const compiled = compileLayout(
      name,
      parent === null ? inside : `{{#content "main"}}${inside}{{/content}}`,
      parent !== null,
    );
    const placeholders = listPlaceholders(compiled.declarations, placeholderCount, compiled.source);
    layouts.set(name, { name, parent, placeholders, placeholderCount, compiled: () => compiled });
  }
  const leaf = [...layouts.values()].at(-1);
  const contents = leaf.placeholders.map(({ name }) => ({
    placeholder: name,
    template: new BlocksTemplate([{ type: 'html', html: '<p>Text</p>' }], name),
  }));
  const render = () =>
    renderPage(
      { data: { path: '/', title: 'Title' }, layout: leaf.name, contents },
      { site: {}, library: { layout: (name) => layouts.get(name) } },
    ).html;
  assert.deepEqual([render().match(/<p>/g).length, render().split('<div>').length], [count, depth]);
  return render;
}
