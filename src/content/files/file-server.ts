import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { surrogateKey, TOPICS } from '../../core/site/topics.js';
import { type Answer, REVALIDATE } from '../../delivery/http/answer.js';
import { type FileRequest, PREVIEW_CACHING, type StoredFile } from '../../delivery/site-files.js';
import { AssetAnswers } from '../../design/assets/asset-answers.js';
import { LiveAssets } from '../../design/assets/live-assets.js';
import { sendBlob } from '../media/send-blob.js';
import { Blobs, type StoredBlob } from '../media/storage/blobs.js';

const COMPRESSIBLE = /^text\/|[/+](?:xml|json|javascript)\b/;
const LARGEST_COMPRESSED = 2_000_000;
const CACHE_BYTES = 24_000_000;

/** Answers for site files. Text is kept in memory with its compressed copies; the rest is sent as media is. */
@Injectable()
export class FileServer {
  readonly #texts = new LRUCache<string, AssetAnswers, { blob: StoredBlob; type: string; siteId: string }>({
    maxSize: CACHE_BYTES,
    sizeCalculation: ({ body }) => 2_000 + Math.ceil(1.5 * body.length),
    ignoreFetchAbort: true,
    fetchMethod: async (_key, _stale, { context: { blob, type, siteId } }) =>
      new AssetAnswers(blob.size === 0 ? Buffer.alloc(0) : await this.blobs.whole(blob), type, siteId),
  });

  constructor(
    private readonly blobs: Blobs,
    private readonly assets: LiveAssets,
  ) {}

  async serve(
    asked: FileRequest,
    { type, assetId, content: blob }: StoredFile,
  ): Promise<Answer | 'sent' | undefined> {
    const { site, request, isPreview } = asked;
    if (blob === null) {
      const name = site.library.assets.get(assetId ?? '')?.name;
      return name === undefined ? undefined : this.assets.serve(asked, name);
    }
    const cacheControl = isPreview ? PREVIEW_CACHING : REVALIDATE;
    if (blob.size === 0 || (COMPRESSIBLE.test(type) && blob.size <= LARGEST_COMPRESSED)) {
      const answers = await this.#texts.forceFetch(blob.blobId + type, {
        context: { blob, type, siteId: site.id },
      });
      return answers.answer(cacheControl, request.headers['accept-encoding']);
    }
    await sendBlob(asked, this.blobs, blob, {
      etag: `"${blob.blobId}"`,
      'cache-control': cacheControl,
      'surrogate-key': surrogateKey(site.id, TOPICS.files),
      'content-type': type,
      'x-content-type-options': 'nosniff',
      // A preview's frame has no origin, and a browser fetches fonts with CORS.
      'access-control-allow-origin': '*',
    });
    return 'sent';
  }
}
