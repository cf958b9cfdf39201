/** Makes a page, a stylesheet or a script fit for a file server, and tells of all that it leads to. */
import { isAscii, isUtf8 } from 'node:buffer';
import { FILES_PREFIX } from '../../core/site/paths.js';
import { plainPage } from '../../delivery/http/responses.js';
import { importsOf } from '../../design/assets/imports.js';
import { ENTRY_FIELDS, escapeHtml, STATE_FIELD } from '../../engine/index.js';
import { declaredCodePage } from '../import/conversion/text-reader.js';
import type { Addresses, Target } from './addresses.js';
import type { Findings } from './findings.js';
import { relinkCss, relinkHtml } from './references.js';

export const HTML = 'text/html';

/** Wherever they stand, such as in a script or a data attribute. */
const OWN_FILES = new RegExp(String.raw`${FILES_PREFIX}/(?:media|assets)/[\w%./-]+\.\w+`, 'g');

export interface Surroundings {
  readonly addresses: Addresses;
  readonly findings: Findings;
  readonly basePath: string;
  /** `linkedFrom` is absent for a guess, which is no broken link if nothing is there. */
  readonly want: (target: Target, linkedFrom?: string) => void;
}

export function isDocument(type: string): boolean {
  return /^(?:text\/(?:html|css)|(?:text|application)\/(?:javascript|xml))$/.test(type);
}

export class ExportedDocument {
  /** `from` is the address that the server gave it at, and `here` the one that a file server will. */
  constructor(
    private readonly around: Surroundings,
    private readonly path: string,
    private from: URL,
    private here: URL,
  ) {}

  convert(type: string, bytes: Buffer): Buffer {
    // Latin-1 gives back any bytes as they were.
    const encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
    const text = bytes.toString(encoding);
    let converted = text;
    if (type === HTML)
      converted = relinkHtml(text, { relink: this.#relink, rebase: this.#rebase, element: this.#inspect });
    else if (type === 'text/css') converted = relinkCss(text, this.#relink);
    else if (type.endsWith('/javascript')) for (const url of importsOf(text, 'script')) this.#guess(url);
    else for (const [part] of text.matchAll(/sitemap-\d+\.xml(?=<\/loc><\/sitemap>)/g)) this.#guess(part);
    for (const [path] of text.matchAll(OWN_FILES)) this.#guess(this.around.basePath + path);
    // A page imported from a code page may still name that. A server's header overruled it, and now a mark must.
    if (type === HTML && encoding === 'utf8' && declaredCodePage(bytes) !== undefined && !isAscii(bytes))
      converted = `\uFEFF${converted.replace(/^\uFEFF/, '')}`;
    return converted === text ? bytes : Buffer.from(converted, encoding);
  }

  /** A page that sends browsers and search engines on. */
  redirectTo(location: string): Buffer {
    const url = escapeHtml(this.#relink(location));
    const head = `<meta http-equiv="refresh" content="0; url=${url}">\n<link rel="canonical" href="${url}">\n</head>`;
    const page = plainPage('This page has moved', `<p><a href="${url}">${url}</a></p>`).toString();
    return Buffer.from(page.replace('</head>', () => head));
  }

  readonly #relink = (written: string): string => {
    const { addresses, findings, want } = this.around;
    const link = addresses.follow(written, this.from, this.here);
    if (link === undefined) return written;
    if (link.isReserved) findings.add('serverLinks', link.target.path, `on ${this.path}`);
    else want(link.target, this.path);
    if (link.hasQuery) findings.add('queries', link.target.path, `on ${this.path}`);
    return link.url;
  };

  readonly #rebase = (written: string): string => {
    const base = URL.parse(written, this.from.href) ?? this.from;
    const holds = URL.parse(written, this.here.href)?.href === base.href;
    this.from = this.here = base;
    return holds ? written : base.pathname + base.search;
  };

  #guess(url: string): void {
    const link = this.around.addresses.follow(url, this.from, this.here);
    if (link?.isReserved === false) this.around.want(link.target);
  }

  readonly #inspect = (tag: string, attributes: ReadonlyMap<string, string>): void => {
    const { addresses, findings } = this.around;
    if (tag === 'input' && attributes.get('name') === STATE_FIELD) findings.add('postbacks', this.path);
    if (tag === 'input' && attributes.get('name') === ENTRY_FIELDS.form) findings.add('forms', this.path);
    if (tag !== 'form' || (attributes.get('method') ?? 'get').toLowerCase() !== 'get') return;
    const action = URL.parse(attributes.get('action') ?? '', this.from.href);
    if (action !== null && addresses.isOwn(action)) findings.add('search', this.path);
  };
}
