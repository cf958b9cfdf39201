import { STEPS } from '../basics/limits.js';
import { toList, toNumber } from '../basics/values.js';
import { readText, type TemplateHost, type ValueHelper } from '../evaluation/host.js';

const graphemes = new Intl.Segmenter();
const LONGEST_GRAPHEME = 32;
const STEPS_PER_SEGMENT = 6;

function joinText(values: readonly unknown[], separator: string, host: TemplateHost): string {
  let joined = '';
  for (const [index, value] of values.entries()) {
    joined += (index > 0 ? separator : '') + readText(value, host);
    host.context.budget.checkOutput(joined.length);
  }
  return joined;
}

/** Counts what a reader takes for one character, so that no accent or emoji is cut in half. */
function truncate(text: string, most: number, host: TemplateHost): string {
  if (text.length <= most) return text;
  // In plain Latin text, each code unit is a character.
  if (/^[ -~\u00a0-\u02ff]*$/.test(text.slice(0, most + 1))) return `${text.slice(0, most - 1).trimEnd()}…`;
  const window = text.slice(0, (most + 1) * LONGEST_GRAPHEME);
  let count = 0;
  let cut = 0;
  for (const { index } of graphemes.segment(window)) {
    // Each step of the segmenter copies its input.
    host.context.budget.step(STEPS_PER_SEGMENT + window.length * STEPS.copying);
    if (++count === most) cut = index;
    if (count > most) return `${text.slice(0, cut).trimEnd()}…`;
  }
  return text;
}

export const TEXT_HELPERS: Record<string, ValueHelper> = {
  concat: { usage: 'a b …', arity: [1, Infinity], call: (args, _, host) => joinText(args, '', host) },
  join: {
    usage: 'list ", "',
    arity: [1, 2],
    call: ([list, separator], _, host) => joinText(toList(list), readText(separator ?? ', ', host), host),
  },
  upper: {
    usage: 'text',
    arity: [1, 1],
    call: ([text], _, host) => readText(text, host).toLocaleUpperCase(host.scope.globals.page.locale),
  },
  lower: {
    usage: 'text',
    arity: [1, 1],
    call: ([text], _, host) => readText(text, host).toLocaleLowerCase(host.scope.globals.page.locale),
  },
  truncate: {
    usage: 'text length',
    arity: [2, 2],
    call: ([text, most], _, host) =>
      truncate(readText(text, host), Math.max(1, Math.trunc(toNumber(most, 'truncate'))), host),
  },
  startsWith: {
    usage: 'text start',
    arity: [2, 2],
    call: ([text, start], _, host) => readText(text, host).startsWith(readText(start, host)),
  },
};
