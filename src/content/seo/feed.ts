import type { VerdictStore } from '../../delivery/guards/verdict-store.js';
import type { Answer } from '../../delivery/http/answer.js';
import { sendRedirect } from '../../delivery/http/responses.js';
import type { PublishedPages } from '../../delivery/memory/published-pages.js';
import { RecordReading, type RecordStore } from '../../delivery/memory/record-store.js';
import type { FileRequest } from '../../delivery/site-files.js';
import {
  encodeUrl,
  fallbackChain,
  FEED,
  feedPathOf,
  type ListingKey,
  NOT_FOUND_PATH,
  type PageSummary,
} from '../../engine/index.js';
import { escapeXml, rootOf, toDocument, XML_START } from './documents.js';

/** Which pages a feed lists. */
const NEWEST = { descendants: true, indexedOnly: true, order: 'newest', offset: 0, limit: 30 } as const;

export const FEED_PATHS = /\/feed\.xml$/;

/** An Atom feed of the newest pages below a page, at any depth. */
export class Feeds {
  constructor(
    private readonly pages: PublishedPages,
    private readonly records: RecordStore,
    private readonly verdicts: VerdictStore,
    private readonly basePath: string,
  ) {}

  async serve(file: FileRequest): Promise<Answer | 'sent' | undefined> {
    const { site } = file;
    const section = file.path.replace(FEED_PATHS, '') || '/';
    const page = await this.pages.find(site.id, section);
    if (page === null) return this.#followSection(file, section);
    if (page.path === NOT_FOUND_PATH) return undefined;
    if (!(await this.verdicts.isOpen(site, page, 0))) return undefined;
    const key: ListingKey = { under: page.path, ...NEWEST, locales: fallbackChain(page.locale, site.data) };
    const { items = [] } =
      (await new RecordReading(this.records, site.id).fetch(FEED, JSON.stringify(key))) ?? {};

    const urlOf = (path: string): string => escapeXml(rootOf(file, this.basePath) + encodeUrl(path));
    const entryOf = ({ id, path, title, description, date, locale }: PageSummary): string =>
      `<entry xml:lang="${locale}"><id>urn:uuid:${id}</id><title>${escapeXml(title)}</title><link href="${urlOf(path)}"/>` +
      `<published>${date}</published><updated>${date}</updated><summary>${escapeXml(description)}</summary></entry>`;
    const lines = [
      `<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="${page.locale}">`,
      `<id>urn:uuid:${page.pageId}</id>`,
      `<title>${escapeXml(page.title || site.data.name)}</title>`,
      `<subtitle>${escapeXml(page.description)}</subtitle>`,
      `<author><name>${escapeXml(site.data.name)}</name></author>`,
      `<link href="${urlOf(page.path)}"/>`,
      `<link rel="self" href="${urlOf(feedPathOf(page.path))}"/>`,
      `<updated>${items[0]?.date ?? page.editedAt}</updated>`,
      ...items.map(entryOf),
      '</feed>\n',
    ];
    return toDocument(XML_START + lines.join('\n'), 'application/atom+xml', site);
  }

  /** Feed readers keep an address for years, so a feed moves with its section. */
  #followSection({ site, response }: FileRequest, section: string): 'sent' | undefined {
    const moved = this.pages.substituteAt(site.id, section);
    if (moved === undefined || !('to' in moved) || !/^\/(?!\/)[^?#]*$/.test(moved.to)) return undefined;
    sendRedirect(response, this.basePath + encodeUrl(feedPathOf(moved.to)), moved.permanent ? 301 : 302);
    return 'sent';
  }
}
