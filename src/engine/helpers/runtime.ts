/** The functions that compiled templates call. Each pays the budget and gives its faults a place. */
import type { Position } from '../errors.js';
import { ESCAPERS } from '../escaping/escapers.js';
import type { PropertyValues } from '../properties.js';
import { isTruthy, itemsOf, readText } from './conversions.js';
import { type Frame, itemFrame } from './frame.js';
import { VALUE_HELPERS } from './index.js';

type Body = (subject?: undefined, options?: { data: Frame }) => string;

interface CallOptions {
  readonly data: Frame;
  readonly hash: PropertyValues;
  readonly loc: { readonly start: Position };
  readonly fn: Body;
  readonly inverse: Body;
}

type Implementation = (args: unknown[], options: CallOptions) => unknown;
type RuntimeHelper = (...args: unknown[]) => unknown;

function each([collection]: unknown[], { data, fn, inverse }: CallOptions): string {
  const { items, keys } = itemsOf(collection);
  if (items.length === 0) return inverse();
  const { budget } = data.host.context;
  let html = '';
  for (let index = 0; index < items.length; index++) {
    budget.step();
    html += fn(undefined, {
      data: itemFrame(data, items[index], keys?.[index] ?? index, index, items.length),
    });
    budget.checkOutput(html.length);
  }
  return html;
}

const IMPLEMENTATIONS: [string, Implementation][] = [
  ['each', each],
  ['if', ([value], { fn, inverse }) => (isTruthy(value) ? fn : inverse)()],
  ['unless', ([value], { fn, inverse }) => (isTruthy(value) ? inverse : fn)()],
  [
    'with',
    ([value], { data, fn, inverse }) =>
      isTruthy(value) ? fn(undefined, { data: itemFrame(data, value) }) : inverse(),
  ],
  ['slot', ([index], { data }) => data.host.renderSlot(index as number)],
  ...Object.entries(ESCAPERS).map(([name, escape]): [string, Implementation] => [
    `escape:${name}`,
    ([value], { data: { host } }) => readText(escape(readText(value, host)), host),
  ]),
  ...[...VALUE_HELPERS].map(([name, helper]): [string, Implementation] => [
    name,
    (args, { data, hash }) => helper.call(args, hash, data.host),
  ]),
];

function guarded(implementation: Implementation): RuntimeHelper {
  return (...args) => {
    const options = args.pop() as CallOptions;
    const { host } = options.data;
    const { budget } = host.context;
    try {
      budget.enter();
      budget.step(args.length);
      return implementation(args, options);
    } catch (error) {
      throw host.source.locate(error, options.loc.start);
    } finally {
      budget.leave();
    }
  };
}

const RUNTIME_HELPERS = new Map(
  IMPLEMENTATIONS.map(([name, implementation]) => [name, guarded(implementation)]),
);

export function runtimeHelper(name: string): RuntimeHelper {
  const helper = RUNTIME_HELPERS.get(name);
  if (helper === undefined)
    throw new Error(`The helper "${name}" passed the allow-list but has no implementation.`);
  return helper;
}

/** Calls a value helper as a compiled template would. */
export function callHelper(
  name: string,
  args: unknown[],
  hash: PropertyValues,
  data: Frame,
  at: Position,
): unknown {
  return runtimeHelper(name)(...args, { data, hash, loc: { start: at } });
}
