import { Inject, Injectable } from '@nestjs/common';
import { type Block, mapBlocks, typeOf } from '../../core/blocks/blocks.js';
import type { PageRevision } from '../../core/items/revisions.js';
import { definePage } from '../../core/pages/page-definition.js';
import { normalisePath, pathKeyOf } from '../../core/site/paths.js';
import { compilePageAhead } from '../../core/templates/compile-ahead.js';
import { NewVisitor } from '../../delivery/guards/new-visitor.js';
import { Output } from '../../delivery/guards/shown-content.js';
import { PublishedPages } from '../../delivery/memory/published-pages.js';
import type { PublishedSite } from '../../delivery/memory/published-sites.js';
import { PublishedView } from '../../delivery/memory/published-view.js';
import { RecordReading, RecordStore } from '../../delivery/memory/record-store.js';
import {
  bestTranslation,
  fallbackChain,
  highlight,
  isOpen,
  languageOf,
  LIMITS,
  MEDIA,
  type RenderedPage,
  SEARCH,
  type SearchKey,
  tidySearchQuery,
  TRANSLATIONS,
} from '../../engine/index.js';
import { notFound, Problem } from '../../platform/http/problem.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';
import { describeFile } from '../media/media.views.js';
import { linkedPageIds, settleLinks } from '../pages/page-links.js';
import { parsePath } from '../pages/page-paths.js';
import type { PublicPage, PublicPageQuery, PublicSearchQuery, SearchResults } from './headless.schemas.js';

const MOST_TRIES = 3;
const ID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/gi;

/** What any visitor can see, as data. It reads what delivery has in memory, and no drafts. */
@Injectable()
export class PublicReader {
  constructor(
    private readonly view: PublishedView,
    private readonly pages: PublishedPages,
    private readonly records: RecordStore,
    private readonly newVisitor: NewVisitor,
    @Inject(SERVER_OPTIONS) private readonly options: ServerOptions,
  ) {}

  async page(host: string | undefined, query: PublicPageQuery, tries = 1): Promise<PublicPage> {
    const { number } = this.view;
    const site = this.#site(host, query.site);
    const reading = new RecordReading(this.records, site.id);
    const revision = await this.#find(site, query, reading);
    await compilePageAhead(site.library, revision);
    const definition = definePage(revision, site.library);
    // Its layouts must be those of the same release.
    if (this.view.number !== number && tries < MOST_TRIES) return this.page(host, query, tries + 1);

    const { verdict, rendered, error } = await this.newVisitor.visit(site, revision, reading);
    // What is wrong with a template is not for the public to read.
    if (verdict.access === 'failed') throw new Error('A page failed to render.', { cause: error });
    if (verdict.access === 'refused' || rendered === undefined) throw missing(query.path);

    const { id, path, title, menuTitle = title, description, locale, date = '', updatedAt } = definition.data;
    const { image = null, canonical = null, noIndex = false } = revision.details;
    // Code can keep any of them from a visitor.
    const fields = (rendered.namesCode ? undefined : definition.data.fields) ?? {};
    const translations = (await reading.fetch(TRANSLATIONS, id)).filter(isOpen);
    const page = {
      ...{ id, path, title, menuTitle, description, locale, date, image },
      ...{ updatedAt, fields, canonical, noIndex },
      direction: languageOf(locale).direction,
      layout: site.library.nameOf(revision.layoutId),
      translations: translations.flatMap((other) =>
        other.id === id ? [] : { id: other.id, path: other.path, title: other.title, locale: other.locale },
      ),
      placeholders: await this.#placeholders(site, revision, rendered, reading),
    };
    return { ...page, media: await this.#mediaIn([image, fields, page.placeholders], reading, site) };
  }

  async search(
    host: string | undefined,
    { q, limit, offset, ...query }: PublicSearchQuery,
  ): Promise<SearchResults> {
    const site = this.#site(host, query.site);
    const { data } = site;
    const reading = new RecordReading(this.records, site.id);
    const locales = fallbackChain(query.locale ?? data.defaultLocale, data);
    const key: SearchKey = { query: tidySearchQuery(q), locales, offset, limit };
    const { items = [], total = 0 } = (await reading.fetch(SEARCH, JSON.stringify(key))) ?? {};
    const hits = items.map(({ id, path, title, menuTitle, description, locale, date, image, snippet }) => ({
      ...{ id, path, title, menuTitle, description, locale, date, image },
      snippet: highlight(snippet),
    }));
    const images = hits.map(({ image }) => image);
    return { items: hits, total, media: await this.#mediaIn(images, reading, site) };
  }

  /** The site's files whose ids stand anywhere in `content`, by id. */
  async #mediaIn(
    content: unknown,
    reading: RecordReading,
    site: PublishedSite,
  ): Promise<PublicPage['media']> {
    const base = (site.data.origin ?? '') + (this.options.basePath ?? '');
    const ids = [...new Set(JSON.stringify(content).match(ID))].slice(0, LIMITS.records);
    for (const id of ids) reading.read(MEDIA, id);
    await reading.loadMissing();
    const media: PublicPage['media'] = {};
    for (const id of ids) {
      const file = reading.read(MEDIA, id);
      if (file) media[id] = describeFile(file, base);
    }
    return media;
  }

  #site(host: string | undefined, key: string | undefined): PublishedSite {
    const site =
      key === undefined ? this.view.sites.forHost(host) : this.view.sites.withKey(key.toLowerCase());
    if (site === undefined) throw Problem.of('site-not-found', `There is no site "${key ?? ''}".`);
    return site;
  }

