import { Injectable, type OnModuleInit } from '@nestjs/common';
import { createHmac, hkdfSync } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { FILES_PREFIX } from '../catalog/paths.js';
import { Database } from '../database/database.js';
import type { Answer } from './answer.js';
import type { PublishedSite, PublishedSites } from './published-sites.js';
import type { RequestTarget } from './request-target.js';

const PREVIEW_FOLDER = `${FILES_PREFIX}/preview/`;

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
  readonly #folders = new Map<string, FileHandler>();
  readonly #documents: (readonly [RegExp, FileHandler])[] = [];
  #key = Buffer.alloc(0);

  constructor(private readonly database: Database) {}

  async onModuleInit(): Promise<void> {
    const { secret } = await this.database.client.installation.findFirstOrThrow();
    this.#key = Buffer.from(hkdfSync('sha256', secret, '', 'masterpage preview files 1', 32));
  }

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
  fileAt(
    path: string,
    host: string | undefined,
    sites: PublishedSites,
  ): (Pick<FileRequest, 'site' | 'path' | 'isPreview'> & { handler: FileHandler }) | undefined {
    const isPreview = isPreviewFile(path);
    const segments = path.slice((isPreview ? PREVIEW_FOLDER : `${FILES_PREFIX}/`).length).split('/');
    const site = isPreview ? this.#siteOf(segments.shift() ?? '', sites) : sites.forHost(host);
    const handler = this.#folders.get(segments.shift() ?? '');
    return site && handler && { handler, site, path: segments.join('/'), isPreview };
  }

  /** A preview is shown on the host of whoever made it, so the addresses of its files must name their site. */
  forPreview(html: string, siteId: string): string {
    const folders = new RegExp(`${FILES_PREFIX}/(?=(?:${[...this.#folders.keys()].join('|')})/)`, 'g');
    return html.replace(folders, `${PREVIEW_FOLDER}${this.#pass(siteId)}/`);
  }

  #pass(siteId: string): string {
    return `${siteId}.${createHmac('sha256', this.#key).update(siteId).digest('hex').slice(0, 24)}`;
  }

  #siteOf(pass: string, sites: PublishedSites): PublishedSite | undefined {
    const [siteId = ''] = pass.split('.', 1);
    const digest = (text: string): string => createHmac('sha256', this.#key).update(text).digest('hex');
    // Digests are compared, so that the time taken tells nothing of the pass.
    return digest(pass) === digest(this.#pass(siteId)) ? sites.withId(siteId) : undefined;
  }
}

export function isPreviewFile(path: string): boolean {
  return path.startsWith(PREVIEW_FOLDER);
}
