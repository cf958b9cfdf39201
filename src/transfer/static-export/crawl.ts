import type { IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { decodeXML } from 'entities';
import { lookup } from 'mime-types';
import pLimit from 'p-limit';
import { FILES_PREFIX, normalisePath, pathKeyOf } from '../../core/site/paths.js';
import { ancestorPaths, feedPathOf, NOT_FOUND_PATH } from '../../engine/index.js';
import type { Progress } from '../backup/job.js';
import { Addresses, type Paths, type Target } from './addresses.js';
import { ExportedDocument, HTML, isDocument } from './documents.js';
import { Findings } from './findings.js';
import type { Inventory } from './inventory.js';
import type { OutputFolder } from './output-folder.js';
import type { Visitor } from './visitor.js';

const AT_ONCE = 4;
const MOST_HOPS = 5;
/** Of pages that only links lead to: later pages of listings, and pages from code, which can link on for ever. */
const MOST_UNLISTED_PAGES = 20_000;
/** A larger one is copied as it is. */
const LARGEST_DOCUMENT_BYTES = 20_000_000;

interface Wanted {
  readonly target: Target;
  linkedFrom: string | undefined;
  isMissing: boolean;
  /** Where code or a guard has sent this visitor. */
  sentOn?: { readonly url: URL; readonly location: string };
}

export interface CrawlParts extends Paths {
  readonly visitor: Visitor;
  readonly folder: OutputFolder;
  readonly progress: Progress;
}

/** One pass over a site: all that it lists, and all that this leads to. */
export class Crawl {
  readonly findings = new Findings();
  readonly counts = { pages: 0, redirects: 0 };
  readonly #addresses: Addresses;
  readonly #pages: ReadonlySet<string>;
  readonly #redirects: ReadonlySet<string>;
  readonly #wanted = new Map<string, Wanted>();
  readonly #waiting: Wanted[] = [];
  #done = 0;

  constructor(
    private readonly inventory: Inventory,
    private readonly parts: CrawlParts,
  ) {
    this.#addresses = new Addresses(inventory, parts);
    this.#pages = new Set(inventory.pages.map(pathKeyOf));
    this.#redirects = new Set(inventory.redirects.map(pathKeyOf));
  }

  async run(): Promise<void> {
    const { pages, files, redirects, assets, withCode } = this.inventory;
    for (const subject of withCode) this.findings.add('code', subject);
    const keys = [...this.#pages].filter((key) => key !== NOT_FOUND_PATH);
    const sections = new Set(keys.flatMap(ancestorPaths));
    const feeds = pages.filter((path) => sections.has(pathKeyOf(path))).map(feedPathOf);
    // Where two need the same file, the earlier round has it.
    await this.#round([...pages, NOT_FOUND_PATH]);
    await this.#round(files);
    await this.#round([
      ...redirects,
      ...assets.map((name) => `${FILES_PREFIX}/assets/${name}`),
      ...['/sitemap.xml', '/robots.txt', ...feeds],
    ]);
    do {
      await this.#round([]);
      await this.#saveLinkedRefusals();
    } while (this.#waiting.length > 0);
    for (const { target, sentOn, linkedFrom, isMissing } of this.#wanted.values()) {
      if (sentOn !== undefined) this.findings.add('guarded', labelOf(target));
      if (isMissing && linkedFrom !== undefined)
        this.findings.add('brokenLinks', labelOf(target), `on ${linkedFrom}`);
    }
  }

  readonly #want = (target: Target, linkedFrom?: string): void => {
    const id = `${target.page} ${target.key}`;
    const wanted = this.#wanted.get(id) ?? { target, linkedFrom, isMissing: false };
    wanted.linkedFrom ??= linkedFrom;
    if (!this.#wanted.has(id)) this.#waiting.push(wanted);
    this.#wanted.set(id, wanted);
  };

  async #round(paths: readonly string[]): Promise<void> {
    for (const result of paths.map(normalisePath))
      if ('path' in result) this.#want(this.#addresses.targetAt(result.path));
    const failures: unknown[] = [];
    // All of them end first, so that nothing is written after a failure has been cleaned up.
    await pLimit(AT_ONCE).map(this.#waiting.splice(0), async (wanted) => {
      if (failures.length > 0) return;
      await this.#export(wanted).catch((error: unknown) => failures.push(error));
      this.parts.progress('Exporting', ++this.#done, this.#wanted.size);
    });
    if (failures.length > 0) throw failures[0];
  }

  async #export(wanted: Wanted): Promise<void> {
    const { target } = wanted;
    const { url, answer } = await this.#fetch(target);
    try {
      const { statusCode: status = 0, headers } = answer;
      const isPersonal = headers['cache-control']?.includes('private') === true;
      if (status === (target.key === NOT_FOUND_PATH ? 404 : 200)) {
        if (isPersonal && !(await this.#isOpenToAll(target))) this.findings.add('guarded', labelOf(target));
        else await this.#save(target, url, answer);
      } else if (status < 400 && headers.location !== undefined) {
        if (isPersonal) wanted.sentOn = { url, location: headers.location };
        else await this.#saveRedirect(target, url, headers.location);
      } else if (status === 404) wanted.isMissing = true;
      else this.findings.add(status < 500 ? 'guarded' : 'failed', labelOf(target), `it answered ${status}`);
    } finally {
      answer.resume();
    }
  }

  async #isOpenToAll({ key, path }: Target): Promise<boolean> {
    const isStored = key !== NOT_FOUND_PATH && (this.#pages.has(key) || this.#redirects.has(key));
    return !isStored || this.parts.visitor.isOpenToAll(this.inventory.site.key, path);
  }

  /** A file would give away the address of a page that turns visitors away, so there is one only where that is known. */
  async #saveLinkedRefusals(): Promise<void> {
    for (const wanted of this.#wanted.values()) {
      const { target, sentOn, linkedFrom } = wanted;
      if (sentOn === undefined || (linkedFrom === undefined && target.key !== '/')) continue;
      wanted.sentOn = undefined;
      await this.#saveRedirect(target, sentOn.url, sentOn.location);
    }
  }

  /** A page cannot stand in for an image, or lead to itself. So those redirects are followed. */
  async #fetch(target: Target): Promise<{ url: URL; answer: IncomingMessage }> {
    const type = lookup(target.path);
    let url = this.#addresses.urlOf(target);
    for (let hops = 0; ; hops++) {
      const answer = await this.parts.visitor.visit(this.inventory.host, url.pathname + url.search);
      const { location } = answer.headers;
      const next = location === undefined ? undefined : this.#addresses.follow(location, url, url);
      const isSameFile =
        next?.target.key === target.key ||
        (type !== false && type !== HTML && next !== undefined && lookup(next.target.path) !== false);
      if (!isSameFile || next.isReserved || hops === MOST_HOPS) return { url, answer };
      answer.resume();
      url = new URL(location ?? '', url);
    }
  }

  async #save(target: Target, url: URL, answer: IncomingMessage): Promise<void> {
    const { headers } = answer;
    const type = (headers['content-type'] ?? '').replace(/;.*/, '').trim().toLowerCase();
    const listed = this.inventory.pages.length + this.inventory.files.length + this.#redirects.size;
    if (type === HTML && this.counts.pages > listed + MOST_UNLISTED_PAGES) {
      this.findings.add('tooMany', labelOf(target));
      return;
    }
    if (headers['content-security-policy']?.includes('sandbox;') === true && opensAsDocument(target.path))
      return this.#saveSandboxed(target, url, answer);
    const isWritten = await this.#write(target, url, type === HTML, async (document) => {
      // Readable.iterator lets the answer be discarded if the file is refused.
      const bytes = answer.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>;
      return isDocument(type) && !(Number(headers['content-length']) > LARGEST_DOCUMENT_BYTES)
        ? document.convert(type, await buffer(bytes))
        : bytes;
    });
    if (isWritten && type === HTML) this.counts.pages++;
    if (headers['cache-control']?.includes('private') === true) this.findings.add('code', target.path);
  }

  async #saveSandboxed(target: Target, url: URL, answer: IncomingMessage): Promise<void> {
    const isReadable = Number(answer.headers['content-length']) <= LARGEST_DOCUMENT_BYTES;
    const bytes = isReadable ? await buffer(answer) : undefined;
    if (bytes === undefined || mayRunScript(target.path, bytes))
      this.findings.add('scripted', labelOf(target));
    else await this.#write(target, url, false, () => Promise.resolve(bytes));
  }

  async #saveRedirect(target: Target, url: URL, location: string): Promise<void> {
    if (await this.#write(target, url, true, (document) => Promise.resolve(document.redirectTo(location))))
      this.counts.redirects++;
  }

  async #write(
    target: Target,
    url: URL,
    isHtml: boolean,
    make: (document: ExportedDocument) => Promise<Buffer | AsyncIterable<Buffer>>,
  ): Promise<boolean> {
    const file = this.#addresses.fileOf(target, isHtml);
    // Such as /docs, where it answers for /docs/index.html, or is what that leads to.
    if (file !== undefined && this.parts.folder.has(file) && this.#redirects.has(target.key)) return false;
    if (file !== undefined) {
      // The 404 page is shown at any address.
      const here = this.#addresses.urlOfFile(target.key === NOT_FOUND_PATH ? `any/${file}` : file);
      const { basePath } = this.parts;
      const around = { addresses: this.#addresses, findings: this.findings, basePath, want: this.#want };
      const body = await make(new ExportedDocument(around, labelOf(target), url, here));
      if (await this.parts.folder.write(file, body)) return true;
    }
    this.findings.add('unwritable', labelOf(target));
    return false;
  }
}

function labelOf({ path, page }: Target): string {
  return page === 1 ? path : `${path}?page=${page}`;
}

/** Editors upload media and may not write script. The server's headers see to that, and a file server sends none. */

const SCRIPTED = [
  /<(?:[^\s<>:]{1,100}:)?(?:script|handler|i?frame|embed|object|base|meta|form)[\s/>]/i,
  /[\s"']on[a-z]+\s*=/i,
  /j\s*a\s*v\s*a\s*s\s*c\s*r\s*i\s*p\s*t\s*:/i,
  // These could put any of the above together out of sight, as could an encoding with escape sequences.
  /<\?xml-stylesheet|<!ATTLIST|<!ENTITY[^>]{0,2000}[<&%]|(?:href|to|from|by|values)\s*=\s*(?:"[^"]*|'[^']*)&(?!amp;)[^\s#&;"']+;/i,
  new RegExp(String.fromCharCode(0x1b)),
];

/** Whether a file server would send a file of this name as a document, in which script can run. */
function opensAsDocument(path: string): boolean {
  return /[/+](?:html|xml|rfc822)$/.test(lookup(path) || '');
}

/** True of all HTML, and of any SVG or XML that may hold script. */
function mayRunScript(path: string, bytes: Buffer): boolean {
  if (!(lookup(path) || '').endsWith('xml')) return true;
  // Without its zero bytes, UTF-16 reads as ASCII does.
  const text = bytes.toString('latin1').replaceAll('\0', '');
  return [text, decodeXML(text)].some((reading) => SCRIPTED.some((pattern) => pattern.test(reading)));
}
