import { isUtf8 } from 'node:buffer';
import { buffer } from 'node:stream/consumers';
import { Problem } from '../../../platform/http/problem.js';
import { declaredCodePage, decode, detectEncoding } from './decode.js';
import { IMPORT_LIMITS } from './limits.js';
import { excerpt, lineFinder, type Report } from './report.js';
import { type SourceFile, UnreadableFile } from './source-folder.js';

const USUAL_CODE_PAGE = 'windows-1252';

export interface SourceText {
  readonly path: string;
  readonly text: string;
}

/** Reads a site's files as text, each in its own encoding, and keeps count of the memory that they take. */
export class TextReader {
  /** What the site's configuration says of files that do not say themselves. */
  configured: string | undefined;
  readonly #declared = new Map<string, number>();
  #bytes = 0;

  constructor(
    private readonly report: Report,
    private readonly chosen: string | undefined,
  ) {}

  /** For a file that is not Unicode and declares nothing. Failing all else, it is like most of its neighbours. */
  get codePage(): string {
    const [commonest] = [...this.#declared].sort((a, b) => b[1] - a[1]);
    return this.chosen ?? this.configured ?? commonest?.[0] ?? USUAL_CODE_PAGE;
  }

  /** With "\n" for line ends. A file that cannot be read is reported and left out. */
  async readAll(files: readonly SourceFile[], onFile?: (done: number) => void): Promise<SourceText[]> {
    const loaded = [];
    for (const file of files) {
      const bytes = await this.#load(file);
      if (bytes !== undefined) loaded.push({ path: file.path, bytes });
      onFile?.(loaded.length);
    }
    return loaded.map(({ path, bytes }) => ({
      path,
      text: this.#decode(path, bytes).replace(/\r\n?/g, '\n'),
    }));
  }

  /** With the line ends that it has. */
  async read(file: SourceFile): Promise<string | undefined> {
    const bytes = await this.#load(file);
    return bytes && this.#decode(file.path, bytes);
  }

  async #load(file: SourceFile): Promise<Buffer | undefined> {
    const place = { file: file.path };
    if (file.size > IMPORT_LIMITS.textBytes) {
      const most = IMPORT_LIMITS.textBytes.toLocaleString('en');
      this.report.error(
        'file-too-large',
        place,
        `A file of this kind may have ${most} bytes. Split it, or leave it out.`,
      );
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
      const bytes = await buffer(file.pieces());
      const declared = declaredCodePage(bytes);
      if (declared !== undefined) this.#declared.set(declared, (this.#declared.get(declared) ?? 0) + 1);
      return bytes;
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      this.report.error('unreadable-file', place, error.message);
      return undefined;
    }
  }

  #decode(file: string, bytes: Buffer): string {
    const detected = detectEncoding(bytes);
    const text = decode(bytes, detected ?? this.codePage);
    const isShown = !/\.(?:cs|vb|config)$/i.test(file);
    const isGuess = detected === undefined && (this.chosen ?? this.configured) === undefined;
    const doubt = text.search(isGuess ? /[^\0-\x7f]/ : /\uFFFD/);
    if (doubt < 0 || !isShown || (detected === 'utf-8' && isUtf8(bytes))) return text;
    const [before, after] = [text.slice(Math.max(0, doubt - 15), doubt), text.slice(doubt, doubt + 20)];
    const sample = excerpt(before.replace(/^[^]*[>"]/, '') + after.replace(/[<"][^]*/, ''));
    this.report.warn(
      'guessed-encoding',
      { file, line: lineFinder(text)(doubt) },
      `It was read as ${detected ?? this.codePage}, which gives "${sample}". If that is wrong, import again with its encoding chosen, or save it as UTF-8.`,
    );
    return text;
  }
}
