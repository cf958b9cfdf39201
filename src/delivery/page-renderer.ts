import { LRUCache } from 'lru-cache';
import { createHash } from 'node:crypto';
import { definePage } from '../catalog/page-definition.js';
import type { PageRevision } from '../catalog/revisions.js';
import { type PageDefinition, renderPage } from '../engine/index.js';
import type { PublishedSite } from './published-sites.js';

const CACHED_OUTPUT_BYTES = 128_000_000;

export interface Output {
  readonly body: Buffer;
  readonly etag: string;
}

interface CachedOutput extends Output {
  readonly site: PublishedSite;
  readonly expiresAt: number;
}

/** Turns a published page into bytes. An output is reused until its page, its site or the clock it read moves on. */
export class PageRenderer {
  readonly #definitions = new WeakMap<PageRevision, { site: PublishedSite; definition: PageDefinition }>();
  readonly #outputs: LRUCache<string, CachedOutput> | undefined;

  constructor(outputCache: boolean) {
    this.#outputs = outputCache
      ? new LRUCache({ maxSize: CACHED_OUTPUT_BYTES, sizeCalculation: ({ body }) => 500 + body.length })
      : undefined;
  }

  render(page: PageRevision, site: PublishedSite): Output {
    const cached = this.#outputs?.get(page.id);
    if (cached?.site === site && Date.now() < cached.expiresAt) return cached;

    const { html, expiresAt } = renderPage(this.#define(page, site), {
      site: site.data,
      library: site.library,
    });
    const body = Buffer.from(html);
    const output = {
      body,
      etag: `"${createHash('sha1').update(body).digest('base64url')}"`,
      site,
      expiresAt,
    };
    this.#outputs?.set(page.id, output);
    return output;
  }

  #define(page: PageRevision, site: PublishedSite): PageDefinition {
    let entry = this.#definitions.get(page);
    if (entry?.site !== site)
      this.#definitions.set(page, (entry = { site, definition: definePage(page, site.library) }));
    return entry.definition;
  }
}
