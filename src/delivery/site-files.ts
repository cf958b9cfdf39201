import { Injectable, type OnModuleInit } from '@nestjs/common';
import { createHmac, hkdfSync } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { FILES_PREFIX } from '../catalog/paths.js';
import { Database } from '../database/database.js';
import type { Answer } from './answer.js';
import type { PublishedSite, PublishedSites } from './published-sites.js';
import type { RequestTarget } from './request-target.js';
import type { StoredFile } from './stored-file.js';

const PREVIEW_FOLDER = `${FILES_PREFIX}/preview/`;
const OWN_FOLDERS = new RegExp(String.raw`${FILES_PREFIX}/(\w+)/(?<!//[^\s"'(),<>]{0,400})`, 'g');
const DAY_MS = 86_400_000;
/** The kind of pass that opens no drafts, and so needs no end. Any other is named after the last day that it holds. */
const LASTING = 'public';

/**
 * A pass holds on every host, the admin's included. A designer's HTML or SVG that is opened through one must not run
 * as that host, so it gets an origin of its own, as the preview itself does.
 */
export const PREVIEW_FILE_HEADERS = new Map([
  ['content-security-policy', 'sandbox allow-scripts allow-forms allow-popups'],
  ['referrer-policy', 'no-referrer'],
  ['x-robots-tag', 'noindex'],
]);

/** A GET or HEAD. */
export interface FileRequest {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly target: RequestTarget;
  readonly site: PublishedSite;
  /** For a folder, what follows its name, still encoded. For a document, its path key. */
  readonly path: string;
  /** A preview's page asked for it, so drafts may be given. It can have come to any host, the admin's included. */
  readonly isPreview: boolean;
}

/** Resolves to an answer to send, to `sent` once it has answered by itself, or to undefined if nothing is there. */
export type FileHandler = (file: FileRequest) => Promise<Answer | 'sent' | undefined>;

/** What a site serves besides its pages. Each feature adds its own. */
@Injectable()
export class SiteFiles implements OnModuleInit {
  readonly #folders = new Map<string, { handler: FileHandler; hasDrafts: boolean }>();
  readonly #documents: (readonly [RegExp, FileHandler])[] = [];
  #key = Buffer.alloc(0);
  /** Answers for a file that has a path of its own. The feature that stores them sets it. */
  handlerOf: (stored: StoredFile) => FileHandler = () => () => Promise.resolve(undefined);

  constructor(private readonly database: Database) {}

  async onModuleInit(): Promise<void> {
    const { secret } = await this.database.client.installation.findFirstOrThrow();
    this.#key = Buffer.from(hkdfSync('sha256', secret, '', 'masterpage preview files 1', 32));
  }

  /** Takes every address below /_masterpage/NAME/. */
  addFolder(name: string, handler: FileHandler, { hasDrafts = false } = {}): void {
    this.#folders.set(name, { handler, hasDrafts });
  }

  /** Takes the path keys that match, where there is no page and no redirect. */
  addDocument(pathKeys: RegExp, handler: FileHandler): void {
    this.#documents.push([pathKeys, handler]);
  }

  documentAt(pathKey: string): FileHandler | undefined {
    return this.#documents.find(([pattern]) => pattern.test(pathKey))?.[1];
  }

  /** `path` is as it was asked for, without the base path. */
  fileAt(
    path: string,
    host: string | undefined,
    sites: PublishedSites,
  ): (Pick<FileRequest, 'site' | 'path' | 'isPreview'> & { handler: FileHandler }) | undefined {
    const isPreview = isPreviewFile(path);
    const segments = path.slice((isPreview ? PREVIEW_FOLDER : `${FILES_PREFIX}/`).length).split('/');
    const pass = isPreview ? (segments.shift() ?? '') : undefined;
    const folder = this.#folders.get(segments.shift() ?? '');
    if (folder === undefined) return undefined;
    const site =
      pass === undefined ? sites.forHost(host) : sites.withId(this.#siteIdOf(pass, folder.hasDrafts));
    return site && { handler: folder.handler, site, path: segments.join('/'), isPreview };
  }

  /**
   * A preview is shown on the host of whoever made it, so the addresses of its files must name their site. One that
   * has a host is left alone, or that host would be sent the pass.
   */
  forPreview(html: string, siteId: string): string {
    const tomorrow = String(Math.floor(Date.now() / DAY_MS) + 1);
    const [dated, lasting] = [this.#pass(siteId, tomorrow), this.#pass(siteId, LASTING)];
    return html.replace(OWN_FOLDERS, (whole, name: string) => {
      const folder = this.#folders.get(name);
      return folder === undefined ? whole : `${PREVIEW_FOLDER}${folder.hasDrafts ? dated : lasting}/${name}/`;
    });
  }

  #pass(siteId: string, kind: string): string {
    return `${siteId}.${kind}.${this.#digest(`${siteId} ${kind}`).slice(0, 24)}`;
  }

  /** Empty if the pass is not good for that. */
  #siteIdOf(pass: string, hasDrafts: boolean): string {
    const [siteId = '', kind = ''] = pass.split('.');
    const holds = kind === LASTING ? !hasDrafts : Number(kind) + 1 > Date.now() / DAY_MS;
    // Digests are compared, so that the time taken tells nothing of the pass.
    return holds && this.#digest(pass) === this.#digest(this.#pass(siteId, kind)) ? siteId : '';
  }

  #digest(text: string): string {
    return createHmac('sha256', this.#key).update(text).digest('hex');
  }
}

export function isPreviewFile(path: string): boolean {
  return path.startsWith(PREVIEW_FOLDER);
}