  /** It follows a redirect to a page, so the answer's `path` can be another than the one asked for. */
  async #find(
    site: PublishedSite,
    { path, locale }: PublicPageQuery,
    reading: RecordReading,
  ): Promise<PageRevision> {
    const { key } = parsePath(path);
    let page = await this.pages.find(site.id, key);
    const substitute = page === null ? this.pages.substituteAt(site.id, key) : undefined;
    const redirect = substitute !== undefined && 'to' in substitute ? substitute : undefined;
    const address = redirect?.to.replace(/[?#].*/, '');
    const target = address?.startsWith('/') === true ? normalisePath(address) : undefined;
    if (target !== undefined && 'key' in target) page = await this.pages.find(site.id, target.key);
    if (page === null) throw missing(path).with({ location: redirect?.to });
    // The caller needs the query or the fragment, but is not told where a guarded page is.
    if (address !== redirect?.to) {
      const { verdict } = await this.newVisitor.visit(site, page, reading);
      throw missing(path).with({ location: verdict.access === 'open' ? redirect?.to : undefined });
    }
    if (locale === undefined || locale === page.locale) return page;
    const best = bestTranslation(
      (await reading.fetch(TRANSLATIONS, page.pageId)).filter(isOpen),
      fallbackChain(locale, site.data),
    );
    return (best && (await this.pages.find(site.id, pathKeyOf(best.path)))) ?? page;
  }

  async #placeholders(
    { library }: PublishedSite,
    { layoutId, contents }: PageRevision,
    rendered: RenderedPage,
    reading: RecordReading,
  ): Promise<PublicPage['placeholders']> {
    const linkedIds = linkedPageIds(contents);
    for (const id of linkedIds) reading.read(TRANSLATIONS, id);
    await reading.loadMissing();
    const pathOf = (id: string): string | undefined =>
      reading.read(TRANSLATIONS, id)?.find((page) => page.id === id)?.path;
    const publish = (stored: Block): Pick<Block, 'id' | 'type'> => {
      const block = settleLinks(stored, library, this.options.basePath ?? '', pathOf);
      return { id: block.id, type: block.type, ...(typeOf(block).publicFields?.(block) ?? block) };
    };

    const blocksById = new Map(contents.map(({ placeholderId, blocks }) => [placeholderId, blocks]));
    const output = new Output(rendered);
    return Object.fromEntries(
      (library.layouts.get(layoutId)?.placeholders ?? []).flatMap(({ id, name }) => {
        const html = output.of(name);
        // Code can keep any part of the blocks from a visitor.
        const blocks = rendered.namesCode ? null : mapBlocks(blocksById.get(id) ?? [], publish);
        return html === undefined ? [] : [[name, { html, blocks }]];
      }),
    );
  }
}

function missing(path: string): Problem {
  return notFound('published page at', path);
}
