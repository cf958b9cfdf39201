import { posix } from 'node:path';
import { blocksIn, typeOf } from '../../../core/blocks/blocks.js';
import { EMBEDDED, findServerSource, isSitesOwn, servingOf } from '../../../core/site/file-kinds.js';
import { pathKeyOf } from '../../../core/site/paths.js';
import { referencesIn, resolveReference } from '../../../core/site/url-finder.js';
import { foldCase } from '../../../engine/index.js';
import { paced } from '../../../platform/threads/turns.js';
import { addressOf, folderOf, type SourceFile } from '../reading/source-folder.js';
import { IMPORT_LIMITS } from './limits.js';
import type { Conversion, PlannedLayout, PlannedPage, PlannedTemplate, SitePlan } from './plan.js';
import { excerpt, lineFinder } from './report.js';

const LARGEST_ASSET_BYTES = 2_000_000;
/** Visitors could call these, and now cannot. */
const ENDPOINTS = /\.(?:ashx|asmx|svc|asp|php|cshtml|vbhtml)$/i;

export interface PlannedFile {
  readonly file: SourceFile;
  readonly isPrivate: boolean;
  /** Why it is private. */
  readonly reason?: string | undefined;
  /** For a stylesheet that designers can edit. */
  readonly asset?: PlannedTemplate;
}

/** The files to serve at the paths that they had. */
export async function planFiles(
  conversion: Conversion,
  plan: SitePlan,
  named: NamedFiles,
): Promise<PlannedFile[]> {
  const planned: PlannedFile[] = [];
  const ofMembers = await findMembersFiles(conversion, plan);
  let assets = 0;
  for (const file of conversion.folder.files) {
    const { path } = file;
    if (plan.texts.has(path) || !(await isServed(conversion, file, named))) continue;
    // What a public page shows is public, as it was on IIS 6, which guarded pages only.
    const isDenied = !(named.files.get(file) === true && EMBEDDED.test(path)) && plan.isPrivate(path);
    const user = ofMembers.get(file);
    const use = user && `Only what visitors had to sign in for uses it, such as in ${user}.`;
    const reason = isDenied ? 'Visitors had to sign in for it.' : use;
    const isPrivate = reason !== undefined;
    const source = named.stylesheets.get(file)?.replace(/^@charset\s*["'][^"']*["'];/i, '@charset "UTF-8";');
    const isEditable = source !== undefined && !isPrivate && Buffer.byteLength(source) <= LARGEST_ASSET_BYTES;
    if (isEditable && assets++ < IMPORT_LIMITS.editableStylesheets) {
      const key = foldCase(path);
      const asset = { key, file: path, name: conversion.nameFor('asset', key, path), source };
      planned.push({ file, isPrivate, asset });
    } else planned.push({ file, isPrivate, reason });
  }
  return planned;
}

async function isServed(
  { report, reader }: Conversion,
  file: SourceFile,
  named: NamedFiles,
): Promise<boolean> {
  const { path } = file;
  const serving = servingOf(path);
  const isNamed = named.files.has(file) || named.mentioned.has(foldCase(posix.basename(path)));
  if (ENDPOINTS.test(path) && isSitesOwn(file)) {
    const message = 'This is a program, and is not imported. If something calls it, write a route for it.';
    report.warn('server-code', { file: path }, message);
  }
  if (serving === 'if-named' && !isNamed && isSitesOwn(file) && !/\.(?:map|less)$/i.test(path)) {
    const message = 'No page names it, and it may be private data. To serve it, add it under Files.';
    report.inform('left-out', { file: path }, message);
  }
  if (serving === 'never' || (serving === 'if-named' && !isNamed)) return false;
  if (!HTML.test(path) || file.size > IMPORT_LIMITS.textBytes) return true;

  const text = await reader.read(file);
  const at = findServerSource(text ?? '');
  if (at >= 0) {
    const message =
      'It holds server code, so it is not served. Take the code out, or give the file the ending .aspx.';
    report.warn('server-code', { file: path, line: lineFinder(text ?? '')(at) }, message);
  }
  return text !== undefined && at < 0;
}

