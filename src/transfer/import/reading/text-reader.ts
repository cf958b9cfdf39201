import { isUtf8 } from 'node:buffer';
import { buffer } from 'node:stream/consumers';
import { Problem } from '../../../platform/http/problem.js';
import { decodeText, encodingNamed } from '../../../platform/text/decode-text.js';
import { IMPORT_LIMITS } from '../conversion/limits.js';
import { excerpt, lineFinder, Report } from '../conversion/report.js';
import { type SourceFile, UnreadableFile } from './source-folder.js';
import type { Conversion } from '../conversion/plan.js';

/** As in browsers, and in ASP.NET on a Western Windows. */
const DEFAULT_CODE_PAGE = 'windows-1252';

const DECLARATION =
  /(?:<meta\b[^<>]{0,300}?charset\s*=|<\?xml\b[^<>]{0,100}?encoding\s*=|^@charset|<%@[^%]{0,600}?codepage\s*=)\s*["']?([\w-]{3,30})/i;

/** Of these files, visitors can only ever see the strings. */
const CODE = /\.(?:cs|vb|config)$/i;
const QUOTED_BEYOND_ASCII = /[^\0-\x7f](?<="[^"\n]{1,200})/;

/** What a meta tag, an XML declaration, `@charset` or a page directive names, unless that is Unicode. */
export function declaredCodePage(bytes: Buffer): string | undefined {
  const declared = encodingNamed(DECLARATION.exec(bytes.toString('latin1', 0, 8_000))?.[1] ?? '');
  return declared?.startsWith('utf') === true ? undefined : declared;
}

export interface SourceText {
  readonly path: string;
  readonly text: string;
}

/** Reads a site's files as text, each in its own encoding, and keeps count of the memory that they take. */
export class TextReader {
  /** What the site's configuration says of files that do not say themselves. */
  configured: string | undefined;
  #bytes = 0;

  /** Without a report it is silent. */
  constructor(
    readonly report = new Report(),
    private readonly chosen?: string,
  ) {}

  /** For a file that is not Unicode and declares nothing. */
  get codePage(): string {
    return this.chosen ?? this.configured ?? DEFAULT_CODE_PAGE;
  }

  /** One that reads in the same encodings, and has a count and a report of its own. */
  aside(): TextReader {
    return new TextReader(new Report(), this.chosen ?? this.configured);
  }

  /** With "\n" for line ends. A file that cannot be read is reported and left out. */
  async readAll(files: readonly SourceFile[], progress?: Conversion['progress']): Promise<SourceText[]> {
    const texts = [];
    for (const file of files) {
      const text = await this.read(file);
      if (text !== undefined) texts.push({ path: file.path, text: text.replace(/\r\n?/g, '\n') });
      progress?.('reading', texts.length, files.length);
    }
    return texts;
  }

  /** With the line ends that it has. */
  async read(file: SourceFile): Promise<string | undefined> {
    const place = { file: file.path };
    if (file.size > IMPORT_LIMITS.textBytes) {
      const most = IMPORT_LIMITS.textBytes.toLocaleString('en');
      const message = `A file of this kind may have ${most} bytes. Split it, or leave it out.`;
      this.report.error('file-too-large', place, message);
      return undefined;
    }
    if ((this.#bytes += file.size) > IMPORT_LIMITS.allTextBytes) {
      const most = IMPORT_LIMITS.allTextBytes.toLocaleString('en');
      throw Problem.of(
        'request-too-large',
        `The markup, code and stylesheets of one import may have ${most} bytes. Import the site in parts.`,
      );
    }
    try {
      return this.#decode(file.path, await buffer(file.pieces()));
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      this.report.error('unreadable-file', place, error.message);
      return undefined;
    }
  }

  #decode(file: string, bytes: Buffer): string {
    // One site mixes UTF-8 with a code page, and keeps old meta tags in files that were saved again as UTF-8.
    const isUnicode = isUtf8(bytes) && !bytes.includes(0);
    const named = isUnicode ? 'utf-8' : (declaredCodePage(bytes) ?? this.chosen ?? this.configured);
    const { text, encoding, fault } = decodeText(bytes, named ?? DEFAULT_CODE_PAGE);
    const isInDoubt = fault !== undefined || (named === undefined && encoding === DEFAULT_CODE_PAGE);
    const signs = CODE.test(file) ? QUOTED_BEYOND_ASCII : fault === undefined ? /[^\0-\x7f]/ : /[\0\uFFFD]/;
    const doubt = isInDoubt ? text.search(signs) : -1;
    if (doubt >= 0) {
      const [before, after] = [text.slice(Math.max(0, doubt - 15), doubt), text.slice(doubt, doubt + 20)];
      const sample = excerpt(before.replace(/^[^]*[>"]/, '') + after.replace(/[<"][^]*/, ''));
      this.report.warn(
        'guessed-encoding',
        { file, line: lineFinder(text)(doubt) },
        `It was read as ${encoding}, which gives "${sample}". If that is wrong, import again with its encoding chosen, or save it as UTF-8.`,
      );
    }
    // Postgres or templates could not hold these.
    return text.replace(/^\uFEFF+|[\0\uFDD0\uFDD1]/g, '');
  }
}
