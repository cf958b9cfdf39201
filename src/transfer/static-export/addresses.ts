/** Which of the site's addresses a URL means, and which file stands for each. */
import { normaliseHost } from '../../core/site/hosts.js';
import {
  FILES_PREFIX,
  normalisePath,
  type PagePath,
  pathKeyOf,
  reservedPrefix,
} from '../../core/site/paths.js';
import { pathUnder } from '../../delivery/http/request-target.js';
import { encodeUrl, NOT_FOUND_PATH, PAGE_PARAMETER } from '../../engine/index.js';
import type { Inventory } from './inventory.js';

const PAGE_NUMBER = /^[1-9]\d{0,8}$/;

export interface Target extends PagePath {
  /** Of a listing's pages. */
  readonly page: number;
}

export interface Link {
  readonly target: Target;
  /** It leads to the API or the admin. */
  readonly isReserved: boolean;
  /** What to write for it. */
  readonly url: string;
  /** It asks a page for something that a file cannot give. */
  readonly hasQuery: boolean;
}

export interface Paths {
  readonly basePath: string;
  readonly adminPath: string;
}

export class Addresses {
  readonly #hosts: ReadonlySet<string>;
  readonly #root: string;
  readonly #files: ReadonlySet<string>;
  /** By key. The server takes any letter case, and a file server only one. */
  readonly #spellings = new Map<string, string>();

  constructor(
    { site, host, origin, pages, files, redirects }: Inventory,
    private readonly paths: Paths,
  ) {
    this.#root = origin ?? `http://${host}`;
    this.#hosts = new Set([...site.hosts, normaliseHost(new URL(this.#root).host)]);
    this.#files = new Set(files.map(pathKeyOf));
    for (const path of [...pages, ...files, ...redirects]) this.targetAt(path);
  }

  /** `path` has been normalised. One that the site does not list keeps the spelling in which it was first met. */
  targetAt(path: string, page = 1): Target {
    // These are asked for in each spelling, since a script's imports are not rewritten.
    if (path.startsWith(`${FILES_PREFIX}/`)) return { path, key: path, page: 1 };
    const key = pathKeyOf(path);
    if (!this.#spellings.has(key)) this.#spellings.set(key, path);
    return { path: this.#spellings.get(key) ?? path, key, page };
  }

  /** Where the server has it. */
  urlOf({ path, page }: Target): URL {
    const query = page === 1 ? '' : `?${PAGE_PARAMETER}=${page}`;
    return new URL(this.#root + encodeUrl(this.paths.basePath + path) + query);
  }

  /**
   * Undefined if it leads off the site. `from` is what the server's copy of the document resolves it against, and `here`
   * what the exported one does. A URL that works from both stays as it is written.
   */
  follow(written: string, from: URL, here: URL): Link | undefined {
    const url = /^\s*(?:#|$)/.test(written) ? null : URL.parse(written, from.href);
    if (url === null || !this.isOwn(url)) return undefined;
    const rest = pathUnder(this.paths.basePath, url.pathname);
    const asked = rest === undefined ? undefined : normalisePath(rest);
    if (asked === undefined || 'problem' in asked) return undefined;
    if (reservedPrefix(asked.key, this.paths.adminPath) !== undefined && !this.#spellings.has(asked.key))
      return { target: { ...asked, page: 1 }, isReserved: true, url: written, hasQuery: false };

    const isFile = this.#files.has(asked.key) || asked.key.startsWith(`${FILES_PREFIX}/`);
    const number = isFile ? '' : (url.searchParams.get(PAGE_PARAMETER) ?? '');
    const target = this.targetAt(asked.path, PAGE_NUMBER.test(number) ? Number(number) : 1);
    if (PAGE_NUMBER.test(number)) url.searchParams.delete(PAGE_PARAMETER);
    const wanted = this.paths.basePath + this.#pagedPath(target) + (target.page === 1 ? '' : '/');
    const reached = URL.parse(written, here.href)?.pathname ?? '';
    const works = [wanted, ...(isFile || isPageFile(wanted) ? [] : [`${wanted}/`])].some(
      (path) => decoded(path) === decoded(reached),
    );
    const start = /^\s*(?:https?:|[/\\]{2})/i.test(written) ? url.origin : '';
    const changed = start + encodeUrl(wanted) + url.search + url.hash;
    const exported = works ? written : changed.replace(/['"()\s\\]|,$/g, percentEncoded);
    return { target, isReserved: false, url: exported, hasQuery: !isFile && url.search !== '' };
  }

  isOwn({ protocol, host }: URL): boolean {
    return /^https?:$/.test(protocol) && this.#hosts.has(normaliseHost(host));
  }

  /** Below the folder, with slashes. Undefined if no file can have that name. */
  fileOf(target: Target, isHtml: boolean): string | undefined {
    const names = this.#pagedPath(target).split('/').filter(Boolean).map(decoded);
    if (names.some((name) => /[/\\]/.test(name))) return undefined;
    if (target.key === NOT_FOUND_PATH) return '404.html';
    // A file server would offer About.aspx for download, so that is a folder too.
    const isFolder = names.length === 0 || (isHtml && !isPageFile(names.at(-1) ?? ''));
    return [...names, ...(isFolder ? ['index.html'] : [])].join('/');
  }

  /** Where a file server has a file. */
  urlOfFile(file: string): URL {
    return new URL(
      `${this.#root}${encodeUrl(this.paths.basePath)}/${file.split('/').map(encodeURIComponent).join('/')}`,
    );
  }

  #pagedPath({ path, page }: Target): string {
    if (page === 1) return path;
    const stem = isPageFile(path) ? `${path}-` : `${path.replace(/\/$/, '')}/`;
    for (let word = PAGE_PARAMETER; ; word += '-') {
      const candidate = `${stem}${word}/${page}`;
      const taken = normalisePath(candidate);
      if ('problem' in taken || !this.#spellings.has(taken.key)) return candidate;
    }
  }
}

function isPageFile(path: string): boolean {
  return /\.html?$/i.test(path);
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function percentEncoded(sign: string): string {
  return Buffer.from(sign).toString('hex').toUpperCase().replace(/../g, '%$&');
}