/** A script or a code-behind has its URLs in strings. */
const QUOTED_PATH = /(?<=["'])[^"'<>\n]{1,300}\.\w{2,5}(?=["'?#])/g;
const NAMES_OTHERS = /\.(?:css|m?js|x?html?)$/i;
const HTML = /\.x?html?$/i;

/** The files that some texts use, themselves or through stylesheets, scripts and plain pages. */
class Uses {
  /** Each file, with the text that first led to it. */
  readonly users = new Map<SourceFile, string>();

  constructor(
    private readonly conversion: Conversion,
    private readonly plan: SitePlan,
  ) {}

  async take(file: SourceFile | undefined, page: string, user: string): Promise<void> {
    if (file === undefined || this.users.has(file) || this.plan.texts.has(file.path)) return;
    this.users.set(file, user);
    if (!NAMES_OTHERS.test(file.path)) return;
    // A script's URLs start from the page that runs it.
    const from = /js$/i.test(file.path) ? page : addressOf(file.path);
    await this.follow((await this.conversion.reader.read(file)) ?? '', [from], user);
  }

  async follow(text: string, pages: readonly string[], user: string): Promise<void> {
    const quoted = Array.from(text.matchAll(QUOTED_PATH), ([path]) => path.replace(/\\+/g, '/'));
    for (const url of new Set([...referencesIn(text), ...quoted]))
      for (const page of pages) await this.take(targetOf(this.conversion, url, page)?.file, page, user);
  }

  async followThemes(ofPrivatePages: boolean): Promise<void> {
    const pages = this.plan.pages.filter(({ heldBack }) => (heldBack === 'private') === ofPrivatePages);
    for (const theme of new Set(pages.map(({ options }) => options.theme ?? '')))
      for (const path of this.plan.themes.get(theme) ?? [])
        await this.take(this.conversion.folder.get(path), '/', `the theme ${theme}`);
  }
}

/** The files that only private pages use, or only markup that was hidden from visitors, each with one such user. */
async function findMembersFiles(conversion: Conversion, plan: SitePlan): Promise<Uses['users']> {
  const quiet = { ...conversion, reader: conversion.reader.aside() };
  const [ofMembers, ofEveryone] = [new Uses(quiet, plan), new Uses(quiet, plan)];
  const holders = convertedTextsOf(plan).filter(({ shownAt }) => shownAt.size > 0);
  for await (const { file, text, shownAt } of paced(holders)) {
    const { whole = '', forMembers = '' } = plan.originalsOf?.(file) ?? {};
    const pages = [...Array.from(shownAt.values(), ({ path }) => path), addressOf(file)];
    await ofMembers.follow(publicPaths(shownAt).length > 0 ? forMembers : `${text}\n${whole}`, pages, file);
  }
  await ofMembers.followThemes(true);
  if (ofMembers.users.size === 0) return ofMembers.users;

  for await (const { file, text, shownAt } of paced(holders))
    await ofEveryone.follow(text, publicPaths(shownAt), file);
  await ofEveryone.followThemes(false);
  for (const file of conversion.folder.matching(HTML)) {
    const isHome = plan.defaultDocuments.includes(foldCase(file.path));
    if ((isHome || !ofMembers.users.has(file)) && !plan.isPrivate(file.path))
      await ofEveryone.take(file, '/', file.path);
  }
  return new Map([...ofMembers.users].filter(([file]) => !ofEveryone.users.has(file)));
}

function publicPaths(shownAt: ConvertedText['shownAt']): string[] {
  return [...shownAt.values()].flatMap(({ path, isPublic }) => (isPublic ? path : []));
}

/** Where a URL leads from a page. Undefined if that is off the site. */
function targetOf({ folder, basePath }: Conversion, url: string, from: string): Target | undefined {
  const target = resolveReference(url, from, url.startsWith(`${basePath}/`) ? basePath : '');
  return target && { key: target.key, file: folder.get(decodeURIComponent(target.path.slice(1))) };
}

type Target = Readonly<{ key: string; file: SourceFile | undefined }>;

/** In an attribute or a string, and not in prose. */
const DATA_NAME = /(?<=["'`/=])[\w.-]{1,100}\.(?:(?:geo)?json|xml|xslt?|csv|map)\b/gi;

interface NamedFiles {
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

/** Follows the URLs in a converted site, to learn which files its pages name and which are missing. */
export async function findNamedFiles(conversion: Conversion, plan: SitePlan): Promise<NamedFiles> {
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
    const { key, file } = targetOf(conversion, url, from) ?? {};
    if (key === undefined) return true;
    named.addresses.add(key);
    if (file === undefined) return !/\.\w+$/.test(key);
    const known = named.files.get(file);
    if (known === true || known === isPublic || servingOf(file.path) === 'never') return true;
    named.files.set(file, isPublic);
    if (!/\.(?:css|m?js)$/i.test(file.path) || file.size > IMPORT_LIMITS.textBytes) return true;
    const text = named.stylesheets.get(file) ?? (await conversion.reader.read(file));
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
function convertedTextsOf({ layouts, components, pages }: SitePlan): ConvertedText[] {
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
  const missing = `"${excerpt(path)}" is not among the files.`;
  if (EMBEDDED.test(path))
    report.warn('missing-file', place, `${missing} Add it under Files, or take the reference out.`);
  else report.inform('dead-link', place, `${missing} Correct the link, or add a redirect.`);
}
