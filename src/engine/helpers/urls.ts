import { invalidArgument, resolveClientUrl, resolveUrl } from '../basics/errors.js';
import { encodeUrl, encodeUrlPart, filterUrl } from '../basics/escapers.js';
import { foldCase } from '../basics/names.js';
import type { PropertyValues } from '../basics/properties.js';
import { isMissing } from '../basics/values.js';
import { readText, type TemplateHost, type ValueHelper } from '../evaluation/host.js';

const STEPS_PER_URL = 12;

function buildUrl(
  [base, ...segments]: readonly unknown[],
  query: PropertyValues,
  host: TemplateHost,
): string {
  const encode = (value: unknown): string => encodeUrlPart(readText(value, host));
  host.context.budget.step(STEPS_PER_URL);
  const [, start = '', search = '', fragment = ''] =
    /^([^?#]*)(?:\?([^#]*))?(.*)$/s.exec(resolveUrl(readText(base, host), host.context)) ?? [];
  const added = segments.map(encode).filter((segment) => segment !== '');
  const path = added.length === 0 ? start : [start.replace(/\/$/, ''), ...added].join('/');
  const pairs = Object.entries(query)
    .filter(([, value]) => !isMissing(value))
    .map(([name, value]) => `${encode(name)}=${encode(value)}`);
  const fullSearch = (search === '' ? pairs : [search, ...pairs]).join('&');
  return filterUrl(path + (fullSearch === '' ? '' : `?${fullSearch}`) + fragment);
}

/** A path, with a closing slash, in the form in which two are compared. */
function comparable(url: unknown, host: TemplateHost): string {
  host.context.budget.step(STEPS_PER_URL);
  const path = encodeUrl(readText(url, host).replace(/^~\//, '/').split(/[?#]/, 1)[0] ?? '');
  if (!path.startsWith('/')) return '';
  try {
    return foldCase(decodeURIComponent(path)).replace(/\/?$/, '/');
  } catch {
    return '';
  }
}

export const URL_HELPERS: Record<string, ValueHelper> = {
  url: { usage: '"/path" segment … name=value …', arity: [1, Infinity], options: 'any', call: buildUrl },
  clientUrl: {
    usage: '"~/path"',
    arity: [1, 1],
    call([url], _, host) {
      host.context.budget.step(STEPS_PER_URL);
      return filterUrl(resolveClientUrl(readText(url, host), host.context));
    },
  },
  asset: {
    usage: '"name.css"',
    arity: [1, 1],
    checkWritten([name]) {
      if (typeof name === 'string') return;
      throw invalidArgument(
        'The name of an asset must be written out, as in {{asset "site.css"}}. Choose between names with {{#if}}.',
      );
    },
    call: ([name], _, host) => host.context.assetUrl(name as string),
  },
  urlEncode: { usage: 'text', arity: [1, 1], call: ([text], _, host) => encodeUrlPart(readText(text, host)) },
  isCurrent: {
    usage: '"/path"',
    arity: [1, 1],
    call: ([url], _, host) => comparable(url, host) === comparable(host.scope.globals.page.path, host),
  },
  isWithin: {
    usage: '"/path"',
    arity: [1, 1],
    call([url], _, host) {
      const [section, current] = [comparable(url, host), comparable(host.scope.globals.page.path, host)];
      // Every page lies under the home page, and no menu wants its link marked for that.
      return section.length > 1 ? current.startsWith(section) : current === section;
    },
  },
};
