/** Follows the URLs in a converted site, to learn which files its pages name and which are missing. */
import { posix } from 'node:path';
import { blocksIn, typeOf } from '../../../core/blocks/blocks.js';
import { EMBEDDED, servingOf } from '../../../core/site/file-kinds.js';
import { pathKeyOf } from '../../../core/site/paths.js';
import { referencesIn, resolveReference } from '../../../core/site/url-finder.js';
import { foldCase } from '../../../engine/index.js';
import { paced } from '../../../platform/threads/turns.js';
import { addressOf, folderOf, type SourceFile } from '../reading/source-folder.js';
import { IMPORT_LIMITS } from './limits.js';
import type { Conversion, PlannedLayout, PlannedPage, PlannedTemplate, SitePlan } from './plan.js';
import { excerpt, lineFinder } from './report.js';

/** In an attribute or a string, and not in prose. */
const DATA_NAME = /(?<=["'`/=])[\w.-]{1,100}\.(?:(?:geo)?json|xml|xslt?|csv|map)\b/gi;

export interface NamedFiles {
  /** Each file that a page names, itself or through a stylesheet, and whether a public page does. */
  readonly files: ReadonlyMap<SourceFile, boolean>;
  /** The case-folded names of data files, as public pages and their scripts have them, without folders. */
  readonly mentioned: ReadonlySet<string>;
  readonly stylesheets: ReadonlyMap<SourceFile, string>;
  /** The keys of all the addresses that are linked. */
  readonly addresses: ReadonlySet<string>;
}

interface ConvertedText {
  readonly file: string;
  readonly text: string;
  /** A page in each folder that shows it, as what its relative URLs start from, and whether one there is public. */
  readonly shownAt: Map<string, { path: string; isPublic: boolean }>;
}

export async function findNamedFiles(conversion: Conversion, plan: SitePlan): Promise<NamedFiles> {
  const { folder, reader, basePath } = conversion;
  const named = {
    files: new Map<SourceFile, boolean>(),
    mentioned: new Set<string>(),
    stylesheets: new Map<SourceFile, string>(),
    addresses: new Set<string>(),
  };
  const mention = (text: string): void => {
    for (const [name] of text.matchAll(DATA_NAME)) named.mentioned.add(foldCase(name));
  };

  /** Says whether anything is at the address. */
  const follow = async (url: string, from: string, isPublic: boolean): Promise<boolean> => {
    const target = resolveReference(url, from, url.startsWith(`${basePath}/`) ? basePath : '');
    if (target === undefined) return true;
    named.addresses.add(target.key);
    const file = folder.get(decodeURIComponent(target.path.slice(1)));
    if (file === undefined) return !/\.\w+$/.test(target.key);
    const known = named.files.get(file);
    if (known === true || known === isPublic || servingOf(file.path) === 'never') return true;
    named.files.set(file, isPublic);
    if (!/\.(?:css|m?js)$/i.test(file.path) || file.size > IMPORT_LIMITS.textBytes) return true;
    const text = named.stylesheets.get(file) ?? (await reader.read(file));
    if (text === undefined) return true;
    if (isPublic) mention(text);
    if (!/\.css$/i.test(file.path)) return true;
    named.stylesheets.set(file, text);
    for (const inner of referencesIn(text)) await follow(inner, addressOf(file.path), isPublic);
    return true;
  };

  for await (const { file, text, shownAt } of paced(convertedTextsOf(plan))) {
    const places = [...shownAt.values()];
    if (places.some(({ isPublic }) => isPublic)) mention(text);
    for (const url of referencesIn(text).filter((one) => !one.includes('{{'))) {
      let isThere = places.length === 0;
      for (const { path, isPublic } of places) isThere = (await follow(url, path, isPublic)) || isThere;
      if (!isThere) reportMissing(conversion, file, plan.texts.get(file) ?? '', url);
    }
  }
  for (const path of [...plan.themes.values()].flat()) await follow(addressOf(path), '/', true);
  return named;
}

/** The converted text of each layout, component and page, with where it is shown. */
export function convertedTextsOf({ layouts, components, pages }: SitePlan): ConvertedText[] {
  const holderOf = (file: string, source: string): ConvertedText => {
    const text = source
      .replace(/\{\{!--[^]*?(?:--\}\}|$)/g, '')
      .replace(/\{\{(?:url|clientUrl) "([^"]*)"\}\}/g, '$1');
    return { file, text, shownAt: new Map() };
  };
  const byName = <Item extends PlannedTemplate>(items: readonly Item[]): Map<string, Item & ConvertedText> =>
    new Map(items.map((item) => [item.name, { ...item, ...holderOf(item.file, item.source) }]));
  const [ofLayouts, ofComponents] = [byName(layouts), byName(components)];

  const show = (holder: (ConvertedText & Partial<PlannedLayout>) | undefined, page: PlannedPage): void => {
    const [key, isPublic] = [folderOf(pathKeyOf(page.path)), page.heldBack !== 'private'];
    const known = holder?.shownAt.get(key)?.isPublic;
    if (holder === undefined || known === true || known === isPublic) return;
    holder.shownAt.set(key, { path: page.path, isPublic });
    show(ofLayouts.get(holder.parent ?? ''), page);
    for (const [, name = ''] of holder.text.matchAll(/\{\{component "([^"]*)"/g))
      show(ofComponents.get(name), page);
  };
  const ofPages = pages.map((page) => {
    const sources = blocksIn(page.contents.map(([, blocks]) => ({ blocks }))).map(
      (block) => typeOf(block).html?.(block) ?? typeOf(block).source?.(block) ?? '',
    );
    const holder = holderOf(page.file, sources.join(''));
    show({ ...holder, parent: page.layout }, page);
    return holder;
  });
  return [...ofLayouts.values(), ...ofComponents.values(), ...ofPages];
}

function reportMissing({ report }: Conversion, file: string, text: string, url: string): void {
  const path = url.split(/[?#]/, 1).join('');
  const at = text.indexOf(posix.basename(path).split('%', 1).join(''));
  const place = { file, line: at < 0 ? null : lineFinder(text)(at) };
  if (EMBEDDED.test(path))
    report.warn(
      'missing-file',
      place,
      `"${excerpt(path)}" is not among the files. Add it under Files, or take the reference out.`,
    );
  else
    report.inform(
      'dead-link',
      place,
      `"${excerpt(path)}" is not among the files. Correct the link, or add a redirect.`,
    );
}
