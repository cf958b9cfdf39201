/** Finds what a source names in writing. A name that it computes cannot be known before a render. */
import { foldCase } from '../basics/names.js';
import { tokensOf } from '../templates/handlebars.js';

/** The name of a setting or a field, where a source takes them all as one value and so may read any. */
export const ANY_NAME = '*';

export interface Mention {
  readonly type: 'component' | 'asset' | 'form' | 'menu' | 'setting' | 'field' | 'url';
  readonly key: string;
}

const NAMING_HELPERS = ['component', 'asset', 'form', 'menu'] as const;
/** These take a path without the site's base path. */
const PATH_HELPERS = ['url', 'pageAt', 'listing'];
const HOLDERS = new Map<string, Mention['type']>([
  ['settings', 'setting'],
  ['fields', 'field'],
]);

/** The source must parse. */
export function mentionsIn(source: string): Mention[] {
  const tokens = tokensOf(source);
  const nameAt = (index: number): string => tokens[index]?.text.replace(/^\[(.*)\]$/, '$1') ?? '';
  return tokens.flatMap(({ type, text }, index) => {
    if (type !== 'ID' && type !== 'STRING') return [];
    const mentions: Mention[] = [];
    const holder = HOLDERS.get(nameAt(index));
    if (holder !== undefined)
      mentions.push({ type: holder, key: tokens[index + 1]?.type === 'SEP' ? nameAt(index + 2) : ANY_NAME });
    if (type === 'ID') return mentions;

    const helper = tokens[index - 2]?.type.startsWith('OPEN') === true ? nameAt(index - 1) : '';
    const named = NAMING_HELPERS.find((one) => one === helper);
    if (named !== undefined) mentions.push({ type: named, key: foldCase(text) });
    else if (/^~?\//.test(text))
      mentions.push({ type: 'url', key: PATH_HELPERS.includes(helper) ? text.replace(/^\//, '~/') : text });
    return mentions;
  });
}
