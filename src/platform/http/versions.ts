import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import type { Response } from 'express';
import { createHash } from 'node:crypto';
import { type Observable, tap } from 'rxjs';
import type { Call } from './call.js';
import { Problem } from './problem.js';

/** A resource that can be changed. `revision` is its draft's number, if it has revisions. */
export interface Versioned {
  readonly id: string;
  readonly version: number;
  readonly revision?: number;
}

const TAG = /"([\da-f]{8})\.(\d{1,9})\.(\d{1,9})\.[\w-]+"/g;

/**
 * The hash makes the tag change with anything shown, such as a page's unplaced content after its layout
 * changed. If-Match looks only at the version, so that such changes do not turn an editor's save away.
 */
function entityTag(resource: Versioned): string {
  const hash = createHash('sha1').update(JSON.stringify(resource)).digest('base64url').slice(0, 8);
  return `"${resource.id.slice(0, 8)}.${resource.version}.${resource.revision ?? 0}.${hash}"`;
}

export interface ConflictSource {
  /** The resource as a GET would give it. */
  current(): Promise<Versioned> | Versioned;
  /** The revision that the caller started from. */
  base?(revision: number): Promise<object | undefined>;
}

/** Refuses a call made against a version that is no longer current, with what is needed to merge. */
export async function checkVersion(call: Call, stored: Versioned, source: ConflictSource): Promise<void> {
  const header = call.ifMatch?.trim() ?? '';
  if (header === '' && call.needsIfMatch === true) {
    throw Problem.of(
      'version-required',
      'Send If-Match with the ETag you read, or "If-Match: *" to overwrite.',
    );
  }
  if (header === '' || header === '*') return;

  const tags = [...header.matchAll(TAG)].filter(([, id]) => id === stored.id.slice(0, 8));
  if (tags.some(([, , version]) => Number(version) === stored.version)) return;

  const current = await source.current();
  const base = tags[0] === undefined ? undefined : await source.base?.(Number(tags[0][3]));
  const cause =
    tags.length > 0
      ? 'It has changed since you read it.'
      : 'If-Match is not one of its ETags, quotes included.';
  const detail = `${cause} Apply your change to "current", and send it with "etag" as If-Match.`;
  throw Problem.of('version-conflict', detail, { etag: entityTag(current), current, base });
}

/** Gives every versioned resource its ETag. Express derives one from the body of any other answer. */
@Injectable()
export class EntityTagInterceptor implements NestInterceptor {
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    return next.handle().pipe(
      tap((body: unknown) => {
        if (typeof body !== 'object' || body === null || !('id' in body && 'version' in body)) return;
        context
          .switchToHttp()
          .getResponse<Response>()
          .set('ETag', entityTag(body as Versioned));
      }),
    );
  }
}
