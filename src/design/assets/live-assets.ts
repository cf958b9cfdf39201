import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { setTimeout as delay } from 'node:timers/promises';
import { loadAssetSource } from '../../core/items/revision-store.js';
import { fingerprintIn, kindOfAsset } from '../../core/templates/asset-names.js';
import { type Answer, IMMUTABLE, REVALIDATE } from '../../delivery/http/answer.js';
import type { PublishedSite, ReleasedAsset } from '../../delivery/memory/published-sites.js';
import { PublishedView } from '../../delivery/memory/published-view.js';
import type { FileRequest } from '../../delivery/site-files.js';
import { Database } from '../../platform/database/database.js';
import { ASSET_TYPES, AssetAnswers } from './asset-answers.js';

const FORMER_BYTES = 20_000_000;
/** However many unknown files are asked for, the change feed is read for them once in this time. */
const RECHECK_MS = 100;

/** Serves what is live from memory, and what once was from a bounded cache. */
@Injectable()
export class LiveAssets {
  readonly #answers = new WeakMap<Buffer, AssetAnswers>();
  /** By revision id. Requests for one that is being loaded share the query. */
  readonly #former = new LRUCache<string, Buffer>({
    maxSize: FORMER_BYTES,
    // The compressed copies hang on to it.
    sizeCalculation: (body) => 2_000 + Math.ceil(1.5 * body.length),
    fetchMethod: async (id) => Buffer.from(await loadAssetSource(this.database.client, id)),
    ignoreFetchAbort: true,
  });
  #recheck: Promise<void> | undefined;

  constructor(
    private readonly view: PublishedView,
    private readonly database: Database,
  ) {}

  /** `fileName` has a fingerprint, or is the plain name that an import asks for. */
  async serve({ request, site }: FileRequest, fileName: string): Promise<Answer | undefined> {
    const fingerprint = fingerprintIn(fileName);
    const find = ({ assets, library }: PublishedSite): ReleasedAsset | undefined =>
      assets.get(fingerprint ?? library.asset(fileName)?.revision.fingerprint ?? '');
    let asset = find(site);
    if (asset === undefined) {
      // The page that names it may have come from a node that is ahead of this one.
      await this.#catchUp();
      asset = find(this.view.sites.withId(site.id) ?? site);
    }
    if (asset?.kind !== kindOfAsset(fileName)) return undefined;

    const body = asset.body ?? (await this.#former.forceFetch(asset.revisionId));
    let answers = this.#answers.get(body);
    if (answers === undefined)
      this.#answers.set(body, (answers = new AssetAnswers(body, ASSET_TYPES[asset.kind], site.id)));
    return answers.answer(
      fingerprint === undefined ? REVALIDATE : IMMUTABLE,
      request.headers['accept-encoding'],
    );
  }

  #catchUp(): Promise<void> {
    return (this.#recheck ??= delay(RECHECK_MS).then(() => {
      this.#recheck = undefined;
      return this.view.catchUp();
    }));
  }
}
