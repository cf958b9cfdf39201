/** Converts a folder of plain HTML pages. What they share becomes layouts, and what differs their content. */
import { findServerSource, isSitesOwn } from '../../../core/site/file-kinds.js';
import { encodeUrl, foldCase } from '../../../engine/index.js';
import { problemOf } from '../../../platform/http/problem.js';
import { JobThread } from '../../../platform/threads/job-thread.js';
import { paced } from '../../../platform/threads/turns.js';
import { toBlocks } from '../conversion/blocks.js';
import { commonest, isSome } from '../conversion/lists.js';
import type { Conversion, PlannedLayout, PlannedPage, SitePlan } from '../conversion/plan.js';
import { type Privacy, reasonFor, reportPrivatePage } from '../conversion/report.js';
import { quoted, TemplateWriter } from '../conversion/template-writer.js';
import { asTitle, titleFromHeading, titleFromName } from '../conversion/titles.js';
import { TrialLibrary } from '../conversion/trial-library.js';
import { addressOf } from '../reading/source-folder.js';
import { Configuration } from '../web-forms/index.js';
import type { FittedPage, FoundLayout, HtmlPage, LayoutPart } from './spans.js';

export const HTML_ENDING = /\.html?$/i;

const DECLARED_CHARSET = /(<meta\b[^<>]{0,300}?charset\s*=\s*["']?)(?!utf-8)[\w-]+/i;

export async function convertHtmlSite(conversion: Conversion): Promise<SitePlan> {
  const { folder, reader } = conversion;
  const configuration = await Configuration.read(conversion);
  const files = folder.matching(HTML_ENDING).filter(isSitesOwn);
  const texts = await reader.readAll(files, conversion.progress);
  const documents = texts.filter(
    ({ path, text }) => findServerSource(text) < 0 && conversion.pathFor(path) !== undefined,
  );
  // Pages are sent as UTF-8, whatever their files were.
  const foundLayouts = await layoutsOf(
    documents.map(({ path, text }) => ({ path, html: text.replace(DECLARED_CHARSET, '$1utf-8') })),
  );

  const trials = new TrialLibrary(conversion.site);
  const [layouts, pages]: [PlannedLayout[], PlannedPage[]] = [[], []];
  const passes = (item: PlannedLayout | PlannedPage): boolean => {
    const problem = problemOf(() => {
      if ('source' in item) trials.addLayout(item);
      else trials.tryPage(item);
    });
    if (problem !== undefined)
      conversion.report.warn(
        problem.code,
        { file: item.file },
        `It is served as a plain file, and cannot be edited, since as a page it was refused. ${problem.message}`,
      );
    return problem === undefined;
  };
  for (const foundLayout of foundLayouts) {
    const layout = layoutOf(conversion, foundLayout);
    if (!passes(layout)) continue;
    layouts.push(layout);
    for await (const source of paced(foundLayout.pages)) {
      conversion.progress('converting', pages.length, documents.length);
      const privacy = configuration.privacyOf(source.path);
      if (privacy !== undefined) reportPrivatePage(conversion.report, source.path, privacy);
      const page = pageOf(conversion, layout, source, privacy);
      if (passes(page)) pages.push(page);
    }
  }
  const converted = new Set(pages.map(({ file }) => file));
  return {
    kind: 'html',
    layouts,
    pages,
    ...{ components: [], menus: [], strings: [], themes: new Map() },
    defaultDocuments: ['index.html', 'index.htm', 'default.html', 'default.htm'],
    hasShortAddresses: false,
    texts: new Map(documents.flatMap(({ path, text }) => (converted.has(path) ? [[path, text]] : []))),
    isPrivate: (path) => configuration.privacyOf(path) !== undefined,
  };
}

/** Fragments, which are in none, stay plain files. */
async function layoutsOf(pages: readonly HtmlPage[]): Promise<FoundLayout[]> {
  const thread = new JobThread<readonly HtmlPage[], FoundLayout[]>(
    'transfer/import/html-site/find-layouts.worker.js',
  );
  // Imports are rare, and its heap is large.
  return thread.run(pages).finally(() => thread.stop(new Error('The thread has done its job.')));
}

function layoutOf(conversion: Conversion, { name, parts, pages }: FoundLayout): PlannedLayout {
  const key = `shell ${foldCase(name)}`;
  const fieldNames = new Set(pages.flatMap(({ fields }) => Object.keys(fields)));
  return {
    key,
    file: pages[0]?.path ?? '',
    name: conversion.nameFor('layout', key, name),
    source: write(parts).toString(),
    parent: null,
    fields: Array.from(fieldNames, (field) => {
      const values = pages.map(({ fields }) => fields[field] ?? '');
      return { name: field, type: 'text', default: isSome(values) ? commonest(values, String)[0] : '' };
    }),
    isProposed: true,
  };
}

function write(parts: readonly LayoutPart[]): TemplateWriter {
  const out = new TemplateWriter();
  for (const part of parts) {
    switch (part.type) {
      case 'html':
        out.html(part.html);
        break;
      case 'title':
      case 'description':
        out.value(`page.${part.type}`);
        break;
      case 'field':
        out.value(`page.fields.${part.name}`);
        break;
      case 'url':
        out.value(`url ${quoted(`~${encodeUrl(addressOf(part.path))}`)}`);
        out.html(part.suffix);
        break;
      case 'current':
        out.block(`if (${part.within ? 'isWithin' : 'isCurrent'} ${quoted(addressOf(part.path))})`, () => {
          out.html(part.html);
        });
        break;
      case 'placeholder':
        if (part.fallback.length === 0) out.value(`placeholder ${quoted(part.name)}`);
        else out.around(`placeholder ${quoted(part.name)}`, write(part.fallback));
    }
  }
  out.finish();
  return out;
}

function pageOf(
  conversion: Conversion,
  layout: PlannedLayout,
  { path, title, description, fields, contents }: FittedPage,
  privacy: Privacy | undefined,
): PlannedPage {
  return {
    key: foldCase(path),
    file: path,
    path: conversion.pathFor(path) ?? '',
    title: asTitle(title) ?? titleFromHeading(Object.values(contents).join('')) ?? titleFromName(path),
    description: description.slice(0, 2_000).toWellFormed(),
    locale: conversion.site.defaultLocale,
    layout: layout.name,
    options: {},
    heldBack: privacy && 'private',
    reason: privacy && reasonFor(privacy),
    fields,
    contents: Object.entries(contents).map(([placeholder, html]) => [
      placeholder,
      toBlocks(write([{ type: 'html', html }]).parts),
    ]),
  };
}
