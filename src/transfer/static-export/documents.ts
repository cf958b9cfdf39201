/** Makes a page, a stylesheet or a script fit for a file server, and tells of all that it leads to. */
import { isAscii, isUtf8 } from 'node:buffer';
import { decodeHTMLAttribute } from 'entities';
import { FILES_PREFIX } from '../../core/site/paths.js';
import { importsOf, rewriteReferences } from '../../core/site/url-finder.js';
import { plainPage } from '../../delivery/http/responses.js';
import { ENTRY_FIELDS, escapeHtml, scanHtml, STATE_FIELD, type Tag, TEXT_STATE } from '../../engine/index.js';
import { readAttributes } from '../html/attributes.js';
import { declaredCodePage } from '../import/reading/text-reader.js';
import type { Addresses, Target } from './addresses.js';
import type { Findings } from './findings.js';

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
    if (type === HTML) converted = this.#convertHtml(text);
    else if (type === 'text/css') converted = rewriteReferences(text, this.#relink, 'stylesheet');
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

  /** Only start tags and styles change. The first `<base href>` holds for all of them, even those before it. */
  #convertHtml(html: string): string {
    const tags: Tag[] = [];
    scanHtml(TEXT_STATE, html, { tag: (tag) => void tags.push(tag), unfinished: () => undefined });
    const sourceOf = ({ start, end }: Tag): string => html.slice(start, end);
    const base = tags.find((tag) => tag.name === 'base' && /\shref\s*=/i.test(sourceOf(tag)));
    const rebased = base && rewriteReferences(sourceOf(base), this.#rebase, 'startTag');
    let [result, copied] = ['', 0];
    for (const tag of tags) {
      const [before, source] = [html.slice(copied, tag.start), sourceOf(tag)];
      const endsStyle = tag.closing && tag.name === 'style';
      if (!tag.closing && /^(?:form|input)$/.test(tag.name)) this.#inspect(tag.name, source);
      result += endsStyle ? rewriteReferences(before, this.#relink, 'stylesheet') : before;
      result += (tag === base ? rebased : undefined) ?? rewriteReferences(source, this.#relink, 'startTag');
      copied = tag.end;
    }
    return result + html.slice(copied);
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

  /** Notes the forms that will not work. */
  #inspect(tag: string, source: string): void {
    const { addresses, findings } = this.around;
    const attributes = new Map(
      readAttributes(source).map(({ name, value }) => [name, decodeHTMLAttribute(value)]),
    );
    if (tag === 'input' && attributes.get('name') === STATE_FIELD) findings.add('postbacks', this.path);
    if (tag === 'input' && attributes.get('name') === ENTRY_FIELDS.form) findings.add('forms', this.path);
    if (tag !== 'form' || (attributes.get('method') ?? 'get').toLowerCase() !== 'get') return;
    const action = URL.parse(attributes.get('action') ?? '', this.from.href);
    if (action !== null && addresses.isOwn(action)) findings.add('search', this.path);
  }
}
