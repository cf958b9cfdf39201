import { foldCase } from '../../../../engine/index.js';
import { Locale } from '../../../../platform/http/fields.js';
import { getOrSet } from '../../conversion/lists.js';
import type { SitePlan } from '../../conversion/plan.js';
import type { Report } from '../../conversion/report.js';
import type { SourceText } from '../../reading/text-reader.js';
import { parseXml, select } from './xml.js';

export const RESOURCE_FILE =
  /^(.*?)App_(Global|Local)Resources\/(?:.*\/)?(.+?)(?:\.([a-z]{2,3}(?:-\w{2,8}){0,2}))?\.resx$/i;
const LONGEST_STRING = 600;
const LONGEST_TRANSLATION = 5_000;

export interface Resource {
  /** As the file of no language has it. */
  readonly text: string;
  /** Whether `t` can show it: it is short, and no HTML. */
  readonly isString: boolean;
  readonly isTranslated: boolean;
}

/** By locale, with "" for the file of no language. */
type Texts = Map<string, string>;

/** The texts in a site's .resx files. A set is a global class, or the markup file that local ones are for. */
export class Resources {
  readonly #sets = new Map<string, Map<string, Texts>>();

  constructor(files: readonly SourceText[], report: Report) {
    for (const file of files) {
      const [, folder = '', kind = '', name = '', tag] = RESOURCE_FILE.exec(file.path) ?? [];
      const locale = tag === undefined ? '' : Locale.safeParse(tag).data;
      if (locale === undefined) continue;
      const setKey = foldCase(kind.toLowerCase() === 'local' ? folder + name : name);
      const set = getOrSet(this.#sets, setKey, () => new Map());
      for (const data of select(parseXml(file, report).root, 'data')) {
        const type = data.attributes.get('type') ?? 'System.String';
        if (data.attributes.has('mimetype') || !type.startsWith('System.String')) continue;
        const texts = getOrSet(set, foldCase(data.attributes.get('name') ?? ''), () => new Map());
        texts.set(locale, select(data, 'value')[0]?.text ?? '');
      }
    }
  }

  find(set: string, key: string): Resource | undefined {
    const texts = this.#sets.get(foldCase(set))?.get(foldCase(key));
    return texts && toResource(texts);
  }

  /** What `meta:resourcekey` sets, by the property's name in lower case. */
  propertiesOf(set: string, resourceKey: string): [property: string, Resource][] {
    const prefix = `${foldCase(resourceKey)}.`;
    return [...(this.#sets.get(foldCase(set)) ?? [])].flatMap(([key, texts]) =>
      key.startsWith(prefix) ? [[key.slice(prefix.length), toResource(texts)]] : [],
    );
  }

  /** Strings go by their text, so of two resources with one text, the first gives the translation. */
  get translations(): SitePlan['strings'] {
    const found = new Map<string, SitePlan['strings'][number]>();
    for (const texts of [...this.#sets.values()].flatMap((set) => [...set.values()])) {
      const resource = toResource(texts);
      const source = resource.text.normalize('NFC');
      for (const [locale, text] of resource.isString ? texts : []) {
        const isUsable = locale !== '' && text !== '' && text.length <= LONGEST_TRANSLATION;
        if (isUsable) getOrSet(found, `${locale} ${source}`, () => ({ locale, source, text }));
      }
    }
    return [...found.values()];
  }
}

function toResource(texts: Texts): Resource {
  const text = texts.get('') ?? [...texts.values()][0] ?? '';
  const isString = text.trim() !== '' && text.length <= LONGEST_STRING && !/<[a-z/!]|&#?\w+;|\\/i.test(text);
  return { text, isString, isTranslated: texts.size > 1 };
}
