/** The functions that compiled templates call. Each pays the budget and gives its faults a place. */
import type { Position } from '../errors.js';
import { ESCAPERS } from '../escaping/escapers.js';
import type { PropertyValues } from '../properties.js';
import { isTruthy, readText } from './conversions.js';
import { type Frame, loopFrame } from './frame.js';
import { VALUE_HELPERS } from './index.js';

type Body = (subject: unknown, options?: { data?: Frame; blockParams?: unknown[] }) => string;

interface CallOptions {
  readonly data: Frame;
  readonly hash: PropertyValues;
  readonly loc: { readonly start: Position };
  readonly fn: Body;
  readonly inverse: Body;
}

type Implementation = (args: unknown[], options: CallOptions, subject: unknown) => unknown;
type RuntimeHelper = (this: unknown, ...args: unknown[]) => unknown;

function each([collection]: unknown[], { data, fn, inverse }: CallOptions, subject: unknown): string {
  if (typeof collection !== 'object' || collection === null) return inverse(subject);
  const keys = Array.isArray(collection) ? undefined : Object.keys(collection);
  const items: readonly unknown[] =
    keys === undefined ? (collection as unknown[]) : Object.values(collection);
  if (items.length === 0) return inverse(subject);
  const { budget } = data.host.context;
  let html = '';
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    const key = keys?.[index] ?? index;
    const frame = loopFrame(data, key, index, items.length);
    budget.step();
    html += fn(item, { data: frame, blockParams: [item, key] });
    budget.checkOutput(html.length);
  }
  return html;
}

const IMPLEMENTATIONS: [string, Implementation][] = [
  ['each', each],
  ['if', ([value], { fn, inverse }, subject) => (isTruthy(value) ? fn : inverse)(subject)],
  ['unless', ([value], { fn, inverse }, subject) => (isTruthy(value) ? inverse : fn)(subject)],
  [
    'with',
    ([value], { fn, inverse }, subject) =>
      isTruthy(value) ? fn(value, { blockParams: [value] }) : inverse(subject),
  ],
  ['slot', ([index], { data, hash }) => data.host.renderSlot(index as number, hash)],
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
  return function (...args) {
    const options = args.pop() as CallOptions;
    const { host } = options.data;
    const { budget } = host.context;
    try {
      budget.enter();
      budget.step(args.length);
      const result = implementation(args, options, this);
      budget.leave();
      return result;
    } catch (error) {
      throw host.source.locate(error, options.loc.start);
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
