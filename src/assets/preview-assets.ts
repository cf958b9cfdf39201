import { Injectable } from '@nestjs/common';
import { isId } from '../api/fields.js';
import { ASSETS_FOLDER, fingerprintIn, kindOfAsset } from '../catalog/asset-names.js';
import type { Library } from '../catalog/library.js';
import { FILES_PREFIX } from '../catalog/paths.js';
import { Database, Prisma } from '../database/database.js';
import type { Answer } from '../delivery/answer.js';
import { type FileRequest, SiteFiles } from '../delivery/site-files.js';
import { foldCase } from '../engine/index.js';
import { ASSET_TYPES, AssetAnswers } from './asset-answers.js';
import { withImportSuffix } from './imports.js';

/** An import has no fingerprint, so this parameter goes from file to file with the revisions that a preview shows. */
const REVISIONS = 'revisions';
const ASSET_PATHS = new RegExp(`${FILES_PREFIX}/${ASSETS_FOLDER}/[\\w%./-]+`, 'g');

/** Makes the imports of a preview's assets follow `shown`, where that differs from `usual`. */
export function withImportedDrafts(html: string, shown: Library, usual: Library): string {
  const importedIds = new Set([...shown.assets.values()].flatMap(({ needs }) => shown.needsOf(needs)));
  const revisionIds = shown
    .usable(importedIds)
    .flatMap(({ id, revision }) => (revision.id === usual.item(id)?.revision.id ? [] : revision.id));
  return revisionIds.length === 0 ? html : html.replace(ASSET_PATHS, `$&${queryOf(revisionIds)}`);
}

export function queryOf(revisionIds: readonly string[]): string {
  return revisionIds.length === 0 ? '' : `?${REVISIONS}=${revisionIds.join('.')}`;
}

/** Serves any revision of a site's assets, to those who have a preview of it. */
@Injectable()
export class PreviewAssets {
  constructor(
    private readonly database: Database,
    private readonly files: SiteFiles,
  ) {}

  async serve({ request, target, site }: FileRequest, fileName: string): Promise<Answer | undefined> {
    const fingerprint = fingerprintIn(fileName);
    const revisionIds = (new URLSearchParams(target.query).get(REVISIONS) ?? '').split('.').filter(isId);
    const isChosen = Prisma.sql`r.id = ANY(${revisionIds}::uuid[])`;
    const isWanted =
      fingerprint === undefined
        ? Prisma.sql`a.key = ${foldCase(fileName)}
            AND (${isChosen} OR r.id = coalesce(published_revision_id, draft_revision_id))`
        : Prisma.sql`r.fingerprint = ${fingerprint}`;
    const [found] = await this.database.client.$queryRaw<{ name: string; source: string }[]>`
      SELECT a.name, r.source FROM assets a JOIN asset_revisions r ON r.asset_id = a.id
      WHERE a.site_id = ${site.id}::uuid AND ${isWanted} ORDER BY ${isChosen} DESC LIMIT 1`;
    const kind = kindOfAsset(fileName);
    if (found === undefined || kindOfAsset(found.name) !== kind) return undefined;

    const source = this.files.forPreview(withImportSuffix(found.source, kind, queryOf(revisionIds)), site.id);
    return new AssetAnswers(Buffer.from(source), ASSET_TYPES[kind], site.id).answer(
      fingerprint === undefined ? 'private, no-store' : 'private, max-age=3600',
      request.headers['accept-encoding'],
    );
  }
}
