/**
 * An editor saves at every pause, so most saves are not worth keeping. They come in stretches, of which each author's
 * last save stays. A stretch ends after five minutes, before a large deletion, and at any revision that is no save.
 */
import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import type { Request } from 'express';
import { concatMap, type Observable } from 'rxjs';
import { Database, type Db } from '../../platform/database/database.js';
import type { Author } from '../../platform/http/actor.js';
import { admittedActor } from '../../platform/http/call.js';
import type { Versioned } from '../../platform/http/versions.js';
import type { Item } from '../templates/design.js';
import type { Work } from '../work/work.js';
import { type ItemType, tablesOf } from './kind.js';

/** The newest revisions stay, as screens and calls that are under way may still name them. */
const NEWEST_KEPT = 3;
const LARGE_DELETION_CHARACTERS = 200;

/** Names are not unique, so only the server's own token goes by its label. */
const keyOf = ({ tokenId, userId, label }: Author): string => tokenId ?? userId ?? label;

/** Call after a save has added a draft. `item` is as it was before. A push is no `PATCH`, and keeps its revisions. */
export async function dropSupersededSaves(
  { db, call, actor, site }: Work,
  type: ItemType,
  { id, draft }: Item<{ readonly number: number }>,
  content: { readonly before: object; readonly after: object },
): Promise<void> {
  if (call.needsIfMatch !== true) return;
  const { revisions, owner } = tablesOf(type);
  const deleted = JSON.stringify(content.before).length - JSON.stringify(content.after).length;
  // One statement, since every save pays for it. The row that it inserts is seen only through `saved`.
  await db.$executeRaw`
    WITH saved AS (
      INSERT INTO autosaves (item_id, number, author, since)
      SELECT ${id}::uuid, newest, ${keyOf(actor)}, coalesce(since, clock_timestamp())
      FROM (SELECT max(number) AS newest FROM ${revisions} WHERE ${owner} = ${id}::uuid) r
      LEFT JOIN autosaves ON item_id = ${id}::uuid AND number = newest - 1 AND number = ${draft.number}
        AND since > now() - interval '5 minutes' AND ${deleted < LARGE_DELETION_CHARACTERS}
      RETURNING *
    ), own AS (
      SELECT number, max(number) OVER (PARTITION BY since) AS last FROM (
        SELECT * FROM autosaves WHERE item_id = ${id}::uuid AND author = ${keyOf(actor)} UNION ALL SELECT * FROM saved) saves
    ), dropped AS (
      DELETE FROM ${revisions} r USING own, saved
      WHERE r.${owner} = ${id}::uuid AND r.number = own.number AND r.number < last AND r.number <= saved.number - ${NEWEST_KEPT}
        AND NOT EXISTS (SELECT FROM release_items WHERE item_id = ${id}::uuid AND r.id IN (from_revision_id, to_revision_id))
        AND NOT EXISTS (SELECT FROM ${revisions} WHERE ${owner} = ${id}::uuid AND number > r.number AND origin = r.number)
        AND NOT EXISTS (SELECT FROM open_drafts WHERE item_id = ${id}::uuid AND number = r.number)
        AND NOT EXISTS (SELECT FROM preview_links WHERE ${type === 'asset'} AND site_id = ${site.id}::uuid
          AND expires_at > now() AND jsonb_exists(reach -> 'assetRevisionIds', r.id::text))
        AND NOT EXISTS (SELECT FROM impact_runs WHERE site_id = ${site.id}::uuid
          AND NOT finished AND updated_at > now() - interval '1 minute')
      RETURNING r.id, r.number
    ), unreferenced AS (
      DELETE FROM revision_references WHERE revision_id IN (SELECT id FROM dropped)
    )
    DELETE FROM autosaves WHERE item_id = ${id}::uuid AND number IN (SELECT number FROM dropped)`;
}

/** Keeps a revision for good. */
export async function keepRevision(db: Db, itemId: string, number: number): Promise<void> {
  await db.autosave.deleteMany({ where: { itemId, number } });
}

/** Notes which draft each caller last read, so that a version conflict can give them their `base`. */
@Injectable()
export class OpenDraftInterceptor implements NestInterceptor {
  constructor(private readonly database: Database) {}

  intercept(
    context: ExecutionContext,
    next: CallHandler<Partial<Versioned> | undefined>,
  ): Observable<unknown> {
    const request = context.switchToHttp().getRequest<Request>();
    const actor = admittedActor(request);
    if (request.method !== 'GET' || actor === undefined) return next.handle();
    return next.handle().pipe(
      concatMap(async (body) => {
        // A first revision is no autosave. A database that takes no writes must still answer reads.
        if (body?.id !== undefined && (body.revision ?? 1) > 1)
          await this.database.client.$executeRaw`
            INSERT INTO open_drafts (item_id, reader, number)
            SELECT item_id, ${keyOf(actor)}, number FROM autosaves WHERE item_id = ${body.id}::uuid AND number = ${body.revision}
            ON CONFLICT (item_id, reader) DO UPDATE SET number = excluded.number`.catch(() => undefined);
        return body;
      }),
    );
  }
}
