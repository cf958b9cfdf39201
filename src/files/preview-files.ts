import { Inject, Injectable } from '@nestjs/common';
import { PreviewAssets, queryOf } from '../assets/preview-assets.js';
import type { Library } from '../catalog/library.js';
import { FILES_PREFIX, normalisePath } from '../catalog/paths.js';
import { EMBEDDED } from '../conversion/file-kinds.js';
import { resolveReference, rewriteReferences } from '../conversion/references.js';
import { Database } from '../database/database.js';
import type { Answer } from '../delivery/answer.js';
import type { FileRequest } from '../delivery/site-files.js';
import { type StoredFile, storedFileJson } from '../delivery/stored-file.js';
import { encodeUrl } from '../engine/index.js';
import { SERVER_OPTIONS, type ServerOptions } from '../settings/server-options.js';
import { FileServer } from './file-server.js';

export const FILES_FOLDER = 'files';

interface Found {
  readonly key: string;
  readonly file: StoredFile;
  readonly assetName: string | null;
  readonly published: boolean;
}

/** A preview is shown on any host, and before its files are live, so it loads them from a folder that has a pass. */
@Injectable()
export class PreviewFiles {
  constructor(
    private readonly database: Database,
    private readonly server: FileServer,
    private readonly assets: PreviewAssets,
    @Inject(SERVER_OPTIONS) private readonly options: ServerOptions,
  ) {}

  /** Points the page's references to site files at that folder. Stylesheets get the version that `shown` has. */
  async link(html: string, siteId: string, pagePath: string, shown: Library): Promise<string> {
    const { basePath = '' } = this.options;
    const keys = new Set<string>();
    rewriteReferences(html, (url) => void keys.add(resolveReference(url, pagePath, basePath)?.key ?? ''));
    const found = new Map((await this.#find(siteId, [...keys])).map(({ key, file }) => [key, file]));
    if (found.size === 0) return html;
    return rewriteReferences(html, (url) => {
      const target = resolveReference(url, pagePath, basePath);
      const file = found.get(target?.key ?? '');
      if (target === undefined || file === undefined) return undefined;
      const revisionIds = [shown.assets.get(file.assetId ?? '')?.revision.id ?? []].flat();
      const path = encodeUrl(target.path).replace(/['()&]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
      return `${basePath}${FILES_PREFIX}/${FILES_FOLDER}${path}${queryOf(revisionIds)}${/#.*/s.exec(url)?.[0] ?? ''}`;
    });
  }

  async serve(asked: FileRequest): Promise<Answer | 'sent' | undefined> {
    const path = normalisePath(`/${asked.path}`);
    const [found] = asked.isPreview && 'key' in path ? await this.#find(asked.site.id, [path.key]) : [];
    if (found === undefined) return undefined;
    return found.assetName === null
      ? this.server.serve(asked, found.file)
      : this.assets.serve(asked, found.assetName);
  }

  /**
   * The site's files, and where it has none, those of a release that is waiting. A pass is not for one page, so of
   * unpublished files it opens only the kinds that pages load for themselves.
   */
  async #find(siteId: string, keys: readonly string[]): Promise<Found[]> {
    const found = await this.database.client.$queryRaw<Found[]>`
      SELECT DISTINCT ON (key) key, published, ${storedFileJson()} AS file, (SELECT name FROM assets WHERE id = f.asset_id) AS "assetName"
      FROM (
        SELECT key, type, content_id, asset_id, published, NULL AS number FROM site_files
        WHERE site_id = ${siteId}::uuid AND key = ANY(${keys}::text[])
        UNION ALL
        SELECT key, after ->> 'type', (after ->> 'contentId')::uuid, (after ->> 'assetId')::uuid,
          (after ->> 'published')::boolean, r.number
        FROM release_values JOIN releases r ON r.id = release_id
        WHERE r.site_id = ${siteId}::uuid AND r.status IN ('draft', 'scheduled', 'failed') AND kind = 'file'
          AND key = ANY(${keys}::text[]) AND after IS NOT NULL
      ) f ORDER BY key, number DESC NULLS FIRST`;
    return found.filter(({ key, published }) => published || EMBEDDED.test(key));
  }
}
