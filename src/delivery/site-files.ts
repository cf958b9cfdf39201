import { Injectable } from '@nestjs/common';
import { FILES_PREFIX } from '../core/site/paths.js';
import { Prisma } from '../platform/database/database.js';
import type { Answer } from './http/answer.js';
import type { Arrival } from './http/request-target.js';
import type { PublishedSite, PublishedSites } from './memory/published-sites.js';

/** A secret follows it, which starts with the site's id and a dot. */
export const PREVIEW_FOLDER = `${FILES_PREFIX}/preview/`;
/** A browser asks each time, since the link may have ended. */
export const PREVIEW_CACHING = 'private, no-cache';

/**
 * A preview's files open on every host, the admin's included. A designer's HTML, XML or SVG must not run as that
 * host, so it gets an origin of its own, as the preview itself does.
 */
export const PREVIEW_FILE_HEADERS = new Map([
  ['content-security-policy', 'sandbox allow-scripts allow-forms allow-popups'],
  ['referrer-policy', 'no-referrer'],
  ['x-robots-tag', 'noindex'],
]);

export interface FileAddress {
  readonly site: PublishedSite;
  /** For a folder, what follows its name, still encoded. For a document, its path key. */
  readonly path: string;
  /** A preview's page asked for it. It can have come to any host, the admin's included. */
  readonly isPreview: boolean;
}

/** A GET or HEAD. */
export type FileRequest = FileAddress & Arrival;

/** Resolves to an answer to send, to `sent` once it has answered by itself, or to undefined if nothing is there. */
export type FileHandler = (file: FileRequest) => Promise<Answer | 'sent' | undefined>;

type HandledFile = FileAddress & { readonly handler: FileHandler };

/** What a site serves besides its pages. Each feature adds its own. */
@Injectable()
export class SiteFiles {
  readonly #folders = new Map<string, FileHandler>();
  readonly #documents: (readonly [RegExp, FileHandler])[] = [];
  /** Answers for a file that has a path of its own. The feature that stores them sets it. */
  handlerOf: (stored: StoredFile) => FileHandler = () => () => Promise.resolve(undefined);
  /** Answers below PREVIEW_FOLDER. The feature that knows the links sets it. */
  previewHandler: FileHandler = () => Promise.resolve(undefined);

  /** Takes every address below /_masterpage/NAME/. */
  addFolder(name: string, handler: FileHandler): void {
    this.#folders.set(name, handler);
  }

  /** Takes the path keys that match, where there is no page and no redirect. */
  addDocument(pathKeys: RegExp, handler: FileHandler): void {
    this.#documents.push([pathKeys, handler]);
  }

  documentAt(pathKey: string): FileHandler | undefined {
    return this.#documents.find(([pattern]) => pattern.test(pathKey))?.[1];
  }

  /** `path` is as it was asked for, without the base path. */
  fileAt(path: string, host: string | undefined, sites: PublishedSites): HandledFile | undefined {
    if (isPreviewFile(path)) {
      const rest = path.slice(PREVIEW_FOLDER.length);
      const site = sites.withId(rest.split('.', 1).join(''));
      return site && { handler: this.previewHandler, site, path: rest, isPreview: true };
    }
    const [name = '', ...rest] = path.slice(`${FILES_PREFIX}/`.length).split('/');
    const handler = this.#folders.get(name);
    return handler && { handler, site: sites.forHost(host), path: rest.join('/'), isPreview: false };
  }
}

export function isPreviewFile(path: string): boolean {
  return path.startsWith(PREVIEW_FOLDER);
}

/** A site file: its bytes, or else the asset whose live version it serves. */
export interface StoredFile {
  readonly type: string;
  readonly assetId: string | null;
  readonly content: {
    readonly blobId: string;
    readonly store: string;
    readonly size: number;
  } | null;
}

/** A StoredFile as JSON, in a query that has a file's `content` in the table `f`. */
export function storedFileJson(): Prisma.Sql {
  return Prisma.sql`json_build_object('type', f.content -> 'type', 'assetId', f.content -> 'assetId', 'content', (
    SELECT json_build_object('blobId', b.id, 'store', b.store, 'size', b.size)
    FROM file_contents c JOIN media_blobs b ON b.id = c.blob_id WHERE c.id = (f.content ->> 'contentId')::uuid))`;
}
