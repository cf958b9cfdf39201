import { Inject, Injectable } from '@nestjs/common';
import { isUtf8 } from 'node:buffer';
import { FileServer } from '../../content/files/file-server.js';
import { MediaServer } from '../../content/media/media-server.js';
import { Blobs } from '../../content/media/storage/blobs.js';
import { FILES_PREFIX, normalisePath, type PagePath } from '../../core/site/paths.js';
import { ASSETS_FOLDER, fingerprintIn, kindOfAsset, splitEnding } from '../../core/templates/asset-names.js';
import type { Answer } from '../../delivery/http/answer.js';
import { type FileHandler, type FileRequest, PREVIEW_CACHING } from '../../delivery/site-files.js';
import { ASSET_TYPES, AssetAnswers } from '../../design/assets/asset-answers.js';
import { foldCase } from '../../engine/index.js';
import { Database, type Prisma } from '../../platform/database/database.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';
import { FILES_FOLDER, pathsIn, pointAtLink, type Source } from './addresses.js';
import { findDraftFiles, sourceKindOf } from './draft-files.js';
import { LinkSecrets } from './link-secrets.js';
import { type Reach, workingLinks } from './link-store.js';

const NOTHING: Reach = { assetRevisionIds: [], fileKeys: [], mediaIds: [] };

/** A request whose link still works. */
interface Admitted extends FileRequest {
  readonly secret: string;
  readonly reach: Reach;
}

/** Answers below /_masterpage/preview/SECRET/. A preview is shown on any host, and before its files are live. */
@Injectable()
export class PreviewFiles {
  constructor(
    private readonly database: Database,
    private readonly secrets: LinkSecrets,
    private readonly blobs: Blobs,
    private readonly files: FileServer,
    private readonly media: MediaServer,
    @Inject(SERVER_OPTIONS) private readonly options: ServerOptions,
  ) {}

  async serve(request: FileRequest): ReturnType<FileHandler> {
    const [secret = '', folder, ...rest] = request.path.split('/');
    const named = this.secrets.linkIn(secret, 'files');
    if (named === undefined) return undefined;
    const link = await this.database.client.previewLink.findFirst({
      where: { ...workingLinks(named.siteId), id: named.id, NOT: { page: { deletedAt: { not: null } } } },
      select: { purpose: true, reach: true },
    });
    const path = normalisePath(`/${rest.join('/')}`);
    if (link === null || 'problem' in path) return undefined;

    const isLibrary = link.purpose === 'library';
    const reach = (link.reach as Reach | null) ?? NOTHING;
    const asked: Admitted = { ...request, path: rest.join('/'), secret, reach };
    if (folder === FILES_FOLDER) return this.#serveFile(asked, path, isLibrary);
    if (folder === ASSETS_FOLDER) return this.#serveNamedAsset(asked, path.path.slice(1));
    const isReached = isLibrary || reach.mediaIds.includes(rest[0]?.toLowerCase() ?? '');
    return folder === 'media' && isReached ? this.media.serve(asked, reach.mediaDrafts) : undefined;
  }

  async #serveFile(asked: Admitted, { path, key }: PagePath, isLibrary: boolean): ReturnType<FileHandler> {
    const [file] = await findDraftFiles(
      this.database.client,
      asked.site.id,
      [key],
      asked.reach.fileRevisionIds,
    );
    if (file === undefined) return undefined;
    const isReached = isLibrary ? file.type.startsWith('image/') : asked.reach.fileKeys.includes(key);
    if (!file.isLive && !isReached) return undefined;
    if (file.content === null) return this.#serveAsset(asked, path, { assetId: file.assetId ?? { in: [] } });
    if (sourceKindOf(file) !== 'stylesheet') return this.files.serve(asked, file);

    const bytes = await this.blobs.whole(file.content);
    // Latin-1 keeps each byte of any other encoding.
    const encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
    const text = await this.#pointed(asked, { kind: 'stylesheet', path, text: bytes.toString(encoding) });
    return answerWith(asked, Buffer.from(text, encoding), file.type);
  }

  async #serveNamedAsset(asked: Admitted, fileName: string): Promise<Answer | undefined> {
    if (splitEnding(fileName)[1] === '') return undefined;
    const fingerprint = fingerprintIn(fileName);
    return this.#serveAsset(
      asked,
      `${FILES_PREFIX}/${ASSETS_FOLDER}/${fileName}`,
      fingerprint === undefined ? { asset: { key: foldCase(fileName) } } : { fingerprint },
      asked.site.assets.get(fingerprint ?? '')?.revisionId,
    );
  }

  /** The version that the page uses, or else one that any visitor can have: the live one, or `onceLiveId`. */
  async #serveAsset(
    asked: Admitted,
    path: string,
    isWanted: Prisma.AssetRevisionWhereInput,
    onceLiveId?: string,
  ): Promise<Answer | undefined> {
    const reached = asked.reach.assetRevisionIds;
    const isOpen = [{ id: { in: reached.concat(onceLiveId ?? []) } }, { publishedOf: { isNot: null } }];
    const versions = await this.database.client.assetRevision.findMany({
      where: { asset: { siteId: asked.site.id }, AND: isWanted, OR: isOpen },
      select: { id: true, source: true, asset: { select: { name: true } } },
    });
    const found = versions.find(({ id }) => reached.includes(id)) ?? versions[0];
    const kind = kindOfAsset(path);
    if (found === undefined || kindOfAsset(found.asset.name) !== kind) return undefined;
    const text = await this.#pointed(asked, { kind, path, text: found.source });
    return answerWith(asked, Buffer.from(text), ASSET_TYPES[kind]);
  }

  async #pointed({ site, secret }: Admitted, source: Source): Promise<string> {
    const { basePath = '' } = this.options;
    const keys = pathsIn(source, basePath).map(({ key }) => key);
    const files = await findDraftFiles(this.database.client, site.id, keys);
    return pointAtLink(source, basePath, secret, new Set(files.map(({ key }) => key)));
  }
}

function answerWith({ site, request }: FileRequest, body: Buffer, type: string): Promise<Answer> {
  return new AssetAnswers(body, type, site.id).answer(PREVIEW_CACHING, request.headers['accept-encoding']);
}
