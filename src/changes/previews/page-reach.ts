import { Inject, Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { Blobs } from '../../content/media/storage/blobs.js';
import type { Shown } from '../../core/items/data-store.js';
import { loadAssetSource } from '../../core/items/revision-store.js';
import { FILES_PREFIX, type PagePath } from '../../core/site/paths.js';
import { ASSETS_FOLDER, fingerprintIn, kindOfAsset } from '../../core/templates/asset-names.js';
import type { Library, LibraryAsset } from '../../core/templates/library.js';
import { MEDIA_FOLDER } from '../../engine/index.js';
import { Database } from '../../platform/database/database.js';
import { isId } from '../../platform/http/fields.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';
import { pathsIn, pointAtLink, type Source } from './addresses.js';
import { findDraftFiles, sourceKindOf } from './draft-files.js';
import { LinkSecrets } from './link-secrets.js';
import { type LinkId, PREVIEW_LIMITS, type Reach } from './link-store.js';

const ASSETS_PATH = `${FILES_PREFIX}/${ASSETS_FOLDER}/`;
const REMEMBERED_PATHS = 50_000;

/** A stylesheet or script that has not been read yet. The same id always has the same text. */
interface Unread extends Omit<Source, 'text'> {
  readonly id: string;
  read(): Promise<string>;
}

/** Works out which files a rendered page uses, and lets its link open those and no others. */
@Injectable()
export class PageReach {
  readonly #basePath: string;
  /** The studio renders at each keystroke, and most of the stylesheets are the same each time. */
  readonly #paths = new LRUCache<string, PagePath[], Unread>({
    maxSize: REMEMBERED_PATHS,
    sizeCalculation: ({ length }) => length + 1,
    ignoreFetchAbort: true,
    fetchMethod: async (_key, _stale, { context }) =>
      pathsIn({ ...context, text: await context.read() }, this.#basePath),
  });

  constructor(
    private readonly database: Database,
    private readonly blobs: Blobs,
    private readonly secrets: LinkSecrets,
    @Inject(SERVER_OPTIONS) { basePath = '' }: ServerOptions,
  ) {
    this.#basePath = basePath;
  }

  /** Gives the page with addresses at which its files load. Its assets are as `shown` has them, and its other files as the `steps` do. */
  async open(
    link: LinkId,
    html: string,
    pagePath: string,
    shown: Library,
    steps: readonly (Shown & { type: string })[],
  ): Promise<string> {
    const page: Source = { kind: 'page', path: pagePath, text: html };
    const reach = await this.#follow(link.siteId, pathsIn(page, this.#basePath), shown, steps);
    await this.database.client.previewLink.updateMany({ where: { id: link.id }, data: { reach } });
    return pointAtLink(page, this.#basePath, this.secrets.secretOf(link, 'files'), new Set(reach.fileKeys));
  }

  async #follow(
    siteId: string,
    start: readonly PagePath[],
    shown: Library,
    steps: readonly (Shown & { type: string })[],
  ): Promise<Reach> {
    const db = this.database.client;
    const [seen, revisionIds, mediaIds] = [new Set<string>(), new Set<string>(), new Set<string>()];
    const fileKeys: string[] = [];
    const fileIds = steps.flatMap(({ type, revisionId }) => (type === 'file' ? (revisionId ?? []) : []));
    for (let paths = start; paths.length > 0;) {
      const sources: Unread[] = [];
      const takeAsset = (asset: LibraryAsset | undefined, path: string): void => {
        if (asset === undefined) return;
        const { id } = asset.revision;
        revisionIds.add(id);
        sources.push({ id, kind: kindOfAsset(asset.name), path, read: () => loadAssetSource(db, id) });
      };
      const keys: string[] = [];
      for (const { path, key } of paths) {
        if (seen.has(key) || seen.size === PREVIEW_LIMITS.addresses) continue;
        seen.add(key);
        if (key.startsWith(MEDIA_FOLDER)) mediaIds.add(key.slice(MEDIA_FOLDER.length).replace(/\/.*/s, ''));
        else if (key.startsWith(ASSETS_PATH)) takeAsset(assetAt(shown, path.slice(ASSETS_PATH.length)), path);
        else keys.push(key);
      }
      for (const file of await findDraftFiles(db, siteId, keys, fileIds)) {
        const [{ key: path, assetId, content }, kind] = [file, sourceKindOf(file)];
        fileKeys.push(path);
        if (content === null) takeAsset(shown.assets.get(assetId ?? ''), path);
        else if (kind !== undefined)
          sources.push({
            id: content.blobId,
            kind,
            path,
            read: () => this.blobs.whole(content).then(String),
          });
      }
      const named = [];
      for (const context of sources)
        named.push(await this.#paths.forceFetch(context.id + context.path, { context }));
      paths = named.flat();
    }
    const mediaDrafts = steps.filter(({ id }) => mediaIds.has(id));
    return {
      assetRevisionIds: [...revisionIds],
      fileKeys,
      mediaIds: [...mediaIds].filter(isId),
      fileRevisionIds: fileIds,
      mediaDrafts,
    };
  }
}

/** `fileName` has the fingerprint of the version that `shown` has, or none. */
function assetAt(shown: Library, fileName: string): LibraryAsset | undefined {
  const fingerprint = fingerprintIn(fileName);
  if (fingerprint === undefined) return shown.asset(fileName);
  const asset = shown.asset(fileName.replace(`.${fingerprint}`, ''));
  return asset?.revision.fingerprint === fingerprint ? asset : undefined;
}
